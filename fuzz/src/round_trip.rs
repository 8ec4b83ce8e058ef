//! What is written reads back equal.

use gapfit::model::{Instance, Number};
use gapfit::read::Reader;
use gapfit::write;

use crate::check_error;

pub fn check(instance: &Instance) {
    assert_same_rules(instance, &read_back(&write::matrix_json(instance)));
    if instance.is_named() {
        let copy = read_back(&write::named_json(instance));
        assert_same_rules(instance, &copy);
        assert!(instance.agents.iter().eq(copy.agents.iter()));
        assert!(instance.jobs.iter().eq(copy.jobs.iter()));
        assert!(instance.resource_names.iter().eq(copy.resource_names.iter()));
    }
    match write::or_library(std::slice::from_ref(instance), &mut Vec::new()) {
        Ok(text) => assert_same_choices(instance, &read_back(&text)),
        Err(error) => check_error(error),
    }
    // Nothing here reads these two, so they must only be written or refused.
    for written in [write::lp(instance), write::c_tables(instance, "problem", &mut Vec::new())] {
        written.map_or_else(check_error, |text| assert!(text.ends_with('\n')));
    }
}

fn read_back(text: &str) -> Instance {
    match Reader::default().problems(text.as_bytes(), None) {
        Ok(mut instances) if instances.len() == 1 => instances.remove(0),
        Ok(_) => panic!("one problem became several in:\n{text}"),
        Err(error) => panic!("{error:#} in:\n{text}"),
    }
}

fn pairs(instance: &Instance) -> impl Iterator<Item = (usize, usize)> {
    (0..instance.agents.len())
        .flat_map(|agent| (0..instance.jobs.len()).map(move |job| (agent, job)))
}

fn demands(instance: &Instance, (agent, job): (usize, usize)) -> Vec<Number> {
    (0..instance.resources.len()).map(|resource| instance.demand(resource, agent, job)).collect()
}

fn capacities(instance: &Instance) -> Vec<&[Option<Number>]> {
    instance.resources.iter().map(|resource| &resource.capacity[..]).collect()
}

/// Everything but the names, and whether a demand that all agents share is written once.
fn assert_same_rules(one: &Instance, other: &Instance) {
    assert_eq!(one.objective, other.objective);
    assert_eq!((&one.pinned, &one.max_jobs), (&other.pinned, &other.max_jobs));
    assert_eq!((&one.together, &one.apart), (&other.together, &other.apart));
    assert_eq!((&one.cost, &one.unassigned_cost), (&other.cost, &other.unassigned_cost));
    assert_eq!(capacities(one), capacities(other));
    assert!(pairs(one).all(|pair| demands(one, pair) == demands(other, pair)));
}

/// OR-Library text writes a forbidden pair as one that does not fit.
fn assert_same_choices(one: &Instance, other: &Instance) {
    let choice = |it: &Instance, (agent, job): (usize, usize)| {
        let demand = it.demand(0, agent, job);
        let fits = Some(&demand) <= it.resources[0].capacity[agent].as_ref();
        it.allowed_cost(Some(agent), job).filter(|_| fits).map(|cost| (cost, demand))
    };
    assert_eq!((one.jobs.len(), capacities(one)), (other.jobs.len(), capacities(other)));
    assert!(pairs(one).all(|pair| choice(one, pair) == choice(other, pair)));
}
