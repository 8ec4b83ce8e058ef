//! The pass for listed pairs. It prices each pair once, and keeps a job's pairs at hand.

use core::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::pass::{BARRED, DECIDED, Pass, place_if_room};
use crate::numeric::fast_math::exp2_falling;
use crate::search::{PackedPair, Search};

/// A pair with its priced cost, and later with its weight.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Term {
    pair: PackedPair,
    value: f32,
}

impl Pass<'_> {
    /// As [`Pass::add_jobs`]. `terms` has an entry per place.
    pub fn add_list(&mut self, search: &mut Search, jobs: Range<usize>, terms: &mut [Term]) {
        // With a constant, the loops over the rows vanish.
        match search.model.rows() {
            1 if cfg!(not(target_os = "none")) => self.add_rows(search, jobs, terms, 1),
            rows => self.add_rows(search, jobs, terms, rows),
        }
    }

    #[inline(always)]
    fn add_rows(
        &mut self,
        search: &mut Search,
        jobs: Range<usize>,
        terms: &mut [Term],
        rows: usize,
    ) {
        let Search { model, state, .. } = search;
        let (per_cost, prices, mut visits) = (self.bits_per_cost(), &*self.prices.values, 0);
        let cost_weight = if model.is_peak_load() { 0.0 } else { 1.0 };
        for job in jobs {
            let (mut least, mut count) = (BARRED, 0);
            model.for_each_pair(
                job,
                #[inline(always)]
                |pair| {
                    let mut value = cost_weight * pair.cost as f32;
                    for row in 0..rows {
                        let demand = model.demand_of(row, &pair);
                        value += prices[pair.place * rows + row] * demand as f32;
                        if model.is_too_large(row, pair.place, demand) {
                            return;
                        }
                    }
                    least = if value < least { value } else { least };
                    terms[count] = Term { pair: pair.pack(), value };
                    count += 1;
                },
            );
            let (terms, mut weight) = (&mut terms[..count], 0.0);
            for term in &mut *terms {
                term.value = exp2_falling((least - term.value) * per_cost);
                weight += term.value;
            }
            self.add_soft_minimum(least, weight);
            let per_weight = 1.0 / weight;
            for term in &*terms {
                let pair = term.pair.unpack(job);
                for row in 0..rows {
                    let demand = model.demand_of(row, &pair) as f32;
                    let used = term.value * per_weight * demand;
                    let slope = &mut self.slopes[pair.place * rows + row];
                    slope.rise += used;
                    slope.variance += used * (demand - used);
                }
            }
            if self.rounds
                && per_weight > DECIDED
                && let Some(best) = terms.iter().find(|term| term.value >= 1.0)
            {
                place_if_room(model, state, job, best.pair.unpack(job).place);
            }
            visits += count + 1;
        }
        search.charge_pairs(visits);
    }
}
