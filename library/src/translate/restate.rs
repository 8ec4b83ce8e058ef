//! The same problem without some rules or forms, for the algorithms and formats that lack them.

use anyhow::{Context, Result};

use super::Groups;
use crate::model::{
    Assignment, Instance, Number, Pairs, Place, Resource, Table, check_counts, check_dimensions,
    check_entries,
};

/// With a cost for each pair, where it has one for each job.
pub fn with_pairs(mut instance: Instance) -> Instance {
    if instance.pairs == Pairs::PerJob {
        instance.cost = (0..instance.agents.len()).flat_map(|_| instance.cost.iter()).collect();
        instance.pairs = Pairs::Dense;
    }
    instance
}

/// Rules a place out. Where costs are per job, that rules out every agent.
pub fn forbid(instance: &mut Instance, place: Place, job: usize) {
    match place.map(|agent| instance.cost_index(agent, job)) {
        None => instance.unassigned_cost.set(job, None),
        Some(index) => index.into_iter().for_each(|index| instance.cost.set(index, None)),
    }
}

/// Without the places whose costs lie farthest from those of `plan`, and any nearly as far.
/// `None` if all cost the same.
pub fn near(instance: &Instance, plan: &Assignment) -> Option<Instance> {
    const NEARER: i64 = 4096;
    let distances = || {
        (0..instance.jobs.len()).flat_map(move |job| {
            let stated = if instance.pairs == Pairs::PerJob { 1 } else { usize::MAX };
            let places = instance.candidates(job).take(stated).map(Some).chain([None]);
            places.filter_map(move |place| {
                let cost = instance.cost(place, job)?;
                let own = plan.places_of(job).filter_map(|own| instance.cost(own, job));
                Some((place, job, own.map(|own| (&cost - &own).max(&own - &cost)).min()?))
            })
        })
    };
    let farthest =
        distances().map(|(.., distance)| distance).max().filter(|it| *it != Number::ZERO)?;
    let mut near = instance.clone();
    for (place, job, _) in distances().filter(|(.., distance)| distance.times(NEARER) > farthest) {
        forbid(&mut near, place, job);
    }
    Some(near)
}

/// With one more resource for each set of jobs kept apart, of which every agent has 1.
pub fn apart_as_resources(mut instance: Instance) -> Result<Instance> {
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
    let resources = instance.resources.len() + instance.apart.len();
    let longest = instance.resources.iter().map(|resource| resource.demand.len()).max();
    check_counts(agents, jobs, resources)
        .and_then(|()| check_entries("pairs", jobs.max(longest.unwrap_or(0)) as u64, resources))
        .context("this algorithm counts each set of jobs kept apart as one resource")?;
    for set in std::mem::take(&mut instance.apart) {
        let mut demand = vec![0; jobs];
        set.into_iter().for_each(|job| demand[job] = 1);
        instance.resources.push(Resource::per_job(demand.into(), vec![Some(1.into()); agents]));
    }
    Ok(instance)
}

/// A problem of version 1 as dense tables alone. Pins become forbidden pairs, the job limits and
/// the sets kept apart become resources, and each of `groups` becomes one job.
pub fn tables_only(instance: &Instance, groups: &Groups) -> Result<Instance> {
    let mut full = instance.clone();
    let (agents, jobs) = (full.agents.len(), full.jobs.len());
    if full.max_jobs.iter().any(Option::is_some) {
        let limits = full.max_jobs.iter().map(|most| most.map(|most| (most as i64).into()));
        full.resources.push(Resource::per_job(vec![1; jobs].into(), limits.collect()));
    }
    check_dimensions(agents, groups.len(), full.resources.len() + full.apart.len())?;
    let full = apart_as_resources(full)?;
    let sums = |rows: &mut dyn Iterator<Item = Place>,
                entry: &dyn Fn(Place, usize) -> Option<Number>| {
        let sum = |place, jobs: &[usize]| jobs.iter().map(|&job| entry(place, job)).sum();
        rows.flat_map(|place| groups.iter().map(move |jobs| sum(place, jobs))).collect::<Table>()
    };
    let resource = |(index, resource): (usize, &Resource)| {
        let rows = if resource.is_per_job { 1 } else { agents };
        let demand = sums(&mut (0..rows).map(Some), &|at, job| Some(full.demand(index, at?, job)));
        Resource { demand, ..resource.clone() }
    };
    let resources = full.resources.iter().enumerate().map(resource).collect();
    let cost = |place, job| full.allowed_cost(place, job);
    let costs = sums(&mut (0..agents).map(Some), &cost);
    Ok(Instance {
        unassigned_cost: sums(&mut [None].into_iter(), &cost),
        resource_names: full.resource_names.clone(),
        ..Instance::unnamed(full.objective, agents, groups.len(), costs, resources)
    })
}
