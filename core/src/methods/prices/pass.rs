//! One pass over the pairs: the smooth total at some prices, with its slope and curvature.

use core::f32::consts::LOG2_E;
use core::ops::Range;

use super::Prices;
use super::classes::Classes;
use crate::bounds::climb::{Slope, Totals};
use crate::numeric::fast_math::{exp2, log2};
use crate::search::{Model, Pair, Search, State};

/// Rounding puts a job on its best place at once if it has this share of the job.
pub(super) const DECIDED: f32 = 0.7;
/// A pair this many bits less likely than the job's best is left out of the sums.
const NEGLIGIBLE: f32 = -16.0;

/// What a pass reads, and what it adds to.
pub(super) struct Pass<'p> {
    pub prices: &'p Prices<'p>,
    pub classes: &'p Classes<'p>,
    pub temperature: f32,
    /// Whether to place the jobs that have all but decided, where they have room.
    pub rounds: bool,
    /// `[place][row]`.
    pub slopes: &'p mut [Slope],
    pub totals: &'p mut Totals,
}

impl Pass<'_> {
    /// Adds some jobs, one at a time. It suits any form of pairs, and needs no memory.
    pub fn add_jobs(&mut self, search: &mut Search, jobs: Range<usize>) {
        let Search { model, state, .. } = search;
        let (per_cost, rows, mut visits) = (self.bits_per_cost(), model.rows(), 0);
        for job in jobs {
            let (mut least, mut weight, mut best) = (BARRED, 0.0, Pair::default());
            for pair in self.classes.pairs_of(model, job) {
                let priced = self.priced(model, &pair);
                let ratio = exp2(-(priced - least).abs() * per_cost);
                weight = if priced < least { weight * ratio + 1.0 } else { weight + ratio };
                (least, best) = if priced < least { (priced, pair) } else { (least, best) };
                visits += 3;
            }
            self.add_soft_minimum(least, weight);
            for pair in self.classes.pairs_of(model, job) {
                let bits = (least - self.priced(model, &pair)) * per_cost;
                if bits > NEGLIGIBLE {
                    let share = exp2(bits) / weight;
                    for (row, slope) in
                        self.slopes[pair.place * rows..][..rows].iter_mut().enumerate()
                    {
                        let demand = model.demand_of(row, &pair) as f32;
                        slope.rise += share * demand;
                        slope.variance += share * (1.0 - share) * demand * demand;
                    }
                }
            }
            if self.rounds && DECIDED * weight < 1.0 {
                place_if_room(model, state, job, best.place);
            }
        }
        search.charge_pairs(visits / 2);
    }

    #[inline(always)]
    fn priced(&self, model: &Model, pair: &Pair) -> f32 {
        let fits = |row| i64::from(model.demand_of(row, pair)) <= model.capacity(row, pair.place);
        let is_barred = !self.classes.census.pools_capacities && !(0..model.resources()).all(fits);
        if is_barred { BARRED } else { self.prices.priced(model, pair) }
    }

    pub fn bits_per_cost(&self) -> f32 {
        LOG2_E / self.temperature
    }

    /// Adds a job whose places have this summed weight, where its best has 1.
    #[inline(always)]
    pub fn add_soft_minimum(&mut self, least: f32, weight: f32) {
        self.totals.plain.add(least);
        self.totals.smooth.add(least - log2(weight) * (self.temperature / LOG2_E));
    }
}

/// The priced cost of a pair that cannot be used. It is finite, so no arithmetic on it fails.
pub(super) const BARRED: f32 = 1e28;

pub(super) fn place_if_room(model: &Model, state: &mut State, job: usize, place: usize) {
    let mut rows = state.slack(place).iter().enumerate();
    if rows.all(|(row, &slack)| i64::from(model.demand(row, place, job)) <= slack) {
        state.put(model, job, place);
    }
}
