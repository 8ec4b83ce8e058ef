//! The algorithms of four papers, as their authors describe them.

pub(super) mod bees;
pub(super) mod chained_shift;
pub(super) mod iterated_tabu;
mod oscillation;
pub(super) mod osman;
mod parameters;
