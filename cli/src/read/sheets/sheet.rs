//! A sheet of cells, which stores only those that hold something.

use std::ops::Range;

use anyhow::{Context, Result, ensure};

use super::keywords::Keyword;
use crate::read::{DecimalMark, check_size};

/// The most filled cells in one sheet.
const MAX_CELLS: usize = 1 << 25;

#[derive(Default)]
pub struct Sheet {
    /// The name of the workbook's sheet, or of the folder's file without its extension.
    pub name: String,
    /// How messages refer to it; empty if the file has no other sheet.
    origin: String,
    /// The decimal mark that the format itself suggests.
    pub usual_mark: Option<DecimalMark>,
    /// Whether the rows are the file's columns.
    is_turned: bool,
    text: String,
    cells: Vec<StoredCell>,
    /// Each row that has cells: its index, and the range of its cells.
    rows: Vec<(u32, Range<usize>)>,
}

struct StoredCell {
    column: u32,
    text: Range<u32>,
    is_number: bool,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub sheet: &'a Sheet,
    /// From 0.
    pub index: u32,
    cells: &'a [StoredCell],
}

#[derive(Clone, Copy)]
pub struct Cell<'a> {
    sheet: &'a Sheet,
    row: u32,
    /// From 0.
    pub column: u32,
    /// Trimmed; empty for a blank cell.
    pub text: &'a str,
    /// Whether a workbook stores it as a number, so that it has a decimal point in any locale.
    pub is_number: bool,
}

impl Sheet {
    pub fn named(self, name: &str, origin: String) -> Self {
        Self { name: name.into(), origin, ..self }
    }

    /// An empty sheet from the same place, for cells with their rows and columns swapped.
    pub fn turned(&self) -> Self {
        let origin = self.origin.clone();
        Self { origin, usual_mark: self.usual_mark, is_turned: true, ..Self::default() }
    }

    /// Adds a cell. Cells come row by row, from left to right.
    pub fn push(&mut self, row: u32, column: u32, text: &str, is_number: bool) -> Result<()> {
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\0' || c == '\u{feff}');
        if text.is_empty() {
            return Ok(());
        }
        let last = self.rows.last().zip(self.cells.last()).map(|(row, cell)| (row.0, cell.column));
        ensure!(last < Some((row, column)), "the cells are out of order");
        ensure!(self.cells.len() < MAX_CELLS, "a sheet has at most {MAX_CELLS} filled cells");
        let (start, position) = (self.text.len(), self.cells.len());
        check_size((start + text.len()) as u64, crate::read::MAX_FILE_BYTES)?;
        self.text.push_str(text);
        self.cells.push(StoredCell {
            column,
            text: start as u32..self.text.len() as u32,
            is_number,
        });
        match self.rows.last_mut() {
            Some((index, cells)) if *index == row => cells.end += 1,
            _ => self.rows.push((row, position..position + 1)),
        }
        Ok(())
    }

    /// The bytes of all cells' text.
    pub fn size(&self) -> usize {
        self.text.len()
    }

    /// The rows that are not blank.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        let row = |(index, cells): &(u32, Range<usize>)| Row {
            sheet: self,
            index: *index,
            cells: &self.cells[cells.clone()],
        };
        self.rows.iter().map(row)
    }

    /// Puts the sheet's name, if it needs one, before a place or a message.
    pub fn qualify(&self, text: String) -> String {
        if self.origin.is_empty() { text } else { format!("{}, {text}", self.origin) }
    }

    /// A cell's place, as a spreadsheet shows it.
    pub fn place(&self, row: u32, column: u32) -> String {
        let (row, column) = if self.is_turned { (column, row) } else { (row, column) };
        let digits = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
        let letters: Vec<_> = digits.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
        let letters: String = letters.into_iter().rev().collect();
        self.qualify(format!("row {}, column {letters}", u64::from(row) + 1))
    }
}

impl<'a> Row<'a> {
    /// The cells that are not blank.
    pub fn cells(self) -> impl ExactSizeIterator<Item = Cell<'a>> {
        self.cells.iter().map(move |stored| self.view(stored))
    }

    /// The cell in a column, blank or not.
    pub fn cell(self, column: u32) -> Cell<'a> {
        match self.cells.binary_search_by_key(&column, |stored| stored.column) {
            Ok(position) => self.view(&self.cells[position]),
            Err(_) => self.view(&StoredCell { column, text: 0..0, is_number: false }),
        }
    }

    /// The first column that holds this keyword.
    pub fn column_of(self, keyword: Keyword) -> Option<u32> {
        self.cells().find(|cell| cell.keyword() == Some(keyword)).map(|cell| cell.column)
    }

    pub fn place(self) -> String {
        match self.cells().next() {
            Some(first) if self.sheet.is_turned => first.place(),
            _ => self.sheet.qualify(format!("row {}", u64::from(self.index) + 1)),
        }
    }

    fn view(self, stored: &StoredCell) -> Cell<'a> {
        let StoredCell { column, ref text, is_number } = *stored;
        let text = &self.sheet.text[text.start as usize..text.end as usize];
        Cell { sheet: self.sheet, row: self.index, column, text, is_number }
    }
}

impl<'a> Cell<'a> {
    pub fn is_blank(self) -> bool {
        self.text.is_empty()
    }

    pub fn keyword(self) -> Option<Keyword> {
        Keyword::of(self.text)
    }

    pub fn place(self) -> String {
        self.sheet.place(self.row, self.column)
    }

    /// Passes the text to `with`, and adds the cell's place to its error.
    pub fn with_text<T>(self, with: impl FnOnce(&'a str) -> Result<T>) -> Result<T> {
        with(self.text).with_context(|| self.place())
    }

    /// An error at this cell.
    pub fn fault(self, cause: impl std::fmt::Display) -> anyhow::Error {
        anyhow::anyhow!("{}: {cause}", self.place())
    }
}
