//! A problem's rules in plain decimal arithmetic, without the command's own check.

use std::collections::BTreeMap;

use bigdecimal::{BigDecimal, RoundingMode, Signed, Zero};
use gapfit::model::{
    Assignment, Goal, Instance, Limit, Measure, Number, Objective, Per, Place, Scope, Setup,
};

/// The most plans that [`all_values`] tries.
const MOST_PLANS: usize = 256;

struct Plan<'a> {
    instance: &'a Instance,
    assignment: &'a Assignment,
}

impl Plan<'_> {
    fn jobs_of(&self, agent: usize) -> impl Iterator<Item = usize> {
        self.assignment.rows().filter(move |&(_, at)| at == Some(agent)).map(|(job, _)| job)
    }

    fn is_open(&self, agent: usize) -> bool {
        self.jobs_of(agent).next().is_some()
    }

    fn setups_of(&self, agent: usize) -> impl Iterator<Item = &Setup> {
        let is_held =
            move |setup: &&Setup| self.jobs_of(agent).any(|job| setup.jobs.contains(&job));
        self.instance.setups.iter().filter(is_held)
    }

    fn used(&self, resource: usize, agent: usize) -> BigDecimal {
        let jobs = self.jobs_of(agent).map(|job| self.instance.demand(resource, agent, job));
        jobs.chain(self.setups_of(agent).map(|it| it.demand(resource))).map(|it| it.to_big()).sum()
    }

    fn is_move(&self, job: usize, place: Place) -> bool {
        let before = Vec::from_iter(self.instance.current_plan.of(job).map(Some));
        !before.is_empty() && !before.contains(&place)
    }

    fn moves(&self) -> usize {
        self.assignment.rows().filter(|&(job, place)| self.is_move(job, place)).count()
    }

    /// What an agent adds to a limit.
    fn share(&self, limit: &Limit, agent: usize) -> BigDecimal {
        let counts = |job: &usize| {
            limit.jobs.as_ref().is_none_or(|jobs| jobs.contains(job))
                && (!limit.moved || self.is_move(*job, Some(agent)))
        };
        let jobs = self.jobs_of(agent).filter(counts).map(|job| match limit.of {
            Measure::Jobs => 1.into(),
            Measure::Cost => self.instance.cost(Some(agent), job).unwrap_or_default(),
            Measure::Resource(resource) => self.instance.demand(resource, agent, job),
        });
        let setups = self.setups_of(agent).filter(|_| limit.jobs.is_none() && !limit.moved);
        let setups = setups.map(|setup| match limit.of {
            Measure::Jobs => Number::ZERO,
            Measure::Cost => setup.cost.clone(),
            Measure::Resource(resource) => setup.demand(resource),
        });
        jobs.chain(setups).map(|amount| amount.to_big()).sum()
    }

    /// By how much a limit is broken, in all of its sums.
    fn beyond(&self, limit: &Limit) -> BigDecimal {
        let instance = self.instance;
        let mut sums = BTreeMap::<usize, BigDecimal>::new();
        for agent in 0..instance.agents.len() {
            let scope = match limit.per {
                Per::Agent => agent,
                Per::Zone => instance.zone[agent].unwrap(),
                Per::Plan => 0,
            };
            *sums.entry(scope).or_default() += self.share(limit, agent);
        }
        let misses = sums.iter().flat_map(|(&at, sum)| {
            let is_closed =
                limit.per == Per::Agent && instance.opening_cost.has(at) && !self.is_open(at);
            let floor = limit.min.get(at).filter(|_| !is_closed);
            [floor.map(|it| it.to_big() - sum), limit.max.get(at).map(|it| sum - it.to_big())]
        });
        misses.flatten().filter(Signed::is_positive).sum()
    }

    fn penalty(&self) -> BigDecimal {
        let charge = |limit: &Limit| Some(limit.price.as_ref()?.to_big() * self.beyond(limit));
        self.instance.limits.iter().filter_map(charge).sum()
    }

    fn job_obeys(&self, job: usize) -> bool {
        let Self { instance, assignment } = self;
        let agents = Vec::from_iter(assignment.agents_of(job));
        assignment.places_of(job).all(|place| instance.cost(place, job).is_some())
            && instance.pinned.of(job).all(|pin| agents.contains(&pin))
            && (agents.is_empty() || agents.len() == instance.copies_of(job))
            && agents.windows(2).all(|two| two[0] != two[1])
    }

    fn agent_obeys(&self, agent: usize) -> bool {
        let (instance, jobs) = (self.instance, self.jobs_of(agent).count());
        let is_within = |(resource, limits): (usize, &gapfit::model::Resource)| {
            let used = self.used(resource, agent);
            limits.capacity[agent].as_ref().is_none_or(|most| used <= most.to_big())
                && limits.min_use.get(agent).is_none_or(|least| used >= least.to_big())
        };
        (jobs == 0 && instance.opening_cost.has(agent))
            || ((instance.min_jobs[agent]..=instance.max_jobs[agent].unwrap_or(jobs))
                .contains(&jobs)
                && instance.resources.iter().enumerate().all(is_within))
    }

    fn is_spread(&self, jobs: &[usize], per: Scope, most: usize) -> bool {
        let scope = |at: usize| if per == Scope::Zone { self.instance.zone[at] } else { Some(at) };
        let taken = || jobs.iter().flat_map(|&job| self.assignment.agents_of(job)).map(scope);
        taken().all(|one| taken().filter(|&other| other == one).count() <= most)
    }

    fn obeys(&self) -> bool {
        let Self { instance, assignment } = self;
        let (agents, mut jobs) = (0..instance.agents.len(), 0..instance.jobs.len());
        let is_together = |set: &Vec<usize>| {
            set.iter().all(|&job| assignment.place(job) == assignment.place(set[0]))
        };
        jobs.all(|job| self.job_obeys(job))
            && agents.clone().all(|agent| self.agent_obeys(agent))
            && instance.together.iter().all(is_together)
            && instance.apart.iter().all(|set| self.is_spread(set, Scope::Agent, 1))
            && instance.spread.iter().all(|rule| self.is_spread(&rule.jobs, rule.per, rule.max))
            && instance
                .max_open
                .is_none_or(|most| agents.filter(|&at| self.is_open(at)).count() <= most)
            && instance.max_moves.is_none_or(|most| self.moves() <= most)
            && instance.limits.iter().all(|it| it.price.is_some() || self.beyond(it).is_zero())
    }

    /// Negated if the goal is maximised.
    fn value(&self, goal: &Goal) -> BigDecimal {
        let (instance, agents) = (self.instance, 0..self.instance.agents.len());
        let charge = |job, place| {
            let listed = minimised(goal, &instance.cost(place, job).unwrap());
            if self.is_move(job, place) {
                listed + instance.move_cost_of(job).to_big()
            } else {
                listed
            }
        };
        let load = |agent| -> BigDecimal {
            let setups = self.setups_of(agent).map(|setup| setup.cost.to_big());
            self.jobs_of(agent).map(|job| charge(job, Some(agent))).chain(setups).sum()
        };
        match goal.objective {
            Objective::MinCost | Objective::MaxProfit => {
                let open = agents.clone().filter(|&agent| self.is_open(agent));
                let opening: Number = open.filter_map(|at| instance.opening_cost.get(at)).sum();
                let left_out = self.assignment.rows().filter(|(_, place)| place.is_none());
                let parts = agents.map(load).chain(left_out.map(|(job, _)| charge(job, None)));
                parts.sum::<BigDecimal>() + opening.to_big() + self.penalty()
            }
            Objective::MinMaxLoad | Objective::MaxMinLoad => {
                agents.map(load).max().unwrap_or_default()
            }
            Objective::MinMoves => (self.moves() as u64).into(),
            Objective::MinPenalty => self.penalty(),
            Objective::MinMaxUtilisation => {
                let rows = (0..instance.resources.len())
                    .filter(|&row| goal.resource.is_none_or(|it| it == row));
                let cells = rows.flat_map(|resource| agents.clone().map(move |at| (resource, at)));
                cells.filter_map(|(it, at)| self.utilisation(it, at)).max().unwrap_or_default()
            }
        }
    }

    /// The least multiple of a millionth of the capacity that covers the use.
    fn utilisation(&self, resource: usize, agent: usize) -> Option<BigDecimal> {
        let capacity = self.instance.resources[resource].capacity[agent].as_ref()?.to_big();
        let (used, step) = (self.used(resource, agent), BigDecimal::new(1.into(), 6));
        let quotient = (!capacity.is_zero()).then(|| &used / &capacity)?;
        let below = quotient.with_scale_round(6, RoundingMode::Floor) - &step;
        (0..4)
            .map(|steps| &below + &step * BigDecimal::from(steps))
            .find(|it| it * &capacity >= used)
    }
}

