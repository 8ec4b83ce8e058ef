//! Finds the names of the agents and of the jobs.

use anyhow::Result;

use crate::model::{Kind, Names};
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::tables::{Column, Rows, Table};
use crate::read::sheets::words::Term;

/// The agents that tables name in their rows, as opposed to the headings of a grid.
pub fn agent_names(tables: &[Table]) -> Result<Names> {
    let is_choice =
        |it: &&Column| matches!(it.label.term, Some(Term::Choice(_))) && !it.has_amounts();
    let mut names = listed(tables, Rows::Agents, Kind::Agent)?;
    let is_listed = !names.is_empty();
    for table in tables.iter().filter(|_| !is_listed) {
        let choices = table.columns.iter().filter(is_choice).flat_map(|it| table.cells(it));
        add_new(&mut names, choices.filter(|cell| cell.is_text()))?;
        if let Some(column) = table.agent_column() {
            add_new(&mut names, table.rows().map(|row| row.cell(column)))?;
        }
    }
    Ok(names)
}

pub fn job_names(tables: &[Table]) -> Result<Names> {
    let mut names = listed(tables, Rows::Jobs, Kind::Job)?;
    let is_listed = !names.is_empty();
    for table in tables.iter().filter(|table| table.names_jobs() && !is_listed) {
        add_new(&mut names, table.rows().map(|row| table.name(row)))?;
    }
    Ok(names)
}

/// The names in the longest table of a kind. Others may only refer to these, so that a slip of the
/// finger makes no new name.
fn listed(tables: &[Table], rows: Rows, kind: Kind) -> Result<Names> {
    let (lists, mut names) = (tables.iter().filter(|it| it.is_of(rows)), Names::new(kind));
    if let Some(list) = lists.rev().max_by_key(|it| it.body.len()) {
        list.rows().try_for_each(|row| list.name(row).with_text(|it| names.add(it)).map(drop))?;
    }
    Ok(names)
}

fn add_new<'a>(names: &mut Names, mut cells: impl Iterator<Item = Cell<'a>>) -> Result<()> {
    let mut memo = Memo::default();
    cells.try_for_each(|cell| memo.index(cell, |name| names.find_or_add(name)).map(drop))
}

/// Remembers the index of each name in one sheet, as a list of pairs repeats them.
#[derive(Default)]
pub struct Memo(Vec<u32>);

impl Memo {
    #[inline]
    pub fn index(&mut self, cell: Cell, find: impl FnOnce(&str) -> Result<usize>) -> Result<usize> {
        if self.0.is_empty() {
            self.0 = vec![0; cell.sheet.text_count()];
        }
        let known = &mut self.0[cell.text_number as usize];
        if *known == 0 {
            *known = cell.with_text(find)? as u32 + 1;
        }
        Ok(*known as usize - 1)
    }
}
