//! A problem as JSON, with one agent, job or row per line.

mod matrix;
mod named;

use serde::Serialize;

pub use matrix::matrix_json;
pub use named::named_json;

use super::to_json;
use crate::model::{Instance, Names, Spread};

/// A key, as JSON, and its value.
type Entry = (String, String);

/// Puts what both forms share around a form's own entries.
fn document<'a, T: Serialize>(
    instance: &'a Instance,
    is_version_1: bool,
    own: Vec<Entry>,
    refer: impl Fn(&'a Names, usize) -> T,
) -> String {
    let mut entries = vec![
        entry("version", if is_version_1 { "1" } else { "2" }.into()),
        entry("objective", to_json(&instance.objective.to_string())),
    ];
    entries.extend(own);
    let set = |set: &Vec<usize>| {
        to_json(&Vec::from_iter(set.iter().map(|&job| refer(&instance.jobs, job))))
    };
    for (key, sets) in [("together", &instance.together), ("apart", &instance.apart)] {
        entries.extend((!sets.is_empty()).then(|| entry(key, lines(sets.iter().map(set), 1))));
    }
    let spread = |rule: &Spread| {
        let (per, max) = (to_json(&rule.per), rule.max.to_string());
        object(vec![entry("jobs", set(&rule.jobs)), entry("per", per), entry("max", max)])
    };
    for key in instance.newer_rules() {
        let plan = instance.current_plan.iter().map(|at| at.map(|at| refer(&instance.agents, at)));
        entries.push(entry(
            key,
            match key {
                "max_open" => to_json(&instance.max_open),
                "spread" => lines(instance.spread.iter().map(spread), 1),
                "current_plan" => to_json(&Vec::from_iter(plan)),
                "move_cost" => to_json(&instance.move_cost),
                "max_moves" => to_json(&instance.max_moves),
                _ => continue,
            },
        ));
    }
    block(&entries, 0) + "\n"
}

/// An object with one entry per line, for a value that is `depth` levels deep.
fn block(entries: &[Entry], depth: usize) -> String {
    let list = lines(entries.iter().map(|(key, value)| format!("{key}: {value}")), depth);
    format!("{{{}}}", &list[1..list.len() - 1])
}

fn entry(key: &str, value: String) -> Entry {
    (to_json(&key), value)
}

fn object(entries: Vec<Entry>) -> String {
    let entries: Vec<_> = entries.iter().map(|(key, value)| format!("{key}: {value}")).collect();
    format!("{{{}}}", entries.join(", "))
}

/// A list with one item per line, for a value that is `depth` levels deep.
fn lines(items: impl Iterator<Item = String>, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    let items: Vec<_> = items.map(|item| format!("\n{indent}  {item}")).collect();
    if items.is_empty() { "[]".into() } else { format!("[{}\n{indent}]", items.join(",")) }
}
