//! Finds the tables in a sheet, among titles, notes, units and totals.

use std::collections::HashSet;

use anyhow::Result;

use super::keywords::Keyword;
use super::numerals::{Numerals, is_numeric};
use super::sheet::{Cell, Row, Sheet};
use crate::model::{Number, Objective, fold, quoted};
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

/// The tables of a sheet, of which there may be none. Notes the objective, if the sheet has one.
pub fn blocks<'a>(
    sheet: &'a Sheet,
    objective: &mut Option<Objective>,
    reader: &mut Reader,
) -> Result<Vec<Block<'a>>> {
    let mut rows = Vec::new();
    for row in sheet.rows() {
        let Some(cell) = objective_cell(row) else {
            rows.push(row);
            continue;
        };
        let stated = cell.with_text(Objective::parse)?;
        if objective.replace(stated).is_some_and(|earlier| earlier != stated) {
            return Err(cell.fault("another objective is given before this one"));
        }
    }
    let mut blocks: Vec<Block> = Vec::new();
    for (position, &row) in rows.iter().enumerate() {
        let follows_gap = |at: usize| at == 0 || rows[at - 1].index + 1 < rows[at].index;
        let follows_title =
            position > 0 && follows_gap(position - 1) && rows[position - 1].cells().len() == 1;
        let may_start = blocks.is_empty() || follows_gap(position) || follows_title;
        let is_header = may_start && is_header(row, rows.get(position + 1).copied());
        if is_header || (may_start && !blocks.is_empty() && heads_cost_grid(row)) {
            if let Some(previous) = blocks.last_mut().filter(|_| follows_title) {
                previous.rows.pop();
            }
            blocks.push(if is_header {
                Block::new(row, row.column_of(Keyword::Job), row.column_of(Keyword::Agent))
            } else {
                let corner = row.cells().next().map(|cell| cell.column);
                Block { is_bare_grid: true, ..Block::new(row, corner, None) }
            });
        } else if let Some(block) = blocks.last_mut() {
            block.rows.push(row);
        }
    }
    if blocks.is_empty() {
        blocks.extend(bare_grid(&rows));
    }
    for block in &mut blocks {
        block.sort_rows(reader)?;
    }
    Ok(blocks)
}

/// Marks the grids whose columns are jobs that another table lists.
pub fn mark_transposed(blocks: &mut [Block]) {
    let job_lists = blocks.iter().filter(|block| block.job.is_some() && !block.is_bare_grid);
    let names = job_lists.flat_map(|list| list.rows.iter().map(|&row| fold(list.label(row).text)));
    let jobs: HashSet<_> = names.collect();
    for block in blocks.iter_mut().filter(|block| block.job.is_none() || block.is_bare_grid) {
        let is_job = |heading: Cell| jobs.contains(&fold(heading.text));
        let has_job_rows = block.rows.iter().all(|&row| is_job(block.label(row)));
        let has_job_columns = block.headings().next().is_some_and(is_job);
        if has_job_columns && !(block.is_bare_grid && has_job_rows) {
            (block.is_transposed, block.agent) = (true, block.job.take().or(block.agent));
        }
    }
}

/// The value in a row that reads `objective, max-profit`.
fn objective_cell(row: Row<'_>) -> Option<Cell<'_>> {
    let label = (row.cells().len() == 2).then(|| row.column_of(Keyword::Objective))??;
    row.cells().find(|cell| cell.column != label)
}

fn has_key(row: Row) -> bool {
    row.column_of(Keyword::Job).or(row.column_of(Keyword::Agent)).is_some()
}

/// A keyword also turns up in titles, in group headings and in lines such as "Jobs: 12".
fn is_header(row: Row, next: Option<Row>) -> bool {
    let is_outdone = |next: Row| next.cells().len() > row.cells().len();
    let is_count = row.cells().len() == 2 && row.cells().any(is_numeric);
    let is_title = (row.cells().len() == 1 || is_count)
        && next.is_none_or(|next| is_outdone(next) || has_key(next) || next.index > row.index + 1);
    has_key(row) && !is_title && !next.is_some_and(|next| is_outdone(next) && has_key(next))
}

/// A row such as `cost, Lathe, Mill`.
fn heads_cost_grid(row: Row) -> bool {
    let corner = row.cells().next().and_then(Cell::keyword);
    matches!(corner, Some(Keyword::Cost(_)))
        && row.cells().len() > 1
        && !row.cells().any(is_numeric)
}

/// A grid whose corner is blank or has some other word: its header is the first of its widest rows.
fn bare_grid<'a>(rows: &[Row<'a>]) -> Option<Block<'a>> {
    let cells = || rows.iter().flat_map(|row| row.cells());
    let labels = cells().map(|cell| cell.column).min()?;
    let width = |row: &Row| row.cells().filter(|cell| cell.column != labels).count();
    let widest = rows.iter().map(width).max().filter(|_| cells().any(is_numeric))?;
    let position = rows.iter().position(|row| width(row) == widest).filter(|_| widest > 0)?;
    let header = rows[position];
    let block = match Keyword::of(&header.sheet.name) {
        Some(Keyword::Agent) => Block::new(header, None, Some(labels)),
        Some(Keyword::Job) => Block::new(header, Some(labels), None),
        _ => Block { is_bare_grid: true, ..Block::new(header, Some(labels), None) },
    };
    Some(Block { rows: rows[position + 1..].to_vec(), ..block })
}

/// Whether a row's label makes it one of capacities or job limits.
fn is_limit_label(label: Cell) -> bool {
    matches!(label.keyword(), Some(Keyword::Capacity | Keyword::MaxJobs))
        || Keyword::Capacity.qualifier(label.text).is_some()
}

impl<'a> Block<'a> {
    fn new(header: Row<'a>, job: Option<u32>, agent: Option<u32>) -> Self {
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
    fn sort_rows(&mut self, reader: &mut Reader) -> Result<()> {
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
        for (position, &row) in all.iter().enumerate() {
            let label = self.label(row);
            if position == 0 && self.is_units(row) {
                reader.warnings.push(format!("{} is taken for units, and ignored", row.place()));
            } else if label.keyword() == Some(Keyword::Total) {
                self.check_totals(row, &all[..position])?;
            } else if self.agent.is_none() && is_limit_label(label) {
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

    /// A misspelt row of limits must not pass for a job.
    fn rule_near(&self, label: Cell) -> Option<&'static str> {
        let candidates = [label.text].into_iter().chain(label.text.split(' ').take(2));
        candidates.filter(|_| self.agent.is_none()).find_map(Keyword::rule_near)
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
