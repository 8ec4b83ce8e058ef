//! Matrix JSON: tables by index.

use anyhow::{Result, ensure};

use super::node::{Node, Object};
use crate::model::{
    Instance, Kind, Names, Objective, Resource, Table, check_dimensions, check_not_negative,
};
use crate::read::job_limit;

pub const KEYS: [&str; 6] = ["cost", "demand", "capacity", "unassigned_cost", "pinned", "max_jobs"];

pub fn read(root: &Object) -> Result<Instance> {
    let cost_node = root.require("cost")?;
    let (rows, demands) = (cost_node.items()?, Node::items_of(root.get("demand"))?);
    // Without agents, only the unassigned costs tell how many jobs there are.
    let first_row = rows.first().copied().or(root.get("unassigned_cost"));
    let (agents, jobs) = (rows.len(), Node::items_of(first_row)?.len());
    cost_node.at(check_dimensions(agents, jobs, demands.len()))?;

    let mut cost = Table::default();
    for row in rows {
        for entry in row.exactly(jobs, "job")? {
            cost.push(entry.number()?);
        }
    }
    let capacities = match root.get("capacity") {
        None if demands.is_empty() => Vec::new(),
        _ => root.require("capacity")?.exactly(demands.len(), "resource in `demand`")?,
    };
    let mut instance = Instance::unnamed(Objective::default(), agents, jobs, cost, Vec::new());
    for (demand, capacity) in demands.into_iter().zip(capacities) {
        let capacity = (capacity.exactly(agents, "agent")?.iter())
            .map(|entry| entry.with_number(|amount| check_not_negative("capacity", amount)))
            .collect::<Result<_>>()?;
        instance.resources.push(Resource { demand: read_demand(demand, &instance)?, capacity });
    }
    instance.resource_names = Names::numbered(Kind::Resource, instance.resources.len());
    read_rules(root, &mut instance)?;
    Ok(instance)
}

/// Reads `[agent][job]`, or `[job]` for demands that are the same on every agent.
fn read_demand(node: Node, instance: &Instance) -> Result<Table> {
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
    let by_agent = node.is_nested_list() || (agents == 0 && node.items()?.is_empty());
    let rows = if by_agent { node.exactly(agents, "agent")? } else { vec![node] };
    let mut demand = Table::default();
    for row in rows {
        for entry in row.exactly(jobs, "job")? {
            demand.push(entry.with_number(|amount| {
                ensure!(
                    amount.is_some() || (by_agent && !instance.cost.has(demand.len())),
                    "an allowed pair needs a demand: write 0 for none, or forbid the pair in `cost`"
                );
                check_not_negative("demand", amount)
            })?);
        }
    }
    Ok(demand)
}

fn read_rules(root: &Object, instance: &mut Instance) -> Result<()> {
    if let Some(node) = root.get("unassigned_cost") {
        let entries = node.exactly(instance.jobs.len(), "job")?;
        instance.unassigned_cost = entries.iter().map(Node::number).collect::<Result<_>>()?;
    }
    if let Some(node) = root.get("max_jobs") {
        let entries = node.exactly(instance.agents.len(), "agent")?;
        let limits = entries.iter().map(|entry| entry.with_number(job_limit));
        instance.max_jobs = limits.collect::<Result<_>>()?;
    }
    if let Some(node) = root.get("pinned") {
        for (job, agent) in node.object()?.entries {
            agent.with_name(|agent| {
                instance.pin(instance.jobs.require(&job)?, instance.agents.require(agent)?)
            })?;
        }
    }
    Ok(())
}
