//! Climbs a smooth bound by quasi-Newton steps. It knows only prices and their slopes.

mod ascent;
mod history;
mod metric;

use bytemuck::{Pod, Zeroable};

pub(crate) use ascent::{Ascent, Tables};
pub(crate) use history::MOST_STEPS;
pub(crate) use metric::row_overlap;

/// What a pass finds for one price.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Slope {
    /// The expected use of the row; then the slope, once the limit is taken off.
    pub rise: f32,
    /// The variance of that use. Over the temperature, it is the curvature.
    pub variance: f32,
}

/// A sum that keeps what rounding drops, after Kahan: a step gains far less than the total.
#[derive(Clone, Copy, Default)]
pub(crate) struct Total {
    sum: f32,
    excess: f32,
}

impl Total {
    #[inline]
    pub fn add(&mut self, term: f32) {
        let term = term - self.excess;
        let sum = self.sum + term;
        (self.sum, self.excess) = (sum, (sum - self.sum) - term);
    }

    pub fn less(self, other: Self) -> f32 {
        (self.sum - other.sum) - (self.excess - other.excess)
    }
}

/// The jobs' priced costs, summed.
#[derive(Clone, Copy, Default)]
pub(crate) struct Totals {
    pub smooth: Total,
    /// With each job on its best place, which gives the bound.
    pub plain: Total,
}

impl Totals {
    /// Adds what needs no smoothing.
    #[inline]
    pub fn add(&mut self, term: f32) {
        self.smooth.add(term);
        self.plain.add(term);
    }
}
