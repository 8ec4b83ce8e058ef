//! Once a problem is proved infeasible, looks briefly for the least overloaded assignment.

use crate::moves::{Ejection, Move};
use crate::search::{Flow, Search};

/// Moves tried per pair, and in all: enough to settle a small problem, and under a second for any.
const TRIALS_PER_PAIR: u64 = 60;
const MOST_TRIALS: u64 = 2_000_000;
/// Under side rules most moves are made and undone, which takes this many times as long.
const COST_UNDER_RULES: u64 = 8;
/// A job first takes one of this many places that has room. The moves that follow do the rest.
const PLACES_TRIED: usize = 64;
/// A move may at first add this much overload, in typical jobs. The threshold reaches zero after the
/// second part of the trials, so that the search ends in a local optimum.
const FIRST_THRESHOLD: f32 = 0.16;
const THRESHOLD_SPAN: f32 = 0.8;
/// Recording reads every job and agent. One trial takes about as long as this many of them.
const READS_PER_TRIAL: usize = 32;

/// Random shifts and swaps, accepted under a threshold that falls to zero.
#[derive(Default)]
pub(super) struct Relief {
    placed: usize,
    /// The rank of the place that took the last job. The next job looks there first.
    rank: usize,
    trials: usize,
    next_record: usize,
}

impl Relief {
    /// Places one job or tries one move.
    pub fn advance(&mut self, search: &mut Search) -> Flow {
        if self.placed < search.model.jobs() {
            self.place_next(search);
            return Flow::Continue;
        }
        if self.trials == 0 {
            let Search { model, penalty, .. } = search;
            penalty.update(|_, row, _| {
                if row < model.resources() { 1.0 / model.typical_demand(row) } else { 0.0 }
            });
            search.keep_if_best();
        }
        let most = if search.model.has_side_rules() {
            MOST_TRIALS / COST_UNDER_RULES
        } else {
            MOST_TRIALS
        };
        let all_trials = (search.model.extent().pairs * TRIALS_PER_PAIR).min(most) as usize;
        if self.trials == all_trials || search.state.overload() + search.state.rule_violation() == 0
        {
            search.keep_if_best();
            return Flow::Done;
        }
        self.trials += 1;
        let left = 1.0 - self.trials as f32 / (THRESHOLD_SPAN * all_trials as f32);
        let growth = try_move(search, FIRST_THRESHOLD * left.max(0.0));
        if growth.is_some_and(|growth| growth < 0.0) && self.trials >= self.next_record {
            search.keep_if_best();
            self.next_record =
                self.trials + (search.model.jobs() + search.model.places()) / READS_PER_TRIAL;
        }
        Flow::Continue
    }

    fn place_next(&mut self, search: &mut Search) {
        let Search { model, state, .. } = search;
        let (job, count) = (self.placed, model.pair_count(self.placed));
        let (mut chosen, mut allowed, mut read) = (None, 0, 0);
        self.placed += 1;
        while !state.is_placed(job) && read < count && allowed < PLACES_TRIED {
            self.rank = if self.rank < count { self.rank } else { 0 };
            read += 1;
            if let Some(pair) = model.nth_pair(job, self.rank) {
                (chosen, allowed) = (Some(pair.place), allowed + 1);
                if state.has_room(model, pair.place, job) {
                    break;
                }
            }
            self.rank += 1;
        }
        if let Some(place) = chosen {
            state.put(model, job, place);
        }
        search.charge_pairs(2 + read);
    }
}

/// Draws a move, and makes it if it adds at most `threshold`. Returns what it added.
fn try_move(search: &mut Search, threshold: f32) -> Option<f32> {
    search.charge_pairs(12);
    let Search { model, state, random, .. } = search;
    let (job, other) = (random.below(model.jobs()), random.below(2 * model.jobs()));
    let from = Some(state.place_of(job)).filter(|_| state.is_placed(job))?;
    let is_swap = other < model.jobs() && state.is_placed(other);
    let to = match is_swap {
        true => state.place_of(other),
        false => model.nth_pair(job, random.below(model.pair_count(job)))?.place,
    };
    if to == from {
        return None;
    }
    let chosen = Ejection { job, to, refill: is_swap.then_some(other) };
    let violation = state.rule_violation();
    let mut growth = chosen.evaluate(search)?.penalty;
    // What a move does to the side rules shows only once it is made.
    if growth > threshold + violation as f32 {
        return None;
    }
    chosen.apply(search);
    search.charge_pairs(if violation > 0 { 48 } else { 0 });
    growth += (search.state.rule_violation() - violation) as f32;
    if growth > threshold {
        Ejection { to: from, ..chosen }.apply(search);
        return None;
    }
    Some(growth)
}
