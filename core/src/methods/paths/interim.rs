//! An answer and a bound from a plan that is not finished, in case a deadline comes first.

use super::plan::{Plan, holds_copy};
use crate::memory::layout;
use crate::search::Search;

#[derive(Default)]
pub(super) struct Interim<'a> {
    /// Per job, its place in the plan, to go back to.
    saved: &'a mut [u16],
}

impl<'a> Interim<'a> {
    layout!(|size| { saved: [u16; size.jobs] });

    /// Records the bound that the prices give, and remembers the plan.
    pub fn begin(&mut self, search: &mut Search, plan: &mut Plan) {
        for (job, saved) in self.saved.iter_mut().enumerate() {
            *saved = search.state.place_of(job) as u16;
        }
        // While floors are unmet, their first prices make the other bound useless.
        let has_prices = !search.model.is_peak_load();
        if search.record.bound().is_none()
            && (!has_prices || plan.price.iter().any(|&price| price < 0))
        {
            let bound = plain_bound(search, plan);
            search.record.raise_bound(bound);
        } else if let Some(bound) = has_prices.then(|| price_bound(search, plan)).flatten() {
            search.record.raise_bound(bound);
        }
        search.charge(2 * self.saved.len());
    }

    /// Records the completed plan, and takes back what completed it.
    pub fn end(&self, search: &mut Search, plan: &mut Plan) {
        if search.state.is_feasible() {
            search.keep_if_best();
        }
        for (job, place) in self.saved.iter().map(|&place| usize::from(place)).enumerate() {
            if place >= search.model.places() {
                plan.remove(search, job);
            } else if place != search.state.place_of(job) {
                plan.put(search, job, place);
            }
        }
    }
}

/// Every job on its best place, less what the quotas are worth; `None` if that overflows.
fn price_bound(search: &mut Search, plan: &mut Plan) -> Option<i64> {
    let mut bound = search.state.cost();
    for job in 0..search.model.jobs() {
        if !search.state.is_placed(job) {
            bound = bound.checked_add(plan.best_other_place(search, job)?.1)?;
        }
    }
    for (place, &price) in plan.price.iter().enumerate() {
        let excess = i64::from(plan.held[place]) - i64::from(plan.quota(place));
        bound = bound.checked_add(price.checked_mul(excess)?)?;
    }
    Some(bound)
}

/// Every job on its cheapest place.
fn plain_bound(search: &mut Search, plan: &Plan) -> i64 {
    let mut bound = 0;
    for job in 0..search.model.jobs() {
        let mut least = i32::MAX;
        search.work +=
            plan.columns.visit(&search.model, job, |_, cost| least = least.min(cost)) as u64;
        bound = if search.model.is_peak_load() {
            bound.max(least.into())
        } else {
            bound + i64::from(least)
        };
    }
    bound
}

/// The cheapest place with room for a job, where those below their floors come first.
pub(super) fn cheapest_with_room(search: &mut Search, plan: &Plan, job: usize) -> Option<usize> {
    let mut best = (i64::MAX, None);
    let work = plan.columns.visit(
        &search.model,
        job,
        #[cfg_attr(not(target_os = "none"), inline(always))]
        |place, cost| {
            let held = plan.held[place];
            let key = i64::from(cost) + (i64::from(held >= plan.quotas.floor[place]) << 32);
            if (held < plan.quotas.ceiling[place]) & (key < best.0)
                && !holds_copy(search, job, place)
            {
                best = (key, Some(place));
            }
        },
    );
    search.charge(work);
    best.1
}
