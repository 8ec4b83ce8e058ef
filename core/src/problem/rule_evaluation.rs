//! What rules add to an [`Evaluation`]. It works from the caller's tables alone, and shares no
//! arithmetic with the search.

use super::rules::CrowdRule;
use super::{Dimensions, Evaluation, NO_AGENT, Objective, Rules, Table, Violation, utilisation};

impl Evaluation<'_> {
    /// The objective of a problem with rules.
    pub(crate) fn objective_with_rules(&self) -> i64 {
        let (problem, rules) = (self.problem, self.problem.rules());
        let Dimensions { agents, resources, .. } = problem.dimensions();
        match problem.objective() {
            Objective::MaxMinLoad => (0..agents).map(|agent| self.load(agent)).min().unwrap_or(0),
            Objective::MinMaxUtilisation => (0..agents * resources)
                .map(|cell| (cell / agents, cell % agents))
                .map(|(row, agent)| {
                    utilisation(self.used(row, agent), problem.capacity(row, agent))
                })
                .fold(0, i64::max),
            Objective::MinMaxLoad => self.objective_of_pairs(),
            Objective::MinCost | Objective::MaxProfit => {
                let charge = |agent| rules.opening_cost_of(agent).filter(|_| self.is_open(agent));
                let charges: i64 = (0..agents).filter_map(charge).map(i64::from).sum();
                self.objective_of_pairs() + i64::from(problem.sign()) * charges
            }
        }
    }

    /// The first broken rule from check number `next` on.
    pub(crate) fn next_rule_violation(&self, next: &mut usize) -> Option<Violation> {
        type Check = fn(&Evaluation, &Rules, usize) -> Option<Violation>;
        let rules = self.problem.rules();
        let checks: [(usize, Check); 8] = [
            (rules.max_jobs.len(), too_many_jobs),
            (rules.min_jobs.len(), too_few_jobs),
            (rules.min_use.len(), underuse),
            (rules.max_open.is_some().into(), too_many_open),
            (rules.max_moves.is_some().into(), too_many_moves),
            (rules.together.len(), separated),
            (rules.crowd_count(), crowded),
            (rules.copies.len(), shared_agent),
        ];
        let mut first = 0;
        for (count, check) in checks {
            while *next < first + count {
                *next += 1;
                if let Some(violation) = check(self, rules, *next - 1 - first) {
                    return Some(violation);
                }
            }
            first += count;
        }
        None
    }

    fn jobs_held(&self, agent: usize) -> i64 {
        self.assignment.iter().filter(|&&holder| usize::from(holder) == agent).count() as i64
    }

    fn is_open(&self, agent: usize) -> bool {
        self.assignment.contains(&(agent as u16))
    }

    fn has_floors(&self, rules: &Rules, agent: usize) -> bool {
        rules.opening_cost_of(agent).is_none() || self.is_open(agent)
    }

    /// The agent of each copy of a job.
    fn agents_of(&self, rules: &Rules, job: usize) -> &[u16] {
        let earlier = rules.copies.get(..job).map(|copies| copies.iter().map(|&n| usize::from(n)));
        &self.assignment[earlier.map_or(job, Iterator::sum)..][..rules.copies_of(job)]
    }
}

fn too_many_jobs(plan: &Evaluation, rules: &Rules, agent: usize) -> Option<Violation> {
    let excess = plan.jobs_held(agent) - i64::from(rules.max_jobs[agent]);
    (excess > 0).then_some(Violation::TooManyJobs { agent, excess })
}

fn too_few_jobs(plan: &Evaluation, rules: &Rules, agent: usize) -> Option<Violation> {
    let shortfall = i64::from(rules.min_jobs[agent]) - plan.jobs_held(agent);
    (shortfall > 0 && plan.has_floors(rules, agent))
        .then_some(Violation::TooFewJobs { agent, shortfall })
}

fn underuse(plan: &Evaluation, rules: &Rules, cell: usize) -> Option<Violation> {
    let agents = plan.problem.dimensions().agents;
    let (resource, agent) = (cell / agents, cell % agents);
    let shortfall = rules.min_use[cell] - plan.used(resource, agent);
    (shortfall > 0 && plan.has_floors(rules, agent)).then_some(Violation::Underuse {
        agent,
        resource,
        shortfall,
    })
}

fn too_many_open(plan: &Evaluation, rules: &Rules, _: usize) -> Option<Violation> {
    let open = (0..plan.problem.dimensions().agents).filter(|&agent| plan.is_open(agent)).count();
    let excess = open as i64 - i64::from(rules.max_open?);
    (excess > 0).then_some(Violation::TooManyOpen { excess })
}

fn too_many_moves(plan: &Evaluation, rules: &Rules, _: usize) -> Option<Violation> {
    let moved = plan.pairs().filter(|&(job, agent)| plan.problem.moves(agent, job)).count();
    let excess = moved as i64 - i64::from(rules.max_moves?);
    (excess > 0).then_some(Violation::TooManyMoves { excess })
}

fn separated(plan: &Evaluation, rules: &Rules, set: usize) -> Option<Violation> {
    let mut agents = rules.together.get(set).iter().map(|&job| plan.assignment[job as usize]);
    let first = agents.next()?;
    agents.any(|agent| agent != first).then_some(Violation::Separated { set })
}

fn crowded(plan: &Evaluation, rules: &Rules, index: usize) -> Option<Violation> {
    let CrowdRule { rule, set, jobs, max } = rules.crowd(index);
    let scope_of = |&agent: &u16| match rule {
        Table::ZoneSpread => rules.zone.get(usize::from(agent)).copied(),
        _ => (agent != NO_AGENT).then_some(agent),
    };
    let scopes =
        || jobs.iter().flat_map(|&job| plan.agents_of(rules, job as usize)).filter_map(scope_of);
    // Without memory, take the scopes in rising order, one pass for each.
    let (mut excess, mut least) = (0, 0);
    while let Some(scope) = scopes().filter(|&scope| scope >= least).min() {
        let count = scopes().filter(|&other| other == scope).count();
        excess += (count as i64 - i64::from(max)).max(0);
        least = scope + 1;
    }
    (excess > 0).then_some(Violation::Crowded { rule, set, excess })
}

fn shared_agent(plan: &Evaluation, rules: &Rules, job: usize) -> Option<Violation> {
    let agents = plan.agents_of(rules, job);
    let mut copies = agents.iter().enumerate();
    let (_, &agent) =
        copies.find(|&(at, agent)| *agent != NO_AGENT && agents[..at].contains(agent))?;
    Some(Violation::SharedAgent { job, agent: agent.into() })
}
