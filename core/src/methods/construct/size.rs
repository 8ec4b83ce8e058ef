//! A job's demands as one number, for rules that were published for a single resource.

use crate::search::Model;

/// The sum of the demands, each scaled to the first resource by the ratio of their means.
pub(crate) fn combined_demand(model: &Model, place: usize, job: usize) -> f32 {
    let scaled = |row| {
        model.demand(row, place, job) as f32 * (model.typical_demand(0) / model.typical_demand(row))
    };
    (0..model.resources()).map(scaled).sum()
}

/// The sum of the fractions of the place's capacities that the job takes.
pub(crate) fn capacity_share(model: &Model, place: usize, job: usize) -> f32 {
    let share =
        |row| model.demand(row, place, job) as f32 / model.capacity(row, place).max(1) as f32;
    (0..model.resources()).map(share).sum()
}
