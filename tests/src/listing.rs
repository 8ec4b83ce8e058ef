//! The best plans under ranked goals and limits that span agents, by listing every plan.

use gapfit_core::{NO_AGENT, Table};

use crate::oracle::{Oracle, subsets};
use crate::shares::{Judge, Share};
use crate::{Instance, OwnedGoal};

/// The most plans that are listed, feasible or not.
const MOST_PLANS: u64 = 100_000;

/// The [ranks](Instance::rank) of the feasible plans that no other matches or beats in every goal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Front(pub Vec<Vec<i64>>);

impl Front {
    /// Lists the plans of an instance that [can be listed](Instance::can_be_listed).
    pub fn of(instance: &Instance) -> Self {
        assert!(instance.can_be_listed());
        let oracle = Oracle::new(instance);
        let sets = 0..1 << oracle.positions.len();
        let shares = |holder| Vec::from_iter(sets.clone().map(|set| oracle.share(holder, set)));
        let crowds = |set| oracle.is_crowded(&oracle.jobs_in(set), &[Table::ZoneSpread]);
        let listing = Listing {
            instance,
            judge: Judge::new(instance),
            shares: instance.holders().map(shares).collect(),
            crowds_a_zone: sets.clone().map(crowds).collect(),
        };
        let mut front = Self::default();
        listing.extend(&mut Vec::new(), &mut Vec::new(), sets.end - 1, &mut front);
        front.0.sort();
        front
    }

    /// Adds a rank, unless one that is there is as good.
    pub fn add(&mut self, new: Vec<i64>) {
        let beats =
            |one: &[i64], other: &[i64]| one.iter().zip(other).all(|(one, other)| one <= other);
        if !self.0.iter().any(|old| beats(old, &new)) {
            self.0.retain(|old| !beats(&new, old));
            self.0.push(new);
        }
    }

    /// The best value of the next goal, among the plans whose earlier ones are at most these.
    pub fn best_within(&self, allowed: &[i64]) -> Option<i64> {
        let is_allowed =
            |rank: &&Vec<i64>| rank.iter().zip(allowed).all(|(value, most)| value <= most);
        self.0.iter().filter(is_allowed).map(|rank| rank[allowed.len()]).min()
    }

    /// Each goal's best value among the plans that the earlier ones allow; `None` without plans.
    pub fn best_values(&self, goals: &[OwnedGoal]) -> Option<Vec<i64>> {
        let (mut values, mut allowed) = (Vec::new(), Vec::new());
        for goal in goals {
            let best = self.best_within(&allowed)?;
            values.push(best);
            allowed.push(goal.allowance(best));
        }
        Some(values)
    }
}

impl Instance {
    /// Whether it has few enough plans for a [`Front`].
    pub fn can_be_listed(&self) -> bool {
        let holders = (self.agents + usize::from(self.has_optional_jobs())).max(2) as u64;
        holders
            .checked_pow(self.positions().count() as u32)
            .is_some_and(|plans| plans <= MOST_PLANS)
    }
}

struct Listing<'a> {
    instance: &'a Instance,
    judge: Judge<'a>,
    /// `[holder][set]`, where the holder may have just that set.
    shares: Vec<Vec<Option<Share>>>,
    /// `[set]`.
    crowds_a_zone: Vec<bool>,
}

impl Listing<'_> {
    /// Shares `rest` out among the holders that have no set yet.
    fn extend<'s>(
        &'s self,
        plan: &mut Vec<&'s Share>,
        sets: &mut Vec<usize>,
        rest: usize,
        front: &mut Front,
    ) {
        let Some(shares) = self.shares.get(plan.len()) else {
            if self.is_feasible(plan, sets) {
                front.add(self.judge.rank(plan).collect());
            }
            return;
        };
        // The last holder takes all that is left, and it comes first among the subsets.
        let is_last = plan.len() + 1 == self.shares.len()
            || (plan.len() + 2 == self.shares.len() && !self.instance.has_optional_jobs());
        for set in subsets(rest).take(if is_last { 1 } else { usize::MAX }) {
            if let Some(share) = &shares[set] {
                plan.push(share);
                sets.push(set);
                self.extend(plan, sets, rest & !set, front);
                plan.pop();
                sets.pop();
            }
        }
    }

    /// Checks what no holder can tell on its own.
    fn is_feasible(&self, plan: &[&Share], sets: &[usize]) -> bool {
        let rules = &self.instance.rules;
        let open = plan.iter().filter(|share| share.holder != NO_AGENT && share.jobs > 0).count();
        let moves: i64 = plan.iter().map(|share| share.moves).sum();
        let set_of = |zone: &u16| -> usize {
            rules.zone.iter().zip(sets).filter(|it| it.0 == zone).map(|it| it.1).sum()
        };
        rules.max_open.is_none_or(|most| open <= most as usize)
            && rules.max_moves.is_none_or(|most| moves <= most.into())
            && rules.zone.iter().all(|zone| !self.crowds_a_zone[set_of(zone)])
            && self.judge.keeps_limits(plan)
    }
}
