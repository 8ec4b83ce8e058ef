//! The rules that named and matrix JSON write alike.

use std::borrow::Cow;

use anyhow::{Context, Result, anyhow};

use super::node::Node;
use super::object::Object;
use crate::model::{
    Amounts, Instance, Names, Objective, Placement, Scope, Spread, Table, check_not_negative, fold,
    unknown,
};
use crate::read::draft::PLAIN_RESOURCE;

/// The keys at the top of a file.
pub const KEYS: [&str; 11] = [
    "objective",
    "goals",
    "limits",
    "setups",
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

pub fn read_move_cost(root: &Object, instance: &mut Instance) -> Result<()> {
    let Some(node) = root.get("move_cost") else { return Ok(()) };
    instance.move_cost = amounts(node, &instance.jobs)?;
    node.at(check_not_negative("move cost", instance.move_cost.stated().min())).map(drop)
}

/// The items of a list of `length`, or one value for all of them.
pub fn each<'a>(
    node: Node<'a>,
    length: usize,
    per: &str,
) -> Result<impl Iterator<Item = Node<'a>> + use<'a>> {
    let list = node.is_list().then(|| node.exactly(length, per)).transpose()?;
    let repeats = if list.is_some() { 0 } else { length };
    Ok(list.into_iter().flatten().chain(std::iter::repeat_n(node, repeats)))
}

/// As [`each`], for numbers.
pub fn numbers(node: Node, length: usize, per: &str) -> Result<Table> {
    match node.is_list() {
        true => node.numbers(length, per),
        false => Ok(std::iter::repeat_n(node.number()?, length).collect()),
    }
}

/// One number for all of `names`, a list by index, or an object by name.
pub fn amounts(node: Node, names: &Names) -> Result<Amounts> {
    if node.is_list() {
        return node.numbers(names.len(), &names.kind().to_string()).map(Amounts::Each);
    } else if !node.is_object() {
        return node.number().map(Amounts::Same);
    }
    let mut table = Table::absent(names.len());
    for (name, amount) in node.object()?.entries {
        let index = amount.at(names.require(&name))?;
        if table.has(index) {
            return amount.at(Err(anyhow!("the key is given twice")));
        }
        table.set(index, amount.number()?);
    }
    Ok(Amounts::Each(table))
}

/// A job's agents: a list of them, one alone, or null.
pub fn one_or_several(node: Node<'_>) -> Result<impl Iterator<Item = Node<'_>>> {
    let several = Node::items_of(node.is_list().then_some(node))?.filter(|item| !item.is_null());
    Ok(several.chain((!node.is_list() && !node.is_null()).then_some(node)))
}

pub fn read_pins(node: Node, job: usize, instance: &mut Instance) -> Result<()> {
    one_or_several(node)?
        .try_for_each(|pin| pin.at(instance.pin(job, pin.index_in(&instance.agents)?)))
}

/// An object by resource name, or a bare value for the only resource.
pub fn by_resource(node: Option<Node<'_>>) -> Result<Vec<(Cow<'_, str>, Node<'_>)>> {
    match node {
        Some(node) if node.is_object() => Ok(node.object()?.entries),
        _ => Ok(node.map(|node| (PLAIN_RESOURCE.into(), node)).into_iter().collect()),
    }
}

/// A bare value is for the only resource, whatever its name.
pub fn resource_named(resources: &Names, name: &str) -> Result<usize> {
    if name == PLAIN_RESOURCE && resources.len() == 1 { Ok(0) } else { resources.require(name) }
}

pub fn read_copies(node: Node, job: usize, instance: &mut Instance) -> Result<()> {
    node.with_number(|copies| instance.set_copies(job, copies.unwrap_or(1.into())))
}

pub fn job_set(set: Node, jobs: &Names) -> Result<Vec<usize>> {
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

/// A list with each job's agents, or an object from jobs to agents.
fn current_plan(plan: Node, Instance { agents, jobs, .. }: &Instance) -> Result<Placement> {
    let holders = |node: Node| -> Result<Vec<usize>> {
        one_or_several(node)?.map(|agent| agent.index_in(agents)).collect()
    };
    if !plan.is_object() {
        return plan.exactly(jobs.len(), "job")?.map(holders).collect();
    }
    let mut places = vec![None; jobs.len()];
    for (name, node) in plan.object()?.entries {
        let job = node.at(jobs.require(&name))?;
        if places[job].replace(holders(node)?).is_some() {
            return node.at(Err(anyhow!("{} is in the plan twice", jobs.label(job))));
        }
    }
    Ok(places.into_iter().map(Option::unwrap_or_default).collect())
}
