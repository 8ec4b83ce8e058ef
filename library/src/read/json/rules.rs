//! The rules that named and matrix JSON write alike.

use anyhow::{Context, Result, anyhow};

use super::node::Node;
use super::object::Object;
use crate::model::{
    Instance, Names, Objective, Place, Scope, Spread, check_not_negative, fold, unknown,
};

/// The keys at the top of a file.
pub const KEYS: [&str; 8] = [
    "objective",
    "together",
    "apart",
    "spread",
    "max_open",
    "current_plan",
    "move_cost",
    "max_moves",
];
/// The keys that hold one value for each agent.
pub const AGENT_KEYS: [&str; 4] = ["min_jobs", "max_jobs", "opening_cost", "zone"];

pub fn read(root: &Object, instance: &mut Instance) -> Result<()> {
    if let Some(node) = root.get("objective") {
        instance.objective = node.with_name(Objective::parse)?;
    }
    for (key, sets) in [("together", &mut instance.together), ("apart", &mut instance.apart)] {
        for set in Node::items_of(root.get(key))? {
            sets.push(job_set(set, &instance.jobs)?);
        }
    }
    for rule in Node::items_of(root.get("spread"))? {
        instance.spread.push(spread(&rule.object()?, &instance.jobs)?);
    }
    let count = |key, what| root.get(key).map_or(Ok(None), |node| node.count(what));
    instance.max_open = count("max_open", "limit on open agents")?;
    instance.max_moves = count("max_moves", "limit on moves")?;
    if let Some(node) = root.get("move_cost") {
        let cost = node.with_number(|cost| check_not_negative("move cost", cost))?;
        instance.move_cost = cost.unwrap_or_default();
    }
    if let Some(node) = root.get("current_plan") {
        instance.current_plan = current_plan(node, instance)?;
    }
    Ok(())
}

/// Reads an agent's value for one of [`AGENT_KEYS`].
pub fn read_for_agent(key: &str, node: Node, agent: usize, instance: &mut Instance) -> Result<()> {
    match key {
        _ if node.is_null() => {}
        "min_jobs" => instance.min_jobs[agent] = node.count("limit on jobs")?.unwrap_or(0),
        "max_jobs" => instance.max_jobs[agent] = node.count("limit on jobs")?,
        "opening_cost" => {
            let cost = node.with_number(|cost| check_not_negative("opening cost", cost))?;
            instance.opening_cost.set(agent, cost);
        }
        _ => node.with_name(|name| instance.set_zone(agent, name))?,
    }
    Ok(())
}

pub fn read_copies(node: Node, job: usize, instance: &mut Instance) -> Result<()> {
    node.with_number(|copies| instance.set_copies(job, copies.unwrap_or(1.into())))
}

fn job_set(set: Node, jobs: &Names) -> Result<Vec<usize>> {
    let mut members = set.items()?.map(|job| job.index_in(jobs)).collect::<Result<Vec<_>>>()?;
    members.shrink_to_fit();
    members.sort_unstable();
    match members.windows(2).find(|two| two[0] == two[1]) {
        Some(twice) => set.at(Err(anyhow!("{} is in the set twice", jobs.label(twice[0])))),
        None => Ok(members),
    }
}

fn spread(rule: &Object, jobs: &Names) -> Result<Spread> {
    rule.allow(&["jobs", "per", "max"])?;
    let per = rule.require("per")?.with_name(|name| match fold(name).as_str() {
        "agent" => Ok(Scope::Agent),
        "zone" => Ok(Scope::Zone),
        _ => Err(unknown("value", name, &["agent", "zone"])),
    })?;
    let max = rule.require("max")?;
    let max = max.at(max.count("limit on jobs")?.context("expected a whole number"))?;
    Ok(Spread { jobs: job_set(rule.require("jobs")?, jobs)?, per, max })
}

/// A list with each job's agent, or an object from jobs to agents.
fn current_plan(plan: Node, Instance { agents, jobs, .. }: &Instance) -> Result<Vec<Place>> {
    let place = |agent: Node| (!agent.is_null()).then(|| agent.index_in(agents)).transpose();
    if !plan.is_object() {
        return plan.exactly(jobs.len(), "job")?.map(place).collect();
    }
    let mut places = vec![None; jobs.len()];
    for (name, agent) in plan.object()?.entries {
        let job = agent.at(jobs.require(&name))?;
        if places[job].replace(place(agent)?).is_some() {
            return agent.at(Err(anyhow!("{} is in the plan twice", jobs.label(job))));
        }
    }
    Ok(places.into_iter().map(Option::flatten).collect())
}
