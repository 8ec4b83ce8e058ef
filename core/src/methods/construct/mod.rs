//! First assignments.

mod cheapest;
mod first_answer;
mod grasp;
mod greedy;
mod largest_first;
mod random;
mod regret;
mod size;
mod unloading;

pub(crate) use cheapest::place_where_cheapest;
pub(crate) use first_answer::FirstAnswer;
pub(crate) use grasp::place_by_grasp;
pub(crate) use greedy::{Preference, place_greedily};
pub(crate) use largest_first::Construction;
pub(crate) use random::{place_anywhere, place_where_room};
pub(crate) use regret::Regret;
pub(crate) use size::{capacity_share, combined_demand};
