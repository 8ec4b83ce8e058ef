//! One table: a header and the rows below it.

use std::collections::HashSet;

use crate::model::fold;
use crate::read::sheets::language::{Certainty, Keyword, LimitName, Sense, Senses};
use crate::read::sheets::numbers::Numerals;
use crate::read::sheets::sheet::{Cell, Row, Sheet};
use crate::read::sheets::texts::Content;

/// This many rows from each end show what a column holds.
const SAMPLE: usize = 100;

pub struct Block<'a> {
    pub header: Row<'a>,
    /// The column of job names.
    pub job: Option<u32>,
    /// The column of agent names.
    pub agent: Option<u32>,
    /// Whether the job column is a guess: the first column of a grid without a keyword.
    pub is_bare_grid: bool,
    /// Whether this is a grid with a row per agent and a column per job.
    pub is_transposed: bool,
    /// Titles, and whatever else lies between the previous table and the header.
    pub above: Vec<Row<'a>>,
    /// The rows' positions in the sheet. Once they are sorted, only those of the data.
    pub body: Vec<u32>,
    /// The rows about agents, in a table of jobs.
    pub limit_rows: Vec<(Row<'a>, LimitName<'a>)>,
    /// The columns that are set aside as identifiers or as worked out from the others.
    pub helper_columns: Vec<u32>,
    pub numerals: Numerals,
}

impl<'a> Block<'a> {
    pub fn new(header: Row<'a>, job: Option<u32>, agent: Option<u32>) -> Self {
        let (is_bare_grid, is_transposed, above, body, limit_rows, helper_columns, numerals) =
            Default::default();
        Self {
            header,
            job,
            agent,
            is_bare_grid,
            is_transposed,
            above,
            body,
            limit_rows,
            helper_columns,
            numerals,
        }
    }

    pub fn sheet(&self) -> &'a Sheet {
        self.header.sheet
    }

    #[inline]
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'a>> + Clone {
        self.body.iter().map(|&position| self.header.sheet.row(position))
    }

    /// The rows near each end, which are all those of a short table.
    pub fn sample(&self) -> impl Iterator<Item = Row<'a>> + Clone {
        let (first, rest) = self.body.split_at(self.body.len().min(SAMPLE));
        let last = &rest[rest.len().saturating_sub(SAMPLE)..];
        first.iter().chain(last).map(|&position| self.header.sheet.row(position))
    }

    pub fn is_pairs(&self) -> bool {
        self.job.is_some() && self.agent.is_some()
    }

    /// Whether each row is one job.
    pub fn lists_jobs(&self) -> bool {
        self.job.is_some() && self.agent.is_none()
    }

    /// Whether each row is one agent, with its limits.
    pub fn lists_agents(&self) -> bool {
        self.job.is_none() && !self.is_transposed
    }

    pub fn is_key(&self, column: u32) -> bool {
        [self.job, self.agent].contains(&Some(column))
    }

    /// The cell that says what a row is about.
    #[inline]
    pub fn label(&self, row: Row<'a>) -> Cell<'a> {
        row.cell(self.job.or(self.agent).unwrap_or(0))
    }

    /// The label or, where that is blank, any text that starts the row: `Total` may stand there.
    pub fn caption(&self, row: Row<'a>) -> Cell<'a> {
        let label = self.label(row);
        if label.is_blank() && row.first().is_text() { row.first() } else { label }
    }

    pub fn corner(&self) -> Cell<'a> {
        self.label(self.header)
    }

    /// The headings, but for those of the job and agent columns and of the helper columns.
    pub fn headings(&self) -> impl Iterator<Item = Cell<'a>> + Clone {
        let is_aside = |column| self.is_key(column) || self.helper_columns.contains(&column);
        self.header.cells().filter(move |heading| !is_aside(heading.column))
    }

    /// The headings of the columns that may hold numbers, as opposed to labels.
    pub fn value_headings(&self) -> impl Iterator<Item = Cell<'a>> {
        self.headings().filter(|heading| !heading.keyword().is_some_and(Keyword::heads_names))
    }

    /// What may say which quantity a grid holds: its corner, its title, and the name of its sheet.
    pub fn titles(&self) -> [&'a str; 3] {
        let title = self.above.last().filter(|row| row.width() == 1).map(|row| row.first().text);
        [self.corner().text, title.unwrap_or_default(), &self.sheet().name]
    }

    pub fn is_titled(&self, senses: &[Sense]) -> bool {
        self.titles().into_iter().any(|title| Senses::of(title).is_any(senses))
    }

    /// A column's cells in the rows of limits, but for those that label the rows.
    pub fn limits_under(&self, heading: Cell) -> impl Iterator<Item = Cell<'a>> {
        let column = heading.column;
        let rows =
            self.limit_rows.iter().filter(move |(row, _)| self.caption(*row).column != column);
        rows.map(move |(row, _)| row.cell(column))
    }

    /// Whether a column holds a number, or a formula that failed to give one.
    pub fn has_numbers(&self, heading: Cell) -> bool {
        let mut cells = self.rows().map(|row| row.cell(heading.column));
        cells.any(|cell| cell.is_numeric() || cell.content == Content::Failure)
    }

    /// Whether a column holds numbers, if only with units.
    pub fn has_amounts(&self, heading: Cell) -> bool {
        let cells = || self.sample().map(|row| row.cell(heading.column));
        let measures = cells().filter(|cell| cell.is_amount()).count();
        measures > cells().filter(|cell| cell.is_text()).count() || self.has_numbers(heading)
    }

    /// Whether some row is labelled as one of limits, at least that certainly.
    pub fn has_limit_label(&self, least: Certainty) -> bool {
        let mut names = self.sample().filter_map(|row| LimitName::of(self.caption(row).text));
        // Two columns are as likely a list of settings.
        let least = if self.header.width() > 2 { least } else { Certainty::Keyword };
        names.any(|name| name.certainty >= least && !name.is_bare_bound)
    }

    /// Whether a name recurs in a column, beside numbers.
    pub fn has_repeats(&self, column: u32) -> bool {
        /// A list of pairs that is sorted by its other column may take this long to show a repeat.
        const MOST_ROWS: usize = 1 << 17;
        let mut seen = HashSet::new();
        let names =
            self.rows().take(MOST_ROWS).filter(|row| row.width() > 1).map(|row| row.cell(column));
        names.filter(|name| !name.is_blank()).any(|name| !seen.insert(name.text))
    }

    /// Whether all of a row's numbers are far below, or all far above, those of the other rows.
    pub fn is_out_of_scale(&self, row: Row<'a>) -> bool {
        let others = |column| {
            let others = self.sample().filter(move |it| it.position != row.position);
            others.filter_map(move |it| self.numerals.estimate(it.cell(column)))
        };
        let all_are = |is: fn(f64, f64) -> bool| {
            let mut own = self
                .headings()
                .filter_map(|it| Some((it.column, self.numerals.estimate(row.cell(it.column))?)));
            own.all(|(column, own)| {
                others(column).count() > 1 && others(column).all(|other| is(own, other))
            })
        };
        row.width() > 2
            && (all_are(|own, other| 3.0 * own < other) || all_are(|own, other| own > 3.0 * other))
    }

    pub fn has_headings_of(&self, other: &Self) -> bool {
        let headings = |block: &Self| block.header.cells().map(|it| (it.column, fold(it.text)));
        self.header.width() == other.header.width() && headings(self).eq(headings(other))
    }
}