/// Each stated goal's value, negated if it is maximised; `None` if the plan breaks a rule.
pub fn values(instance: &Instance, assignment: &Assignment) -> Option<Vec<BigDecimal>> {
    let plan = Plan { instance, assignment };
    plan.obeys().then(|| instance.stated_goals().iter().map(|goal| plan.value(goal)).collect())
}

pub fn minimised(goal: &Goal, amount: &Number) -> BigDecimal {
    if goal.objective.is_maximised() { -amount.to_big() } else { amount.to_big() }
}

/// The [`values`] of every feasible plan; `None` if there are too many to try.
pub fn all_values(instance: &Instance) -> Option<Vec<Vec<BigDecimal>>> {
    let (agents, jobs) = (instance.agents.len(), 0..instance.jobs.len());
    let places = agents + usize::from(instance.has_optional_jobs());
    let entries = jobs.clone().map(|job| instance.copies_of(job) as u32).sum();
    let plans = places.checked_pow(entries).filter(|&plans| plans <= MOST_PLANS)?;
    let plan = |code: usize| {
        let mut digits = (0..entries).map(|entry| code / places.pow(entry) % places);
        let mut copies = |job| Vec::from_iter(digits.by_ref().take(instance.copies_of(job)));
        jobs.clone().map(|job| copies(job).into_iter().filter(|&at| at < agents)).collect()
    };
    Some((0..plans).filter_map(|code| values(instance, &plan(code))).collect())
}
