//! What rules add to an [`Evaluation`]. It works from the caller's tables alone, and shares no
//! arithmetic with the search.

use super::rules::{CrowdRule, RuleCursor};
use super::{Evaluation, NO_AGENT, Rules, Table, Violation};

impl Evaluation<'_> {
    /// The first broken rule from the cursor on.
    pub(crate) fn next_rule_violation(&self, cursor: &mut RuleCursor) -> Option<Violation> {
        let next = &mut cursor.check;
        type Check = fn(&Evaluation, &Rules, usize) -> Option<Violation>;
        let rules = self.problem.rules();
        let checks: [(usize, Check); 8] = [
            (rules.max_jobs.len(), too_many_jobs),
            (rules.min_jobs.len(), too_few_jobs),
            (rules.min_use.len(), underuse),
            (rules.max_open.is_some().into(), too_many_open),
            (rules.max_moves.is_some().into(), too_many_moves),
            (rules.together().len(), separated),
            (rules.crowd_count(), crowded),
            (rules.copies().len(), shared_agent),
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
        self.next_broken_limit(cursor, false)
    }

    fn jobs_held(&self, agent: usize) -> i64 {
        self.assignment.iter().filter(|&&holder| usize::from(holder) == agent).count() as i64
    }

    pub(super) fn is_open(&self, agent: usize) -> bool {
        self.assignment.contains(&(agent as u16))
    }

    pub(super) fn has_floors(&self, agent: usize) -> bool {
        self.problem.rules().opening_cost_of(agent).is_none() || self.is_open(agent)
    }
}

fn too_many_jobs(plan: &Evaluation, rules: &Rules, agent: usize) -> Option<Violation> {
    let excess = plan.jobs_held(agent) - i64::from(rules.max_jobs[agent]);
    (excess > 0).then_some(Violation::TooManyJobs { agent, excess })
}

fn too_few_jobs(plan: &Evaluation, rules: &Rules, agent: usize) -> Option<Violation> {
    let shortfall = i64::from(rules.min_jobs[agent]) - plan.jobs_held(agent);
    (shortfall > 0 && plan.has_floors(agent)).then_some(Violation::TooFewJobs { agent, shortfall })
}

fn underuse(plan: &Evaluation, rules: &Rules, cell: usize) -> Option<Violation> {
    let agents = plan.problem.dimensions().agents;
    let (resource, agent) = (cell / agents, cell % agents);
    let shortfall = rules.min_use[cell] - plan.used(resource, agent);
    (shortfall > 0 && plan.has_floors(agent)).then_some(Violation::Underuse {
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
    let excess = plan.moves() - i64::from(rules.max_moves?);
    (excess > 0).then_some(Violation::TooManyMoves { excess })
}

fn separated(plan: &Evaluation, rules: &Rules, set: usize) -> Option<Violation> {
    let mut agents = rules.together().get(set).iter().map(|&job| plan.assignment[job as usize]);
    let first = agents.next()?;
    agents.any(|agent| agent != first).then_some(Violation::Separated { set })
}

fn crowded(plan: &Evaluation, rules: &Rules, index: usize) -> Option<Violation> {
    let CrowdRule { rule, set, jobs, max } = rules.crowd(index);
    let scope_of = |&agent: &u16| match rule {
        Table::ZoneSpread => rules.zone.get(usize::from(agent)).copied(),
        _ => (agent != NO_AGENT).then_some(agent),
    };
    let scopes = || {
        let mut finder = plan.finder();
        let agents_of = move |&job: &u32| &plan.assignment[finder.span(job as usize)];
        jobs.iter().flat_map(agents_of).filter_map(scope_of)
    };
    // Without memory, take the scopes in rising order, one pass for each.
    let (mut excess, mut least) = (0, 0);
    while let Some(scope) = scopes().filter(|&scope| scope >= least).min() {
        let count = scopes().filter(|&other| other == scope).count();
        excess += (count as i64 - i64::from(max)).max(0);
        least = scope + 1;
    }
    (excess > 0).then_some(Violation::Crowded { rule, set, excess })
}

fn shared_agent(plan: &Evaluation, _: &Rules, job: usize) -> Option<Violation> {
    let agents = &plan.assignment[plan.finder().span(job)];
    let mut copies = agents.iter().enumerate();
    let (_, &agent) =
        copies.find(|&(at, agent)| *agent != NO_AGENT && agents[..at].contains(agent))?;
    Some(Violation::SharedAgent { job, agent: agent.into() })
}
