//! The counters' sums for the working assignment. This is the one place that works out what a move
//! does to them.

use super::{Amount, Counter, CounterSize, Counters, Kind, Per, Term};
use crate::memory::{Resident, layout};
use crate::numeric::excess::{overload, overload_growth};
use crate::search::{IndexSet, Model, Pair, Search, State};

/// A unit within a plan's budget costs this share of one beyond it. Otherwise moves that gain nothing
/// would use it all up.
const BUDGET_PRICE: f32 = 0.5;
const WORK_PER_TERM: u64 = 5;

/// What the prices on counters add to the costs of pairs, for methods that see only the rows.
pub(crate) trait Surcharges: Send + Sync {
    /// A pair's, with `scale` for a unit of cost, rounded down.
    fn of_pair(&self, search: &Search, pair: &Pair, scale: i64) -> i64;

    /// What no plan's surcharges pass its charges by, likewise. It is `None` if some surcharge
    /// would be larger than `ceiling`, or the prices do not hold for answers of up to `aim`.
    fn refund(&self, scale: i64, ceiling: i64, aim: i64) -> Option<i64>;

    /// The counter and the scope of one of the limits whose prices matter.
    fn carrier(&self, model: &Model, rank: usize) -> Option<(usize, usize)>;
}

#[derive(Default)]
pub(crate) struct Tallies<'a> {
    /// Per slot, the limit less the sum.
    slack: &'a mut [i64],
    /// Per slot of a sparse counter, its scope. A slot whose sum is zero may be taken for another.
    scopes: &'a mut [u16],
    /// The slots that are past a hard limit.
    pub broken: IndexSet<'a>,
    /// Per slot, what the tabu search pays for a typical amount beyond the limit.
    pub weights: &'a mut [f32],
    /// Per row, a divisor of all its demands, or 0 while none is known.
    pub divisors: &'a mut [u32],
    /// A number per place, for the counting before the search.
    pub marks: &'a mut [i64],
    /// The jobs or agents beyond the limits on their numbers, and 1 for any other broken limit.
    pub(in crate::search) violation: i64,
    /// The part of that which is jobs or agents.
    pub crowding: i64,
    /// The open agents beyond the most that may be.
    pub(in crate::search) surplus_agents: u16,
    /// What switches and soft limits add to the summed cost.
    pub(in crate::search) charges: i64,
    /// What the soft limits charge at their stated prices.
    penalties: i64,
    /// Work that has not been charged yet.
    pub(in crate::search) work: u64,
    pub surcharges: Option<&'a dyn Surcharges>,
}

impl Resident for Tallies<'_> {
    const BYTES: u64 = 192;
}

impl<'a> Tallies<'a> {
    layout!(|size: CounterSize| {
        slack: [i64; size.slots],
        scopes: [u16; size.slots],
        broken: (IndexSet, size.slots),
        weights: [f32; size.slots],
        divisors: [u32; size.rows],
        marks: [i64; size.places],
    });

    /// Sets the sums of an assignment without jobs.
    pub(in crate::search) fn clear(&mut self, model: &Model, counters: &Counters) {
        (self.violation, self.crowding, self.charges, self.penalties) = (0, 0, 0, 0);
        self.scopes.fill(u16::MAX);
        self.slack.fill(0);
        self.broken.clear();
        for (index, counter) in counters.beyond_rows() {
            for (scope, slot) in counter.slots().enumerate() {
                if counter.is_dense {
                    let amount = -counters.limit(model, counter, scope);
                    self.add(model, counters, Term { counter: index, scope, amount }, &[]);
                } else {
                    self.slack[slot] = counter.limit;
                }
            }
        }
        self.work += self.slack.len() as u64;
    }

