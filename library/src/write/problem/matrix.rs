//! Matrix JSON.

use super::{Entry, Form, block, entry, lines, object};
use crate::model::{Instance, Number, Pairs, Table};
use crate::write::to_json;

/// The problem by index. Names are dropped.
pub fn matrix_json(instance: &Instance) -> String {
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
    let is_dense = instance.pairs == Pairs::Dense;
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
    let form = Form { instance, is_named: false };
    let pin = |job: usize| form.agents(&instance.pinned, job).map(|it| entry(&job.to_string(), it));
    let pins = Vec::from_iter((0..jobs).filter_map(pin));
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
    form.document(instance.version().max(if is_dense { 1 } else { 2 }), entries)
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

fn row(length: usize, entry: impl Fn(usize) -> Option<Number>) -> String {
    to_json(&Vec::from_iter((0..length).map(entry)))
}

fn numbers(table: &Table) -> String {
    row(table.len(), |index| table.get(index))
}
