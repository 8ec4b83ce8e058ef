//! Named JSON: lists of agents, jobs and, optionally, pairs.

use std::borrow::Cow;

use anyhow::{Result, anyhow, ensure};

use super::node::{Node, Object};
use crate::model::{Instance, Kind, Names, check_not_negative};
use crate::read::draft::{Draft, PLAIN_RESOURCE, Quantity};
use crate::read::job_limit;

pub const KEYS: [&str; 3] = ["agents", "jobs", "pairs"];
const AGENT_KEYS: [&str; 4] = ["name", "capacity", "max_jobs", "description"];
const JOB_KEYS: [&str; 6] = ["name", "cost", "demand", "unassigned_cost", "pinned", "description"];
const PAIR_KEYS: [&str; 4] = ["job", "agent", "cost", "demand"];

pub fn read(root: &Object) -> Result<Instance> {
    let agents = objects(Some(root.require("agents")?), &AGENT_KEYS)?;
    let jobs = objects(Some(root.require("jobs")?), &JOB_KEYS)?;
    let mut resources = Names::new(Kind::Resource);
    for agent in &agents {
        for (name, node) in by_resource(agent.get("capacity"))? {
            node.at(resources.find_or_add(&name))?;
        }
    }
    let mut draft = Draft::new(names(Kind::Agent, &agents)?, names(Kind::Job, &jobs)?, resources)?;
    for (agent, object) in agents.iter().enumerate() {
        read_agent(&mut draft.instance, agent, object)?;
    }
    let pairs = objects(root.get("pairs"), &PAIR_KEYS)?;
    for (job, object) in jobs.iter().enumerate() {
        if pairs.is_empty() {
            object.require("cost")?;
        }
        read_quantities(&mut draft, None, job, object)?;
        if let Some(node) = object.get("unassigned_cost") {
            draft.instance.unassigned_cost.set(job, node.number()?);
        }
    }
    for pair in pairs {
        let job = pair.require("job")?.with_name(|name| draft.instance.jobs.require(name))?;
        let agent = pair.require("agent")?.with_name(|name| draft.instance.agents.require(name))?;
        draft.list_pair(agent, job);
        read_quantities(&mut draft, Some(agent), job, &pair)?;
    }
    let (mut instance, _) = draft.finish()?;
    for (job, object) in jobs.iter().enumerate() {
        if let Some(node) = object.get("pinned") {
            node.with_name(|agent| instance.pin(job, instance.agents.require(agent)?))?;
        }
    }
    Ok(instance)
}

fn objects<'a>(list: Option<Node<'a>>, keys: &[&str]) -> Result<Vec<Object<'a>>> {
    let checked = |node: Node<'a>| node.object().and_then(|it| it.allow(keys).map(|()| it));
    Node::items_of(list)?.into_iter().map(checked).collect()
}

fn names(kind: Kind, objects: &[Object]) -> Result<Names> {
    let mut names = Names::new(kind);
    for object in objects {
        object.require("name")?.with_name(|name| names.add(name))?;
    }
    Ok(names)
}

/// An object by resource name, or a bare value for the only resource.
fn by_resource(node: Option<Node<'_>>) -> Result<Vec<(Cow<'_, str>, Node<'_>)>> {
    match node {
        Some(node) if node.is_object() => Ok(node.object()?.entries),
        _ => Ok(node.map(|node| (PLAIN_RESOURCE.into(), node)).into_iter().collect()),
    }
}

fn read_agent(instance: &mut Instance, agent: usize, object: &Object) -> Result<()> {
    let mut is_given = vec![false; instance.resources.len()];
    for (name, node) in by_resource(object.find("capacity").filter(|_| !is_given.is_empty()))? {
        let resource = node.at(instance.resource_names.require(&name))?;
        instance.resources[resource].capacity[agent] = node.with_number(|capacity| {
            ensure!(!std::mem::replace(&mut is_given[resource], true), "the key is given twice");
            check_not_negative("capacity", capacity)
        })?;
    }
    if let Some(resource) = is_given.iter().position(|&given| !given) {
        return object.require("name")?.at(Err(anyhow!(
            "{} has no capacity for `{}`: write 0 for none, or null for no limit",
            instance.agents.label(agent),
            instance.resource_names.label(resource)
        )));
    }
    if let Some(node) = object.get("max_jobs") {
        instance.max_jobs[agent] = node.with_number(job_limit)?;
    }
    Ok(())
}

/// Reads the cost and the demands of a job or of a pair.
fn read_quantities(draft: &mut Draft, agent: Option<usize>, job: usize, of: &Object) -> Result<()> {
    if let Some(node) = of.find("cost") {
        read_quantity(draft, Quantity::Cost, agent, job, node)?;
    }
    for (name, node) in by_resource(of.find("demand"))? {
        let resources = &draft.instance.resource_names;
        let is_bare = name == PLAIN_RESOURCE && resources.len() == 1;
        let resource = if is_bare { 0 } else { node.at(resources.require(&name))? };
        if node.is_null() {
            return node.at(Err(anyhow!("the demand is null: write 0 for none")));
        }
        read_quantity(draft, Quantity::Demand(resource), agent, job, node)?;
    }
    Ok(())
}

/// Reads one number, or an object with a number per agent.
fn read_quantity(
    draft: &mut Draft,
    quantity: Quantity,
    agent: Option<usize>,
    job: usize,
    node: Node,
) -> Result<()> {
    if agent.is_some() || !node.is_object() {
        return node.with_number(|value| draft.state(quantity, agent, job, value));
    }
    for (name, node) in node.object()?.entries {
        let agent = node.at(draft.instance.agents.require(&name))?;
        read_quantity(draft, quantity, Some(agent), job, node)?;
    }
    Ok(())
}
