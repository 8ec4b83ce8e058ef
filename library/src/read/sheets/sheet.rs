//! A sheet of cells, which stores only those that hold something.

use anyhow::{Context, Result, ensure};

use super::texts::{Content, Texts};
use crate::model::quoted;

/// The most filled cells in one sheet.
pub const MAX_CELLS: usize = 1 << 25;
const NO_ROW: u32 = u32::MAX;

#[derive(Default)]
pub struct Sheet {
    /// The name of the workbook's sheet, or of the folder's file without its extension.
    pub name: String,
    /// How messages refer to it; empty if the file has no other sheet.
    pub origin: String,
    /// Whether commas separate its cells, so that `1.250` has a decimal point.
    pub is_comma_separated: bool,
    /// Whether it has a dash that is padded as accounting formats pad their 0.
    pub has_padded_dash: bool,
    pub is_hidden: bool,
    /// Whether the rows are the file's columns.
    pub is_turned: bool,
    /// What to warn about, if the sheet is used.
    pub warnings: Vec<String>,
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
        sheet.is_comma_separated = self.is_comma_separated;
        (sheet.has_padded_dash, sheet.is_turned) = (self.has_padded_dash, self.is_turned != turn);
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

    /// The sheet's name, as a cell that stands in no row.
    pub fn name_cell(&self) -> Cell<'_> {
        let (text, content) = (&self.name, Content::Text);
        Cell { sheet: self, row: NO_ROW, column: 0, text_number: Texts::BLANK, text, content }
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
        match (self.row_name(row), self.column_name(column)) {
            _ if row == NO_ROW => self.origin.clone(),
            (row, column) if self.is_turned => self.qualify(format!("{column}, {row}")),
            (row, column) => self.qualify(format!("{row}, {column}")),
        }
    }

    /// What the file calls a row, which is one of its columns if the sheet is turned.
    pub fn row_name(&self, row: u32) -> String {
        lines_name(self.is_turned, row, row)
    }

    pub fn column_name(&self, column: u32) -> String {
        lines_name(!self.is_turned, column, column)
    }
}

/// Such as "row 3" or "columns C-D".
pub fn lines_name(are_columns: bool, first: u32, last: u32) -> String {
    let name = |at| if are_columns { column_letters(at) } else { (u64::from(at) + 1).to_string() };
    let noun = if are_columns { "column" } else { "row" };
    match first == last {
        true => format!("{noun} {}", name(first)),
        false => format!("{noun}s {}-{}", name(first), name(last)),
    }
}

#[inline]
fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || "\0\u{200b}\u{feff}".contains(c)),
    }
}

fn column_letters(column: u32) -> String {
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

    /// The next row that is not blank.
    pub fn next(self) -> Option<Self> {
        (self.position + 1 < self.sheet.height()).then(|| self.sheet.row(self.position + 1))
    }

    /// Whether it has the same texts as another row, in the same order.
    pub fn is_like(self, other: Row) -> bool {
        self.width() == other.width()
            && self.cells().zip(other.cells()).all(|(a, b)| a.text.eq_ignore_ascii_case(b.text))
    }

    pub fn has_amounts(self) -> bool {
        self.cells().any(Cell::is_amount)
    }

    /// Whether a blank row, or the sheet's start, comes just before this one.
    pub fn follows_gap(self) -> bool {
        self.position == 0 || self.sheet.rows[self.position as usize - 1].0 + 1 < self.index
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

    /// Whether it holds a number, with or without a unit, or a formula that should have given one.
    #[inline]
    pub fn is_amount(self) -> bool {
        !matches!(self.content, Content::Blank | Content::Mark | Content::Text)
    }

    /// The cell as if it held only a part of its text.
    pub fn part(self, text: &'a str) -> Self {
        Self { text: text.trim(), content: Content::of(text.trim()), ..self }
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
