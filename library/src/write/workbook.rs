//! A plan as an xlsx workbook, with a second sheet of each agent's loads.

use anyhow::{Context, Result};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet};

use super::plan::{Field, plan_headings, plan_rows};
use crate::model::{Assessment, Instance, Number};
use crate::read::JOB_COUNT;

/// Column widths are fitted only up to this many rows, since that measures every cell.
const MOST_FITTED_ROWS: usize = 10_000;

/// Names are cells of text, so that no spreadsheet makes them numbers, dates or formulas.
pub fn plan_xlsx(instance: &Instance, plan: &Assessment) -> Result<Vec<u8>> {
    let mut workbook = Workbook::new();
    // A fixed date, so that the same plan gives the same file.
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));
    let headings = plan_headings(instance, plan).into_iter().map(String::from).collect();
    let write = || {
        write_table(
            workbook.add_worksheet().set_name("plan")?,
            headings,
            plan_rows(instance, plan),
        )?;
        let rows = (0..instance.agents.len()).map(|agent| loads(instance, plan, agent));
        write_table(workbook.add_worksheet().set_name("loads")?, load_headings(instance), rows)
    };
    write().context("the plan does not fit in a workbook: write it as .csv")?;
    Ok(workbook.save_to_buffer()?)
}

fn load_headings(instance: &Instance) -> Vec<String> {
    let resources = (0..instance.resources.len()).map(|at| instance.resource_names.label(at));
    let of_resources = resources.flat_map(|name| [format!("{name} used"), format!("{name} limit")]);
    ["agent", JOB_COUNT, instance.cost_objective().noun()]
        .map(String::from)
        .into_iter()
        .chain(of_resources)
        .collect()
}

fn loads(instance: &Instance, plan: &Assessment, agent: usize) -> Vec<Field> {
    let jobs = Number::from(plan.jobs_of[agent].len() as i64);
    let resources = plan.used.iter().zip(&instance.resources);
    let uses =
        resources.flat_map(|(used, it)| [Some(used[agent].clone()), it.capacity[agent].clone()]);
    let numbers = [Some(jobs), Some(plan.load[agent].clone())].into_iter().chain(uses);
    [Field::name(&instance.agents, Some(agent))]
        .into_iter()
        .chain(numbers.map(Field::Number))
        .collect()
}

fn write_table(
    sheet: &mut Worksheet,
    headings: Vec<String>,
    rows: impl Iterator<Item = Vec<Field>>,
) -> Result<()> {
    let (bold, text) = (Format::new().set_bold(), Format::new().set_num_format("@"));
    sheet.write_row_with_format(0, 0, headings, &bold)?.set_freeze_panes(1, 0)?;
    let mut height = 0;
    for (row, fields) in (1..).zip(rows) {
        for (column, field) in (0..).zip(fields) {
            match field {
                Field::Name(name) if !name.is_empty() => {
                    sheet.write_string_with_format(row, column, name, &text)?
                }
                Field::Number(Some(number)) if number.to_f64().is_finite() => {
                    sheet.write_number(row, column, number.to_f64())?
                }
                Field::Number(Some(number)) => {
                    sheet.write_string(row, column, number.to_string())?
                }
                _ => continue,
            };
        }
        height += 1;
    }
    if height <= MOST_FITTED_ROWS {
        sheet.autofit();
    }
    Ok(())
}
