//! A sheet of cells, which stores only those that hold something.

use anyhow::{Context, Result, ensure};

use super::language::{Keyword, Senses};
use super::texts::{Content, Texts};
use crate::model::quoted;
use crate::read::DecimalMark;

/// The most filled cells in one sheet.
pub const MAX_CELLS: usize = 1 << 25;

#[derive(Default)]
pub struct Sheet {
    /// The name of the workbook's sheet, or of the folder's file without its extension.
    pub name: String,
    /// How messages refer to it; empty if the file has no other sheet.
    pub origin: String,
    /// The decimal mark that the format itself suggests.
    pub usual_mark: Option<DecimalMark>,
    pub is_hidden: bool,
    /// Whether the rows are the file's columns.
    pub is_turned: bool,
    /// What to warn about, if the sheet is used.
    pub doubts: Vec<String>,
    /// Why some of it could not be read, which matters only if the sheet is used.
    pub fault: Option<String>,
    /// One more than the last cell's row and column, as the two halves of a number.
    last_place: u64,
    texts: Texts,
    cells: Vec<StoredCell>,
    /// Each row that has cells: its index, and the position of its first cell.
    rows: Vec<(u32, u32)>,
}

#[derive(Clone, Copy)]
struct StoredCell {
    column: u32,
    text: u32,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub sheet: &'a Sheet,
    /// From 0.
    pub index: u32,
    /// Among the rows that are not blank.
    pub position: u32,
    cells: &'a [StoredCell],
}

#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub sheet: &'a Sheet,
    /// From 0.
    pub row: u32,
    /// From 0.
    pub column: u32,
    /// Below [`Sheet::text_count`]. Cells with the same number have the same text.
    pub text_number: u32,
    /// Trimmed; empty for a blank cell.
    pub text: &'a str,
    pub content: Content,
}

impl Sheet {
    pub fn named(self, name: &str, origin: String) -> Self {
        Self { name: name.into(), origin, ..self }
    }

    /// A sheet from the same place with some of the cells, whose rows and columns may be swapped.
    pub fn rearranged<'a>(
        &self,
        cells: impl Iterator<Item = Cell<'a>>,
        turn: bool,
    ) -> Result<Self> {
        let place = |it: &Cell| if turn { (it.column, it.row) } else { (it.row, it.column) };
        let mut cells = Vec::from_iter(cells);
        cells.sort_by_key(place);
        let mut sheet = Self::default().named(&self.name, self.origin.clone());
        (sheet.usual_mark, sheet.is_turned) = (self.usual_mark, self.is_turned != turn);
        for cell in cells {
            let (row, column) = place(&cell);
            sheet.push(row, column, cell.text, cell.content == Content::Stored)?;
        }
        Ok(sheet)
    }

    /// Adds a cell. Cells come row by row, from left to right.
    #[inline(always)]
    pub fn push(
        &mut self,
        row: u32,
        column: u32,
        text: &str,
        is_stored_number: bool,
    ) -> Result<()> {
        let text = trimmed(text);
        if text.is_empty() {
            return Ok(());
        }
        let place = (u64::from(row) << 32 | u64::from(column)).saturating_add(1);
        ensure!(self.last_place < place, "the cells are out of order");
        ensure!(self.cells.len() < MAX_CELLS, "a sheet has at most {MAX_CELLS} filled cells");
        self.last_place = place;
        if self.rows.last().is_none_or(|last| last.0 != row) {
            self.rows.push((row, self.cells.len() as u32));
        }
        self.cells.push(StoredCell { column, text: self.texts.add(text, is_stored_number)? });
        Ok(())
    }

    /// The bytes of all cells' text.
    pub fn size(&self) -> usize {
        self.texts.size()
    }

    pub fn has_open_marks(&self) -> bool {
        self.texts.has_open_marks
    }

    pub fn text_count(&self) -> usize {
        self.texts.count()
    }

    /// How many rows are not blank.
    pub fn height(&self) -> u32 {
        self.rows.len() as u32
    }

    /// One of the rows that are not blank.
    #[inline]
    pub fn row(&self, position: u32) -> Row<'_> {
        let (index, start) = self.rows[position as usize];
        let end = self.rows.get(position as usize + 1).map_or(self.cells.len(), |it| it.1 as usize);
        Row { sheet: self, index, position, cells: &self.cells[start as usize..end] }
    }

    /// The row of a cell that is not blank.
    pub fn row_at(&self, cell: Cell) -> Row<'_> {
        self.row(self.rows.partition_point(|row| row.0 < cell.row) as u32)
    }

    /// The rows that are not blank.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        (0..self.height()).map(|position| self.row(position))
    }

    /// Puts the sheet's name, if it needs one, before a place or a message.
    pub fn qualify(&self, text: String) -> String {
        if self.origin.is_empty() { text } else { format!("{}, {text}", self.origin) }
    }

    /// A cell's place, as a spreadsheet shows it.
    pub fn place(&self, row: u32, column: u32) -> String {
        let (row, column) = if self.is_turned { (column, row) } else { (row, column) };
        self.qualify(format!("row {}, column {}", u64::from(row) + 1, column_letters(column)))
    }
}

