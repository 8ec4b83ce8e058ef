//! Tests for agents and jobs that can trade roles, so that a search tries only one of them.

use crate::methods::graph::Graph;
use crate::search::Model;

/// Whether two pairs have the same cost and demands.
fn same_pair(
    model: &Model,
    (place, job): (usize, usize),
    (other_place, other_job): (usize, usize),
) -> bool {
    let cost = model.cost(place, job);
    cost == model.cost(other_place, other_job)
        && (cost.is_none()
            || (0..model.resources()).all(|row| {
                model.demand(row, place, job) == model.demand(row, other_place, other_job)
            }))
}

/// Whether two places treat every free job alike. Capacities are the caller's to compare.
pub(super) fn are_twin_places(model: &Model, graph: &Graph, place: usize, other: usize) -> bool {
    graph.jobs().iter().all(|&job| same_pair(model, (place, job as usize), (other, job as usize)))
}

/// Whether every place that takes part treats two jobs alike.
pub(super) fn are_twin_jobs(model: &Model, graph: &Graph, job: usize, other: usize) -> bool {
    graph.places().iter().all(|&place| same_pair(model, (place.into(), job), (place.into(), other)))
}
