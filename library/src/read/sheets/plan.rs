//! A plan in a table with the columns `job` and `agent`.

use anyhow::{Context, Result, bail};

use super::numbers::is_mark;
use super::selection::is_plan;
use super::sheet::{Row, Sheet};
use super::words::{Sense, Senses, Term};
use crate::model::Names;
use crate::read::plan::Plan;

/// Reads the first such table.
pub fn read_plan(sheets: &[Sheet], plan: &mut Plan) -> Result<()> {
    let mut sheets = Vec::from_iter(sheets);
    sheets.sort_by_key(|sheet| (!is_plan(sheet), sheet.is_hidden));
    let mut rows = sheets.into_iter().flat_map(Sheet::rows);
    let column =
        |row: Row, term| Some(row.cells().find(|it| Term::of(it.text) == Some(term))?.column);
    let (header, job_column, agent_column) = rows
        .find_map(|row| Some((row, column(row, Term::Job)?, column(row, Term::Agent)?)))
        .context("found no header row with the columns `job` and `agent`")?;
    if let Some(fault) = &header.sheet.fault {
        bail!("{fault}");
    }
    let instance = plan.instance;
    for row in rows.take_while(|row| std::ptr::eq(row.sheet, header.sheet)) {
        let (job_cell, agent_cell) = (row.cell(job_column), row.cell(agent_column));
        let names_nothing = instance.jobs.find(job_cell.text).is_none()
            && instance.agents.find(agent_cell.text).is_none();
        if names_nothing && (job_cell.is_blank() || Senses::of(job_cell.text).is(Sense::Sum)) {
            continue;
        }
        let job = job_cell.with_text(|name| plan.job(unguarded(name, &instance.jobs)))?;
        let place = agent_cell.with_text(|name| {
            let is_left_out = is_mark(name) && instance.agents.find(name).is_none();
            if is_left_out { Ok(None) } else { plan.agent(unguarded(name, &instance.agents)) }
        })?;
        job_cell.with_text(|_| plan.put(job, place))?;
    }
    Ok(())
}

/// Drops the apostrophe that keeps a spreadsheet from taking a name for a formula.
fn unguarded<'a>(name: &'a str, names: &Names) -> &'a str {
    name.strip_prefix('\'').filter(|rest| names.find(rest).is_some()).unwrap_or(name)
}