#[inline]
fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || "\0\u{200b}\u{feff}".contains(c)),
    }
}

pub fn column_letters(column: u32) -> String {
    let digits = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<_> = digits.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    letters.into_iter().rev().collect()
}

impl<'a> Row<'a> {
    /// The cells that are not blank.
    #[inline]
    pub fn cells(self) -> impl ExactSizeIterator<Item = Cell<'a>> + Clone {
        self.cells.iter().map(move |&stored| self.view(stored))
    }

    /// How many cells are not blank.
    pub fn width(self) -> usize {
        self.cells.len()
    }

    /// The first cell that is not blank.
    pub fn first(self) -> Cell<'a> {
        self.view(self.cells[0])
    }

    pub fn last_column(self) -> u32 {
        self.cells[self.cells.len() - 1].column
    }

    /// The cell in a column, blank or not.
    #[inline(always)]
    pub fn cell(self, column: u32) -> Cell<'a> {
        let in_full_row = self.cells.get(column as usize).filter(|stored| stored.column == column);
        let search = || self.cells.binary_search_by_key(&column, |stored| stored.column).ok();
        let stored = in_full_row.or_else(|| Some(&self.cells[search()?]));
        self.view(stored.copied().unwrap_or(StoredCell { column, text: Texts::BLANK }))
    }

    /// The first column that holds this keyword.
    pub fn column_of(self, keyword: Keyword) -> Option<u32> {
        self.cells().find(|cell| cell.keyword() == Some(keyword)).map(|cell| cell.column)
    }

    pub fn has_amounts(self) -> bool {
        self.cells().any(Cell::is_amount)
    }

    /// Whether a blank row, or the sheet's start, comes just before this one.
    pub fn follows_gap(self) -> bool {
        self.position == 0 || self.sheet.rows[self.position as usize - 1].0 + 1 < self.index
    }

    /// Whether a person may have typed the row: it is in a short sheet, or near an end or a blank
    /// row. Weighing the words of every row of a long export would take most of the reading time.
    pub fn may_be_typed(self) -> bool {
        const SHORT_SHEET: usize = 5000;
        const NEAR: usize = 50;
        let (rows, at) = (&self.sheet.rows, self.position as usize);
        let around = at.checked_sub(NEAR).map(|before| rows[before]).zip(rows.get(at + NEAR));
        rows.len() <= SHORT_SHEET
            || around.is_none_or(|(before, after)| (after.0 - before.0) as usize > 2 * NEAR)
    }

    pub fn place(self) -> String {
        match self.sheet.is_turned {
            true => self.first().place(),
            false => self.sheet.qualify(format!("row {}", u64::from(self.index) + 1)),
        }
    }

    #[inline(always)]
    fn view(self, StoredCell { column, text: text_number }: StoredCell) -> Cell<'a> {
        let (text, content) = self.sheet.texts.get(text_number);
        Cell { sheet: self.sheet, row: self.index, column, text_number, text, content }
    }
}

impl<'a> Cell<'a> {
    pub fn is_blank(self) -> bool {
        self.content == Content::Blank
    }

    pub fn is_text(self) -> bool {
        self.content == Content::Text
    }

    /// Whether it holds a number in some locale, without a unit.
    pub fn is_numeric(self) -> bool {
        matches!(self.content, Content::Whole | Content::Stored | Content::Numeral)
    }

    /// Whether it holds a number, with or without a unit.
    pub fn is_amount(self) -> bool {
        self.is_numeric() || self.content == Content::Measure
    }

    pub fn keyword(self) -> Option<Keyword> {
        self.is_text().then(|| Keyword::of(self.text))?
    }

    pub fn senses(self) -> Senses {
        if self.is_amount() { Senses::default() } else { Senses::of(self.text) }
    }

    pub fn quoted(self) -> String {
        quoted(self.text)
    }

    pub fn place(self) -> String {
        self.sheet.place(self.row, self.column)
    }

    /// Passes the text to `with`, and adds the cell's place to its error.
    #[inline]
    pub fn with_text<T>(self, with: impl FnOnce(&'a str) -> Result<T>) -> Result<T> {
        with(self.text).with_context(|| self.place())
    }

    /// An error at this cell.
    pub fn fault(self, cause: impl std::fmt::Display) -> anyhow::Error {
        anyhow::anyhow!("{}: {cause}", self.place())
    }
}
