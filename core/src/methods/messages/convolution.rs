//! The convolution behind a factor's messages.

use super::kernel::blend;
use crate::numeric::fast_math::{exp2, within};
use crate::numeric::vectors::{LANES, sqrt};

/// The rows cover this many standard deviations to each side of the mean load.
pub(super) const DEVIATIONS: f32 = 3.5;
/// Demands are coarsened until the rows are at most this long.
const WIDEST_ROW: f32 = 1000.0;
/// Convolution start at this value, not at zero, which keeps all products clear of denormals.
const BACKGROUND: f32 = 1e-20;

/// The load if every coin falls on its likelier side, and the spread around it.
#[derive(Default)]
pub(super) struct Moments {
    pub likeliest: i64,
    /// The mean load less the likeliest.
    pub drift: f32,
    pub variance: f32,
    /// The mean load of the undecided coins.
    pub undecided_mean: f32,
    pub largest: f32,
}

/// The distribution of the undecided coins' load and, after [`Convolution::score`], the expected score
/// at each capacity. Only the cells in `low..high`, which follow the mean, are kept up.
pub(super) struct Convolution<'t> {
    row: &'t mut [f32],
    next: &'t mut [f32],
    /// Cells per unit of demand, at most 1.
    pub per_unit: f32,
    /// The cell of load zero. Before it there is room to read a whole demand back.
    pub origin: usize,
    low: usize,
    high: usize,
    /// The cells that hold any chance at all end here.
    reached: usize,
    mean: f32,
    variance: f32,
    /// The score's fall per cell, in bits.
    slope: f32,
}

impl<'t> Convolution<'t> {
    #[inline(always)]
    pub fn new(table: &'t mut [f32], moments: &Moments, deviation: f32) -> Self {
        let window = 2.0 * (DEVIATIONS * deviation + moments.largest);
        let extent = moments.undecided_mean + DEVIATIONS * deviation + 3.0 * moments.largest;
        // Both are zero where no candidate has a demand.
        let (window, reach) = (window.max(1.0), extent.max(1.0));
        let room = (table.len() / 2 - 4 * LANES) as f32;
        let per_unit = within(WIDEST_ROW / window, 0.0, within(0.9 * room / reach, 0.0, 1.0));
        let origin = (moments.largest * per_unit) as usize + 1;
        let length =
            (((1.1 * extent * per_unit) as usize + 4 * LANES) & !(LANES - 1)).min(table.len() / 2);
        let used = &mut table[..2 * length];
        used.fill(BACKGROUND);
        let (row, next) = used.split_at_mut(length);
        row[origin] = 1.0;
        let (low, high, reached) = (origin, origin + 1, origin + 1);
        Self {
            row,
            next,
            per_unit,
            origin,
            low,
            high,
            reached,
            mean: 0.0,
            variance: 0.0,
            slope: 0.0,
        }
    }

    pub fn cells(&self, demand: i32) -> usize {
        (demand as f32 * self.per_unit + 0.5) as i32 as usize
    }

    /// Adds a coin to the distribution, and returns the work done.
    #[inline(always)]
    pub fn toss(&mut self, chance: f32, cells: usize) -> usize {
        let size = cells as f32;
        self.mean += chance * size;
        self.variance += chance * (1.0 - chance) * size * size;
        self.reached += cells;
        let centre = self.origin + self.mean as i32 as usize;
        let reach = (DEVIATIONS * sqrt(self.variance)) as i32 as usize + self.origin;
        self.high = self.high.max(self.reached.min(centre + reach)).min(self.row.len() - LANES);
        self.low = self.low.max(centre.saturating_sub(reach)).min(self.high);
        self.blend(1.0 - chance, chance, cells)
    }

    /// Turns chances of loads into expected scores of capacities. Each pass doubles the slack
    /// that is accounted for.
    #[inline(always)]
    pub fn score(&mut self, slope: f32) -> usize {
        self.slope = slope;
        self.high = (self.high + self.origin).min(self.row.len() - LANES);
        let (mut span, mut work) = (1, 0);
        while span < self.high - self.low && slope * (span as f32) < 24.0 {
            let (low, high) = (self.low, self.high);
            let lanes = (high - low - span).next_multiple_of(LANES);
            self.next[low..low + span].copy_from_slice(&self.row[low..low + span]);
            let factor = exp2(-slope * span as f32);
            blend(
                &mut self.next[low + span..][..lanes],
                &self.row[low + span..],
                1.0,
                &self.row[low..],
                factor,
            );
            core::mem::swap(&mut self.row, &mut self.next);
            span *= 2;
            work += 15 + lanes / 12;
        }
        work
    }

    #[inline(always)]
    fn blend(&mut self, keep: f32, add: f32, shift: usize) -> usize {
        let low = self.low;
        let lanes = (self.high - low).next_multiple_of(LANES);
        blend(
            &mut self.next[low..][..lanes],
            &self.row[low..],
            keep,
            &self.row[low.saturating_sub(shift)..],
            add,
        );
        core::mem::swap(&mut self.row, &mut self.next);
        20 + lanes / 12
    }

    /// The expected score at a capacity.
    pub fn at(&self, cell: isize) -> f32 {
        let last = self.high as isize - 1;
        if cell < self.low as isize {
            0.0
        } else if cell <= last {
            self.row[cell as usize]
        } else {
            self.row[last as usize] * exp2(within(self.slope * (last - cell) as f32, -40.0, 0.0))
        }
    }

    /// The expected scores with a coin in and out, from the row that includes its toss.
    ///
    /// The row is `(1 − chance) × without[c] + chance × without[c − cells]`. Solving for the term
    /// with the larger factor, from far away inwards, shrinks errors at each step.
    pub fn scores_without_coin(&self, capacity: isize, chance: f32, cells: isize) -> (f32, f32) {
        let here = self.at(capacity);
        let (rare, stride) = if chance > 0.5 { (1.0 - chance, cells) } else { (chance, -cells) };
        let (gain, echo) = (1.0 / (1.0 - rare), rare / (1.0 - rare));
        let (mut rare_side, mut factor, mut cell) = (0.0, gain, capacity + stride);
        let mut terms = 0;
        while factor.abs() > 1e-3
            && terms < 200
            && (self.low as isize..self.high as isize).contains(&cell)
        {
            rare_side += factor * self.row[cell as usize];
            (factor, cell, terms) = (-echo * factor, cell + stride, terms + 1);
        }
        // From here on the row is smooth or small, so the coin makes no difference to it.
        rare_side += factor * (1.0 - rare) * self.at(cell);
        let likely_side = gain * here - echo * rare_side;
        let floor = 1e-3 * here;
        let (likely_side, rare_side) =
            (within(likely_side, floor, 2.0), within(rare_side, 1e-2 * floor, 2.0));
        if chance > 0.5 { (likely_side, rare_side) } else { (rare_side, likely_side) }
    }
}
