//! One capacity's advice to the jobs that might use it.
//!
//! Each candidate job is a coin that lands on the agent with some odds. A final load scores
//! `2^(−slope × slack)` within the capacity, and nothing beyond it. A job's message is the
//! expected score with it in, over that with it out.
//!
//! One convolution gives the expected score for every capacity nearby. A decided coin reads its
//! message from that row, and an undecided one first takes its own effect back out.

use super::convolution::{Convolution, DEVIATIONS, Moments};
use crate::numeric::fast_math::{exp2, log2, within};
use crate::numeric::vectors::sqrt;

/// Coins whose rarer side is less likely than this count as decided.
const UNDECIDED: f32 = 0.002;
/// Scores are held above this, so that a message never rules a pair out for good.
const LEAST_SCORE: f32 = 1e-8;
/// The most that a step of the tilt changes the largest job's log odds, at first.
const TILT_STEP: f32 = 2.0;
/// The share of Newton's step that the tilt takes towards a mean load at the capacity.
const TILT_DAMPING: f32 = 0.7;
const MOST_TILTS: usize = 8;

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

impl Factor<'_> {
    /// Replaces the candidates' log odds in `values` by their messages, also in bits. `spare` is
    /// as long, and `table` holds the rows. Returns the work done.
    #[inline(always)]
    pub fn advise(&mut self, values: &mut [f32], spare: &mut [f32], table: &mut [f32]) -> usize {
        let (moments, tries) = self.centre(values, spare);
        values.copy_from_slice(spare);
        let (tilt, chances) = (*self.tilt, values);
        let slack = (self.capacity - moments.likeliest) as f32;
        let deviation = sqrt(moments.variance);
        let slope = self.slope + tilt;
        let mut work = 60 + (2 + 3 * tries) * chances.len();
        if slope <= 0.0 && slack - moments.drift > DEVIATIONS * deviation + moments.largest {
            for (message, &demand) in chances.iter_mut().zip(self.demands) {
                *message = -tilt * demand as f32;
            }
            return work;
        }
        let most = TILT_STEP / moments.largest.max(1.0);
        let newton = (moments.drift - slack) / (core::f32::consts::LN_2 * moments.variance + 1e-3);
        *self.tilt = within(tilt + within(TILT_DAMPING * newton, -most, most), -self.slope, 1e6);

        let mut scores = Convolution::new(table, &moments, deviation);
        let mut capacity = libm::floorf(slack * scores.per_unit) as isize;
        capacity = capacity.clamp(-(1 << 24), 1 << 24) + scores.origin as isize;
        for (&chance, &demand) in chances.iter().zip(self.demands) {
            if is_undecided(chance) {
                let cells = scores.cells(demand);
                work += scores.toss(chance, cells);
                capacity += if chance > 0.5 { cells as isize } else { 0 };
            }
        }
        work += scores.score(slope / scores.per_unit);
        for ((value, score_out), &demand) in chances.iter_mut().zip(&mut *spare).zip(self.demands) {
            let (chance, cells) = (*value, scores.cells(demand) as isize);
            (*value, *score_out) = if is_undecided(chance) {
                work += 20;
                scores.scores_without_coin(capacity, chance, cells)
            } else {
                let room = if chance > 0.5 { capacity + cells } else { capacity };
                (scores.at(room - cells), scores.at(room))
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
            let reach = 2.0 * sqrt(moments.variance);
            let is_far = excess > reach + 0.1 * moments.largest
                || (tilt > -self.slope && -excess > reach + 0.5 * moments.largest);
            if !is_far || tries == MOST_TILTS {
                return (moments, tries);
            }
            // Grow the step until it overshoots, then turn back.
            step = match step * excess {
                0.0 => (TILT_STEP / moments.largest.max(1.0)).copysign(excess),
                0.0.. => 1.5 * step,
                _ => -0.4 * step,
            };
            *self.tilt = within(tilt + step, -self.slope, 1e6);
        }
    }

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

fn is_undecided(chance: f32) -> bool {
    (chance - 0.5).abs() < 0.5 - UNDECIDED
}
