//! One capacity's advice to the jobs that might use it.
//!
//! Each candidate job is a coin that lands on the agent with some odds. A final load scores
//! `2^(−slope × slack)` within the capacity, and nothing beyond it. A job's message is the
//! expected score with it in, over that with it out.
//!
//! One convolution gives the expected score for every capacity nearby. A decided coin reads its
//! message from that row, and an undecided one first takes its own effect back out.

use super::fast_math::{exp2, log2, within};
use super::kernel::blend;
use crate::graph::LANES;

/// Coins whose rarer side is less likely than this count as decided.
const UNDECIDED: f32 = 0.002;
/// The rows cover this many standard deviations to each side of the mean load.
const DEVIATIONS: f32 = 3.5;
/// Demands are coarsened until the rows are at most this long.
const WIDEST_ROW: f32 = 1000.0;
/// Rows start at this value, not at zero, which keeps all products clear of denormals.
const BACKGROUND: f32 = 1e-20;
/// Scores are held above this, so that a message never rules a pair out for good.
const LEAST_SCORE: f32 = 1e-8;
/// The most that the tilt may change a typical job's log odds in one visit.
const TILT_STEP: f32 = 1.0;
const TILT_CALM: f32 = 0.0;
const TILT_KEEP: f32 = 1.0;
const CENTRE_DEVIATIONS: f32 = 2.0;
const CENTRE_OVER: f32 = 0.1;
const CENTRE_UNDER: f32 = 0.5;
const MOST_TILTS: f32 = 8.0;
const TILT_DAMPING: f32 = 0.7;

/// A capacity, and the candidates' demands on it.
pub(super) struct Factor<'f> {
    pub demands: &'f [i32],
    pub capacity: i64,
    /// The capacity's price over the temperature, in bits per unit.
    pub slope: f32,
    /// An extra price. It leaves the messages as they are, but moves the likely loads to the
    /// capacity, where the rows have their precision.
    pub tilt: &'f mut f32,
}

/// The load if every coin falls on its likelier side, and the spread around it.
#[derive(Default)]
struct Moments {
    likeliest: i64,
    /// The mean load less the likeliest.
    drift: f32,
    variance: f32,
    /// The mean load of the undecided coins.
    undecided_mean: f32,
    largest: f32,
}

impl Factor<'_> {
    /// Replaces the candidates' log odds in `values` by their messages, also in bits. `spare` is
    /// as long, and `table` holds the rows. Returns the work done.
    #[inline(always)]
    pub fn advise(&mut self, values: &mut [f32], spare: &mut [f32], table: &mut [f32]) -> usize {
        let (moments, tries) = self.centre(values, spare);
        values.copy_from_slice(spare);
        let (tilt, chances) = (*self.tilt, values);
        let slack = (self.capacity - moments.likeliest) as f32;
        let deviation = libm::sqrtf(moments.variance);
        let slope = self.slope + tilt;
        let mut work = 60 + (2 + 3 * tries) * chances.len();
        if slope <= 0.0 && slack - moments.drift > DEVIATIONS * deviation + moments.largest {
            for (message, &demand) in chances.iter_mut().zip(self.demands) {
                *message = -tilt * demand as f32;
            }
            return work;
        }
        let most = TILT_STEP * 2.0 / moments.largest.max(1.0);
        let newton = (moments.drift - slack)
            / (core::f32::consts::LN_2 * moments.variance
                + TILT_CALM * moments.largest * moments.largest
                + 1e-3);
        *self.tilt =
            within(TILT_KEEP * tilt + within(TILT_DAMPING * newton, -most, most), -self.slope, 1e6);

        let mut rows = Rows::new(table, &moments, deviation);
        let mut capacity = libm::floorf(slack * rows.per_unit) as isize;
        capacity = capacity.clamp(-(1 << 24), 1 << 24) + rows.origin as isize;
        for (&chance, &demand) in chances.iter().zip(self.demands) {
            if is_undecided(chance) {
                let cells = rows.cells(demand);
                work += rows.toss(chance, cells);
                capacity += if chance > 0.5 { cells as isize } else { 0 };
            }
        }
        work += rows.score(slope / rows.per_unit);
        for ((value, score_out), &demand) in chances.iter_mut().zip(&mut *spare).zip(self.demands) {
            let (chance, cells) = (*value, rows.cells(demand) as isize);
            (*value, *score_out) = if is_undecided(chance) {
                work += 20;
                rows.scores_without_coin(capacity, chance, cells)
            } else {
                let room = if chance > 0.5 { capacity + cells } else { capacity };
                (rows.at(room - cells), rows.at(room))
            };
        }
        for ((value, &score_out), &demand) in chances.iter_mut().zip(&*spare).zip(self.demands) {
            *value =
                log2((*value + LEAST_SCORE) / (score_out + LEAST_SCORE)) - tilt * demand as f32;
        }
        work + 3 * chances.len()
    }

    /// Turns log odds into chances, with a tilt under which the capacity is within reach of the
    /// likely loads. Returns their moments, and the number of tilts tried.
    #[inline(always)]
    fn centre(&mut self, log_odds: &[f32], chances: &mut [f32]) -> (Moments, usize) {
        let (mut step, mut tries) = (0.0_f32, 0);
        loop {
            let tilt = *self.tilt;
            for ((chance, &log_odds), &demand) in chances.iter_mut().zip(log_odds).zip(self.demands)
            {
                *chance = 1.0 / (1.0 + exp2(within(tilt * demand as f32 - log_odds, -30.0, 30.0)));
            }
            tries += 1;
            let moments = self.moments(chances);
            let excess = moments.drift - (self.capacity - moments.likeliest) as f32;
            let reach = CENTRE_DEVIATIONS * libm::sqrtf(moments.variance);
            let is_far = excess > reach + CENTRE_OVER * moments.largest
                || (tilt > -self.slope && -excess > reach + CENTRE_UNDER * moments.largest);
            if !is_far || tries == MOST_TILTS as usize {
                return (moments, tries);
            }
            step = match step * excess {
                0.0 => (2.0 / moments.largest.max(1.0)).copysign(excess),
                0.0.. => 1.5 * step,
                _ => -0.4 * step,
            };
            *self.tilt = within(tilt + step, -self.slope, 1e6);
        }
    }

    #[inline(always)]
    fn moments(&self, chances: &[f32]) -> Moments {
        let mut moments = Moments::default();
        let mut largest = 0;
        for (&chance, &demand) in chances.iter().zip(self.demands) {
            largest = largest.max(demand);
            moments.likeliest += if chance > 0.5 { i64::from(demand) } else { 0 };
            if is_undecided(chance) {
                let size = demand as f32;
                moments.drift += size * if chance > 0.5 { chance - 1.0 } else { chance };
                moments.variance += size * size * chance * (1.0 - chance);
                moments.undecided_mean += size * chance;
            }
        }
        Moments { largest: largest as f32, ..moments }
    }
}

