//! Matrix JSON: tables by index.

use anyhow::{Context, Result, anyhow};

use super::node::Node;
use super::object::Object;
use super::rules::{self, each, numbers};
use crate::model::{
    Instance, Kind, Names, Objective, PairList, Pairs, Resource, Table, check_counts,
    check_dimensions, check_entries, check_not_negative, count,
};

pub const KEYS: [&str; 14] = [
    "cost",
    "demand",
    "capacity",
    "unassigned_cost",
    "pinned",
    "max_jobs",
    "agents",
    "jobs",
    "pairs",
    "min_jobs",
    "min_use",
    "opening_cost",
    "zone",
    "copies",
];

pub fn read(root: &Object) -> Result<Instance> {
    let pairs = root.get("pairs").map(|node| node.object()).transpose()?;
    let pair_demands = pairs.as_ref().and_then(|pairs| pairs.get("demand"));
    for (key, is_twice) in [("cost", pairs.is_some()), ("demand", pair_demands.is_some())] {
        if let Some(node) = root.get(key).filter(|_| is_twice) {
            return node.at(Err(anyhow!("`pairs` takes the place of `{key}`: give only one")));
        }
    }
    let (agents, jobs) = size(root)?;
    let demands = match pair_demands {
        Some(node) => by_resource(node, false)?,
        None => demand_tables(root, agents)?,
    };
    root.at(check_counts(agents, jobs, demands.len()))?;
    root.at(check_entries("jobs", jobs as u64, demands.len()))?;
    let mut instance =
        Instance::unnamed(Objective::default(), agents, jobs, Table::default(), Vec::new());
    instance.resource_names = Names::numbered(Kind::Resource, demands.len());
    let order = match &pairs {
        Some(pairs) => read_pairs(pairs, &mut instance)?,
        None => read_cost(root.get("cost"), &mut instance).map(|()| Vec::new())?,
    };
    let capacities = match root.get("capacity") {
        None if demands.is_empty() => Vec::new(),
        _ => per_resource(root.require("capacity")?, demands.len(), agents)?,
    };
    for (demand, capacity) in demands.into_iter().zip(capacities) {
        let capacity = each(capacity, agents, "agent")?
            .map(|entry| entry.with_number(|amount| check_not_negative("capacity", amount)))
            .collect::<Result<_>>()?;
        let resource = match pair_demands {
            Some(_) => pair_demand(demand, &order, &instance)?,
            None => read_demand(demand, &instance)?,
        };
        instance.resources.push(Resource { capacity, ..resource });
    }
    read_rules(root, &mut instance)?;
    Ok(instance)
}

/// The numbers of agents and jobs: as stated, or as a dense table of costs shows them.
fn size(root: &Object) -> Result<(usize, usize)> {
    let stated =
        |key: &str| root.get(key).map_or(Ok(None), |node| node.count(&format!("number of {key}")));
    let (agents, jobs) = (stated("agents")?, stated("jobs")?);
    if let (Some(agents), Some(jobs)) = (agents, jobs) {
        return Ok((agents, jobs));
    }
    let missing =
        |key| format!("the key `{key}` is missing: only a `cost` of [agent][job] shows it");
    if root.get("cost").is_none() && (agents.or(jobs).is_some() || root.get("pairs").is_some()) {
        return root.at(Err(anyhow!(missing(if agents.is_none() { "agents" } else { "jobs" }))));
    }
    let cost = root.require("cost")?;
    let mut rows = cost.items()?;
    let (height, first_row) = (rows.len(), rows.next());
    let length = |list: Option<Node>| Node::items_of(list).map(|items| items.len());
    if first_row.is_some_and(|row| !row.is_list()) {
        let agents = cost.at(agents.with_context(|| missing("agents")))?;
        return Ok((agents, height));
    }
    // Without agents, only the unassigned costs tell how many jobs there are.
    let jobs = jobs.map_or_else(|| length(first_row.or(root.get("unassigned_cost"))), Ok)?;
    Ok((agents.unwrap_or(height), jobs))
}

/// A table's rows, one per resource. With one resource, the table may be that row.
fn by_resource(table: Node, is_flat: bool) -> Result<Vec<Node>> {
    let is_flat = is_flat || !(table.is_nested_list() || table.is_empty_list());
    Ok(if is_flat {
        vec![table]
    } else {
        table.items()?.take(Kind::Resource.limit() + 1).collect()
    })
}

/// A row for each resource. One number may stand for a row, or for them all.
fn per_resource(table: Node, resources: usize, agents: usize) -> Result<Vec<Node>> {
    if !table.is_list() && resources > 0 {
        return Ok(vec![table; resources]);
    }
    // With as many agents as resources, a list of numbers could be meant either way.
    let has_rows = resources > 1 && (resources != agents || table.items()?.any(|it| it.is_list()));
    let rows = match has_rows && table.items()?.count() == resources {
        true => table.items()?.collect(),
        false => by_resource(table, false)?,
    };
    if rows.len() == resources {
        return Ok(rows);
    }
    let (found, needed) = (count(rows.len(), "row"), resources);
    table.at(Err(anyhow!("the list has {found}, but needs {needed}: one per resource in `demand`")))
}

