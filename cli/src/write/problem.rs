//! A problem as JSON, with one agent, job or row per line.

use serde::Serialize;

use super::to_json;
use crate::model::{Instance, Names, Number, Pairs, Spread, Table};
use crate::translate::restate;

/// A problem with names is written as a dense table up to this many pairs, if version 1 can then
/// hold it.
const MOST_EXPANDED_PAIRS: usize = 1 << 20;

/// A key, as JSON, and its value.
type Entry = (String, String);

/// The problem by index. Names are dropped.
pub fn matrix_json(instance: &Instance) -> String {
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
    let is_old = instance.has_version_1_rules_only();
    let is_dense = instance.pairs == Pairs::Dense;
    if is_old && !is_dense && instance.is_named() && agents * jobs <= MOST_EXPANDED_PAIRS {
        if let Ok(dense) = restate::dense(instance.clone()) {
            return matrix_json(&dense);
        }
    }
    let mut entries = Vec::new();
    if !is_dense {
        entries.extend([entry("agents", agents.to_string()), entry("jobs", jobs.to_string())]);
    }
    entries.extend(tables(instance));
    let capacity = instance.resources.iter().map(|resource| to_json(&resource.capacity));
    entries.push(entry("capacity", lines(capacity, 1)));
    if instance.has_optional_jobs() || agents == 0 {
        entries.push(entry("unassigned_cost", numbers(&instance.unassigned_cost)));
    }
    let pins = instance.pinned.iter().enumerate();
    let pins: Vec<_> =
        pins.filter_map(|(job, &pin)| Some(entry(&job.to_string(), pin?.to_string()))).collect();
    if !pins.is_empty() {
        entries.push(entry("pinned", object(pins)));
    }
    if instance.max_jobs.iter().any(Option::is_some) {
        entries.push(entry("max_jobs", to_json(&instance.max_jobs)));
    }
    for key in instance.newer_rules() {
        let floors = instance
            .resources
            .iter()
            .map(|it| row(agents, |at| Some(it.floor(at).cloned().unwrap_or_default())));
        entries.push(entry(
            key,
            match key {
                "min_jobs" => to_json(&instance.min_jobs),
                "min_use" => lines(floors, 1),
                "opening_cost" => numbers(&instance.opening_cost),
                "zone" => to_json(&instance.zone),
                "copies" => to_json(&instance.copies),
                _ => continue,
            },
        ));
    }
    document(instance, is_old && is_dense, entries, |_, index| index)
}

/// The costs and the demands.
fn tables(instance: &Instance) -> Vec<Entry> {
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
    let resources = 0..instance.resources.len();
    let is_per_job = |resource: usize| instance.resources[resource].is_per_job;
    let demand = |resource: usize| {
        let of_agent = |agent| row(jobs, |job| Some(instance.demand(resource, agent, job)));
        if is_per_job(resource) && instance.pairs != Pairs::Dense {
            return of_agent(0);
        }
        lines((0..agents).map(of_agent), 2)
    };
    let cost = match &instance.pairs {
        Pairs::Dense => {
            let of_agent = |agent| row(jobs, |job| instance.cost(Some(agent), job));
            entry("cost", lines((0..agents).map(of_agent), 1))
        }
        Pairs::PerJob => entry("cost", numbers(&instance.cost)),
        Pairs::Listed(list) => {
            let job = Vec::from_iter((0..jobs).flat_map(|job| list.of_job(job).map(move |_| job)));
            let mut columns = vec![
                entry("job", to_json(&job)),
                entry("agent", to_json(&list.agents())),
                entry("cost", numbers(&instance.cost)),
            ];
            if !resources.clone().all(is_per_job) {
                let demand = |resource, pair: usize| {
                    instance.demand(resource, list.agents()[pair].into(), job[pair])
                };
                let rows =
                    resources.map(|resource| row(job.len(), |pair| Some(demand(resource, pair))));
                columns.push(entry("demand", lines(rows, 2)));
                return vec![entry("pairs", block(&columns, 1))];
            }
            entry("pairs", block(&columns, 1))
        }
    };
    vec![cost, entry("demand", lines(resources.map(demand), 1))]
}

/// The problem by name.
pub fn named_json(instance: &Instance) -> String {
    let agents = (0..instance.agents.len()).map(|agent| agent_object(instance, agent));
    let jobs = (0..instance.jobs.len()).map(|job| job_object(instance, job));
    let entries = vec![entry("agents", lines(agents, 1)), entry("jobs", lines(jobs, 1))];
    document(instance, instance.has_version_1_rules_only(), entries, Names::get)
}

fn agent_object(instance: &Instance, agent: usize) -> String {
    let resources = &instance.resources;
    let optional = [
        ("capacity", by_resource(instance, |at| Some(to_json(&resources[at].capacity[agent])))),
        ("min_use", by_resource(instance, |at| resources[at].floor(agent).map(to_json))),
        ("min_jobs", Some(&instance.min_jobs[agent]).filter(|&&fewest| fewest > 0).map(to_json)),
        ("max_jobs", instance.max_jobs[agent].as_ref().map(to_json)),
        ("opening_cost", instance.opening_cost.get(agent).as_ref().map(to_json)),
        ("zone", instance.zone[agent].map(|zone| to_json(&instance.zone_names.get(zone)))),
    ];
    named(&instance.agents, agent, optional)
}

fn job_object(instance: &Instance, job: usize) -> String {
    let agents = &instance.agents;
    let by_agent = |amount: &dyn Fn(usize) -> Option<Number>| {
        let present = |agent| Some(entry(&agents.get(agent), to_json(&amount(agent)?)));
        object(instance.candidates(job).filter_map(present).collect())
    };
    let demand = |resource: usize| {
        if instance.resources[resource].is_per_job || instance.candidates(job).next().is_none() {
            return to_json(&instance.demand(resource, 0, job));
        }
        by_agent(&|agent| Some(instance.demand(resource, agent, job)))
    };
    let cost = match instance.pairs {
        Pairs::PerJob => to_json(&instance.cost.get(job)),
        _ => by_agent(&|agent| instance.cost(Some(agent), job)),
    };
    let optional = [
        ("cost", Some(cost)),
        ("demand", by_resource(instance, |resource| Some(demand(resource)))),
        ("unassigned_cost", instance.cost(None, job).as_ref().map(to_json)),
        ("pinned", instance.pinned[job].map(|pin| to_json(&agents.get(pin)))),
        ("copies", instance.copies.get(job).map(to_json)),
    ];
    named(&instance.jobs, job, optional)
}

/// An object with a name and the values that are present.
fn named<const N: usize>(
    names: &Names,
    index: usize,
    values: [(&str, Option<String>); N],
) -> String {
    let present = values.into_iter().filter_map(|(key, value)| Some(entry(key, value?)));
    object([entry("name", to_json(&names.get(index)))].into_iter().chain(present).collect())
}

fn by_resource(instance: &Instance, value: impl Fn(usize) -> Option<String>) -> Option<String> {
    let names = instance.resource_names.iter().enumerate();
    let entries: Vec<_> = names.filter_map(|(at, name)| Some(entry(&name, value(at)?))).collect();
    (!entries.is_empty()).then(|| object(entries))
}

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

fn row(length: usize, entry: impl Fn(usize) -> Option<Number>) -> String {
    to_json(&Vec::from_iter((0..length).map(entry)))
}

fn numbers(table: &Table) -> String {
    row(table.len(), |index| table.get(index))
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
