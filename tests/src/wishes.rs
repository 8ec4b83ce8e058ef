//! Limits, set-ups and goals that own their tables, and how they are stated to the solver.

use gapfit_core::{Amount, Goal, Limit, Limits, Objective, Rules, Scope, Setups};

use crate::{FlatSets, OwnedRules};

/// A floor or a ceiling.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Bounds {
    /// One for every scope, or none.
    Same(Option<i64>),
    /// By scope.
    Each(Vec<Option<i64>>),
}

impl Bounds {
    pub(crate) fn at(&self, scope: usize) -> Option<i64> {
        match self {
            Self::Same(bound) => *bound,
            Self::Each(bounds) => bounds[scope],
        }
    }
}

/// What a [`Limit`] states.
#[allow(missing_docs)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OwnedLimit {
    pub of: Amount,
    pub per: Scope,
    pub jobs: Option<Vec<u32>>,
    pub moved: bool,
    pub min: Bounds,
    pub max: Bounds,
    pub price: Option<i64>,
}

impl OwnedLimit {
    /// A hard ceiling on all jobs.
    pub fn at_most(of: Amount, per: Scope, ceiling: i64) -> Self {
        let (min, max) = (Bounds::Same(None), Bounds::Same(Some(ceiling)));
        Self { of, per, jobs: None, moved: false, min, max, price: None }
    }
}

/// One family of [`Setups`].
#[allow(missing_docs)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OwnedSetup {
    pub jobs: Vec<u32>,
    pub cost: i32,
    /// Per resource.
    pub demand: Vec<i32>,
}

/// What a [`Goal`] states.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct OwnedGoal {
    pub objective: Objective,
    pub enough: Option<i64>,
    pub within_ppm: u32,
    pub resource: Option<usize>,
}

impl OwnedGoal {
    /// A goal that allows nothing.
    pub fn of(objective: Objective) -> Self {
        Self { objective, ..Self::default() }
    }

    /// The factor that makes lower values better.
    pub fn sign(&self) -> i64 {
        if matches!(self.objective, Objective::MaxProfit | Objective::MaxMinLoad) { -1 } else { 1 }
    }

    /// The worst value that later goals may leave it with. Both are signed so that lower is better.
    pub fn allowance(&self, best: i64) -> i64 {
        let slack = i128::from(best).abs() * i128::from(self.within_ppm) / 1_000_000;
        let within = i64::try_from(i128::from(best) + slack).unwrap_or(i64::MAX);
        self.enough.map_or(within, |enough| within.max(self.sign() * enough))
    }

    /// Whether it is a sum of costs or profits.
    pub fn is_sum(&self) -> bool {
        matches!(self.objective, Objective::MinCost | Objective::MaxProfit)
    }

    /// Whether it is the largest or the smallest load.
    pub fn is_load(&self) -> bool {
        matches!(self.objective, Objective::MinMaxLoad | Objective::MaxMinLoad)
    }

    /// Whether one agent decides it.
    pub fn is_peak(&self) -> bool {
        self.is_load() || self.objective == Objective::MinMaxUtilisation
    }
}

/// The tables behind [`Rules::limits`], [`Rules::setups`] and [`Rules::goals`].
#[allow(missing_docs)]
#[derive(Default)]
pub struct FlatWishes {
    pub limits: Vec<Limit>,
    pub limit_sets: FlatSets,
    pub lists: Vec<i64>,
    pub families: FlatSets,
    pub setup_cost: Vec<i32>,
    pub setup_demand: Vec<i32>,
    pub goals: Vec<Goal>,
}

impl OwnedRules {
    /// The limits, set-ups and goals as the solver takes them. A table of zeros is left out.
    pub fn flat_wishes(&self) -> FlatWishes {
        let sets = self.limits.iter().filter_map(|limit| Some((limit.jobs.as_ref()?, 0)));
        let resources = self.setups.first().map_or(0, |setup| setup.demand.len());
        let demands = |resource| self.setups.iter().map(move |setup| setup.demand[resource]);
        let unless_zeros =
            |table: Vec<i32>| if table.iter().all(|&it| it == 0) { vec![] } else { table };
        let (mut lists, mut next_set) = (Vec::new(), 0..);
        FlatWishes {
            limits: self
                .limits
                .iter()
                .map(|it| state_limit(it, &mut lists, &mut next_set))
                .collect(),
            limit_sets: FlatSets::of(sets),
            lists,
            families: FlatSets::of(self.setups.iter().map(|setup| (&setup.jobs, 0))),
            setup_cost: unless_zeros(self.setups.iter().map(|setup| setup.cost).collect()),
            setup_demand: unless_zeros((0..resources).flat_map(demands).collect()),
            goals: self.goals.iter().map(state_goal).collect(),
        }
    }
}

fn state_limit(
    owned: &OwnedLimit,
    lists: &mut Vec<i64>,
    sets: &mut impl Iterator<Item = usize>,
) -> Limit {
    let mut start_of = |bounds: &[Option<i64>], none| {
        lists.extend(bounds.iter().map(|bound| bound.unwrap_or(none)));
        lists.len() - bounds.len()
    };
    let mut limit = Limit::new(owned.of, owned.per);
    limit = match &owned.min {
        Bounds::Same(floor) => floor.map_or(limit, |floor| limit.at_least(floor)),
        Bounds::Each(floors) => limit.at_least_each(start_of(floors, i64::MIN)),
    };
    limit = match &owned.max {
        Bounds::Same(ceiling) => ceiling.map_or(limit, |ceiling| limit.at_most(ceiling)),
        Bounds::Each(ceilings) => limit.at_most_each(start_of(ceilings, i64::MAX)),
    };
    limit = owned.price.map_or(limit, |price| limit.priced(price));
    limit = owned.jobs.as_ref().and_then(|_| sets.next()).map_or(limit, |set| limit.on_set(set));
    if owned.moved { limit.moved_only() } else { limit }
}

fn state_goal(owned: &OwnedGoal) -> Goal {
    let goal = Goal::new(owned.objective).within(owned.within_ppm);
    let goal = owned.enough.map_or(goal, |enough| goal.enough(enough));
    owned.resource.map_or(goal, |resource| goal.of_resource(resource))
}

impl FlatWishes {
    pub(crate) fn state<'a>(&'a self, rules: &mut Rules<'a>) {
        let (sets, families) = (self.limit_sets.view().sets, self.families.view().sets);
        rules.limits = Limits { each: &self.limits, sets, lists: &self.lists };
        rules.setups =
            Setups { sets: families, cost: &self.setup_cost, demand: &self.setup_demand };
        rules.goals = &self.goals;
    }
}
