//! Named JSON.

use super::wishes::present;
use super::{Form, entry, lines, object};
use crate::model::{Amounts, Instance, Names, Number, Pairs};
use crate::write::to_json;

/// The problem by name.
pub fn named_json(instance: &Instance) -> String {
    let form = Form { instance, is_named: true };
    let agents = (0..instance.agents.len()).map(|agent| agent_object(instance, agent));
    let jobs = (0..instance.jobs.len()).map(|job| job_object(&form, job));
    let entries = vec![entry("agents", lines(agents, 1)), entry("jobs", lines(jobs, 1))];
    form.document(instance.version(), entries)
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

fn job_object(form: &Form, job: usize) -> String {
    let (instance, agents) = (form.instance, &form.instance.agents);
    let has_move_cost = matches!(instance.move_cost, Amounts::Each(_))
        && instance.move_cost_of(job) != Number::ZERO;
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
        ("pinned", form.agents(&instance.pinned, job)),
        ("move_cost", has_move_cost.then(|| to_json(&instance.move_cost_of(job)))),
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
    present([("name", Some(to_json(&names.get(index))))].into_iter().chain(values))
}

fn by_resource(instance: &Instance, value: impl Fn(usize) -> Option<String>) -> Option<String> {
    let names = instance.resource_names.iter().enumerate();
    let entries: Vec<_> = names.filter_map(|(at, name)| Some(entry(&name, value(at)?))).collect();
    (!entries.is_empty()).then(|| object(entries))
}
