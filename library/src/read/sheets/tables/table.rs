//! One table: its header, its rows, and what each column holds.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::numerals::Numerals;
use crate::model::{MAX_ENTRIES, fold};
use crate::read::sheets::account::Account;
use crate::read::sheets::sheet::{Cell, Row};
use crate::read::sheets::texts::Content;
use crate::read::sheets::words::{Label, Sense, Term};

/// So many rows show what a column is like.
const SAMPLE: usize = 1000;

/// What each row of a table is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rows {
    Jobs,
    Agents,
    /// With the agents' names in this column.
    Pairs(u32),
    Zones,
    Families,
}

/// What most cells of a column are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    Nothing,
    /// Only signs such as `x`.
    Marks,
    /// Times, or numbers with units, which may also be remarks.
    Measures,
    Numbers,
    Text,
}

pub struct Column<'a> {
    pub label: Label<'a>,
    pub index: u32,
    pub holds: Holds,
    /// What it is read as, once something accounts for it.
    pub role: Option<Term>,
}

pub struct Table<'a> {
    pub header: Row<'a>,
    /// The lines above it from the nearest on, and the sheet's name.
    pub titles: Vec<Label<'a>>,
    /// The positions of its rows; once they are sorted, only of those that are data.
    pub body: Vec<u32>,
    pub rows_are: Option<Rows>,
    /// The heading of the rows' names, which may be blank.
    pub corner: Label<'a>,
    /// All the others.
    pub columns: Vec<Column<'a>>,
    /// The rows that say something about the agents, each with its term.
    pub limits: Vec<(Row<'a>, Label<'a>)>,
    /// The resource whose demands the agents' columns hold, if they are not costs.
    pub grid_resource: Option<usize>,
    pub numerals: Numerals,
}

impl Column<'_> {
    pub fn has_amounts(&self) -> bool {
        matches!(self.holds, Holds::Numbers | Holds::Measures)
    }

    /// Whether its heading lets its cells be numbers, rather than labels that look like them.
    pub fn may_count(&self) -> bool {
        self.label.term.is_none_or(|term| term.has_numbers() || term == Term::Agent)
    }
}

impl<'a> Table<'a> {
    /// `key` is the column of the rows' names, if that is known.
    pub fn new(
        header: Row<'a>,
        body: Vec<u32>,
        key: Option<u32>,
        account: &Account<'a>,
    ) -> Result<Self> {
        let columns = columns_of(header, &body, account)?;
        let (corner, numerals) = (columns[0].label, Numerals::default());
        let (titles, rows_are, limits, grid_resource) = Default::default();
        let mut table = Self {
            header,
            titles,
            body,
            rows_are,
            corner,
            columns,
            limits,
            grid_resource,
            numerals,
        };
        table.survey(SAMPLE);
        let key = table.columns.iter().position(|it| Some(it.index) == key);
        table.corner = table.columns.remove(key.unwrap_or_else(|| table.likeliest_key())).label;
        let columns =
            table.columns.iter().filter(|it| header.sheet.has_open_marks() && it.may_count());
        table.numerals = Numerals::of(columns.flat_map(|it| table.cells(it)), account.decimal);
        Ok(table)
    }

    /// Works out what each column holds, from the first rows.
    pub fn survey(&mut self, rows: usize) {
        use Holds::*;
        let mut counts = vec![[0_u32; 5]; self.columns.len()];
        for row in self.rows().take(rows) {
            for (column, counts) in self.columns.iter().zip(&mut counts) {
                counts[match row.cell(column.index).content {
                    Content::Blank => Nothing,
                    Content::Mark => Marks,
                    Content::Measure => Measures,
                    Content::Text => Text,
                    _ => Numbers,
                } as usize] += 1;
            }
        }
        for (column, counts) in self.columns.iter_mut().zip(counts) {
            let count = |holds: Holds| counts[holds as usize];
            let most = [Numbers, Measures, Marks].into_iter().find(|&it| count(it) > 0);
            let is_text = count(Text) > count(Numbers) + count(Measures);
            column.holds = if is_text { Text } else { most.unwrap_or(Nothing) };
        }
    }

