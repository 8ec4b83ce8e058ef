//! What the reader made of each sheet, row and column, and what it needs the user to settle.

use std::fmt::Display;

use anyhow::{Result, ensure};

use super::sheet::{Cell, Row, Sheet, lines_name};
use super::words::{Roles, Term};
use crate::model::printable;
use crate::read::DecimalMark;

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

pub struct Account<'a> {
    pub roles: &'a Roles,
    pub decimal: Option<DecimalMark>,
    pub readings: Vec<Reading>,
    pub warnings: Vec<String>,
    doubts: Vec<String>,
}

impl<'a> Account<'a> {
    pub fn new(roles: &'a Roles, decimal: Option<DecimalMark>) -> Self {
        Self { roles, decimal, readings: Vec::new(), warnings: Vec::new(), doubts: Vec::new() }
    }

    /// Warns of a cell: `what` goes on from its text.
    pub fn warn(&mut self, cell: Cell, what: impl Display) {
        self.warnings.push(format!("{}: {} {what}", cell.place(), cell.quoted()));
    }

    /// Notes that a cell could have these roles, or be skipped. The file is then refused.
    pub fn doubt(&mut self, cell: Cell, why: &str, roles: impl IntoIterator<Item = Term>) {
        let mut readings = Vec::new();
        for role in roles.into_iter().chain([Term::Skip]).map(|it| format!("`{it}`")) {
            readings.extend((!readings.contains(&role)).then_some(role));
        }
        self.ask(cell, why, &readings.join(" or "));
    }

    /// As [`Account::doubt`], with the readings in words.
    pub fn ask(&mut self, cell: Cell, why: &str, readings: &str) {
        let (subject, name) = match cell.is_blank() {
            true => ("the column".into(), cell.sheet.column_name(cell.column)),
            false => (cell.quoted(), printable(cell.text)),
        };
        let advice = format!("pass --as \"{name}=ROLE\" with {readings}");
        self.doubts.push(format!("{}: {subject} {why}: {advice}", cell.place()));
    }

    /// Refuses the file with its first doubts, so that one more run can settle them all.
    pub fn refuse_doubts(&mut self) -> Result<()> {
        let doubts = Vec::from_iter(self.doubts.drain(..).take(8));
        ensure!(doubts.is_empty(), "{}", doubts.join("; "));
        Ok(())
    }

    pub fn sheet(&mut self, sheet: &Sheet, role: impl Display) {
        let (sheet, role) = (sheet.origin.clone(), role.to_string());
        self.readings.push(Reading { sheet, part: String::new(), role, order: (0, false, 0) });
    }

    pub fn skip_row(&mut self, row: Row, why: &str) {
        self.row(row, format!("skipped: {}, as {why}", row.first().quoted()));
    }

    pub fn row(&mut self, row: Row, role: impl Display) {
        self.lines(row, false, [row.index; 2], role);
    }

    /// The first to the last of some rows or columns, listed after the row `anchor`.
    pub fn lines(&mut self, anchor: Row, are_columns: bool, ends: [u32; 2], role: impl Display) {
        let are_columns = are_columns != anchor.sheet.is_turned;
        let table = if anchor.sheet.is_turned { u32::MAX } else { anchor.index };
        let (sheet, role) = (anchor.sheet.origin.clone(), role.to_string());
        let (part, order) =
            (lines_name(are_columns, ends[0], ends[1]), (table, are_columns, ends[0]));
        self.readings.push(Reading { sheet, part, role, order });
    }
}