    /// The slot that holds a scope's sum, if one does.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn slot(&self, counter: &Counter, scope: usize) -> Option<usize> {
        let first = counter.first_slot as usize;
        if counter.is_dense {
            return Some(first + scope);
        }
        // Most sets are pairs, which need no loop.
        if let [one, other] = self.scopes[counter.slots()]
            && cfg!(not(target_os = "none"))
        {
            let (is_one, is_other) = (usize::from(one) == scope, usize::from(other) == scope);
            return (is_one | is_other).then_some(first + usize::from(!is_one));
        }
        Some(
            first
                + self.scopes[counter.slots()]
                    .iter()
                    .position(|&held| usize::from(held) == scope)?,
        )
    }

    /// A counter's limit less its sum. For a switch that is minus the number of its jobs.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn slack(&self, counter: &Counter, scope: usize) -> i64 {
        self.slot(counter, scope).map_or(counter.limit, |slot| self.slack[slot])
    }

    /// As [`Tallies::slack`], without what soft limits add to an earlier goal, which may yet fall.
    pub fn room(&self, counters: &Counters, counter: &Counter, scope: usize) -> i64 {
        self.slack(counter, scope) + counters.penalty_factor(counter) * self.penalties
    }

    pub(super) fn scope_of(&self, counter: &Counter, slot: usize) -> usize {
        if counter.is_dense { slot - counter.first_slot as usize } else { self.scopes[slot].into() }
    }

    /// Changes one sum. Returns the slack that it had, and what the change costs at these weights.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn change(
        &mut self,
        model: &Model,
        counter: &Counter,
        scope: usize,
        amount: i64,
        weights: &[f32],
    ) -> (i64, f32) {
        let slot = self.slot(counter, scope).unwrap_or_else(|| {
            // It has a slot for each member, so one is free.
            let free = self.slack[counter.slots()].iter().position(|&slack| slack == counter.limit);
            let slot = counter.first_slot as usize + free.unwrap_or(0);
            self.scopes[slot] = scope as u16;
            self.work += u64::from(counter.slots);
            slot
        });
        let before = self.slack[slot];
        let after = before - amount;
        self.slack[slot] = after;
        self.work += WORK_PER_TERM;
        let is_budget = counter.per == Per::Plan;
        if counter.kind != Kind::Hard || (before | after >= 0 && !is_budget) {
            return (before, 0.0);
        }
        let growth = overload_growth(before, amount);
        self.violation += match counter.counts_too_many() {
            true => growth,
            false => i64::from(after < 0) - i64::from(before < 0),
        };
        self.crowding += if counter.counts_too_many() { growth } else { 0 };
        self.broken.set(slot, after < 0);
        if counter.amount == Amount::Nothing {
            self.surplus_agents = overload(after) as u16;
        }
        (
            before,
            if weights.is_empty() {
                0.0
            } else {
                counter.strain(model, scope, (before, amount), weights)
            },
        )
    }

    /// Adds to a counter that is no switch.
    fn add(&mut self, model: &Model, counters: &Counters, term: Term, weights: &[f32]) -> f32 {
        let counter = &counters.all[term.counter];
        let (before, strain) = self.change(model, counter, term.scope, term.amount, weights);
        strain
            + self.charge_excess(
                model,
                counters,
                counter,
                overload_growth(before, term.amount),
                weights,
            )
    }

    fn charge_excess(
        &mut self,
        model: &Model,
        counters: &Counters,
        counter: &Counter,
        growth: i64,
        weights: &[f32],
    ) -> f32 {
        let code = model.rule_code.filter(|_| counter.is_soft() && growth != 0);
        code.map_or(0.0, |code| (code.charge)(self, model, (counters, counter), growth, weights))
    }

    /// What [`Tallies::charge_excess`] does for a soft limit.
    pub(in crate::search) fn charge(
        &mut self,
        model: &Model,
        (counters, soft): (&Counters, &Counter),
        growth: i64,
        weights: &[f32],
    ) -> f32 {
        let mut strain = 0.0;
        self.charges += growth * counters.price(model, soft, 0);
        self.penalties += growth * soft.stated_price(model);
        counters.for_each_penalty(model, soft, &mut |term| {
            let goal = &counters.all[term.counter];
            strain += self.change(model, goal, 0, growth * term.amount, weights).1;
        });
        strain
    }
}

impl Counter {
    /// What adding an amount to a hard counter with some slack costs at these weights.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(super) fn strain(
        &self,
        model: &Model,
        scope: usize,
        (slack, amount): (i64, i64),
        weights: &[f32],
    ) -> f32 {
        // An agent that may close is no further from its floor than from being empty.
        let floor = self.waived_floor(model, scope).unwrap_or(super::UNLIMITED);
        let way = |slack: i64| overload(slack).min((floor + slack).max(1));
        let within = if self.per == Per::Plan { BUDGET_PRICE * amount as f32 } else { 0.0 };
        weights[self.weight_at(scope)]
            * self.per_unit
            * ((way(slack - amount) - way(slack)) as f32 + within)
    }

    /// The scopes of a counter on some jobs share one weight. Its excess would only wander among them.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn weight_at(&self, scope: usize) -> usize {
        self.first_slot as usize + if self.is_on_all_jobs { scope } else { 0 }
    }
}

