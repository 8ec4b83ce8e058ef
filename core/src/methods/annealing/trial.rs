//! One trial: draw a move, work out its change, and make it if the temperature allows.

use super::walk::Walk;
use crate::numeric::fast_math::log2;
use crate::search::{Pair, RuleState, Search};

/// At most this share of the trials start from a broken limit.
const MOST_FOCUS: f32 = 0.6;
/// One draw in this many is from all of a job's pairs, however unpromising.
const EXPLORATION: usize = 10;
/// A move within the budget still costs this share of the budget's weight. Otherwise moves that
/// change nothing would use it all up.
const MOVE_PRICE: f32 = 0.5;
/// Where moves are limited, this share of the trials goes to jobs that have moved already.
const MOVED_SHARE: f32 = 0.2;
/// A shift that fails is tried with so many jobs ejected, one by one: it has been paid for.
const EJECTIONS: usize = 2;
/// The share of ejected jobs that take the first one's place.
const SWAP_SHARE: f32 = 0.5;

/// The jobs of a place that are searched for a rival. A longer list is not worth the time.
const RIVAL_SEARCH: usize = 32;

/// A job's pair before and after a move.
#[derive(Clone, Copy)]
struct Step {
    from: Pair,
    to: Pair,
}

impl Walk<'_> {
    /// Tries a shift, and failing that, the same shift with a job ejected from its target.
    #[inline]
    pub fn try_move(&mut self, search: &mut Search) {
        search.charge_pairs(4);
        let Some(first) = self.draw_first(search) else { return };
        let threshold = self.temperature * -log2(search.random.unit() + 1e-9);
        let (from, to) = (first.from.place, first.to.place);
        let departure = self.penalties.change(search, from, None, Some(&first.from));
        let first_cost = self.cost_change(search, &first);
        let arrival = self.penalties.change(search, to, Some(&first.to), None);
        if self.settle(search, &[first], first_cost + departure + arrival, threshold) {
            return;
        }
        let rival = self.rival(search, &first.to);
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
            if self.settle(search, &[first, second], change, threshold) {
                return;
            }
        }
    }

    /// A job that would have to leave a place to make room in a crowd for this pair.
    #[inline(always)]
    fn rival(&self, search: &mut Search, pair: &Pair) -> Option<usize> {
        let crowds = &search.state.rules.as_ref()?.crowds;
        search.work += 4 * crowds.memberships(pair.job).len() as u64;
        let set = crowds
            .memberships(pair.job)
            .iter()
            .find(|&&member| crowds.growth(member, pair.place, 1) > 0)?
            .set;
        let is_member =
            |&job: &usize| crowds.memberships(job).iter().any(|member| member.set == set);
        search.work += 60;
        search.state.jobs_on(pair.place).take(RIVAL_SEARCH).find(is_member)
    }

    #[inline(always)]
    fn draw_first(&mut self, search: &mut Search) -> Option<Step> {
        let (troubled, crowded) = (self.troubled.members().len(), self.crowded.members().len());
        let budgets = search
            .state
            .rules
            .as_ref()
            .map_or(0, |rules| rules.moves.violation() + rules.open.violation());
        let broken = troubled + crowded + budgets as usize;
        let chance = search.random.unit();
        let job = if chance < (self.focus * broken as f32).min(MOST_FOCUS) {
            let index = search.random.below(broken);
            if let Some(&place) = self.troubled.members().get(index) {
                return self.draw_for_place(search, place as usize);
            }
            self.draw_for_rules(search, index - troubled)?
        } else if chance > 1.0 - MOVED_SHARE && !self.moved.members().is_empty() {
            self.moved.members()[search.random.below(self.moved.members().len())] as usize
        } else {
            search.random.below(search.model.jobs())
        };
        let (from, to) = (self.held(job), self.draw_pair(search, job)?);
        (from.place != to.place).then_some(Step { from, to })
    }

    /// A move of a job off a troubled place or, if that place lacks jobs, perhaps onto it.
    #[inline(always)]
    fn draw_for_place(&mut self, search: &mut Search, place: usize) -> Option<Step> {
        self.penalties.raise(search, place, self.raise);
        let may_lack = search.state.rules.as_ref().is_some_and(|rules| rules.has_floors)
            || search.model.cost_factor() < 0 && search.model.objective().has_loads();
        let to = if may_lack && search.random.below(2) == 0 {
            search.model.pair(place, search.random.below(search.model.jobs()))?
        } else {
            let job = self.job_on(search, place)?;
            self.draw_pair(search, job)?
        };
        let from = self.held(to.job);
        (from.place != to.place).then_some(Step { from, to })
    }

    /// A job to move for the sake of a crowd or, past their number, of a budget.
    fn draw_for_rules(&mut self, search: &mut Search, index: usize) -> Option<usize> {
        let rules = search.state.rules.as_ref()?;
        if let Some(&job) = self.crowded.members().get(index) {
            let (job, place) = (job as usize, self.held(job as usize).place);
            let set = rules.crowds.broken_set(job, place);
            self.crowded.set(job, set.is_some());
            self.penalties.raise_crowd(set?, self.raise * self.raise);
            // The job may as well stay, if the others in the crowd leave.
            return if search.random.below(2) == 0 {
                Some(job)
            } else {
                self.job_on(search, place)
            };
        }
        if ((index - self.crowded.members().len()) as i64) < rules.moves.violation() {
            self.penalties.raise_moves(self.raise);
            let moved = self.moved.members();
            return moved.get(search.random.below(moved.len())).map(|&job| job as usize);
        }
        // Of a few open agents, the one with the fewest jobs is the easiest to close.
        let places = [(); 4].map(|()| self.held(search.random.below(search.model.jobs())).place);
        let rank = |&place: &usize| (self.penalties.tolls[place] <= 0.0, rules.opening.held(place));
        let place =
            places.into_iter().filter(|&place| place < search.model.agents()).min_by_key(rank)?;
        self.penalties.raise_open(place, self.raise);
        self.job_on(search, place)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn draw_pair(&self, search: &mut Search, job: usize) -> Option<Pair> {
        let Search { model, random, .. } = search;
        let draw = random.below(EXPLORATION);
        if draw > 0
            && let Some(pair) = self.candidates.draw(job, random)
        {
            return Some(pair);
        }
        if draw % 3 == 1 && model.problem().has_current_plan() {
            let home = model.problem().current_agent(model.bundles().lead(job)).map(usize::from);
            if let Some(home) = home.filter(|&home| home != self.held(job).place) {
                return model.pair(home, job);
            }
        }
        model.nth_pair(job, random.below(model.pair_count(job)))
    }

    #[inline(always)]
    fn cost_change(&self, search: &Search, Step { from, to }: &Step) -> f32 {
        let tolls = self.penalties.tolls[to.place] - self.penalties.tolls[from.place];
        let cost = i64::from(to.cost) - i64::from(from.cost);
        if search.model.objective().is_sum() { cost as f32 + tolls } else { tolls }
    }

    /// Adds the rules' part to a move's `change`, and makes the move if that is within `threshold`.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn settle(
        &mut self,
        search: &mut Search,
        steps: &[Step],
        mut change: f32,
        threshold: f32,
    ) -> bool {
        if let Some(rules) = &search.state.rules {
            change += self.budget_change(search, rules, steps);
            // Crowds are the dearest to test, and can only mend a move if one is too large.
            let may_mend = rules.crowds.violation() > 0;
            if rules.crowds.set_count() > 0 && (change <= threshold || may_mend) {
                change += self.crowd_change(search, steps);
            }
        }
        if change > threshold {
            return false;
        }
        self.uphill_moves += u32::from(change > 0.25 * self.temperature);
        let pairs = [steps[0].to, steps[steps.len() - 1].to];
        self.make(search, &pairs[..steps.len()]);
        true
    }

    /// The change in opening costs and in the budgets' penalties.
    #[inline(always)]
    fn budget_change(&self, search: &Search, rules: &RuleState, steps: &[Step]) -> f32 {
        let (model, mut change) = (&search.model, 0.0);
        // An ejection keeps the number of jobs on the place in the middle.
        let (left, entered) = (steps[0].from.place, steps[steps.len() - 1].to.place);
        if left != entered && (rules.opening.held(left) == 1 || rules.opening.held(entered) == 0) {
            let mut opened_in_all = 0;
            for (place, added) in [(left, -1), (entered, 1)] {
                let opened =
                    if place < model.agents() { rules.opening.opened_by(place, added) } else { 0 };
                opened_in_all += opened;
                if self.invited != Some(place) {
                    change += (opened * rules.opening.charge(place)) as f32;
                }
            }
            change += self.penalties.open_weight * rules.open.growth(opened_in_all) as f32;
        }
        if rules.moves.is_limited() {
            let moves = |step: &Step| {
                model.moves(step.to.place, step.to.job)
                    - model.moves(step.from.place, step.from.job)
            };
            let added = steps.iter().map(moves).sum();
            change += self.penalties.move_weight
                * (rules.moves.growth(added) as f32 + MOVE_PRICE * added as f32);
        }
        change
    }

    fn crowd_change(&self, search: &mut Search, steps: &[Step]) -> f32 {
        let Some(rules) = &search.state.rules else { return 0.0 };
        let (mut change, mut tests) = (0.0, 0);
        let shift = |step: &Step| (step.from.job, step.from.place, step.to.place);
        for (index, step) in steps.iter().enumerate() {
            let earlier = (index > 0).then(|| shift(&steps[0]));
            rules.crowds.visit_growths(shift(step), earlier, |set, growth| {
                change += self.penalties.crowd_weights[set] * growth as f32;
            });
            tests += rules.crowds.memberships(step.from.job).len();
        }
        search.charge(6 * tests);
        change
    }
}
