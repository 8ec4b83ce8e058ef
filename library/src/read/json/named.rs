//! Named JSON: lists of agents, jobs and, optionally, pairs.

use anyhow::{Result, anyhow, ensure};

use super::node::Node;
use super::object::Object;
use super::rules::{self, by_resource, resource_named};
use crate::model::{Instance, Kind, Names, check_not_negative};
use crate::read::draft::{Draft, Quantity};

/// Those after the three lists hold one value for every agent or job that lacks its own.
pub const KEYS: [&str; 10] = [
    "agents",
    "jobs",
    "pairs",
    "capacity",
    "min_use",
    "min_jobs",
    "max_jobs",
    "opening_cost",
    "unassigned_cost",
    "copies",
];
const AGENT_KEYS: [&str; 8] =
    ["name", "capacity", "min_use", "min_jobs", "max_jobs", "opening_cost", "zone", "description"];
const JOB_KEYS: [&str; 8] =
    ["name", "move_cost", "cost", "demand", "unassigned_cost", "pinned", "copies", "description"];
const PAIR_KEYS: [&str; 4] = ["job", "agent", "cost", "demand"];
/// The file, a list and an object are around an agent's or a job's values.
const LEVEL_OF_VALUES: usize = 3;

/// Each list is read twice, first for its names, so that no list of objects is held in memory.
pub fn read(root: &Object) -> Result<Instance> {
    let (agents, jobs) = (root.require("agents")?, root.require("jobs")?);
    let mut resources = Names::new(Kind::Resource);
    let agent_names = names(Kind::Agent, agents, &AGENT_KEYS, |agent| {
        let mut capacities =
            by_resource(own(agent, root, "capacity").filter(|it| !it.is_null()))?.into_iter();
        capacities.try_for_each(|(name, node)| node.at(resources.find_or_add(&name)).map(drop))
    })?;
    let mut has_costs = false;
    let job_names = names(Kind::Job, jobs, &JOB_KEYS, |job| {
        has_costs |= job.find("cost").is_some();
        Ok(())
    })?;
    let mut draft = Draft::new(agent_names, job_names, resources)?;
    for (agent, node) in agents.items()?.enumerate() {
        read_agent(&mut draft.instance, agent, &node.object()?, root)?;
    }
    let mut pairs = Node::items_of(root.get("pairs"))?.peekable();
    let mut pins = Vec::new();
    rules::read_move_cost(root, &mut draft.instance)?;
    for (job, node) in jobs.items()?.enumerate() {
        let object = node.object()?;
        if has_costs && pairs.peek().is_none() {
            object.require("cost")?;
        }
        read_job(&mut draft, job, &object, root)?;
        pins.extend(object.get("pinned").map(|agent| (job, agent)));
    }
    for node in pairs {
        let pair = node.object()?;
        pair.allow(&PAIR_KEYS)?;
        let job = pair.require("job")?.index_in(&draft.instance.jobs)?;
        let agent = pair.require("agent")?.index_in(&draft.instance.agents)?;
        node.at(draft.list_pair(agent, job))?;
        read_quantities(&mut draft, Some(agent), job, &pair)?;
    }
    let (mut instance, _) = draft.finish()?;
    for (job, node) in pins {
        rules::read_pins(node, job, &mut instance)?;
    }
    Ok(instance)
}

/// Checks the keys of each object in a list, and shows it to `visit`.
fn names(
    kind: Kind,
    list: Node,
    keys: &[&str],
    mut visit: impl FnMut(&Object) -> Result<()>,
) -> Result<Names> {
    let mut names = Names::new(kind);
    for node in list.items()? {
        let object = node.object()?;
        object.allow(keys)?;
        object.get("description").map_or(Ok(()), |text| text.check_depth(LEVEL_OF_VALUES))?;
        object.require("name")?.with_name(|name| names.add(name))?;
        visit(&object)?;
    }
    Ok(names)
}

/// An agent's or a job's own value, which may be null, or else the one for all.
fn own<'a>(object: &Object<'a>, root: &Object<'a>, key: &str) -> Option<Node<'a>> {
    object.find(key).or_else(|| root.get(key))
}

fn read_agent<'a>(
    instance: &mut Instance,
    agent: usize,
    object: &Object<'a>,
    root: &Object<'a>,
) -> Result<()> {
    let mut is_given = vec![false; instance.resources.len()];
    for (name, node) in by_resource(own(object, root, "capacity").filter(|_| !is_given.is_empty()))?
    {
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
    for (name, node) in by_resource(own(object, root, "min_use").filter(|it| !it.is_null()))? {
        let resource = node.at(resource_named(&instance.resource_names, &name))?;
        node.with_number(|floor| instance.resources[resource].set_min_use(agent, floor))?;
    }
    for key in rules::AGENT_KEYS {
        own(object, root, key)
            .map_or(Ok(()), |node| rules::read_for_agent(key, node, agent, instance))?;
    }
    Ok(())
}

fn read_job<'a>(
    draft: &mut Draft,
    job: usize,
    object: &Object<'a>,
    root: &Object<'a>,
) -> Result<()> {
    read_quantities(draft, None, job, object)?;
    if let Some(node) = own(object, root, "unassigned_cost") {
        draft.instance.unassigned_cost.set(job, node.number()?);
    }
    if let Some(node) = object.get("move_cost") {
        let cost = node.with_number(|cost| check_not_negative("move cost", cost))?;
        draft.instance.move_cost.set(job, draft.instance.jobs.len(), cost);
    }
    own(object, root, "copies")
        .filter(|it| !it.is_null())
        .map_or(Ok(()), |node| rules::read_copies(node, job, &mut draft.instance))
}

/// Reads the cost and the demands of a job or of a pair.
fn read_quantities(draft: &mut Draft, agent: Option<usize>, job: usize, of: &Object) -> Result<()> {
    if let Some(node) = of.find("cost") {
        read_quantity(draft, Quantity::Cost, agent, job, node)?;
    }
    for (name, node) in by_resource(of.find("demand"))? {
        let resource = node.at(resource_named(&draft.instance.resource_names, &name))?;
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
    let entries = node.object()?.entries;
    if entries.is_empty() && quantity == Quantity::Cost {
        return draft.state(quantity, None, job, None);
    }
    for (name, node) in entries {
        let agent = node.at(draft.instance.agents.require(&name))?;
        read_quantity(draft, quantity, Some(agent), job, node)?;
    }
    Ok(())
}
