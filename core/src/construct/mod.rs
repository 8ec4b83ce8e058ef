//! First assignments.

mod greedy;

pub(crate) use greedy::place_greedily;
