//! Tests for agents and jobs that can trade roles, so that a search tries only one of them.

use crate::methods::graph::Graph;
use crate::search::Model;

/// Whether two places treat every free job alike. Capacities are the caller's to compare.
pub(super) fn are_twin_places(model: &Model, graph: &Graph, place: usize, other: usize) -> bool {
    graph.jobs().iter().all(|&job| model.is_same_pair((place, job as usize), (other, job as usize)))
}

/// Whether every place that takes part treats two jobs alike.
pub(super) fn are_twin_jobs(model: &Model, graph: &Graph, job: usize, other: usize) -> bool {
    graph
        .places()
        .iter()
        .all(|&place| model.is_same_pair((place.into(), job), (place.into(), other)))
}