/// Beside one flat row of capacities, rows of demands are those of the agents.
fn demand_tables<'a>(root: &Object<'a>, agents: usize) -> Result<Vec<Node<'a>>> {
    let Some(demand) = root.get("demand") else { return Ok(Vec::new()) };
    let has_flat_capacity = root.get("capacity").is_some_and(|node| !node.is_nested_list());
    let has_row_per_agent = || -> Result<bool> {
        let rows = demand.items()?;
        Ok(agents > 1 && rows.len() == agents && !rows.take(1).any(|it| it.is_nested_list()))
    };
    by_resource(demand, has_flat_capacity && demand.is_nested_list() && has_row_per_agent()?)
}

/// Reads `[agent][job]` or `[job]`, and says whether it was the latter.
fn read_table(node: Node, instance: &Instance) -> Result<(Table, bool)> {
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
    if !node.is_nested_list() && (agents > 0 || !node.is_empty_list()) {
        return Ok((numbers(node, jobs, "job")?, true));
    }
    node.at(check_dimensions(agents, jobs, instance.resource_names.len()))?;
    let mut table = Table::default();
    for row in node.exactly(agents, "agent")? {
        row.read_numbers(jobs, "job", &mut table)?;
    }
    Ok((table, false))
}

fn read_cost(cost: Option<Node>, instance: &mut Instance) -> Result<()> {
    let (table, is_per_job) = match cost {
        Some(node) => read_table(node, instance)?,
        None => (vec![0; instance.jobs.len()].into(), true),
    };
    instance.cost = table;
    instance.pairs = if is_per_job { Pairs::PerJob } else { Pairs::Dense };
    Ok(())
}

/// Returns each pair's position in the file.
fn read_pairs(pairs: &Object, instance: &mut Instance) -> Result<Vec<u32>> {
    pairs.allow(&["job", "agent", "cost", "demand"])?;
    let (job_node, agent_node) = (pairs.require("job")?, pairs.require("agent")?);
    let job = job_node.indices(&instance.jobs)?;
    job_node.at(check_entries("pairs", job.len() as u64, instance.resource_names.len()))?;
    let agent = Vec::from_iter(agent_node.indices(&instance.agents)?.iter().map(|&it| it as u16));
    agent_node.check_length(agent.len(), job.len(), "pair")?;
    let (list, order) = pairs.at(PairList::sorted(instance.jobs.len(), &job, &agent))?;
    instance.pairs = Pairs::Listed(list);
    instance.cost = match pairs.get("cost") {
        Some(node) => node.numbers(order.len(), "pair")?.select(&order),
        None => vec![0; order.len()].into(),
    };
    Ok(order)
}

fn pair_demand(node: Node, order: &[u32], instance: &Instance) -> Result<Resource> {
    let stated = node.numbers(order.len(), "pair")?;
    let demand = stated.select(order);
    let missing = (0..order.len()).find(|&pair| !demand.has(pair) && instance.cost.has(pair));
    check_demands(node, &stated, missing.map(|pair| order[pair] as usize))?;
    Ok(Resource::per_pair(demand, Vec::new()))
}

fn read_demand(node: Node, instance: &Instance) -> Result<Resource> {
    let (mut demand, is_per_job) = read_table(node, instance)?;
    let jobs = instance.jobs.len();
    let is_needed = |at: usize| is_per_job || instance.cost(Some(at / jobs), at % jobs).is_some();
    check_demands(node, &demand, (0..demand.len()).find(|&at| !demand.has(at) && is_needed(at)))?;
    if !is_per_job && matches!(instance.pairs, Pairs::Listed(_)) {
        let of_job = |job| instance.candidates(job).map(move |agent| (agent * jobs + job) as u32);
        demand = demand.select(&Vec::from_iter((0..jobs).flat_map(of_job)));
    }
    Ok(Resource { is_per_job, ..Resource::per_job(demand, Vec::new()) })
}

/// Refuses a negative demand, and the `missing` one, at its place in the file.
fn check_demands(node: Node, demand: &Table, missing: Option<usize>) -> Result<()> {
    let Some(fault) = missing.or_else(|| demand.first_negative()) else { return Ok(()) };
    let rows = if node.is_nested_list() { node.items()?.collect() } else { vec![node] };
    let entry = rows.iter().flat_map(Node::items).flatten().nth(fault).unwrap_or(node);
    let advice = "an allowed pair needs a demand: write 0 for none, or forbid the pair in `cost`";
    entry.with_number(|amount| check_not_negative("demand", amount)?.context(advice).map(drop))
}

fn read_rules(root: &Object, instance: &mut Instance) -> Result<()> {
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
    if let Some(node) = root.get("unassigned_cost") {
        instance.unassigned_cost = numbers(node, jobs, "job")?;
    }
    if let Some(node) = root.get("copies") {
        for (job, copies) in each(node, jobs, "job")?.enumerate() {
            rules::read_copies(copies, job, instance)?;
        }
    }
    for (key, node) in rules::AGENT_KEYS.iter().filter_map(|key| Some((key, root.get(key)?))) {
        for (agent, value) in each(node, agents, "agent")?.enumerate() {
            rules::read_for_agent(key, value, agent, instance)?;
        }
    }
    if let Some(node) = root.get("min_use") {
        let rows = per_resource(node, instance.resources.len(), agents)?;
        for (row, resource) in rows.into_iter().zip(&mut instance.resources) {
            for (agent, floor) in each(row, agents, "agent")?.enumerate() {
                floor.with_number(|floor| resource.set_min_use(agent, floor))?;
            }
        }
    }
    if let Some(node) = root.get("pinned") {
        for (job, agent) in node.object()?.entries {
            rules::read_pins(agent, agent.at(instance.jobs.require(&job))?, instance)?;
        }
    }
    rules::read_move_cost(root, instance)
}
