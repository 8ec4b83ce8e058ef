//! Finds the tables in a sheet, among titles and notes, and which way round they are.

use std::collections::HashSet;

use anyhow::Result;

use super::block::Block;
use super::keywords::{Keyword, names_capacity};
use super::numerals::is_numeric;
use super::sheet::{Cell, Row, Sheet};
use crate::model::{Objective, fold};
use crate::read::Reader;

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

/// If all there is is a table with a row per agent and a column of capacities, that table turned
/// so that it has a row per job.
pub fn turned(blocks: &[Block]) -> Result<Option<Sheet>> {
    let [block] = blocks else { return Ok(None) };
    let corner = block.label(block.header);
    let starts_with_agents =
        block.job.is_none() && block.headings().all(|it| it.column > corner.column);
    if !starts_with_agents || !block.headings().any(|heading| names_capacity(heading.text)) {
        return Ok(None);
    }
    let rows = [&block.header].into_iter().chain(&block.rows);
    let mut cells: Vec<_> =
        rows.flat_map(|row| row.cells().map(|cell| (row.index, cell))).collect();
    cells.sort_by_key(|&(row, cell)| (cell.column, row));
    let mut sheet = block.header.sheet.turned();
    for (row, cell) in cells {
        let is_corner = (row, cell.column) == (block.header.index, corner.column);
        sheet.push(cell.column, row, if is_corner { "job" } else { cell.text }, cell.is_number)?;
    }
    Ok(Some(sheet))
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
