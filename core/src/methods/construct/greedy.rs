//! Puts one job on the place that looks best for it now.

use crate::methods::prices::Prices;
use crate::numeric::heap;
use crate::search::{Model, Pair, Search, State};

/// Where pairs are too many to visit, this many windows of agents are searched for one with room.
const MOST_WINDOWS: usize = 16;
/// Under prices, load beyond the bound on the peak counts this many times, and the room below it
/// only breaks ties.
const EXCESS_LOAD: f32 = 4.0;
const SPARE_LOAD: f32 = 0.001;
/// A sparing choice counts a job's own load this many times, as it also burdens the later jobs.
const OWN_LOAD: i64 = 4;
/// It pays this many spreads of cost for taking its full share of the room that is left.
const ROOM_WORTH: f32 = 2.0;

/// What makes one place with room better than another.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Preference {
    /// The least cost, or the least load with the job on it.
    #[default]
    Cheapest,
    /// A low cost and a small share of the room that is left. It rarely runs out of room.
    Sparing,
    /// The least cost with the demands at their prices.
    Priced,
}

/// Places `job` sparingly, unless it has a place.
pub(crate) fn place_greedily(search: &mut Search, job: usize) {
    place(search, job, &|model, state, pair| heap::key(sparing(model, state, pair), 0));
}

/// Places `job`, unless it has a place.
pub(super) fn place_by_preference(
    search: &mut Search,
    preference: Preference,
    prices: &Prices,
    job: usize,
) {
    match preference {
        Preference::Cheapest => place(search, job, &|model, state, pair| {
            let load = if model.is_peak_load() { state.load_of(pair.place) } else { 0 };
            (load + i64::from(pair.cost)).abs_diff(i64::MIN)
        }),
        Preference::Sparing => place_greedily(search, job),
        Preference::Priced => place(search, job, &|model, state, pair| {
            let mut priced = prices.priced(model, pair);
            if model.is_peak_load() {
                let slack = state.slack(pair.place)[model.resources()];
                priced += EXCESS_LOAD * (i64::from(pair.cost) - slack).max(0) as f32
                    - SPARE_LOAD * slack as f32;
            }
            heap::key(priced, 0)
        }),
    }
}

/// Takes the place with the least `rank` among those with room or, if there is none, among those
/// that it overloads least.
fn place(search: &mut Search, job: usize, rank: &dyn Fn(&Model, &State, &Pair) -> u64) {
    let Search { model, state, random, .. } = search;
    if state.is_placed(job) {
        return;
    }
    let (mut best, mut place, mut visits) = ((f32::MAX, 0), None, 4);
    for _ in 0..if model.is_vast() { MOST_WINDOWS } else { 1 } {
        for pair in model.candidates(job, model.window_start(random)) {
            let mut overload = 0.0;
            for (row, &slack) in state.slack(pair.place)[..model.resources()].iter().enumerate() {
                let excess = i64::from(model.demand_of(row, &pair)) - slack.max(0);
                if excess > 0 {
                    overload += 1.0 + (excess - slack.min(0)) as f32 / model.typical_demand(row);
                }
            }
            if overload <= best.0 {
                let score = (overload, rank(model, state, &pair));
                (best, place) =
                    if score < best { (score, Some(pair.place)) } else { (best, place) };
            }
            visits += 1;
        }
        if best.0 == 0.0 && place < Some(model.agents()) {
            break;
        }
    }
    if let Some(place) = place {
        state.put(model, job, place);
    }
    search.charge_pairs(visits);
}

fn sparing(model: &Model, state: &State, pair: &Pair) -> f32 {
    let mut score = if model.is_peak_load() {
        (state.load_of(pair.place) + OWN_LOAD * i64::from(pair.cost)) as f32
    } else {
        pair.cost as f32
    } / model.typical_cost_spread();
    let jobs_to_come = state.unplaced() as f32 / model.agents().max(1) as f32;
    for (row, &slack) in state.slack(pair.place)[..model.resources()].iter().enumerate() {
        score +=
            ROOM_WORTH * model.demand_of(row, pair) as f32 * jobs_to_come / slack.max(1) as f32;
    }
    score
}
