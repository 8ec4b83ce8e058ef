//! Problems and plans in JSON.

mod durations;
mod matrix;
mod named;
mod node;
mod object;
mod rules;
mod syntax;
mod text;
mod value;
mod wishes;

use anyhow::{Result, anyhow, bail};

use super::FORMAT_VERSION;
use super::plan::{Plan, Strictness};
use crate::model::{Assignment, Instance, Kind, Names, Number};
pub use durations::read_durations;
use node::Node;
use object::Object;
use value::Part;
pub use value::{Array, Value};

pub fn read_problem(text: &str) -> Result<Instance> {
    problem(Object::root(text)?)
}

impl Value<'_> {
    /// The problem that this object states. An error has the path of its value, such as `cost[1][0]`.
    pub fn to_problem(&self) -> Result<Instance> {
        problem(Node::Given(Part::root(self)).object()?)
    }

    /// The plan that this list states, by rows of `job` and `agent` or by each job's indices. The
    /// path in an error starts with `name`.
    pub fn into_plan(
        self,
        name: &str,
        instance: &Instance,
        strictness: Strictness,
        warnings: &mut Vec<String>,
    ) -> Result<Assignment> {
        let (root, mut plan) =
            (Self::Object(vec![(name.into(), self)]), Plan::new(instance, strictness));
        let list = Node::Given(Part::root(&root)).object()?.require(name)?;
        match list.items()?.next().is_none_or(|first| first.is_object()) {
            true => read_rows(list, &mut plan),
            false => read_indices(list, &mut plan),
        }?;
        Ok(plan.finish(warnings))
    }
}

fn problem(root: Object) -> Result<Instance> {
    check_version(&root)?;
    // Matrix JSON has numbers under these keys.
    let holds_names = |node: Node| node.is_list() || node.is_object();
    let is_named = ["agents", "jobs"].iter().any(|key| root.get(key).is_some_and(holds_names));
    let own_keys: &[&str] = if is_named { &named::KEYS } else { &matrix::KEYS };
    root.allow(&[own_keys, &rules::KEYS, &["$schema", "version", "description"]].concat())?;
    for free_text in ["description", "$schema"].iter().filter_map(|key| root.get(key)) {
        free_text.check_depth(1)?;
    }
    let mut instance = if is_named { named::read(&root)? } else { matrix::read(&root)? };
    rules::read(&root, &mut instance)?;
    wishes::read(&root, &mut instance)?;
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
    for (job, node) in assignment.exactly(jobs, "job")?.enumerate() {
        for agent in rules::one_or_several(node)? {
            agent.at(plan.put(Some(job), Some(agent.index_in(&indices)?)))?;
        }
    }
    Ok(())
}

fn check_version(root: &Object) -> Result<()> {
    let Some(node) = root.get("version") else { return Ok(()) };
    let is_known = |it: &Number| (1..=FORMAT_VERSION).any(|known| *it == i64::from(known).into());
    match node.number()? {
        Some(version) if !is_known(&version) => node.at(Err(anyhow!(
            "this gapfit reads versions 1 to {FORMAT_VERSION} of the format, not version {version}"
        ))),
        _ => Ok(()),
    }
}