#[inline(always)]
fn is_undecided(chance: f32) -> bool {
    (chance - 0.5).abs() < 0.5 - UNDECIDED
}

/// The distribution of the undecided coins' load and, after [`Rows::score`], the expected score
/// at each capacity. Only the cells in `low..high`, which follow the mean, are kept up.
struct Rows<'t> {
    row: &'t mut [f32],
    next: &'t mut [f32],
    /// Cells per unit of demand, at most 1.
    per_unit: f32,
    /// The cell of load zero. Before it there is room to read a whole demand back.
    origin: usize,
    low: usize,
    high: usize,
    /// The cells that hold any chance at all end here.
    reached: usize,
    mean: f32,
    variance: f32,
    /// The score's fall per cell, in bits.
    slope: f32,
}

impl<'t> Rows<'t> {
    #[inline(always)]
    fn new(table: &'t mut [f32], moments: &Moments, deviation: f32) -> Self {
        let window = 2.0 * (DEVIATIONS * deviation + moments.largest);
        let extent = moments.undecided_mean + DEVIATIONS * deviation + 3.0 * moments.largest;
        let room = (table.len() / 2 - 4 * LANES) as f32;
        let per_unit = within(WIDEST_ROW / window, 0.0, within(0.9 * room / extent, 0.0, 1.0));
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

    #[inline(always)]
    fn cells(&self, demand: i32) -> usize {
        (demand as f32 * self.per_unit + 0.5) as i32 as usize
    }

    /// Adds a coin to the distribution, and returns the work done.
    #[inline(always)]
    fn toss(&mut self, chance: f32, cells: usize) -> usize {
        let size = cells as f32;
        self.mean += chance * size;
        self.variance += chance * (1.0 - chance) * size * size;
        self.reached += cells;
        let centre = self.origin + self.mean as i32 as usize;
        let reach = (DEVIATIONS * libm::sqrtf(self.variance)) as i32 as usize + self.origin;
        self.high = self.high.max(self.reached.min(centre + reach)).min(self.row.len() - LANES);
        self.low = self.low.max(centre.saturating_sub(reach)).min(self.high);
        self.blend(1.0 - chance, chance, cells)
    }

    /// Turns chances of loads into expected scores of capacities. Each pass doubles the slack
    /// that is accounted for.
    #[inline(always)]
    fn score(&mut self, slope: f32) -> usize {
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
    #[inline(always)]
    fn at(&self, cell: isize) -> f32 {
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
    #[inline(always)]
    fn scores_without_coin(&self, capacity: isize, chance: f32, cells: isize) -> (f32, f32) {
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
