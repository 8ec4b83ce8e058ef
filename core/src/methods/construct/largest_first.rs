//! Completes the working assignment, the largest job first: the small ones then fill the gaps.

use super::greedy::{Preference, place};
use super::unloading::Unloading;
use crate::memory::Arena;
use crate::numeric::heap;
use crate::problem::Objective;
use crate::search::{Flow, Model, Search};

/// Jobs ranked in one piece of work.
const RANKED_PER_PIECE: usize = 256;

#[derive(Default)]
pub(crate) struct Construction {
    preference: Preference,
    /// The jobs that have been looked at, and how many of those wait for a place.
    seen: usize,
    waiting: usize,
    unloading: Unloading,
}

impl Construction {
    pub fn new(preference: Preference) -> Self {
        Self { preference, ..Self::default() }
    }

    /// Ranks some jobs or places one. In the end it mends overloads, if it has prices, and
    /// offers the assignment to the record. `loan`
    /// holds the ranking between calls. If it is too small for that, jobs go in their own order.
    pub fn advance(&mut self, search: &mut Search, prices: &[f32], mut loan: Arena) -> Flow {
        let jobs = search.model.jobs();
        let job = match (loan.reuse(jobs), loan.reuse(search.model.resources())) {
            (Ok(keys), Ok(per_unit)) if self.seen < jobs => {
                self.rank(search, keys, per_unit);
                return Flow::Continue;
            }
            (Ok(keys), Ok(_)) => heap::pop(&mut keys[..self.waiting]).map(heap::index),
            _ => {
                let job = Some(self.seen).filter(|&job| job < jobs);
                self.seen += usize::from(job.is_some());
                job
            }
        };
        let Some(job) = job else {
            if !prices.is_empty() && self.unloading.advance(search, prices) == Flow::Continue {
                return Flow::Continue;
            }
            search.keep_if_best();
            return Flow::Done;
        };
        search.charge(4 * (self.waiting + 1).ilog2() as usize);
        self.waiting = self.waiting.saturating_sub(1);
        place::<false>(search, self.preference, prices, job);
        Flow::Continue
    }

    /// `per_unit` gets, per resource, the share of all capacity that a unit is.
    fn rank(&mut self, search: &mut Search, keys: &mut [u64], per_unit: &mut [f32]) {
        let Search { model, state, .. } = &*search;
        for (row, per_unit) in per_unit.iter_mut().enumerate().filter(|_| self.seen == 0) {
            let all: f32 = (0..model.agents()).map(|agent| model.capacity(row, agent) as f32).sum();
            *per_unit = 1.0 / all.max(1.0);
        }
        let end = model.jobs().min(self.seen + RANKED_PER_PIECE);
        for job in (self.seen..end).filter(|&job| !state.is_placed(job)) {
            keys[self.waiting] = self.key(model, per_unit, job);
            self.waiting += 1;
        }
        if end == model.jobs() {
            heap::build(&mut keys[..self.waiting]);
        }
        search.charge_pairs(2 * (end - self.seen));
        self.seen = end;
    }

    /// The least key goes first. A job's size is that on its first allowed place.
    fn key(&self, model: &Model, per_unit: &[f32], job: usize) -> u64 {
        let pair = model.candidates(job, 0).next().unwrap_or_default();
        if model.is_peak_load() {
            return heap::integer_key(-pair.cost, job);
        }
        let share = |(row, per_unit)| model.demand_of(row, &pair) as f32 * per_unit;
        let size: f32 = per_unit.iter().enumerate().map(share).sum();
        // Until prices tell which jobs are worth their room, the profit per size has to.
        if self.preference == Preference::Cheapest && model.objective() == Objective::MaxProfit {
            return heap::key(pair.cost as f32 / size.max(1e-20), job);
        }
        heap::key(-size, job)
    }
}
