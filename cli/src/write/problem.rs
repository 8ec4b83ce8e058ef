//! A problem as JSON, with one agent, job or row per line.

use serde::Serialize;

use super::to_json;
use crate::model::{Instance, Names, Number, Resource};
use crate::read::FORMAT_VERSION;

/// A key, as JSON, and its value.
type Entry = (String, String);

/// The problem by index. Names are dropped.
pub fn matrix_json(instance: &Instance) -> String {
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
    let row =
        |entry: &dyn Fn(usize) -> Option<Number>| to_json(&Vec::from_iter((0..jobs).map(entry)));
    let cost = (0..agents).map(|agent| row(&|job| instance.cost(Some(agent), job)));
    let demand = instance.resources.iter().map(|resource| {
        lines((0..agents).map(|agent| row(&|job| Some(resource.demand(jobs, agent, job)))), 2)
    });
    let capacity = instance.resources.iter().map(|resource| to_json(&resource.capacity));
    let mut entries = vec![
        entry("cost", lines(cost, 1)),
        entry("demand", lines(demand, 1)),
        entry("capacity", lines(capacity, 1)),
    ];
    if instance.has_optional_jobs() || agents == 0 {
        entries.push(entry("unassigned_cost", row(&|job| instance.cost(None, job))));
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
    document(instance, entries, |job| job)
}

/// The problem by name.
pub fn named_json(instance: &Instance) -> String {
    let agents = (0..instance.agents.len()).map(|agent| agent_object(instance, agent));
    let jobs = (0..instance.jobs.len()).map(|job| job_object(instance, job));
    let entries = vec![entry("agents", lines(agents, 1)), entry("jobs", lines(jobs, 1))];
    document(instance, entries, |job| instance.jobs.get(job))
}

fn agent_object(instance: &Instance, agent: usize) -> String {
    let mut entries = vec![entry("name", to_json(&instance.agents.get(agent)))];
    entries
        .extend(by_resource(instance, "capacity", |resource| to_json(&resource.capacity[agent])));
    entries.extend(instance.max_jobs[agent].map(|most| entry("max_jobs", most.to_string())));
    object(entries)
}

fn job_object(instance: &Instance, job: usize) -> String {
    let (agents, jobs) = (&instance.agents, instance.jobs.len());
    let demand = |resource: &Resource| {
        if resource.demand.len() == jobs {
            return to_json(&resource.demand(jobs, 0, job));
        }
        by_agent(agents, |agent| Some(resource.demand(jobs, agent, job)))
    };
    let mut entries = vec![
        entry("name", to_json(&instance.jobs.get(job))),
        entry("cost", by_agent(agents, |agent| instance.cost(Some(agent), job))),
    ];
    entries.extend(by_resource(instance, "demand", demand));
    entries.extend(instance.cost(None, job).map(|cost| entry("unassigned_cost", to_json(&cost))));
    entries.extend(instance.pinned[job].map(|pin| entry("pinned", to_json(&agents.get(pin)))));
    object(entries)
}

fn by_agent(agents: &Names, amount: impl Fn(usize) -> Option<Number>) -> String {
    let present = |agent| Some(entry(&agents.get(agent), to_json(&amount(agent)?)));
    object((0..agents.len()).filter_map(present).collect())
}

fn by_resource(
    instance: &Instance,
    key: &str,
    value: impl Fn(&Resource) -> String,
) -> Option<Entry> {
    let named = instance.resource_names.iter().zip(&instance.resources);
    let entries: Vec<_> = named.map(|(name, resource)| entry(&name, value(resource))).collect();
    (!entries.is_empty()).then(|| entry(key, object(entries)))
}

/// Puts what both forms share around a form's own entries.
fn document<T: Serialize>(
    instance: &Instance,
    own: Vec<Entry>,
    job: impl Fn(usize) -> T,
) -> String {
    let mut entries = vec![
        entry("version", FORMAT_VERSION.to_string()),
        entry("objective", to_json(&instance.objective.to_string())),
    ];
    entries.extend(own);
    for (key, sets) in [("together", &instance.together), ("apart", &instance.apart)] {
        let set = |set: &Vec<usize>| to_json(&Vec::from_iter(set.iter().map(|&it| job(it))));
        entries.extend((!sets.is_empty()).then(|| entry(key, lines(sets.iter().map(set), 1))));
    }
    let entries: Vec<_> = entries.iter().map(|(key, value)| format!("  {key}: {value}")).collect();
    format!("{{\n{}\n}}\n", entries.join(",\n"))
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
