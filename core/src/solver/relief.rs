//! Once a problem is proved infeasible, looks briefly for the least overloaded assignment.

use crate::moves::{Chain, Move, Shift};
use crate::search::Search;

/// Moves tried per job and place.
const TRIALS_PER_PAIR: usize = 60;
const MOST_TRIALS: usize = 2_000_000;

/// Random shifts and swaps, accepted under a threshold that falls to zero.
#[derive(Default)]
pub(super) struct Relief {
    placed: usize,
    trials: usize,
}

impl Relief {
    /// Places one job or tries one move. Returns false when done.
    pub fn advance(&mut self, search: &mut Search) -> bool {
        let (jobs, places) = (search.model.jobs(), search.model.places());
        if self.placed < jobs {
            self.place_next(search);
            return true;
        }
        let all_trials = (jobs * places).min(MOST_TRIALS / TRIALS_PER_PAIR) * TRIALS_PER_PAIR;
        if self.trials == 0 {
            search.penalty.update(|_, row, _| {
                if row < search.model.resources() {
                    1.0 / search.model.typical_demand(row)
                } else {
                    0.0
                }
            });
            search.keep_if_best();
        }
        self.trials += 1;
        let threshold = 0.2 * (0.8 - self.trials as f32 / all_trials.max(1) as f32).max(0.0);
        try_move(search, threshold);
        self.trials < all_trials && search.state.overload() > 0
    }

    /// Any allowed place will do, as the moves that follow spread the jobs.
    fn place_next(&mut self, search: &mut Search) {
        let Search { model, state, .. } = search;
        let job = self.placed;
        self.placed += 1;
        if !state.is_placed(job) {
            let fitting = model.choices(job).find(|&(place, _)| state.has_room(model, place, job));
            if let Some((place, _)) = fitting.or_else(|| model.choices(job).next()) {
                state.put(model, job, place);
            }
        }
        search.charge_pairs(search.model.places());
    }
}

fn try_move(search: &mut Search, threshold: f32) {
    search.charge_pairs(12);
    let jobs = search.model.jobs();
    let (job, other) = (search.random.below(jobs), search.random.below(2 * jobs));
    if !search.state.is_placed(job) {
        return;
    }
    let chain = if other < jobs && search.state.is_placed(other) {
        let (from, to) = (search.state.place_of(job), search.state.place_of(other));
        Chain::of(&[Shift { job, to }, Shift { job: other, to: from }])
    } else {
        Chain::of(&[Shift { job, to: search.random.below(search.model.places()) }])
    };
    if let Some(change) = chain.evaluate(search).filter(|change| change.penalty <= threshold) {
        chain.apply(search);
        if change.penalty < 0.0 {
            search.keep_if_best();
        }
    }
}
