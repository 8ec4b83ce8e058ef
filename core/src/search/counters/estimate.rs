//! A quick look at what a shift would do to the counters, which changes nothing. Most moves fail it,
//! and so are never counted.

use super::{Counter, Counters, Kind, Membership, Per, Tallies};
use crate::numeric::excess::overload_growth;
use crate::search::{Model, Pair, State};

/// A job's pair before and after a move.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub from: Pair,
    pub to: Pair,
}

/// What a step would add to the charges and the weighted excesses.
#[derive(Clone, Copy, Default)]
pub(crate) struct Estimate {
    /// It leaves out what a switch adds to other counters. So it is [`Estimate::UNKNOWN`] if that could be a gain.
    pub change: f32,
    /// A counter on some jobs that has no room for the step.
    pub full: Option<u32>,
    /// The counters that it has looked at.
    pub reads: usize,
}

impl Estimate {
    const UNKNOWN: f32 = -1e30;
}

/// A step's scopes and amounts in one counter: where it leaves, and where it enters.
type Ends = [(Option<usize>, i64); 2];

impl Counters<'_> {
    /// Whether an [`Estimate`] is all that there is to a step.
    pub fn are_easily_estimated(&self, model: &Model) -> bool {
        !(self.has_switches && self.switches_have_effects)
            && self.goals.len() == 1
            && !model.bundles().merges_jobs()
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn ends(&self, model: &Model, counter: &Counter, own: Option<Membership>, step: &Step) -> Ends {
        [
            (
                self.scope(model, counter, step.from.place),
                -self.amount(model, counter, own, &step.from),
            ),
            (self.scope(model, counter, step.to.place), self.amount(model, counter, own, &step.to)),
        ]
    }
}

impl State<'_> {
    /// Looks at a step that follows `earlier`, which is not counted either.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn estimate(
        &self,
        model: &Model,
        step: &Step,
        earlier: Option<&Step>,
        weights: &[f32],
    ) -> Estimate {
        let (Some(counters), Some(tallies)) = (model.counters(), &self.tallies) else {
            return Estimate::default();
        };
        let (shared, memberships) = (counters.on_all_jobs.len(), counters.memberships(step.to.job));
        let mut others = earlier.map_or(&[][..], |earlier| counters.memberships(earlier.to.job));
        let mut estimate = Estimate { reads: shared + memberships.len(), ..Estimate::default() };
        let weigh = |estimate: &mut Estimate,
                     index: usize,
                     own: Option<Membership>,
                     other: Option<Membership>| {
            let before = earlier
                .filter(|_| own.is_none() || other.is_some())
                .map(|earlier| (earlier, other));
            tallies.estimate_one(model, counters, (index, own, step), before, weights, estimate);
        };
        counters.on_all_jobs.clone().for_each(|index| weigh(&mut estimate, index, None, None));

        let zones = [&step.from, &step.to]
            .map(|pair| counters.zone.get(pair.place).map_or(0, |&zone| usize::from(zone)));
        let is_among_agents = step.from.place.max(step.to.place) < model.agents();
        for &own in memberships {
            while let [other, rest @ ..] = others
                && other.counter < own.counter
            {
                others = rest;
            }
            let other = others.first().copied().filter(|other| other.counter == own.counter);
            let counter = &counters.all[own.counter as usize];
            if !(counter.is_simple && is_among_agents && other.is_none()) {
                weigh(&mut estimate, own.counter as usize, Some(own), other);
                continue;
            }
            let [left, entered] =
                if counter.per == Per::Zone { zones } else { [step.from.place, step.to.place] };
            if left == entered {
                continue;
            }
            let (left, entered, sign) = (
                tallies.slack(counter, left),
                tallies.slack(counter, entered),
                i64::from(counter.sign),
            );
            if counter.kind == Kind::Switch {
                let is_unknown = left == -1 && counters.switches_have_effects;
                estimate.change += if is_unknown {
                    Estimate::UNKNOWN
                } else {
                    counter.price * (i32::from(entered == 0) - i32::from(left == -1)) as f32
                };
                continue;
            }
            let growth = overload_growth(left, -sign) + overload_growth(entered, sign);
            if growth != 0 {
                let price = if counter.kind == Kind::Soft {
                    counter.price
                } else {
                    weights[counter.weight_at(0)]
                };
                estimate.change += price * growth as f32;
                estimate.full = estimate.full.or((growth > 0).then_some(own.counter));
            }
        }
        estimate
    }
}

impl Tallies<'_> {
    /// Adds the part of any one counter: its number, the job's membership and the step; then an earlier
    /// step that bears on it, with its membership.
    #[inline(never)]
    fn estimate_one(
        &self,
        model: &Model,
        counters: &Counters,
        (index, own, step): (usize, Option<Membership>, &Step),
        earlier: Option<(&Step, Option<Membership>)>,
        weights: &[f32],
        estimate: &mut Estimate,
    ) {
        let counter = &counters.all[index];
        let [mut left, mut entered] = counters.ends(model, counter, own, step);
        if left.0 == entered.0 {
            (left, entered.1) = ((None, 0), left.1 + entered.1);
        }
        let before = match earlier {
            _ if left.1 == 0 && entered.1 == 0 => return,
            Some((earlier, other)) => counters.ends(model, counter, other, earlier),
            None => [(None, 0); 2],
        };
        estimate.reads += 4;
        for (scope, amount) in [left, entered] {
            let Some(scope) = scope.filter(|_| amount != 0) else { continue };
            let added =
                |(at, added): (Option<usize>, i64)| if at == Some(scope) { added } else { 0 };
            let slack = self.slack(counter, scope) - added(before[0]) - added(before[1]);
            estimate.change += match counter.kind {
                Kind::Hard if slack >= amount.max(0) && counter.per != Per::Plan => continue,
                Kind::Hard => {
                    estimate.full =
                        estimate.full.or(own.filter(|_| amount > 0).map(|own| own.counter));
                    counter.strain(model, scope, (slack, amount), weights)
                }
                Kind::Soft => counter.price * overload_growth(slack, amount) as f32,
                Kind::Switch if slack != 0 && slack != amount => continue,
                Kind::Switch if amount < 0 && counters.switches_have_effects => Estimate::UNKNOWN,
                Kind::Switch if own.is_some() => counter.price * amount.signum() as f32,
                Kind::Switch => (model.opening_charge(scope) * amount.signum()) as f32,
            };
        }
    }
}
