//! The cycles of the search. Each cools down, and presses ever harder on broken limits, so that it
//! ends on a feasible answer. Each is longer than the last, so that some suit every deadline.
//!
//! No one temperature suits all costs, so the search steers it by the *uphill rate*: the share of
//! trials that make a move for the worse.

use super::walk::Walk;
use crate::numeric::fast_math::{exp2, log2, within};
use crate::search::{Flow, Search};

/// The sweeps of the first cycle and of the longest, and the doublings from one to the next.
const FIRST_LENGTH: f32 = 30.0;
const LONGEST: f32 = 30_000.0;
const LENGTH_GROWTH: f32 = 0.6;
/// A cycle starts at this uphill rate, halved at random up to so many times, as problems differ.
const FIRST_RATE: f32 = 0.02;
const RATE_HALVINGS: f32 = 1.5;
/// Below this rate the assignment is frozen.
const LAST_RATE: f32 = 0.001;
/// The most that one sweep changes the temperature by, and the moves that count as mere noise.
const TEMPERATURE_STEP: f32 = 0.3;
const RATE_NOISE: f32 = 4.0;
/// What each repeat of the last sweep multiplies the temperature by.
const LAST_COOLING: f32 = 0.95;
/// The share of cycles that start from the best answer or the nearest miss, and not from the last.
const FROM_BEST: f32 = 0.5;
/// At first, a troubled place gets this share of a place's usual trials on top of them.
const FIRST_FOCUS: f32 = 0.5;
/// The focus grows with this power of the cycle's progress, so mostly near the end.
const FOCUS_POWER: f32 = 3.0;
/// Weights that change fast are noise to a slow search. So in a sweep they fade by the first number
/// over the sweeps so far, and by no more than the second.
const FADE_SCALE: f32 = 2.0;
const FASTEST_FADE: f32 = 0.01;
/// In a place's usual trials, a weight grows this many times faster than it fades. This sets how
/// many limits are broken at a time. Problems differ in what they like, so each cycle draws a
/// factor from the first number up to so many doublings of it.
const RAISE_PER_FADE: f32 = 1.5;
const RAISE_DOUBLINGS: f32 = 3.3;
/// A counter's weight grows once a sweep, this many times as fast as a row's, and by at most so much.
const COUNTER_RAISE: f32 = 6.0;
const MOST_COUNTER_RAISE: f32 = 0.3;
/// At the end of a cycle, only getting within the limits counts, and weights grow this fast.
const LAST_RAISE: f32 = 0.05;
/// While there is no answer, or only a poor one, the lightest weights then grow by this factor.
const LEAST_RAISE: f32 = 1.4;
/// A cycle's last sweep is repeated until so many, and this share of its length, bring no news.
const PATIENCE: f32 = 10.0;
const PATIENCE_PER_SWEEP: f32 = 0.125;
/// The first grows this many times for a lead of a typical spread of costs a job, up to a limit.
const PATIENCE_PER_LEAD: f32 = 100.0;
const MOST_PATIENCE: f32 = 6.0;
/// Once so many cycles have found no answer, the next ones start with the weights of rows and of
/// counters this many times the usual, so that costs hardly count.
const HOPEFUL_CYCLES: u32 = 2;
const DESPERATION: [f32; 2] = [200.0, 800.0];
/// In typical spreads of costs.
const USUAL_TEMPERATURE: f32 = 0.005;

#[derive(Default)]
pub(super) struct Cycles {
    count: u32,
    /// The sweeps of this cycle, and how many are done. A sweep is a trial for each job.
    length: u32,
    sweeps: u32,
    trials: u32,
    first_rate: f32,
    raise_per_fade: f32,
    /// The lowest wanted value, and the fewest broken limits under it.
    standing: (i64, usize),
    sweeps_since_news: u32,
}

impl Cycles {
    pub fn is_between_cycles(&self) -> bool {
        self.sweeps >= self.length
    }

    pub fn begin_cycle(&mut self, search: &mut Search, walk: &mut Walk) {
        let growth = exp2(LENGTH_GROWTH * self.count as f32);
        self.length = (FIRST_LENGTH * growth).min(LONGEST) as u32;
        self.first_rate = FIRST_RATE * exp2(search.random.between(-RATE_HALVINGS, 0.0));
        self.raise_per_fade = RAISE_PER_FADE * exp2(search.random.between(0.0, RAISE_DOUBLINGS));
        (self.sweeps, self.sweeps_since_news, self.standing) = (0, 0, (i64::MAX, 0));
        // Another method may have beaten the start by far before the first cycle.
        let held_cost = || (0..search.model.jobs()).map(|job| i64::from(walk.held(job).cost)).sum();
        let is_desperate = search.record.value().is_none() && self.count >= HOPEFUL_CYCLES;
        let is_from_best = match search.record.value() {
            Some(best) if self.count == 0 => best <= held_cost(),
            None if !is_desperate => false,
            _ => search.random.unit() < FROM_BEST,
        };
        if is_from_best {
            search.restore_best();
            walk.adopt(search);
        }
        walk.penalties.begin_cycle();
        if core::mem::replace(&mut walk.is_desperate, is_desperate) || is_desperate {
            let [rows, counters] = if is_desperate { DESPERATION } else { [1.0; 2] };
            walk.penalties.start_anew(rows, counters);
            walk.temperature = rows * USUAL_TEMPERATURE * walk.penalties.unit;
        }
        if self.count == 0 {
            // The first cycle is only an end: a descent to a feasible answer.
            (self.sweeps, walk.temperature) = (self.length - 1, 1e-3 * walk.penalties.unit);
        } else {
            vary_open_agents(search, walk);
        }
        self.count = self.count.saturating_add(1);
        self.steer(search, walk, 0);
    }

