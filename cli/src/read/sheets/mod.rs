//! Problems and plans in spreadsheets: CSV files and workbooks.
//!
//! A file becomes [`Sheet`]s of text cells. `layout` finds the tables in them, `roles` works out
//! what each column means, and `facts` reads the cells.

mod block;
mod csv;
mod facts;
mod job_sets;
mod keywords;
mod layout;
mod numerals;
mod problem;
mod references;
mod roles;
mod sheet;
mod xlsx;

use anyhow::{Context, Result};

pub use self::csv::from_csv;
pub use problem::{is_plan, read_problem};
pub use sheet::Sheet;
pub use xlsx::from_xlsx;

use super::plan::Plan;
use crate::model::Names;
use keywords::Keyword;

/// Reads the first table that has the columns `job` and `agent`.
pub fn read_plan(sheets: &[Sheet], plan: &mut Plan) -> Result<()> {
    let mut rows = sheets.iter().flat_map(Sheet::rows);
    let (header, job_column, agent_column) = rows
        .find_map(|row| Some((row, row.column_of(Keyword::Job)?, row.column_of(Keyword::Agent)?)))
        .context("found no header row with the columns `job` and `agent`")?;
    let instance = plan.instance;
    for row in rows.take_while(|row| std::ptr::eq(row.sheet, header.sheet)) {
        let (job_cell, agent_cell) = (row.cell(job_column), row.cell(agent_column));
        let is_remark = job_cell.is_blank() || job_cell.keyword() == Some(Keyword::Total);
        let names_nothing = || {
            instance.jobs.find(job_cell.text).or(instance.agents.find(agent_cell.text)).is_none()
        };
        if is_remark && names_nothing() {
            continue;
        }
        let job = job_cell.with_text(|name| plan.job(unguarded(name, &instance.jobs)))?;
        let place = agent_cell.with_text(|name| {
            let is_left_out = super::is_mark(name) && instance.agents.find(name).is_none();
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
