//! Rules that own their tables, and what it means to break them, without the solver's code.

use std::collections::BTreeMap;
use std::ops::Range;

use gapfit_core::{FORBIDDEN, NO_AGENT, Table, Violation};

use crate::{Instance, OwnedGoal, OwnedLimit, OwnedSetup};

/// A set of jobs, and the most of them that one agent or zone may take.
pub type Limited = (Vec<u32>, u32);

/// The fields of [`gapfit_core::Rules`], which documents them.
#[allow(missing_docs)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct OwnedRules {
    pub min_jobs: Vec<u32>,
    pub max_jobs: Vec<u32>,
    pub min_use: Vec<i64>,
    pub opening_cost: Vec<i32>,
    pub max_open: Option<u32>,
    pub max_moves: Option<u32>,
    pub zone: Vec<u16>,
    pub apart: Vec<Vec<u32>>,
    pub together: Vec<Vec<u32>>,
    pub agent_spread: Vec<Limited>,
    pub zone_spread: Vec<Limited>,
    pub copies: Vec<u16>,
    pub limits: Vec<OwnedLimit>,
    pub setups: Vec<OwnedSetup>,
    pub goals: Vec<OwnedGoal>,
    pub move_cost: Vec<i32>,
}

impl OwnedRules {
    /// How many agents the job takes.
    pub fn copies_of(&self, job: usize) -> usize {
        self.copies.get(job).map_or(1, |&copies| copies.into())
    }

    /// The positions of the job's copies.
    pub fn span(&self, job: usize) -> Range<usize> {
        let earlier = |copies: &[u16]| copies.iter().map(|&copies| usize::from(copies)).sum();
        let start = self.copies.get(..job).map_or(job, earlier);
        start..start + self.copies_of(job)
    }

    /// The agent's `max_jobs`.
    pub fn most_jobs(&self, agent: usize) -> i64 {
        self.max_jobs.get(agent).map_or(i64::MAX, |&most| most.into())
    }

    /// The agent's opening cost, if it has one.
    pub fn opening_cost_of(&self, agent: usize) -> Option<i64> {
        self.opening_cost.get(agent).filter(|&&cost| cost != FORBIDDEN).map(|&cost| cost.into())
    }

    /// Each set of `apart` and of the spreads: its rule, its position there, its jobs and its limit.
    pub fn crowds(&self) -> impl Iterator<Item = (Table, usize, &[u32], u32)> {
        let apart =
            self.apart.iter().enumerate().map(|(set, jobs)| (Table::Apart, set, &jobs[..], 1));
        let spreads =
            [(Table::AgentSpread, &self.agent_spread), (Table::ZoneSpread, &self.zone_spread)];
        apart.chain(spreads.into_iter().flat_map(|(rule, sets)| {
            sets.iter().enumerate().map(move |(set, (jobs, max))| (rule, set, &jobs[..], *max))
        }))
    }

    /// The agent or zone in which a rule counts a job of this agent.
    pub fn scope(&self, rule: Table, agent: usize) -> usize {
        if rule == Table::ZoneSpread { self.zone[agent].into() } else { agent }
    }

    /// Each rule with whether it is stated, in the order in which algorithms refuse them.
    pub fn stated(&self) -> [(Table, bool); 15] {
        [
            (Table::MinJobs, !self.min_jobs.is_empty()),
            (Table::MinUse, !self.min_use.is_empty()),
            (Table::OpeningCost, !self.opening_cost.is_empty()),
            (Table::MaxOpen, self.max_open.is_some()),
            (Table::MaxMoves, self.max_moves.is_some()),
            (Table::Copies, !self.copies.is_empty()),
            (Table::Apart, !self.apart.is_empty()),
            (Table::AgentSpread, !self.agent_spread.is_empty()),
            (Table::ZoneSpread, !self.zone_spread.is_empty()),
            (Table::Limits, !self.limits.is_empty()),
            (Table::Setups, !self.setups.is_empty()),
            (Table::Goals, !self.goals.is_empty()),
            (Table::MoveCost, !self.move_cost.is_empty()),
            (Table::MaxJobs, !self.max_jobs.is_empty()),
            (Table::Together, !self.together.is_empty()),
        ]
    }

    /// The first stated rule that not every algorithm takes.
    pub fn first_side_rule(&self) -> Option<Table> {
        let is_common = |rule| matches!(rule, Table::MoveCost | Table::MaxJobs | Table::Together);
        self.stated()
            .into_iter()
            .find(|&(rule, is_stated)| is_stated && !is_common(rule))
            .map(|found| found.0)
    }
}

impl Instance {
    /// The groups of jobs that must share a holder, ordered by their first jobs. A job that has
    /// copies is as many groups.
    pub fn bundles(&self) -> Vec<Vec<usize>> {
        let mut first = Vec::from_iter(0..self.jobs);
        for set in &self.rules.together {
            let joined = Vec::from_iter(set.iter().map(|&job| first[job as usize]));
            for label in first.iter_mut().filter(|label| joined.contains(label)) {
                *label = joined.iter().copied().fold(*label, usize::min);
            }
        }
        let mut members = vec![Vec::new(); self.jobs];
        (0..self.jobs).for_each(|job| members[first[job]].push(job));
        self.positions().map(|job| members[job].clone()).filter(|jobs| !jobs.is_empty()).collect()
    }

