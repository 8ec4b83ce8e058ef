//! A plan as CSV: one row per job, or per copy of a job.

use anyhow::Result;

use crate::model::{Assessment, Instance, Names, Place, printable};

/// The columns are `job`, `agent`, the cost, and `moved from` if some job moved.
pub fn plan_csv(instance: &Instance, plan: &Assessment) -> Result<String> {
    let columns = 3 + usize::from(!plan.moved.is_empty());
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(&["job", "agent", instance.objective.noun(), "moved from"][..columns])?;
    let mut moves = plan.moved.iter().peekable();
    for (job, place) in plan.assignment.rows() {
        let from = moves.next_if(|&&(moved, _)| moved == job).map(|&(_, from)| from);
        let record = [
            inert(&instance.jobs, Some(job)),
            inert(&instance.agents, place),
            instance.cost(place, job).map(|cost| cost.to_string()).unwrap_or_default(),
            inert(&instance.agents, from),
        ];
        writer.write_record(&record[..columns])?;
    }
    let text = String::from_utf8(writer.into_inner()?)?;
    // Without the mark, Excel reads UTF-8 as a legacy code page.
    Ok(if text.is_ascii() { text } else { format!("\u{feff}{text}") })
}

/// A name that no spreadsheet takes for a formula.
fn inert(names: &Names, index: Place) -> String {
    let name = index.map(|index| printable(&names.get(index))).unwrap_or_default();
    let name = name.trim();
    let needs_guard = name.starts_with(['=', '+', '-', '@', '\'', '＝', '＋', '－', '＠']);
    if needs_guard { format!("'{name}") } else { name.into() }
}