    /// The position among the columns of the one that names the rows.
    fn likeliest_key(&self) -> usize {
        let last_amounts = self.columns.iter().rposition(Column::has_amounts);
        let rank = |at: usize| {
            let column @ Column { label, .. } = &self.columns[at];
            let may_name = at == 0 || !column.has_amounts();
            let is_leading = last_amounts.is_none_or(|last| at < last)
                || (self.columns[0].has_amounts()
                    && label.senses.is_any(&[Sense::Job, Sense::Agent]));
            let is_text = is_leading && column.holds == Holds::Text && label.term.is_none();
            let tells_apart = is_text && !self.has_repeats(column);
            [
                label.is(Term::Job) && (may_name || !label.is_stated),
                label.senses.is(Sense::Job) && (at == 0 || tells_apart),
                label.is(Term::Agent) && (may_name || !label.is_stated),
                label.senses.is(Sense::Agent) && (at == 0 || tells_apart),
                label.senses.mentions(Sense::Name) && tells_apart,
                at == 0 && label.term.is_some() && !label.is(Term::Skip),
                tells_apart && !label.senses.mentions(Sense::Dateline),
                is_text,
            ]
        };
        (0..self.columns.len()).rev().max_by_key(|&at| rank(at)).unwrap_or(0)
    }

    #[inline]
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'a>> + Clone {
        self.body.iter().map(|&position| self.header.sheet.row(position))
    }

    /// A column's cell in each row, blank or not.
    pub fn cells(&self, column: &Column) -> impl Iterator<Item = Cell<'a>> + Clone + use<'a, '_> {
        let index = column.index;
        self.rows().map(move |row| row.cell(index))
    }

    /// The first cells of a column that are neither blank nor marks.
    pub fn sample(&self, column: &Column) -> impl Iterator<Item = Cell<'a>> + Clone + use<'a, '_> {
        self.cells(column).filter(|it| it.is_text() || it.is_amount()).take(SAMPLE)
    }

    pub fn has_repeats(&self, column: &Column) -> bool {
        let mut seen = hashbrown::HashSet::new();
        !self.sample(column).all(|cell| seen.insert(cell.text))
    }

    #[inline]
    pub fn name(&self, row: Row<'a>) -> Cell<'a> {
        row.cell(self.corner.cell.column)
    }

    /// A row's name, or else a text at its start.
    #[inline]
    pub fn caption(&self, row: Row<'a>) -> Cell<'a> {
        let (name, first) = (self.name(row), row.first());
        if name.is_blank() && first.is_text() && first.column < name.column { first } else { name }
    }

    /// Whether some row has this name.
    pub fn lists(&self, name: &str) -> bool {
        self.has_in(self.corner.cell.column, name)
    }

    pub fn has_in(&self, column: u32, text: &str) -> bool {
        let folded = fold(text);
        let is_same =
            |it: &str| it.eq_ignore_ascii_case(text) || (!it.is_ascii() && fold(it) == folded);
        self.rows().any(|row| is_same(row.cell(column).text))
    }

    pub fn has_heading(&self, is_wanted: impl Fn(&Label) -> bool) -> bool {
        self.columns.iter().any(|column| is_wanted(&column.label))
    }

    /// The corner and the titles, any of which may say what the table holds.
    pub fn names(&self) -> impl Iterator<Item = &Label<'a>> + Clone {
        [&self.corner].into_iter().chain(&self.titles)
    }

    pub fn with_role(&self, role: Option<Term>) -> impl Iterator<Item = &Column<'a>> + Clone {
        self.columns.iter().filter(move |column| column.role == role)
    }

    /// Whether it has a column for each agent.
    pub fn is_grid(&self) -> bool {
        self.with_role(Some(Term::Agent)).next().is_some()
    }

    pub fn has_choices(&self) -> bool {
        self.columns.iter().any(|column| matches!(column.role, Some(Term::Choice(_))))
    }

    pub fn is_of(&self, rows: Rows) -> bool {
        self.rows_are == Some(rows)
    }

    pub fn agent_column(&self) -> Option<u32> {
        if let Some(Rows::Pairs(column)) = self.rows_are { Some(column) } else { None }
    }

    pub fn names_jobs(&self) -> bool {
        self.is_of(Rows::Jobs) || self.agent_column().is_some()
    }
}

/// Each column that has a heading or a cell.
fn columns_of<'a>(header: Row<'a>, body: &[u32], account: &Account<'a>) -> Result<Vec<Column<'a>>> {
    let mut indices = BTreeSet::from_iter(header.cells().map(|it| it.column));
    let is_full = header.last_column() as usize + 1 == header.width();
    let rows = body.iter().map(|&position| header.sheet.row(position));
    for row in rows.filter(|row| !is_full || row.last_column() > header.last_column()) {
        indices.extend(row.cells().map(|cell| cell.column));
    }
    let (place, width, height) = (header.first().place(), indices.len(), body.len());
    ensure!(
        width.saturating_mul(height) <= MAX_ENTRIES,
        "{place}: the table has {width} columns and {height} rows; the limit is {MAX_ENTRIES} cells"
    );
    let column = |index| {
        let label = account.roles.heading(header.cell(index));
        Column { label, index, holds: Holds::Nothing, role: None }
    };
    Ok(indices.into_iter().map(column).collect())
}
