//! Limits, set-ups and goals, which named and matrix JSON write alike.

use anyhow::{Context, Result, anyhow, ensure};

use super::node::Node;
use super::object::Object;
use super::rules::{amounts, by_resource, each, job_set, resource_named};
use crate::model::{
    Amounts, Goal, Instance, Limit, MAX_NAME_BYTES, Measure, Names, Number, Objective, Per, Setup,
    fold, unknown,
};

pub fn read(root: &Object, instance: &mut Instance) -> Result<()> {
    for (index, node) in Node::items_of(root.get("limits"))?.enumerate() {
        let mut limit = Limit::default();
        read_limit(node, instance, &mut limit).with_context(|| limit.label(index))?;
        instance.limits.push(limit);
    }
    for (index, node) in Node::items_of(root.get("setups"))?.enumerate() {
        let mut setup = Setup::default();
        read_setup(node, instance, &mut setup).with_context(|| setup.label(index))?;
        instance.setups.push(setup);
    }
    let Some(list) = root.get("goals") else { return Ok(()) };
    let ranked = |(rank, node)| goal(node, instance).with_context(|| format!("goal {rank}"));
    let goals = (1..).zip(list.items()?).map(ranked).collect::<Result<Vec<_>>>()?;
    let first = list.at(goals.first().context("the list has no goal"))?.objective;
    if let Some(node) = root.get("objective").filter(|_| instance.objective != first) {
        return node.at(Err(anyhow!("`goals` takes the place of `objective`: give only one")));
    }
    instance.set_goals(goals);
    Ok(())
}

fn name(object: &Object) -> Result<Option<String>> {
    let checked = |name: &str| {
        ensure!(name.len() <= MAX_NAME_BYTES, "a name has at most {MAX_NAME_BYTES} bytes");
        Ok(Some(name.trim().to_owned()).filter(|name| !name.is_empty()))
    };
    object.get("name").map_or(Ok(None), |node| node.with_name(checked))
}

fn read_limit(node: Node, instance: &Instance, limit: &mut Limit) -> Result<()> {
    let object = node.object()?;
    limit.name = name(&object)?;
    object.allow(&["name", "of", "per", "jobs", "moved", "min", "max", "price"])?;
    if let Some(node) = object.get("of") {
        limit.of = measure(node, &instance.resource_names)?;
    }
    if let Some(node) = object.get("per") {
        limit.per = node.with_name(|name| match fold(name).as_str() {
            "agent" => Ok(Per::Agent),
            "zone" => instance.check_zones("it is per zone").map(|()| Per::Zone),
            "plan" => Ok(Per::Plan),
            _ => Err(unknown("value", name, &["agent", "zone", "plan"])),
        })?;
    }
    limit.jobs = object.get("jobs").map(|set| job_set(set, &instance.jobs)).transpose()?;
    limit.moved = object.get("moved").map_or(Ok(false), |node| node.boolean())?;
    let side = |key| object.get(key).map_or(Ok(Amounts::NONE), |it| side(it, limit.per, instance));
    (limit.min, limit.max) = (side("min")?, side("max")?);
    limit.price = object.get("price").map_or(Ok(None), |node| node.number())?;
    node.at(limit.check(instance))
}

/// `{"resource": "cost"}` names a resource that is called like one of the two words.
fn measure(node: Node, resources: &Names) -> Result<Measure> {
    if node.is_object() {
        let object = node.object()?;
        object.allow(&["resource"])?;
        return object.require("resource")?.index_in(resources).map(Measure::Resource);
    }
    node.with_name(|name| match fold(name).as_str() {
        "jobs" => Ok(Measure::Jobs),
        "cost" => Ok(Measure::Cost),
        _ => resources.find(name).map(Measure::Resource).ok_or_else(|| {
            let words = ["jobs", "cost"].map(Into::into).into_iter();
            unknown("value", name, &Vec::from_iter(words.chain(resources.iter())))
        }),
    })
}

/// A limit's floors or ceilings.
fn side(node: Node, per: Per, instance: &Instance) -> Result<Amounts> {
    match per {
        Per::Agent => amounts(node, &instance.agents),
        Per::Zone if node.is_list() => by_zone_number(node, &instance.zone_names),
        Per::Zone => amounts(node, &instance.zone_names),
        Per::Plan => node.number().map(Amounts::Same),
    }
}

/// The zones are held in the order in which agents name them, which need not be their numbers'.
fn by_zone_number(list: Node, zones: &Names) -> Result<Amounts> {
    let numbers = zones.iter().map(|name| name.parse::<u16>().ok().map(usize::from));
    let numbers = list.at(numbers.collect::<Option<Vec<_>>>().context(
        "a list goes by the zones' numbers, but these zones have names: write an object by name",
    ))?;
    let length = numbers.iter().max().map_or(0, |highest| highest + 1);
    let table = list.numbers(length, "zone, from zone 0")?;
    Ok(Amounts::Each(numbers.into_iter().map(|number| table.get(number)).collect()))
}

fn read_setup(node: Node, instance: &Instance, setup: &mut Setup) -> Result<()> {
    let object = node.object()?;
    setup.name = name(&object)?;
    object.allow(&["name", "jobs", "cost", "demand"])?;
    setup.jobs = job_set(object.require("jobs")?, &instance.jobs)?;
    setup.cost = object.get("cost").map_or(Ok(None), |node| node.number())?.unwrap_or_default();
    if let Some(node) = object.get("demand") {
        setup.demand = demands(node, &instance.resource_names)?;
    }
    node.at(setup.check(instance))
}

/// A list, an object by name, or one number: for the only named resource, or for all unnamed ones.
fn demands(node: Node, resources: &Names) -> Result<Vec<Number>> {
    let amount = |node: Node| node.number().map(Option::unwrap_or_default);
    if node.is_list() || !(node.is_object() || resources.are_given()) {
        if resources.is_empty() && !node.is_list() && amount(node)? != Number::ZERO {
            return node.at(Err(anyhow!("it has a demand, but the problem has no resource")));
        }
        return each(node, resources.len(), "resource")?.map(amount).collect();
    }
    let mut demands = vec![Number::ZERO; resources.len()];
    for (name, node) in by_resource(Some(node))? {
        demands[node.at(resource_named(resources, &name))?] = amount(node)?;
    }
    Ok(demands)
}

fn goal(node: Node, instance: &Instance) -> Result<Goal> {
    if !node.is_object() {
        return node.with_name(Objective::parse).map(Goal::from);
    }
    let object = node.object()?;
    object.allow(&["objective", "enough", "within", "resource"])?;
    let mut goal = Goal::from(object.require("objective")?.with_name(Objective::parse)?);
    if let Some(node) = object.get("enough") {
        node.with_name(|text| goal.set_enough(text))?;
    }
    goal.within = object.get("within").map(|it| it.with_name(Number::parse_share)).transpose()?;
    let resource = object.get("resource").map(|node| node.index_in(&instance.resource_names));
    Ok(Goal { resource: resource.transpose()?, ..goal })
}
