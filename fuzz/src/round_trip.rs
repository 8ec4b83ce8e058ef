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
    for written in [
        write::lp(instance, &mut Vec::new()),
        write::c_tables(instance, "problem", &mut Vec::new()),
    ] {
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

/// A pair's cost and demands, unless it is forbidden.
fn terms(instance: &Instance, (agent, job): (usize, usize)) -> Option<(Number, Vec<Number>)> {
    let demands = (0..instance.resources.len()).map(|it| instance.demand(it, agent, job));
    Some((instance.cost(Some(agent), job)?, demands.collect()))
}

fn capacities(instance: &Instance) -> Vec<&[Option<Number>]> {
    instance.resources.iter().map(|resource| &resource.capacity[..]).collect()
}

/// Everything but the names, and the form of the tables.
fn assert_same_rules(one: &Instance, other: &Instance) {
    assert_eq!(one.objective, other.objective);
    assert_eq!((&one.pinned, &one.max_jobs), (&other.pinned, &other.max_jobs));
    assert_eq!((&one.together, &one.apart), (&other.together, &other.apart));
    assert_eq!(
        (&one.unassigned_cost, &one.opening_cost),
        (&other.unassigned_cost, &other.opening_cost)
    );
    assert_eq!((&one.min_jobs, &one.copies), (&other.min_jobs, &other.copies));
    assert_eq!((&one.zone, &one.spread), (&other.zone, &other.spread));
    assert_eq!((&one.current_plan, &one.goals), (&other.current_plan, &other.goals));
    assert!((0..one.jobs.len()).all(|job| one.move_cost_of(job) == other.move_cost_of(job)));
    assert_eq!((one.limits.len(), &one.setups), (other.limits.len(), &other.setups));
    assert_eq!((one.max_open, one.max_moves), (other.max_open, other.max_moves));
    assert!(one.resources.iter().zip(&other.resources).all(|(a, b)| a.min_use == b.min_use));
    assert_eq!(capacities(one), capacities(other));
    assert!(pairs(one).all(|pair| terms(one, pair) == terms(other, pair)));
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
