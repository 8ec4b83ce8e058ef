//! The cases in `fixtures/sheets`: tables as planners write them, and what each must be read as.
//!
//! A case starts with `== NAME`, and may go on after `: ` with `refused TEXT`, `with NAME=ROLE`,
//! `warns TEXT` and `same as OTHER`, parted by `; `. What follows `with` holds once those roles are
//! stated. A case that expects no warning must give none. Lines `-- NAME` start the sheets of a
//! workbook. Any other case is tried as it is, and as a workbook, in capitals and with tabs.

use std::collections::HashMap;

use gapfit::model::Instance;
use gapfit::read::Reader;
use rust_xlsxwriter::Workbook;

use crate::support::fixtures;

pub fn workbook(text: &str) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for part in text.split("-- ").filter(|part| !part.is_empty()) {
        let (title, table) = part.split_once('\n').unwrap();
        let name = title.trim_end_matches(" (hidden)");
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet.set_active(name == title).set_hidden(name != title);
        for (row, line) in (0..).zip(table.lines()) {
            for (column, cell) in (0..).zip(line.split(',')).filter(|it| !it.1.is_empty()) {
                match cell
                    .parse::<f64>()
                    .ok()
                    .filter(|number| number.to_string() == cell && number.is_finite())
                {
                    Some(number) => sheet.write_number(row, column, number).unwrap(),
                    None => sheet.write_string(row, column, cell).unwrap(),
                };
            }
        }
    }
    workbook.save_to_buffer().unwrap()
}

/// The problem without its names, and with a cost and a demand for every pair.
fn numbers(problem: &Instance) -> String {
    let (agents, jobs) = (0..problem.agents.len(), 0..problem.jobs.len());
    let mut text = format!("{}\n", problem.objective);
    for (agent, job) in agents.flat_map(|agent| jobs.clone().map(move |job| (agent, job))) {
        let demands =
            (0..problem.resources.len()).map(|at| problem.demand(at, agent, job).to_string());
        let cost = problem.cost(Some(agent), job).map(|cost| cost.to_string());
        text += &format!("{cost:?} {:?}, ", Vec::from_iter(demands));
    }
    let json: serde_json::Value = gapfit::write::matrix_json(problem).parse().unwrap();
    let rules = json
        .as_object()
        .unwrap()
        .iter()
        .filter(|it| !["cost", "demand", "version"].contains(&it.0.as_str()));
    rules.fold(text, |text, (key, value)| format!("{text}\n{key}: {value}"))
}

fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    if text.starts_with("-- ") {
        return vec![("as a workbook", workbook(text))];
    }
    let mut forms = vec![("as it is", text.into())];
    if !text.contains(['"', ';']) {
        forms.push(("with tabs", text.replace(',', "\t").replace('\n', "\r\n").into()));
        forms.push(("in capitals", text.to_uppercase().into()));
        forms.push(("as a workbook", workbook(&format!("-- Sheet1\n{text}"))));
    }
    forms
}

/// The problem and its warnings, or the error.
fn outcome(bytes: &[u8], roles: Option<&str>) -> Result<(String, String), String> {
    let roles = roles.into_iter().flat_map(|all| all.split(" & "));
    let roles = roles.map(|it| it.split_once('=').unwrap()).map(|it| (it.0.into(), it.1.into()));
    let mut reader = Reader { roles: roles.collect(), ..Reader::default() };
    let problems = reader.problems(bytes, None).map_err(|error| format!("{error:#}"))?;
    Ok((numbers(&problems[0]), reader.warnings.join("\n")))
}

fn check_cases(file: &str) {
    let cases = std::fs::read_to_string(fixtures().join("sheets").join(file)).unwrap();
    let (mut known, mut failures) = (HashMap::new(), Vec::new());
    for case in cases.split("== ").skip(1) {
        let (title, text) = case.split_once('\n').unwrap();
        let (name, expected) = title.split_once(": ").unwrap_or((title, ""));
        let part = |start| expected.split("; ").find_map(|part| part.strip_prefix(start));
        let says = |text: &str, words: &str| text.to_uppercase().contains(&words.to_uppercase());
        for (form, bytes) in forms(text) {
            let (plain, stated) = (outcome(&bytes, None), outcome(&bytes, part("with ")));
            let is_refused =
                part("refused ").map(|cause| plain.as_ref().is_err_and(|error| says(error, cause)));
            let is_read = stated.as_ref().is_ok_and(|(problem, warnings)| {
                known.entry(name).or_insert_with(|| problem.clone()) == problem
                    && part("same as ").is_none_or(|other| known[other] == *problem)
                    && part("warns ")
                        .map_or(warnings.is_empty() || expected.is_empty(), |it| says(warnings, it))
            });
            let must_be_read = is_refused.is_none() || part("with ").is_some();
            if is_refused == Some(false) || is_read != must_be_read {
                failures.push(format!("{title}, {form}:\n{plain:?}\n{stated:?}\n"));
                break;
            }
        }
    }
    assert!(failures.is_empty() && !known.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn numbers_as_people_write_them() {
    check_cases("numbers.txt");
}

#[test]
fn rows_that_are_not_jobs() {
    check_cases("rows.txt");
}

#[test]
fn columns_that_are_not_agents() {
    check_cases("columns.txt");
}

#[test]
fn settings_and_rules_wherever_they_stand() {
    check_cases("settings.txt");
}

#[test]
fn several_tables_and_sheets() {
    check_cases("tables.txt");
}