    /// Whether the job has agents in the current plan, and this holder is not one of them.
    pub fn moves(&self, holder: u16, job: usize) -> bool {
        let before = self.entries(&self.current_plan, job);
        before.iter().any(|&agent| agent != NO_AGENT)
            && (holder == NO_AGENT || !before.contains(&holder))
    }

    /// Every broken rule, in the order that [`gapfit_core::Evaluation::violations`] documents.
    pub fn violations(&self, assignment: &[u16]) -> Vec<Violation> {
        let misplaced = |(position, job)| self.misplacement(assignment, position, job);
        let mut found = Vec::from_iter(self.positions().enumerate().filter_map(misplaced));
        for agent in 0..self.agents {
            for resource in 0..self.resources {
                let excess =
                    self.used(assignment, resource, agent) - self.capacity(resource, agent);
                found.extend((excess > 0).then_some(Violation::Overload {
                    agent,
                    resource,
                    excess,
                }));
            }
        }
        if self.rules != OwnedRules::default() {
            self.add_violations_by_agents(assignment, &mut found);
            self.add_violations_by_jobs(assignment, &mut found);
        }
        if !self.rules.limits.is_empty() {
            found.extend(self.broken_limits(assignment, false));
        }
        found
    }

    fn misplacement(&self, assignment: &[u16], position: usize, job: usize) -> Option<Violation> {
        let (holder, pin) = (assignment[position], *self.pins.get(position).unwrap_or(&NO_AGENT));
        match self.stated_cost(holder, job) {
            None if holder == NO_AGENT => Some(Violation::Unassigned { job }),
            None => Some(Violation::Forbidden { job, agent: holder.into() }),
            Some(_) if pin == NO_AGENT || self.entries(assignment, job).contains(&pin) => None,
            Some(_) => Some(Violation::PinBroken { job }),
        }
    }

    fn add_violations_by_agents(&self, assignment: &[u16], found: &mut Vec<Violation>) {
        let rules = &self.rules;
        let held = |agent| self.jobs_of(assignment, agent).count() as i64;
        let has_floors = |agent| held(agent) > 0 || rules.opening_cost_of(agent).is_none();
        let mut add = |amount: i64, violation| found.extend((amount > 0).then_some(violation));
        for (agent, &most) in rules.max_jobs.iter().enumerate() {
            let excess = held(agent) - i64::from(most);
            add(excess, Violation::TooManyJobs { agent, excess });
        }
        for (agent, &fewest) in rules.min_jobs.iter().enumerate().filter(|at| has_floors(at.0)) {
            let shortfall = i64::from(fewest) - held(agent);
            add(shortfall, Violation::TooFewJobs { agent, shortfall });
        }
        for (cell, &floor) in rules.min_use.iter().enumerate() {
            let (resource, agent) = (cell / self.agents, cell % self.agents);
            let shortfall =
                if has_floors(agent) { floor - self.used(assignment, resource, agent) } else { 0 };
            add(shortfall, Violation::Underuse { agent, resource, shortfall });
        }
        if let Some(most) = rules.max_open {
            let excess = self.open_agents(assignment) - i64::from(most);
            add(excess, Violation::TooManyOpen { excess });
        }
        if let Some(most) = rules.max_moves {
            let excess = self.moved_jobs(assignment) - i64::from(most);
            add(excess, Violation::TooManyMoves { excess });
        }
    }

    fn add_violations_by_jobs(&self, assignment: &[u16], found: &mut Vec<Violation>) {
        for (set, jobs) in self.rules.together.iter().enumerate() {
            let is_split =
                jobs.iter().any(|&job| assignment[job as usize] != assignment[jobs[0] as usize]);
            found.extend(is_split.then_some(Violation::Separated { set }));
        }
        for (rule, set, jobs, max) in self.rules.crowds() {
            let counts = self.crowd_counts(assignment, rule, jobs);
            let excess = counts.values().map(|count| (count - i64::from(max)).max(0)).sum();
            found.extend((excess > 0).then_some(Violation::Crowded { rule, set, excess }));
        }
        for job in 0..self.rules.copies.len() {
            let agents = self.agents_of(assignment, job);
            let repeated = (0..agents.len()).find(|&at| agents[..at].contains(&agents[at]));
            found.extend(repeated.map(|at| Violation::SharedAgent { job, agent: agents[at] }));
        }
    }

    /// Per agent or zone that has any, how many of these jobs it has.
    pub fn crowd_counts(
        &self,
        assignment: &[u16],
        rule: Table,
        jobs: &[u32],
    ) -> BTreeMap<usize, i64> {
        let mut counts = BTreeMap::new();
        for agent in jobs.iter().flat_map(|&job| self.agents_of(assignment, job as usize)) {
            *counts.entry(self.rules.scope(rule, agent)).or_default() += 1;
        }
        counts
    }

    /// How many agents have a job.
    pub fn open_agents(&self, assignment: &[u16]) -> i64 {
        (0..self.agents as u16).filter(|agent| assignment.contains(agent)).count() as i64
    }

    /// How many jobs have left their current agent.
    pub fn moved_jobs(&self, assignment: &[u16]) -> i64 {
        self.pairs(assignment).filter(|&(job, holder)| self.moves(holder, job)).count() as i64
    }

    fn agents_of(&self, assignment: &[u16], job: usize) -> Vec<usize> {
        let held =
            self.pairs(assignment).filter(|&(other, holder)| other == job && holder != NO_AGENT);
        held.map(|(_, agent)| agent.into()).collect()
    }
}
