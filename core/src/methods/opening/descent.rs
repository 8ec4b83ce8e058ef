//! Finds a good assignment for a fixed set of open places.
//!
//! Jobs shift, or eject one another, among their few cheapest open places while that lowers the
//! cost plus a weighted violation. At each local optimum the weights of the violated places grow,
//! and once none is violated all weights fall, so the search crosses the limits again and again.

use bytemuck::{Pod, Zeroable};

use super::terms::Terms;
use crate::memory::layout;
use crate::search::{Flow, Search};

/// The open places that a job may take. Good answers seldom use a dearer one.
const CHOICES: usize = 6;
/// The first weight, as a share of what the jobs' second choices add per unit of demand.
const FIRST_WEIGHT: f32 = 0.5;
/// A violated place's weight grows by up to this share, while the others keep the second share.
const GROWTH: f32 = 1.0;
const DECAY: f32 = 0.99;
/// Once nothing is violated, each weight keeps a share in this range.
const RELEASE: (f32, f32) = (0.4, 0.9);
/// A run ends after so many local optima without a better answer, or so many setbacks in a row.
/// Many short runs on different sets of places find more than a few long ones.
const PATIENCE: u32 = 100;
const MOST_SETBACKS: u32 = 20;
/// A move must gain this share of what the job frees, which is more than rounding errors can.
const LEAST_GAIN: f32 = 1e-4;

/// Weights stay in this range, so that their products with demands stay finite and normal.
const WEIGHTS: (f32, f32) = (1e-12, 1e12);
/// The jobs that are tried in one piece of work.
const JOBS_PER_PIECE: usize = 32;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Choice {
    /// Above that of the job's cheapest open place.
    cost: f32,
    demand: f32,
    place: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Limit {
    slack: f32,
    most_unused: f32,
    weight: f32,
    /// The time of the last change that may give its jobs a move.
    changed: u32,
}

impl Limit {
    /// The weighted violation with this much more demand.
    #[inline]
    fn penalty(&self, added: f32) -> f32 {
        let slack = self.slack - added;
        let violation = if slack < 0.0 { -slack } else { slack - self.most_unused };
        if violation > 0.0 { self.weight * violation } else { 0.0 }
    }
}

#[derive(Default)]
pub(super) struct Descent<'a> {
    /// Per job: its choices by rising cost, how many there are, and the one that it has taken.
    choices: &'a mut [[Choice; CHOICES]],
    count: &'a mut [u8],
    taken: &'a mut [Choice],
    /// Per job, the time when it was last tried. Time counts changes.
    tried: &'a mut [u32],
    now: u32,
    limits: &'a mut [Limit],
    pub is_open: &'a mut [u8],
    has_floors: bool,
    job: usize,
    /// The jobs tried since the last move, the moves since the last local optimum, and the local
    /// optima since the last that was the best.
    idle: usize,
    moves: usize,
    stale: u32,
    /// The local optima in a row whose cost and penalty were not promising.
    setbacks: u32,
    /// The lowest value of a local optimum without violation.
    best: i64,
}

impl<'a> Descent<'a> {
    layout!(|size| {
        choices: [[Choice; CHOICES]; size.jobs],
        count: [u8; size.jobs],
        taken: [Choice; size.jobs],
        tried: [u32; size.jobs],
        limits: [Limit; size.places],
        is_open: [u8; size.places],
    });

    /// Starts on the places in `is_open`, with each job where `wish` says if that is among its choices.
    pub fn begin(&mut self, search: &mut Search, terms: &Terms, wish: &[u16]) {
        let (mut regrets, mut demands) = (1.0, 1.0);
        for (job, &wish) in wish.iter().enumerate() {
            self.list_choices(search, terms, job);
            let choices = &self.choices[job][..self.count[job].into()];
            let wished = choices.iter().find(|choice| choice.place == wish.into());
            self.taken[job] = *wished.unwrap_or(&choices[0]);
            search.state.put(&search.model, job, self.taken[job].place as usize);
            regrets += choices.get(1).map_or(0.0, |second| second.cost);
            demands += choices[0].demand;
        }
        self.has_floors = false;
        for (place, limit) in self.limits.iter_mut().enumerate() {
            let most_unused = if self.is_open[place] == 0 {
                i64::MAX
            } else {
                terms.most_unused(&search.model, place)
            };
            self.has_floors |= most_unused < i64::MAX;
            let (slack, weight) =
                (terms.slack(search, place) as f32, FIRST_WEIGHT * regrets / demands);
            *limit = Limit { slack, most_unused: most_unused as f32, weight, changed: 1 };
        }
        (self.idle, self.moves, self.stale, self.best) = (0, 0, 0, i64::MAX);
        (self.now, self.setbacks) = (1, 0);
        self.tried.fill(0);
    }

