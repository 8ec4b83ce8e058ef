//! One trial: draw a move, work out its change, and make it if the temperature allows.

use super::walk::Walk;
use crate::numeric::fast_math::log2;
use crate::problem::Objective;
use crate::search::counters::{Estimate, Mend, Step};
use crate::search::{Pair, Search};

/// At most this share of the trials start from a broken limit.
const MOST_FOCUS: f32 = 0.6;
/// One draw in this many is from all of a job's pairs, however unpromising.
const EXPLORATION: usize = 10;
/// Under a peak objective a move costs this many typical spreads, so that jobs stay unless they help.
const MOVE_PRICE: f32 = 0.002;
/// This share of the trials goes to jobs that have moved already.
const MOVED_SHARE: f32 = 0.2;
/// A shift that fails is tried with so many jobs ejected, one by one: it has been paid for.
const EJECTIONS: usize = 2;
/// The share of ejected jobs that take the first one's place.
const SWAP_SHARE: f32 = 0.5;

/// The jobs of a place that are searched for a rival. A longer list is not worth the time.
const RIVAL_SEARCH: usize = 32;
const CLOSING_DRAWS: usize = 4;

impl Walk<'_> {
    /// Tries a shift, and failing that, the same shift with a job ejected from its target.
    #[inline]
    pub fn try_move<const HAS_SETUPS: bool>(&mut self, search: &mut Search) {
        search.charge_pairs(4);
        let Some(first) = self.draw_first(search) else { return };
        let threshold = self.draw_threshold(search);
        let (from, to) = (first.from.place, first.to.place);
        let departure = self.penalties.change(search, from, None, Some(&first.from));
        let first_cost = self.cost_change(search, &first);
        let arrival = self.penalties.change(search, to, Some(&first.to), None);
        let own = self.estimate(search, &first, None);
        if self.settle::<HAS_SETUPS>(
            search,
            &[first],
            first_cost + departure + arrival,
            own.change,
            threshold,
        ) {
            return;
        }
        let rival = own.full.and_then(|full| rival(search, full, to));
        for _ in 0..EJECTIONS {
            search.charge_pairs(4);
            let Some(other) = rival.or_else(|| self.job_on(search, to)) else { return };
            let is_swap = search.random.unit() < SWAP_SHARE;
            let target = if is_swap {
                search.model.pair(from, other)
            } else {
                self.draw_pair(search, other)
            };
            let Some(target) = target.filter(|target| target.place != to) else { continue };
            let second = Step { from: self.held(other), to: target };
            let change = first_cost
                + self.cost_change(search, &second)
                + self.penalties.change(search, to, Some(&first.to), Some(&second.from))
                + if target.place == from {
                    self.penalties.change(search, from, Some(&target), Some(&first.from))
                } else {
                    departure + self.penalties.change(search, target.place, Some(&target), None)
                };
            // The second job can lower the counters' part only where it meets the first, or something is amiss.
            let is_hopeful =
                change + own.change.min(0.0) <= threshold || search.state.may_gain(&search.model);
            let counted = if is_hopeful {
                own.change + self.estimate(search, &second, Some(&first)).change
            } else {
                continue;
            };
            if self.settle::<HAS_SETUPS>(search, &[first, second], change, counted, threshold) {
                return;
            }
        }
    }

    #[inline]
    pub(super) fn draw_threshold(&self, search: &mut Search) -> f32 {
        self.temperature * -log2(search.random.unit() + 1e-9)
    }

    #[inline(always)]
    fn estimate(&self, search: &mut Search, step: &Step, earlier: Option<&Step>) -> Estimate {
        let Some(counters) = search.model.counters().filter(|it| it.terms_of(step.to.job) > 0)
        else {
            return Estimate::default();
        };
        let estimate = search.state.estimate(&search.model, step, earlier, self.penalties.weights);
        search.charge(10 + 3 * estimate.reads * counters.remoteness());
        estimate
    }

    #[inline(always)]
    fn draw_first(&mut self, search: &mut Search) -> Option<Step> {
        let troubled = self.troubled.members().len();
        let broken = troubled + search.state.broken().len();
        let chance = search.random.unit();
        let job = if chance < (self.focus * broken as f32).min(MOST_FOCUS) {
            let index = search.random.below(broken);
            let mend = match self.troubled.members().get(index) {
                Some(&place) => self.mend_place(search, place as usize)?,
                None => search.suggest_mend(index - troubled)?,
            };
            match mend {
                Mend::Evict(job) => job,
                Mend::Unload(place) => self.job_on(search, place)?,
                Mend::Take(to) => return self.step_to(to),
                Mend::Close => self.job_to_close(search)?,
            }
        } else if chance > 1.0 - MOVED_SHARE && !self.moved.members().is_empty() {
            self.moved.members()[search.random.below(self.moved.members().len())] as usize
        } else {
            search.random.below(search.model.jobs())
        };
        self.step_to(self.draw_pair(search, job)?)
    }

    #[inline(always)]
    pub(super) fn step_to(&self, to: Pair) -> Option<Step> {
        let from = self.held(to.job);
        (from.place != to.place).then_some(Step { from, to })
    }

    /// Takes a job off a troubled place or, as a least load may be too low, perhaps onto it.
    #[inline(always)]
    fn mend_place(&mut self, search: &mut Search, place: usize) -> Option<Mend> {
        self.penalties.raise(search, place, self.raise);
        if search.model.objective() == Objective::MaxMinLoad && search.random.below(2) == 0 {
            search.model.pair(place, search.random.below(search.model.jobs())).map(Mend::Take)
        } else {
            Some(Mend::Unload(place))
        }
    }

    /// Of a few open agents, the one with the fewest jobs is the easiest to close.
    fn job_to_close(&mut self, search: &mut Search) -> Option<usize> {
        let (opening, tallies) =
            (search.model.counters()?.opening()?, search.state.tallies.as_ref()?);
        let mut easiest = None;
        for _ in 0..CLOSING_DRAWS {
            let place = self.held(search.random.below(search.model.jobs())).place;
            if place < search.model.agents() {
                // One that has a toll is being closed already, and comes first.
                let is_new = self.penalties.tolls[place] <= 0.0;
                let rank = u32::from(is_new) << 31 | -tallies.slack(opening, place) as u32;
                easiest = easiest.filter(|&(least, _)| least <= rank).or(Some((rank, place)));
            }
        }
        let (_, place) = easiest?;
        self.penalties.raise_toll(place, self.raise);
        self.job_on(search, place)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn draw_pair(&self, search: &mut Search, job: usize) -> Option<Pair> {
        let Search { model, random, .. } = search;
        let draw = random.below(EXPLORATION);
        if draw > 0
            && !self.is_desperate
            && let Some(pair) = self.candidates.draw(job, random)
        {
            return Some(pair);
        }
        if draw % 3 == 1 && model.problem().has_current_plan() {
            let home = model.home(job);
            if let Some(home) = home.filter(|&home| home != self.held(job).place) {
                return model.pair(home, job);
            }
        }
        model.nth_pair(job, random.below(model.pair_count(job)))
    }

    #[inline(always)]
    pub(super) fn cost_change(&self, search: &Search, Step { from, to }: &Step) -> f32 {
        let model = &search.model;
        let tolls = self.penalties.tolls[to.place] - self.penalties.tolls[from.place];
        if model.objective().is_sum() {
            tolls + (i64::from(to.cost) - i64::from(from.cost)) as f32
        } else if model.problem().has_current_plan() {
            let moves = model.moves(to.place, to.job) - model.moves(from.place, from.job);
            tolls + MOVE_PRICE * self.penalties.unit * moves as f32
        } else {
            tolls
        }
    }

    /// Makes a move if it is within `threshold`. `change` is its costs and rows, and `counted` an
    /// estimate of its counters.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn settle<const HAS_SETUPS: bool>(
        &mut self,
        search: &mut Search,
        steps: &[Step],
        mut change: f32,
        counted: f32,
        threshold: f32,
    ) -> bool {
        // An agent that is invited opens free of charge.
        let entered = steps[steps.len() - 1].to.place;
        if self.invited == Some(entered) && search.state.jobs_on(entered).next().is_none() {
            change -= search.model.opening_charge(entered) as f32;
        }
        if change + counted > threshold {
            return false;
        }
        change = self.with_counters::<HAS_SETUPS>(search, steps, change, counted);
        if change > threshold {
            return false;
        }
        self.uphill_moves += u32::from(change > 0.25 * self.temperature);
        steps.iter().for_each(|step| self.shift(search, step.to));
        self.review(search);
        true
    }

    /// Counts a move, and takes it back, wherever the estimate may have missed something.
    fn with_counters<const HAS_SETUPS: bool>(
        &mut self,
        search: &mut Search,
        steps: &[Step],
        mut change: f32,
        counted: f32,
    ) -> f32 {
        match search.model.counters() {
            Some(counters) if HAS_SETUPS && counters.switches_add_to_rows => {
                return self.weigh_in_full(search, steps.len(), &|_, _, index| Some(steps[index]));
            }
            Some(counters) if !counters.are_easily_estimated(&search.model) => {}
            _ => return change + counted,
        }
        let Search { model, state, .. } = search;
        for Step { from, to } in steps {
            change += state.count(model, from, -1, self.penalties.weights);
            change += state.count(model, to, 1, self.penalties.weights);
        }
        for Step { from, to } in steps {
            state.count(model, to, -1, &[]);
            state.count(model, from, 1, &[]);
        }
        change
    }
}

/// A job that would have to leave a place to make room in a counter.
fn rival(search: &mut Search, full: u32, place: usize) -> Option<usize> {
    let counters = search.model.counters()?;
    let mut jobs = search.state.jobs_on(place).take(RIVAL_SEARCH).inspect(|_| search.work += 4);
    jobs.find(|&job| counters.memberships(job).iter().any(|membership| membership.counter == full))
}
