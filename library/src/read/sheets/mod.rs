//! Problems and plans in spreadsheets: CSV files and workbooks.
//!
//! A file becomes [`Sheet`]s of text cells (`formats`). `selection` chooses among them, `tables`
//! finds the tables and their rows of data, and `meaning` reads those into a problem. `language` and
//! `numbers` say what a single cell can mean.
//!
//! Every cell that holds something is used, or is entered in the `account` with the reason why not.
//! A guess rests on the table's shape and numbers before its words, and comes with a warning.

mod account;
mod formats;
mod language;
mod meaning;
mod numbers;
mod problem;
mod selection;
mod sheet;
mod tables;
mod texts;

use anyhow::{Context, Result};

pub use account::Reading;
pub use formats::{CsvReader, from_csv, from_workbook, is_workbook};
pub use numbers::is_mark;
pub use selection::{JOB_COUNT, is_plan, read_problem};
pub use sheet::Sheet;

use super::plan::Plan;
use crate::model::Names;
use language::Keyword;

/// Reads the first table that has the columns `job` and `agent`.
pub fn read_plan(sheets: &[Sheet], plan: &mut Plan) -> Result<()> {
    let mut sheets = Vec::from_iter(sheets);
    sheets.sort_by_key(|sheet| (!is_plan(sheet), sheet.is_hidden));
    let mut rows = sheets.into_iter().flat_map(Sheet::rows);
    let (header, job_column, agent_column) = rows
        .find_map(|row| Some((row, row.column_of(Keyword::Job)?, row.column_of(Keyword::Agent)?)))
        .context("found no header row with the columns `job` and `agent`")?;
    if let Some(fault) = &header.sheet.fault {
        anyhow::bail!("{fault}");
    }
    let instance = plan.instance;
    for row in rows.take_while(|row| std::ptr::eq(row.sheet, header.sheet)) {
        let (job_cell, agent_cell) = (row.cell(job_column), row.cell(agent_column));
        let is_remark = job_cell.is_blank() || job_cell.senses().is(language::Sense::Sum);
        let names_nothing = || {
            instance.jobs.find(job_cell.text).or(instance.agents.find(agent_cell.text)).is_none()
        };
        if is_remark && names_nothing() {
            continue;
        }
        let job = job_cell.with_text(|name| plan.job(unguarded(name, &instance.jobs)))?;
        let place = agent_cell.with_text(|name| {
            let is_left_out = numbers::is_mark(name) && instance.agents.find(name).is_none();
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
