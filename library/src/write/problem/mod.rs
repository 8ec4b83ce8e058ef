//! A problem as JSON, with one agent, job or row per line.

mod matrix;
mod named;
mod wishes;

pub use matrix::matrix_json;
pub use named::named_json;

use super::to_json;
use crate::model::{Amounts, Instance, Names, Placement, Spread};

/// A key, as JSON, and its value.
type Entry = (String, String);

/// A problem, and whether it is written by name or by index.
struct Form<'a> {
    instance: &'a Instance,
    is_named: bool,
}

impl Form<'_> {
    /// Puts what both forms share around a form's own entries.
    fn document(&self, version: u32, own: Vec<Entry>) -> String {
        let instance = self.instance;
        let mut entries = vec![entry("version", version.to_string())];
        entries.push(match instance.goals.is_empty() {
            true => entry("objective", to_json(&instance.objective.to_string())),
            false => entry("goals", lines(instance.goals.iter().map(|goal| self.goal(goal)), 1)),
        });
        entries.extend(own);
        for (key, sets) in [("together", &instance.together), ("apart", &instance.apart)] {
            let list = || lines(sets.iter().map(|set| self.jobs(set)), 1);
            entries.extend((!sets.is_empty()).then(|| entry(key, list())));
        }
        let rules = instance.newer_rules().into_iter();
        entries.extend(rules.filter_map(|key| Some(entry(key, self.shared_rule(key)?))));
        block(&entries, 0) + "\n"
    }

    /// The value of a key that both forms have at the top.
    fn shared_rule(&self, key: &str) -> Option<String> {
        let instance = self.instance;
        let spread = |rule: &Spread| {
            let (per, max) = (to_json(&rule.per), rule.max.to_string());
            object(vec![entry("jobs", self.jobs(&rule.jobs)), entry("per", per), entry("max", max)])
        };
        let current = |job| self.agents(&instance.current_plan, job).unwrap_or("null".into());
        Some(match key {
            "max_open" => to_json(&instance.max_open),
            "spread" => lines(instance.spread.iter().map(spread), 1),
            "limits" => lines(instance.limits.iter().map(|limit| self.limit(limit)), 1),
            "setups" => lines(instance.setups.iter().map(|setup| self.setup(setup)), 1),
            "current_plan" => list((0..instance.jobs.len()).map(current)),
            "move_cost" if self.is_named && matches!(instance.move_cost, Amounts::Each(_)) => None?,
            "move_cost" => self.amounts(&instance.move_cost, &instance.jobs),
            "max_moves" => to_json(&instance.max_moves),
            _ => None?,
        })
    }

    fn refer(&self, names: &Names, index: usize) -> String {
        if self.is_named { to_json(&names.get(index)) } else { index.to_string() }
    }

    fn jobs(&self, jobs: &[usize]) -> String {
        list(jobs.iter().map(|&job| self.refer(&self.instance.jobs, job)))
    }

    /// A job's agent, if it has any, or a list of them if it has several.
    fn agents(&self, placement: &Placement, job: usize) -> Option<String> {
        let mut agents = placement.of(job).map(|at| self.refer(&self.instance.agents, at));
        let is_list = agents.len() > 1;
        if is_list { Some(list(agents)) } else { agents.next() }
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(","))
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
