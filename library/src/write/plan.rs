//! A plan as a table: one row per job, or per copy of a job.

use anyhow::Result;

use crate::model::{Assessment, Instance, Names, Number, Place, printable};

pub enum Field {
    Name(String),
    Number(Option<Number>),
}

impl Field {
    pub fn name(names: &Names, index: Place) -> Self {
        Self::Name(index.map(|index| printable(&names.get(index))).unwrap_or_default())
    }

    /// Text that no spreadsheet takes for a formula.
    fn inert(&self) -> String {
        const STARTS: [char; 9] = ['=', '+', '-', '@', '\'', '＝', '＋', '－', '＠'];
        match self {
            Self::Name(name) if name.trim().starts_with(STARTS) => format!("'{}", name.trim()),
            Self::Name(name) => name.trim().into(),
            Self::Number(number) => number.as_ref().map(Number::to_string).unwrap_or_default(),
        }
    }
}

/// The columns are `job`, `agent`, the cost, and `moved from` if some job moved.
pub fn plan_headings(instance: &Instance, plan: &Assessment) -> Vec<&'static str> {
    let moved = (!plan.moved.is_empty()).then_some("moved from");
    ["job", "agent", instance.cost_objective().noun()].into_iter().chain(moved).collect()
}

pub fn plan_rows(instance: &Instance, plan: &Assessment) -> impl Iterator<Item = Vec<Field>> {
    let mut moves = plan.moved.iter().peekable();
    plan.assignment.rows().map(move |(job, place)| {
        let from = moves.next_if(|it| (it.job, it.to) == (job, place)).and_then(|it| it.from);
        let from = (!plan.moved.is_empty()).then(|| Field::name(&instance.agents, from));
        let names = [Field::name(&instance.jobs, Some(job)), Field::name(&instance.agents, place)];
        names.into_iter().chain([Field::Number(instance.cost(place, job))]).chain(from).collect()
    })
}

/// The plan as CSV.
pub fn plan_csv(instance: &Instance, plan: &Assessment) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(plan_headings(instance, plan))?;
    for row in plan_rows(instance, plan) {
        writer.write_record(row.iter().map(Field::inert))?;
    }
    let text = String::from_utf8(writer.into_inner()?)?;
    // Without the mark, Excel reads UTF-8 as a legacy code page.
    Ok(if text.is_ascii() { text } else { format!("\u{feff}{text}") })
}
