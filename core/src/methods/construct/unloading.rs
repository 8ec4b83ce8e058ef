//! Mends the overloads of a new assignment by shifts to places that have room.

use super::greedy::overload;
use crate::search::{Flow, Search};

/// The jobs of an overloaded place that are looked at for one shift.
const MOST_TRIED: usize = 32;

#[derive(Default)]
pub(super) struct Unloading {
    /// The places before this one are within their capacities.
    place: usize,
}

impl Unloading {
    /// Makes the shift that costs least at `prices` for the overload that it removes. It is `Done`
    /// once no overload is left, or one is left that no shift can lessen.
    pub fn advance(&mut self, search: &mut Search, prices: &[f32]) -> Flow {
        let Search { model, state, random, .. } = search;
        // A shift may overload an earlier place by a set-up, which it does not see.
        if state.overload() == 0 || self.place == model.places() {
            return Flow::Done;
        }
        let slacks = &state.slack(self.place)[..model.resources()];
        if slacks.iter().all(|&slack| slack >= 0) {
            self.place += 1;
            return Flow::Continue;
        }
        let (mut best, mut visits) = ((f32::MAX, None), 0);
        let jobs = state.jobs_on(self.place).take(MOST_TRIED);
        for held in jobs.filter_map(|job| model.pair(self.place, job)) {
            let mut relief = 0.0;
            for (row, &slack) in slacks.iter().enumerate() {
                let removed = (-slack).clamp(0, model.demand_of(row, &held).into()) as i32;
                relief += removed as f32 / model.typical_demand(row);
            }
            let before = model.priced(prices, &held);
            model.for_each_candidate(
                held.job,
                model.window_start(random),
                #[inline(always)]
                |pair| {
                    visits += 1;
                    if relief > 0.0 && overload(model, state, &pair) == 0.0 {
                        let rate = (model.priced(prices, &pair) - before) / relief;
                        best = if rate < best.0 { (rate, Some(pair)) } else { best };
                    }
                },
            );
        }
        search.charge_pairs(visits);
        let Some(pair) = best.1 else { return Flow::Done };
        search.state.put(&search.model, pair.job, pair.place);
        Flow::Continue
    }
}
