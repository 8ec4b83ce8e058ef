//! Puts one job on the place that looks best for it now.

use core::f32::consts::LN_2;

use crate::numeric::fast_math::{log2, within};
use crate::numeric::heap;
use crate::search::{Model, Pair, Search, State};

/// Where pairs are too many to visit, this many windows of agents are searched for one with room.
const MOST_WINDOWS: usize = 16;
/// Under prices, load beyond the bound on the peak counts this many times, and the room below it
/// only breaks ties.
const EXCESS_LOAD: f32 = 4.0;
const SPARE_LOAD: f32 = 0.001;
/// Noise has no chance to lift a place that is this many temperatures behind.
const NOISE_REACH: f32 = 8.0;
/// A sparing choice counts a job's own load this many times, as it also burdens the later jobs.
const OWN_LOAD: i64 = 4;
/// It pays this many spreads of cost for taking its full share of the room that is left.
const ROOM_WORTH: f32 = 2.0;

/// What makes one place with room better than another.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Preference {
    /// The least cost, or the least load with the job on it.
    #[default]
    Cheapest,
    /// A low cost and a small share of the room that is left. It rarely runs out of room.
    Sparing,
    /// The least cost with the demands at their prices, and noise of this temperature. Prices often
    /// tie places, and balance the agents only if jobs spread over those as the smoothing had them.
    Priced(f32),
}

/// Places `job` sparingly, unless it has a place.
#[cfg_attr(target_os = "none", inline(never))]
pub(crate) fn place_greedily(search: &mut Search, job: usize) {
    place::<true>(search, Preference::Sparing, &[], job);
}

/// Puts `job`, unless it has a place, on the one that it prefers among those with room or, if there
/// is none, among those that it overloads least.
// Firmware that only places sparingly holds no other preference.
#[cfg_attr(target_os = "none", inline(always))]
pub(super) fn place<const ONLY_SPARES: bool>(
    search: &mut Search,
    preference: Preference,
    prices: &[f32],
    job: usize,
) {
    let Search { model, state, random, .. } = search;
    if state.is_placed(job) {
        return;
    }
    // Without the barrier the compiler multiplies the other variants' unset bits before the loop,
    // which can raise a floating-point exception.
    let temperature = core::hint::black_box(match preference {
        Preference::Priced(temperature) => temperature,
        _ => 0.0,
    });
    let (mut least_overload, mut best, mut place, mut visits) = (f32::MAX, u64::MAX, None, 4);
    for _ in 0..if model.is_vast() { MOST_WINDOWS } else { 1 } {
        model.for_each_candidate(
            job,
            model.window_start(random),
            #[inline(always)]
            |pair| {
                let rank = match if ONLY_SPARES { Preference::Sparing } else { preference } {
                    Preference::Cheapest => {
                        let load = if model.is_peak_load() { state.load_of(pair.place) } else { 0 };
                        (load + i64::from(pair.cost)).abs_diff(i64::MIN)
                    }
                    Preference::Sparing => heap::key(sparing(model, state, &pair), 0),
                    Preference::Priced(_) => {
                        let priced =
                            model.priced(prices, &pair) + load_penalty(model, state, &pair);
                        let has_chance = heap::key(priced - NOISE_REACH * temperature, 0) < best;
                        let noise =
                            if has_chance { LN_2 * log2(random.unit() + 1e-6) } else { 0.0 };
                        heap::key(priced + temperature * noise, 0)
                    }
                };
                visits += 1;
                if rank < best || least_overload > 0.0 {
                    let overload = overload(model, state, &pair);
                    if (overload, rank) < (least_overload, best) {
                        (least_overload, best, place) = (overload, rank, Some(pair.place));
                    }
                }
            },
        );
        if least_overload == 0.0 && place < Some(model.agents()) {
            break;
        }
    }
    if let Some(place) = place {
        state.put(model, job, place);
    }
    search.charge_pairs(visits);
}

/// Zero if the pair has room. Otherwise, per resource that lacks it, 1 and the lack in typical jobs.
#[inline]
pub(super) fn overload(model: &Model, state: &State, pair: &Pair) -> f32 {
    let mut overload = 0.0;
    for (row, &slack) in state.slack(pair.place)[..model.resources()].iter().enumerate() {
        let demand = i64::from(model.demand_of(row, pair));
        if demand > slack.max(0) {
            overload += 1.0 + (demand - slack) as f32 / model.typical_demand(row);
        }
    }
    overload
}

#[inline]
fn load_penalty(model: &Model, state: &State, pair: &Pair) -> f32 {
    let Some(&slack) = state.slack(pair.place).get(model.resources()) else { return 0.0 };
    let slack = slack as f32;
    EXCESS_LOAD * within(pair.cost as f32 - slack, 0.0, f32::MAX) - SPARE_LOAD * slack
}

#[inline]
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