    /// Counts trials. It is `Done` at the end of the cycle.
    pub fn advance(&mut self, search: &mut Search, walk: &mut Walk, trials: u32) -> Flow {
        self.trials += trials;
        if (self.trials as usize) < search.model.jobs().max(search.model.places()) {
            return Flow::Continue;
        }
        let trials = core::mem::take(&mut self.trials);
        self.steer(search, walk, trials);
        walk.penalties.raise_counters(search, walk.counter_raise);
        search.charge(walk.penalties.fade(1.0 - self.fade()));
        if !search.model.objective().is_sum() && search.state.keeps_all_limits() {
            // An answer that misses the aim may still be news.
            walk.record(search);
        }
        if walk.is_desperate && search.record.value().is_some() {
            self.sweeps = self.length;
            return Flow::Done;
        }
        if self.sweeps + 1 < self.length {
            self.sweeps += 1;
            return Flow::Continue;
        }
        let promise = promise(search, walk);
        let is_urgent = promise == MOST_PATIENCE || search.record.value().is_none();
        if is_urgent && !search.state.broken().is_empty() && !walk.troubled.members().is_empty() {
            walk.penalties.raise_least(LEAST_RAISE);
        }
        let broken = walk.troubled.members().len() + search.state.broken().len();
        let standing = (search.wanted_value(), broken);
        self.sweeps_since_news =
            if standing < self.standing { 0 } else { self.sweeps_since_news + 1 };
        self.standing = self.standing.min(standing);
        let patience = PATIENCE * (1.0 + promise) + PATIENCE_PER_SWEEP * self.length as f32;
        if (self.sweeps_since_news as f32) < patience {
            return Flow::Continue;
        }
        if broken > 0 {
            walk.ambition *= 0.5;
        }
        self.sweeps = self.length;
        Flow::Done
    }

    /// Sets the temperature and the pressure for the next sweep, after so many `trials`.
    fn steer(&self, search: &Search, walk: &mut Walk, trials: u32) {
        let progress = (self.sweeps + 1) as f32 / self.length as f32;
        let between = |first: f32, last: f32, share: f32| first * exp2(share * log2(last / first));
        let wanted = between(self.first_rate, LAST_RATE, progress) * trials as f32;
        let made = core::mem::take(&mut walk.uphill_moves) as f32;
        let step = TEMPERATURE_STEP * (wanted - made) / (wanted + made + RATE_NOISE);
        let factor = if self.sweeps + 1 == self.length { LAST_COOLING } else { 1.0 + step };
        let unit = walk.penalties.unit;
        walk.temperature = (walk.temperature * factor).clamp(1e-7 * unit, 1e7 * unit);
        let (jobs, places) = (search.model.jobs() as f32, search.model.places() as f32);
        walk.focus = between(FIRST_FOCUS / places, 0.5, exp2(FOCUS_POWER * log2(progress)));
        let raise = if self.sweeps + 1 == self.length {
            LAST_RAISE
        } else {
            self.raise_per_fade * self.fade()
        };
        walk.raise = 1.0 + (raise * places / jobs).min(0.1);
        walk.counter_raise =
            1.0 + (COUNTER_RAISE * raise * walk.focus * places).min(MOST_COUNTER_RAISE);
    }

    fn fade(&self) -> f32 {
        (FADE_SCALE / (self.sweeps + 1) as f32).min(FASTEST_FADE)
    }
}

/// How much longer it is worth pressing on broken limits, by how far the walk is ahead of the record.
fn promise(search: &Search, walk: &Walk) -> f32 {
    let model = &search.model;
    let Some(best) = search.record.value().filter(|_| model.objective().is_sum()) else {
        return 0.0;
    };
    let lead =
        (best - search.state.value(model)) as f32 / (model.jobs() as f32 * walk.penalties.unit);
    within(PATIENCE_PER_LEAD * lead, 0.0, MOST_PATIENCE)
}

/// No single move pays for opening or closing an agent, so a cycle may try one of each.
fn vary_open_agents(search: &mut Search, walk: &mut Walk) {
    /// In typical spreads of costs: enough to drive any job away.
    const CLOSING_TOLL: f32 = 4.0;
    let Search { model, random, .. } = search;
    if model.counters().is_none_or(|counters| counters.opening().is_none()) {
        return;
    }
    let closing = walk.held(random.below(model.jobs())).place;
    let charge = model.opening_charge(closing);
    if (charge > 0 || model.most_open() < model.agents()) && random.below(3) > 0 {
        walk.penalties.tolls[closing] = CLOSING_TOLL * walk.penalties.unit + charge as f32;
    }
    walk.invited = (random.below(2) == 0).then(|| random.below(model.agents()));
}