    /// A job with no open place opens its cheapest.
    fn list_choices(&mut self, search: &mut Search, terms: &Terms, job: usize) {
        let (model, choices, mut count) = (&search.model, &mut self.choices[job], 0);
        for must_be_open in [true, false] {
            for pair in
                model.pairs_of(job).filter(|pair| !must_be_open || self.is_open[pair.place] != 0)
            {
                let (cost, mut at) = (pair.cost as f32, count);
                if (count == CHOICES && cost >= choices[CHOICES - 1].cost)
                    || !model.fits_alone(pair.place, job)
                {
                    continue;
                }
                count = CHOICES.min(count + 1);
                at = at.min(CHOICES - 1);
                while at > 0 && cost < choices[at - 1].cost {
                    choices[at] = choices[at - 1];
                    at -= 1;
                }
                choices[at] = Choice {
                    cost,
                    demand: terms.demand(model, &pair) as f32,
                    place: pair.place as u32,
                };
            }
            if count > 0 {
                count = if must_be_open { count } else { 1 };
                break;
            }
        }
        let Choice { cost: least, place, .. } = choices[0];
        choices[..count].iter_mut().for_each(|choice| choice.cost -= least);
        (self.count[job], self.is_open[place as usize]) = (count as u8, 1);
        search.charge(150 + 4 * model.pair_count(job));
    }

    /// Goes on for longer while its best is at most `promising`.
    pub fn advance(&mut self, search: &mut Search, terms: &Terms, promising: i64) -> Flow {
        let jobs = self.count.len();
        for _ in 0..JOBS_PER_PIECE {
            self.job = if self.job + 1 < jobs { self.job + 1 } else { 0 };
            self.idle += 1;
            if self.tried[self.job] < self.limits[self.taken[self.job].place as usize].changed {
                self.tried[self.job] = self.now;
                self.improve(search, terms, self.job);
            }
            // Rounding could let moves go round in a circle.
            if self.idle >= jobs || self.moves > 4 * jobs {
                self.reweigh(search, promising);
            }
        }
        search.charge(2 * JOBS_PER_PIECE);
        let is_hopeless = self.best > promising && self.setbacks > MOST_SETBACKS;
        if is_hopeless || self.stale > PATIENCE { Flow::Done } else { Flow::Continue }
    }

    /// Makes the job's best move, if one gains.
    fn improve(&mut self, search: &mut Search, terms: &Terms, job: usize) {
        let held = self.taken[job];
        let from = &self.limits[held.place as usize];
        let left = from.penalty(-held.demand);
        let freed = held.cost + from.penalty(0.0) - left;
        let (mut best, mut work) = ((-LEAST_GAIN * (1.0 + freed.abs()), None), 4);
        for &choice in &self.choices[job][..self.count[job].into()] {
            let to = &self.limits[choice.place as usize];
            if choice.cost >= freed && !self.has_floors {
                break;
            }
            let entered = choice.cost - freed - to.penalty(0.0);
            let shifted = entered + to.penalty(choice.demand);
            work += 4;
            if choice.place == held.place || entered >= 0.0 {
                continue;
            } else if shifted < best.0 {
                best = (shifted, Some((choice, None)));
            }
            for other in search.state.jobs_on(choice.place as usize) {
                let ousted = self.taken[other];
                let ejected = entered + to.penalty(choice.demand - ousted.demand) - ousted.cost;
                work += 6;
                for &next in &self.choices[other][..self.count[other].into()] {
                    if ejected + next.cost >= best.0 && !self.has_floors {
                        break;
                    }
                    let last = &self.limits[next.place as usize];
                    let landing = if next.place == held.place {
                        last.penalty(next.demand - held.demand) - left
                    } else {
                        last.penalty(next.demand) - last.penalty(0.0)
                    };
                    work += 4;
                    if ejected + next.cost + landing < best.0 && next.place != choice.place {
                        best = (ejected + next.cost + landing, Some((choice, Some((other, next)))));
                    }
                }
            }
        }
        search.charge(work);
        let Some((choice, ejection)) = best.1 else { return };
        self.now = self.now.wrapping_add(1);
        for (job, choice) in [(job, choice)].into_iter().chain(ejection) {
            search.state.put(&search.model, job, choice.place as usize);
            for place in [self.taken[job].place as usize, choice.place as usize] {
                self.limits[place].slack = terms.slack(search, place) as f32;
                self.limits[place].changed = self.now;
            }
            self.taken[job] = choice;
            search.charge(50);
        }
        (self.idle, self.moves) = (0, self.moves + 1);
        if search.state.is_feasible() {
            self.note_value(search);
        }
    }

    fn note_value(&mut self, search: &mut Search) {
        let value = search.state.value(&search.model);
        if value < self.best {
            (self.best, self.stale) = (value, 0);
            search.keep_if_best();
        }
    }

    fn reweigh(&mut self, search: &mut Search, promising: i64) {
        self.now = self.now.wrapping_add(1);
        (self.idle, self.moves, self.stale) = (0, 0, self.stale + 1);
        if search.state.is_feasible() {
            self.note_value(search);
        }
        let penalty: f32 = self.limits.iter().map(|limit| limit.penalty(0.0)).sum();
        let is_setback = penalty > (promising - search.state.value(&search.model)) as f32;
        self.setbacks = if is_setback { self.setbacks + 1 } else { 0 };
        let is_violated = penalty > 0.0;
        // Any job may be the one to make up a shortfall.
        let is_short = self.limits.iter().any(|limit| limit.slack > limit.most_unused);
        for limit in self.limits.iter_mut() {
            if !is_violated || is_short || limit.penalty(0.0) > 0.0 {
                limit.changed = self.now;
            }
            let factor = if limit.penalty(0.0) > 0.0 {
                1.0 + GROWTH * search.random.unit()
            } else if is_violated {
                DECAY
            } else {
                search.random.between(RELEASE.0, RELEASE.1)
            };
            limit.weight = (limit.weight * factor).clamp(WEIGHTS.0, WEIGHTS.1);
        }
        search.charge(6 * self.limits.len());
    }
}
