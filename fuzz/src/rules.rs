//! A problem's rules in plain decimal arithmetic, without the command's own check.

use bigdecimal::{BigDecimal, RoundingMode, Zero};
use gapfit::model::{Assignment, Instance, Number, Objective, Scope};

/// The most plans that [`optimum`] tries.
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

    fn used(&self, resource: usize, agent: usize) -> BigDecimal {
        self.jobs_of(agent).map(|job| self.instance.demand(resource, agent, job).to_big()).sum()
    }

    fn moves(&self, job: usize) -> bool {
        let from = self.instance.current_plan.first(job);
        from.is_some() && from != self.assignment.place(job)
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
        let (agents, jobs) = (0..instance.agents.len(), 0..instance.jobs.len());
        let is_together = |set: &Vec<usize>| {
            set.iter().all(|&job| assignment.place(job) == assignment.place(set[0]))
        };
        jobs.clone().all(|job| self.job_obeys(job))
            && agents.clone().all(|agent| self.agent_obeys(agent))
            && instance.together.iter().all(is_together)
            && instance.apart.iter().all(|set| self.is_spread(set, Scope::Agent, 1))
            && instance.spread.iter().all(|rule| self.is_spread(&rule.jobs, rule.per, rule.max))
            && instance
                .max_open
                .is_none_or(|most| agents.filter(|&at| self.is_open(at)).count() <= most)
            && instance
                .max_moves
                .is_none_or(|most| jobs.filter(|&job| self.moves(job)).count() <= most)
    }

    fn value(&self) -> BigDecimal {
        let (instance, agents) = (self.instance, 0..self.instance.agents.len());
        let charge = |(job, place)| {
            let listed = minimised(instance, instance.cost(place, job).unwrap().to_big());
            if self.moves(job) { listed + instance.move_cost_of(job).to_big() } else { listed }
        };
        match instance.objective {
            Objective::MinCost | Objective::MaxProfit => {
                let open = agents.filter(|&agent| self.is_open(agent));
                let opening: Number = open.filter_map(|at| instance.opening_cost.get(at)).sum();
                self.assignment.rows().map(charge).sum::<BigDecimal>() + opening.to_big()
            }
            Objective::MinMaxLoad | Objective::MaxMinLoad => {
                let load = |agent| self.jobs_of(agent).map(|job| charge((job, Some(agent)))).sum();
                agents.map(load).max().unwrap_or_default()
            }
            Objective::MinMoves => {
                ((0..instance.jobs.len()).filter(|&job| self.moves(job)).count() as u64).into()
            }
            Objective::MinPenalty => 0.into(),
            Objective::MinMaxUtilisation => {
                let rows = 0..instance.resources.len();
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

/// The plan's objective, negated if it is maximised; `None` if the plan breaks a rule.
pub fn value(instance: &Instance, assignment: &Assignment) -> Option<BigDecimal> {
    let plan = Plan { instance, assignment };
    plan.obeys().then(|| plan.value())
}

pub fn minimised(instance: &Instance, amount: BigDecimal) -> BigDecimal {
    if instance.objective.is_maximised() { -amount } else { amount }
}

/// The lowest [`value`] of any plan, if there is one. The outer `None` means too many to try.
pub fn optimum(instance: &Instance) -> Option<Option<BigDecimal>> {
    let (agents, jobs) = (instance.agents.len(), 0..instance.jobs.len());
    let places = agents + usize::from(instance.has_optional_jobs());
    let entries = jobs.clone().map(|job| instance.copies_of(job) as u32).sum();
    let plans = places.checked_pow(entries).filter(|&plans| plans <= MOST_PLANS)?;
    let plan = |code: usize| {
        let mut digits = (0..entries).map(|entry| code / places.pow(entry) % places);
        let mut copies = |job| Vec::from_iter(digits.by_ref().take(instance.copies_of(job)));
        jobs.clone().map(|job| copies(job).into_iter().filter(|&at| at < agents)).collect()
    };
    Some((0..plans).filter_map(|code| value(instance, &plan(code))).min())
}
