//! Problems and plans in JSON.

mod matrix;
mod named;
mod node;

use std::collections::BTreeSet;

use anyhow::{Result, anyhow, bail, ensure};

use super::FORMAT_VERSION;
use super::plan::Plan;
use crate::model::{Instance, Kind, Names, Objective};
use node::{Node, Object};

/// The keys that the two forms of a problem share.
const COMMON_KEYS: [&str; 6] =
    ["$schema", "version", "description", "objective", "together", "apart"];

pub fn read_problem(text: &str) -> Result<Instance> {
    let root = Object::root(text)?;
    check_version(&root)?;
    let is_named = ["agents", "jobs"].iter().any(|key| root.get(key).is_some());
    let own_keys: &[&str] = if is_named { &named::KEYS } else { &matrix::KEYS };
    root.allow(&[own_keys, &COMMON_KEYS].concat())?;
    let mut instance = if is_named { named::read(&root)? } else { matrix::read(&root)? };
    if let Some(node) = root.get("objective") {
        instance.objective = node.with_name(Objective::parse)?;
    }
    instance.together = job_sets(root.get("together"), &instance.jobs)?;
    instance.apart = job_sets(root.get("apart"), &instance.jobs)?;
    Ok(instance)
}

/// Other keys are allowed, as results have many and may gain more.
pub fn read_plan(text: &str, plan: &mut Plan) -> Result<()> {
    let root = Object::root(text)?;
    check_version(&root)?;
    match (root.get("plan"), root.get("assignment")) {
        (Some(rows), None) => read_rows(rows, plan),
        (Some(rows), _) if plan.instance.is_named() => read_rows(rows, plan),
        (_, Some(assignment)) => read_indices(assignment, plan),
        (None, None) => {
            bail!("the file holds no plan: `plan` and `assignment` are missing or null")
        }
    }
}

fn read_rows(rows: Node, plan: &mut Plan) -> Result<()> {
    for node in rows.items()? {
        let row = node.object()?;
        let job = row.require("job")?.with_name(|name| plan.job(name))?;
        let agent = row.require("agent")?;
        let place =
            if agent.is_null() { None } else { agent.with_name(|name| plan.agent(name))? };
        node.at(plan.put(job, place))?;
    }
    Ok(())
}

fn read_indices(assignment: Node, plan: &mut Plan) -> Result<()> {
    let (agents, jobs) = (plan.instance.agents.len(), plan.instance.jobs.len());
    let indices = Names::numbered(Kind::Agent, agents);
    for (job, node) in assignment.exactly(jobs, "job")?.into_iter().enumerate() {
        let place = (!node.is_null()).then(|| node.with_name(|index| indices.require(index)));
        plan.put(Some(job), place.transpose()?)?;
    }
    Ok(())
}

fn check_version(root: &Object) -> Result<()> {
    let Some(node) = root.get("version") else { return Ok(()) };
    match node.number()? {
        Some(version) if version != i64::from(FORMAT_VERSION).into() => node.at(Err(anyhow!(
            "this gapfit reads version {FORMAT_VERSION} of the format, not version {version}"
        ))),
        _ => Ok(()),
    }
}

fn job_sets(sets: Option<Node>, jobs: &Names) -> Result<Vec<Vec<usize>>> {
    let read_set = |set: Node| {
        let mut members = BTreeSet::new();
        for member in set.items()? {
            member.with_name(|name| {
                let job = jobs.require(name)?;
                ensure!(members.insert(job), "{} is in the set twice", jobs.label(job));
                Ok(())
            })?;
        }
        Ok(Vec::from_iter(members))
    };
    Node::items_of(sets)?.into_iter().map(read_set).collect()
}
