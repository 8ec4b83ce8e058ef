//! One table, and which of its rows are data, limits, units or totals.

use anyhow::{Result, ensure};

use super::keywords::{Keyword, names_capacity};
use super::numerals::{Numerals, is_numeric};
use super::sheet::{Cell, Row};
use crate::model::{MAX_ENTRIES, Number, fold, quoted};
use crate::read::Reader;

/// A header and the rows below it.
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
    pub rows: Vec<Row<'a>>,
    /// The rows of capacities and job limits in a table of jobs.
    pub limit_rows: Vec<Row<'a>>,
    pub numerals: Numerals,
}

/// Whether a row's label makes it one of capacities or job limits.
fn is_limit_label(label: Cell) -> bool {
    label.keyword() == Some(Keyword::MaxJobs) || names_capacity(label.text)
}

impl<'a> Block<'a> {
    pub fn new(header: Row<'a>, job: Option<u32>, agent: Option<u32>) -> Self {
        let (rows, limit_rows, numerals) = Default::default();
        Self {
            header,
            job,
            agent,
            is_bare_grid: false,
            is_transposed: false,
            rows,
            limit_rows,
            numerals,
        }
    }

    pub fn is_key(&self, column: u32) -> bool {
        [self.job, self.agent].contains(&Some(column))
    }

    /// The cell that says what a row is about.
    pub fn label(&self, row: Row<'a>) -> Cell<'a> {
        row.cell(self.job.or(self.agent).unwrap_or(0))
    }

    /// The headings, but for those of the job and agent columns.
    pub fn headings(&self) -> impl Iterator<Item = Cell<'a>> {
        self.header.cells().filter(|heading| !self.is_key(heading.column))
    }

    /// The first cell below a heading that holds a number, or a formula that failed to give one.
    pub fn first_number(&self, heading: Cell) -> Option<Cell<'a>> {
        const FAILURES: [&str; 7] = ["=", "#DIV/0", "#N/A", "#NAME", "#NUM", "#REF", "#VALUE"];
        let has_failed = |cell: Cell| FAILURES.iter().any(|start| cell.text.starts_with(start));
        let mut cells = self.rows.iter().map(|row| row.cell(heading.column));
        cells.find(|&cell| is_numeric(cell) || has_failed(cell))
    }

    /// Sets the rows of limits aside, and drops those of units and totals.
    pub fn sort_rows(&mut self, reader: &mut Reader) -> Result<()> {
        let (width, height) = (self.header.cells().len(), self.rows.len());
        ensure!(
            width.saturating_mul(height) <= MAX_ENTRIES,
            "{}: the table has {width} columns and {height} rows, and the limit is {MAX_ENTRIES} cells",
            self.header.place()
        );
        let holds_names = |heading: &Cell| {
            use Keyword::{Apart, Note, Pinned, Together};
            matches!(heading.keyword(), Some(Pinned | Together | Apart | Note))
        };
        let columns: Vec<_> =
            self.headings().filter(|h| !holds_names(h)).map(|h| h.column).collect();
        let values = self.rows.iter().flat_map(|row| row.cells());
        let values = values.filter(|cell| columns.binary_search(&cell.column).is_ok());
        self.numerals = Numerals::of(values, reader.hints.decimal, self.header.sheet.usual_mark);

        let all = std::mem::take(&mut self.rows);
        let plain_limits = all.iter().find(|&&row| self.is_plain_limit(row)).copied();
        let mut has_totals = false;
        for (position, &row) in all.iter().enumerate() {
            let label = self.label(row);
            if position == 0 && self.is_units(row) {
                reader.warnings.push(format!("{} is taken for units, and ignored", row.place()));
            } else if label.keyword() == Some(Keyword::Total) {
                ensure!(!has_totals, "{}: a table has at most one row of totals", label.place());
                has_totals = true;
                self.check_totals(row, &all[..position])?;
            } else if self.agent.is_none()
                && is_limit_label(label)
                && !self.has_demands(row, plain_limits)
            {
                self.limit_rows.push(row);
            } else if let Some(meant @ ("capacity" | "max jobs")) = self.rule_near(label) {
                return Err(label.fault(format!(
                    "is {} a job, or did you mean `{meant}`? Rename it",
                    quoted(label.text)
                )));
            } else {
                self.rows.push(row);
            }
        }
        Ok(())
    }

    /// A row of capacities whose label leaves no doubt: it names no resource, or one that is a column.
    fn is_plain_limit(&self, row: Row<'a>) -> bool {
        let label = self.label(row);
        let is_column = |name| self.headings().any(|heading| fold(heading.text) == fold(name));
        label.keyword() == Some(Keyword::Capacity)
            || Keyword::Capacity.qualifier(label.text).is_some_and(is_column)
    }

    /// Tells a job such as "Capacity study" from limits: it has numbers outside the agents' columns.
    fn has_demands(&self, row: Row<'a>, limits: Option<Row<'a>>) -> bool {
        let is_outside = |cell: Cell| {
            is_numeric(cell) && limits.is_some_and(|it| it.cell(cell.column).is_blank())
        };
        self.label(row).keyword().is_none()
            && !self.is_plain_limit(row)
            && row.cells().any(is_outside)
    }

    /// A misspelt row of limits must not pass for a job.
    fn rule_near(&self, label: Cell) -> Option<&'static str> {
        let candidates = [label.text].into_iter().chain(label.text.split(' ').take(2));
        let mut misspelt =
            candidates.filter(|text| self.agent.is_none() && Keyword::of(text).is_none());
        // One slip only: "Capacitor" is two away.
        misspelt.find_map(|text| {
            Keyword::rule_near(text).filter(|rule| strsim::osa_distance(&fold(text), rule) == 1)
        })
    }

    /// A row without numbers, whose label is blank or in brackets.
    fn is_units(&self, row: Row<'a>) -> bool {
        let label = self.label(row);
        (label.is_blank() || label.text.starts_with(['(', '['])) && !row.cells().any(is_numeric)
    }

    /// A job could be called "Total" too, so the row is dropped only if it adds up.
    fn check_totals(&self, totals: Row<'a>, above: &[Row<'a>]) -> Result<()> {
        let number = |cell: Cell| self.numerals.read(cell).ok().flatten();
        let adds_up = |total: Cell| {
            let sum = |with_limits: bool| {
                let rows =
                    above.iter().filter(|&&row| with_limits || !is_limit_label(self.label(row)));
                rows.filter_map(|row| number(row.cell(total.column))).sum::<Number>()
            };
            number(total).is_none_or(|total| {
                [false, true].into_iter().any(|all| (&sum(all) - &total).share_of(&total) < 1e-3)
            })
        };
        match totals.cells().find(|&cell| !adds_up(cell)) {
            None => Ok(()),
            Some(cell) => Err(cell.fault(format!(
                "the row is named {}, but this is not the sum of its column: delete the row, or \
                 rename it if it is data",
                quoted(self.label(totals).text)
            ))),
        }
    }
}
