//! A first guess at the step that a slope calls for, which the history then corrects.
//!
//! A job that is large on one row tends to be large on the others. An agent's prices then stand in
//! for each other: they must move less together than each would alone, and more against each other.

use super::Slope;
use crate::search::Model;

/// The jobs that show how alike the rows are.
const SAMPLED_JOBS: usize = 32;
/// At 1 the steps against each other would have no limit.
const MOST_OVERLAP: f32 = 0.97;

pub(super) struct Metric<'m> {
    /// Their variances hold the root of each price's step per unit of slope, if it moved alone.
    /// That is 0 for a price that must stay.
    pub slopes: &'m [Slope],
    pub rows: usize,
    /// The cosine between two rows' demands.
    pub overlap: f32,
}

impl Metric<'_> {
    /// The inner product over the prices that may move.
    pub fn dot(&self, one: &[f32], other: &[f32]) -> f32 {
        let term = |((one, other), slope): ((&f32, &f32), &Slope)| {
            if slope.variance > 0.0 { one * other } else { 0.0 }
        };
        one.iter().zip(other).zip(self.slopes).map(term).sum()
    }

    /// Turns a slope into `factor` times its step.
    pub fn apply(&self, rises: &mut [f32], factor: f32) {
        let factor = factor / (1.0 - self.overlap);
        for (rises, slopes) in rises.chunks_mut(self.rows).zip(self.slopes.chunks(self.rows)) {
            let common = self.common_part(rises, slopes);
            for (rise, slope) in rises.iter_mut().zip(slopes) {
                *rise = factor * slope.variance * (slope.variance * *rise - common);
            }
        }
    }

    /// The inner product of a slope and its step.
    pub fn square(&self, rises: &[f32]) -> f32 {
        let mut sum = 0.0;
        for (rises, slopes) in rises.chunks(self.rows).zip(self.slopes.chunks(self.rows)) {
            let common = self.common_part(rises, slopes);
            for (rise, slope) in rises.iter().zip(slopes) {
                sum += slope.variance * rise * (slope.variance * rise - common);
            }
        }
        sum / (1.0 - self.overlap)
    }

    /// What one agent's scaled slopes have in common, by the Sherman-Morrison formula.
    #[inline]
    fn common_part(&self, rises: &[f32], slopes: &[Slope]) -> f32 {
        if self.overlap == 0.0 {
            return 0.0;
        }
        let (mut sum, mut weight) = (0.0, 1.0 - self.overlap);
        for (rise, slope) in rises.iter().zip(slopes).filter(|(_, slope)| slope.variance > 0.0) {
            (sum, weight) = (sum + slope.variance * rise, weight + self.overlap);
        }
        self.overlap * sum / weight
    }
}

/// The mean cosine between two rows' demands, held clear of 1.
pub(crate) fn row_overlap(model: &Model) -> f32 {
    let (mut together, mut alone) = (0.0, 0.0);
    let jobs = (0..model.jobs()).step_by(model.jobs() / SAMPLED_JOBS + 1);
    for pair in jobs.filter_map(|job| model.candidates(job, 0).next()) {
        let mut sum = 0.0;
        for row in 0..model.rows() {
            let size = model.demand_of(row, &pair) as f32 / model.typical_demand(row);
            (sum, alone) = (sum + size, alone + size * size);
        }
        together += sum * sum;
    }
    let others = alone * (model.rows() as f32 - 1.0);
    if others > 0.0 { ((together - alone) / others).clamp(0.0, MOST_OVERLAP) } else { 0.0 }
}