impl State<'_> {
    /// Counts a pair that is taken (`sign` is 1) or given up (-1), in all but its own demands on the
    /// rows. Returns the change in the charges, plus that in the hard limits' excess at `weights`.
    /// The opposite sign undoes it.
    pub fn count(&mut self, model: &Model, pair: &Pair, sign: i64, weights: &[f32]) -> f32 {
        let (Some(counters), Some(tallies)) = (model.counters(), self.tallies.take()) else {
            return 0.0;
        };
        let (charges, mut strain) = (tallies.charges, 0.0);
        counters.for_each_term(
            model,
            pair,
            #[cfg_attr(not(target_os = "none"), inline(always))]
            |counter, Term { scope, amount, .. }| {
                let (before, added) = tallies.change(model, counter, scope, sign * amount, weights);
                let after = before - sign * amount;
                strain += added;
                if counter.is_soft() {
                    let growth = overload(after) - overload(before);
                    strain += tallies.charge_excess(model, counters, counter, growth, weights);
                } else if counter.kind == Kind::Switch && (before == 0 || after == 0) {
                    strain += self.flip(model, tallies, (counter, scope), sign, weights);
                }
            },
        );
        let charged = tallies.charges - charges;
        self.tallies = Some(tallies);
        strain + charged as f32
    }

    fn flip(
        &mut self,
        model: &Model,
        tallies: &mut Tallies,
        (switch, agent): (&Counter, usize),
        sign: i64,
        weights: &[f32],
    ) -> f32 {
        let (Some(counters), mut strain) = (model.counters(), 0.0) else { return 0.0 };
        tallies.charges += sign * counters.price(model, switch, agent);
        tallies.work += WORK_PER_TERM * (2 + counters.on_all_jobs.end as u64);
        counters.for_each_effect(model, switch, agent, &mut |term| {
            let amount = sign * term.amount;
            if term.counter < model.rows() {
                self.use_row(model, term.counter, agent, amount);
            } else {
                strain += tallies.add(model, counters, Term { amount, ..term }, weights);
            }
        });
        strain
    }

    /// Whether taking a job off its place could lower what [`State::count`] adds up.
    #[inline]
    pub fn may_gain(&self, model: &Model) -> bool {
        let is_strained = |tallies: &&mut Tallies| tallies.violation > 0 || tallies.charges > 0;
        self.tallies.as_ref().is_some_and(is_strained)
            || model.counters().is_some_and(|it| it.rewards_leaving)
    }

    /// The first crowd, of those that `applies` accepts, which has no room for the job on a place.
    #[inline]
    pub fn barrier(
        &self,
        model: &Model,
        job: usize,
        place: usize,
        applies: impl Fn(&Counter) -> bool,
    ) -> Option<usize> {
        let (counters, tallies) = (model.counters()?, self.tallies.as_ref()?);
        // A bundle's members in one counter follow each other.
        let mut runs =
            counters.memberships(job).chunk_by(|one, other| one.counter == other.counter);
        let breaks = |run: &&[super::Membership]| {
            let counter = &counters.all[run[0].counter as usize];
            let scope = counters.scope(model, counter, place).filter(|_| counter.is_crowd());
            scope.is_some_and(|scope| {
                applies(counter) && tallies.slack(counter, scope) < run.len() as i64
            })
        };
        runs.find(breaks).map(|run| run[0].counter as usize)
    }

    /// What a pair's arrival (`sign` is 1) or departure (-1) would add to the number of broken limits on its agent, each
    /// taken alone, and switches aside.
    pub fn violation_by(&self, model: &Model, pair: &Pair, sign: i64) -> i64 {
        let (Some(counters), Some(tallies), mut growth) = (model.counters(), &self.tallies, 0)
        else {
            return 0;
        };
        counters.for_each_term(model, pair, |counter, term| {
            if counter.kind == Kind::Hard && counter.per == Per::Agent {
                growth += overload_growth(tallies.slack(counter, term.scope), sign * term.amount)
                    .signum();
            }
        });
        growth
    }

    /// The value of an earlier goal that has a counter.
    pub fn value_of_goal(&self, model: &Model, goal: usize) -> Option<i64> {
        let (counter, tallies) = (model.counters()?.of_goal(goal)?, self.tallies.as_ref()?);
        Some(counter.limit - tallies.slack[counter.slots()].iter().min().unwrap_or(&counter.limit))
    }
}
