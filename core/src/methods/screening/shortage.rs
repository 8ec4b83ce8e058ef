//! The test for a shortage among some agents.

use crate::problem::Infeasibility;
use crate::search::{Model, Search};

/// Whether every place that the job fits is a marked agent.
pub(crate) fn is_confined(model: &Model, marks: &[u8], job: usize) -> bool {
    let is_marked = |place: usize| marks.get(place).is_some_and(|&mark| mark != 0);
    model.choices(job).all(|(place, _)| is_marked(place) || !model.fits_alone(place, job))
}

/// The least that a job needs of a resource on any place that it fits, and the pairs read for that.
pub(super) fn least_demand(model: &Model, resource: usize, job: usize) -> (i32, usize) {
    let mut least = i32::MAX;
    let read = model.for_distinct_pairs(job, true, |pair| {
        least = least.min(model.demand_of(resource, &pair));
    });
    (least, read)
}

/// Records a shortage of `resource` if all the agents together have one.
pub(super) fn test_overall_shortage(search: &mut Search, resource: usize) {
    search.record.short_agents.fill(1);
    test(search, resource, |_, _, _| true);
}

/// Records a shortage of `resource` if the agents in `Record::short_agents` have one.
pub(super) fn test_shortage(search: &mut Search, resource: usize) {
    test(search, resource, is_confined);
}

/// Records the best reason for a problem that is known to be infeasible, given the agents that
/// were found to be short.
pub(crate) fn explain_shortage(search: &mut Search, is_short: impl Fn(usize) -> bool) {
    for (agent, mark) in search.record.short_agents.iter_mut().enumerate() {
        *mark = is_short(agent).into();
    }
    search.record.infeasibility = Some(Infeasibility::SearchExhausted);
    for resource in (0..search.model.resources()).rev() {
        test_shortage(search, resource);
    }
}

fn test(search: &mut Search, resource: usize, counts: fn(&Model, &[u8], usize) -> bool) {
    let Search { model, record, .. } = search;
    let marked = (0..model.agents()).filter(|&agent| record.short_agents[agent] != 0);
    let capacity =
        marked.fold(0_i64, |sum, agent| sum.saturating_add(model.capacity(resource, agent)));
    let (mut demand, mut visits) = (0, 0);
    for job in 0..model.jobs() {
        let (least, read) = least_demand(model, resource, job);
        visits += read;
        if least > 0 && counts(model, record.short_agents, job) {
            demand += i64::from(least);
        }
    }
    if demand > capacity {
        record.infeasibility = Some(if resource < model.stated_resources() {
            Infeasibility::Shortage { resource, demand, capacity }
        } else {
            Infeasibility::TooManyJobs { jobs: demand, room: capacity }
        });
    }
    search.charge_pairs(visits);
}
