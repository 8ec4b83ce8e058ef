//! What the reader made of each sheet, row and column, and what it wants the user to check.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::sheet::{Cell, Row, Sheet, column_letters};
use crate::model::list;

/// The role given to one part of a sheet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    /// The sheet, or the file of a folder; empty for a lone CSV file.
    pub sheet: String,
    /// Such as "rows 2-9" or "column C"; empty for the whole sheet.
    pub part: String,
    /// What it was taken for.
    pub role: String,
    /// Sorts a sheet's parts as a person looks for them: the table's first row, then rows before
    /// columns, then the position.
    pub order: (u32, bool, u32),
}

#[derive(Default)]
pub struct Account {
    pub readings: Vec<Reading>,
    pub warnings: Vec<String>,
}

impl Account {
    pub fn warn(&mut self, place: String, doubt: impl Display) {
        self.warnings.push(if place.is_empty() {
            doubt.to_string()
        } else {
            format!("{place}: {doubt}")
        });
    }

    /// Warns once about all the `cells` that something holds for.
    pub fn warn_of_all(&mut self, cells: &[Cell], doubt: impl Display) {
        if let Some(first) = cells.first() {
            let names = list(cells.iter().map(|cell| cell.quoted()));
            self.warn(first.place(), format!("{doubt}: {names}"));
        }
    }

    pub fn sheet(&mut self, sheet: &Sheet, role: impl Display) {
        let (sheet, role) = (sheet.origin.clone(), role.to_string());
        self.readings.push(Reading { sheet, part: String::new(), role, order: (0, false, 0) });
    }

    pub fn row(&mut self, row: Row, role: impl Display) {
        self.rows(row.sheet, row.index..=row.index, role);
    }

    pub fn rows(&mut self, sheet: &Sheet, rows: RangeInclusive<u32>, role: impl Display) {
        let table = if sheet.is_turned { u32::MAX } else { *rows.start() };
        self.lines(sheet, table, sheet.is_turned, rows, role);
    }

    /// Some columns of the table whose header is `header`.
    pub fn columns(&mut self, header: Row, columns: RangeInclusive<u32>, role: impl Display) {
        let table = if header.sheet.is_turned { u32::MAX } else { header.index };
        self.lines(header.sheet, table, !header.sheet.is_turned, columns, role);
    }

    fn lines(
        &mut self,
        sheet: &Sheet,
        table: u32,
        are_columns: bool,
        lines: RangeInclusive<u32>,
        role: impl Display,
    ) {
        let name =
            |at| if are_columns { column_letters(at) } else { (u64::from(at) + 1).to_string() };
        let ((first, last), noun) =
            (lines.into_inner(), if are_columns { "column" } else { "row" });
        let part = match first == last {
            true => format!("{noun} {}", name(first)),
            false => format!("{noun}s {}-{}", name(first), name(last)),
        };
        let (sheet, role) = (sheet.origin.clone(), role.to_string());
        self.readings.push(Reading { sheet, part, role, order: (table, are_columns, first) });
    }
}
