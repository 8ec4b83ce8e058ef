//! One problem as a file states it.

use std::fmt;

use anyhow::{Result, bail, ensure};
use clap::ValueEnum;
use gapfit_core::{MAX_AGENTS, MAX_JOBS, MAX_RESOURCES};

use super::{Kind, Names, Number, Table, fold, unknown};

/// The largest value of agents × jobs × (resources + 1), which keeps the tables within 512 MiB.
pub const MAX_ENTRIES: usize = 1 << 27;

/// A job's agent, or `None` if it is left out.
pub type Place = Option<usize>;

/// What to optimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Objective {
    /// The least sum of costs
    #[default]
    MinCost,
    /// The greatest sum; the costs are profits
    MaxProfit,
    /// The least largest sum on any one agent; the costs are loads
    MinMaxLoad,
}

impl Objective {
    const NAMES: [&str; 3] = ["min-cost", "max-profit", "min-max-load"];

    /// Reads an objective's name, in any letter case and with any joiner.
    pub fn parse(text: &str) -> Result<Self> {
        let name = fold(text).replace([' ', '_'], "-");
        Self::from_str(&name, true).map_err(|_| unknown("objective", text, &Self::NAMES))
    }

    /// What an entry of the cost table is called.
    pub fn noun(self) -> &'static str {
        match self {
            Self::MinCost => "cost",
            Self::MaxProfit => "profit",
            Self::MinMaxLoad => "load",
        }
    }

    /// Turns an amount of the objective into one to minimise, and back.
    pub fn minimised(self, amount: &Number) -> Number {
        if self == Self::MaxProfit { -amount } else { amount.clone() }
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::NAMES[*self as usize])
    }
}

impl From<Objective> for gapfit_core::Objective {
    fn from(objective: Objective) -> Self {
        match objective {
            Objective::MinCost => Self::MinCost,
            Objective::MaxProfit => Self::MaxProfit,
            Objective::MinMaxLoad => Self::MinMaxLoad,
        }
    }
}

/// Something that jobs use and agents have.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Resource {
    /// `[agent][job]`, or `[job]` if it is the same on every agent. An absent demand is 0.
    pub demand: Table,
    /// Per agent; `None` is no limit.
    pub capacity: Vec<Option<Number>>,
}

impl Resource {
    /// A job's demand on an agent, in a problem with that many `jobs`.
    #[inline]
    pub fn demand(&self, jobs: usize, agent: usize, job: usize) -> Number {
        let row = if self.demand.len() == jobs { 0 } else { agent };
        self.demand.get(row * jobs + job).unwrap_or(Number::ZERO)
    }
}

/// One problem, with the names and numbers of its file.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    /// What to optimise.
    pub objective: Objective,
    /// The agents' names.
    pub agents: Names,
    /// The jobs' names.
    pub jobs: Names,
    /// The resources' names.
    pub resource_names: Names,
    /// `[agent][job]`; absent for a forbidden pair.
    pub cost: Table,
    /// The demands and capacities.
    pub resources: Vec<Resource>,
    /// Per job, what leaving it out adds to the objective; absent if it is compulsory.
    pub unassigned_cost: Table,
    /// Per job, the agent that must take it.
    pub pinned: Vec<Option<usize>>,
    /// Per agent, the most jobs that it takes.
    pub max_jobs: Vec<Option<usize>>,
    /// Sets of jobs that share one agent, or are all left out.
    pub together: Vec<Vec<usize>>,
    /// Sets of jobs of which no agent takes two.
    pub apart: Vec<Vec<usize>>,
}

impl Instance {
    /// A problem without names or rules.
    pub fn unnamed(
        objective: Objective,
        agents: usize,
        jobs: usize,
        cost: Table,
        resources: Vec<Resource>,
    ) -> Self {
        Self {
            objective,
            agents: Names::numbered(Kind::Agent, agents),
            jobs: Names::numbered(Kind::Job, jobs),
            resource_names: Names::numbered(Kind::Resource, resources.len()),
            cost,
            resources,
            unassigned_cost: Table::absent(jobs),
            pinned: vec![None; jobs],
            max_jobs: vec![None; agents],
            together: Vec::new(),
            apart: Vec::new(),
        }
    }

    /// Whether the agents and jobs have names of their own.
    pub fn is_named(&self) -> bool {
        self.agents.are_given() || self.jobs.are_given()
    }

    /// What the job adds to the objective there; `None` if that is forbidden. Ignores pins.
    #[inline]
    pub fn cost(&self, place: Place, job: usize) -> Option<Number> {
        match place {
            Some(agent) => self.cost.get(agent * self.jobs.len() + job),
            None => self.unassigned_cost.get(job),
        }
    }

    /// As [`Instance::cost`], but `None` as well where the job's pin rules the place out.
    #[inline]
    pub fn allowed_cost(&self, place: Place, job: usize) -> Option<Number> {
        self.cost(place, job).filter(|_| self.pinned[job].is_none() || self.pinned[job] == place)
    }

    /// How much of a resource a job uses on an agent.
    #[inline]
    pub fn demand(&self, resource: usize, agent: usize, job: usize) -> Number {
        self.resources[resource].demand(self.jobs.len(), agent, job)
    }

    /// Whether some job may be left out.
    pub fn has_optional_jobs(&self) -> bool {
        (0..self.jobs.len()).any(|job| self.unassigned_cost.has(job))
    }

    /// Pins a job to an agent that is allowed to it.
    pub fn pin(&mut self, job: usize, agent: usize) -> Result<()> {
        let (job_name, agent_name) = (self.jobs.label(job), self.agents.label(agent));
        ensure!(
            self.cost(Some(agent), job).is_some(),
            "{job_name} is pinned to {agent_name}, but that pair is forbidden"
        );
        ensure!(self.pinned[job].is_none_or(|pin| pin == agent), "{job_name} is pinned twice");
        self.pinned[job] = Some(agent);
        Ok(())
    }

    /// Checks what depends on the objective, which a flag may have replaced.
    pub fn check_objective(&self) -> Result<()> {
        if self.objective != Objective::MinMaxLoad {
            return Ok(());
        }
        let jobs = self.jobs.len();
        if let Some(job) = (0..jobs).find(|&job| self.unassigned_cost.has(job)) {
            bail!(
                "{} has an unassigned cost, but min-max-load allows no optional jobs: it would \
                 leave them all out",
                self.jobs.label(job)
            );
        }
        if let Some(at) = self.cost.iter().position(|load| load.is_some_and(|l| l.is_negative())) {
            let (job, agent) = (self.jobs.label(at % jobs), self.agents.label(at / jobs));
            bail!("the load of {job} on {agent} is negative, which min-max-load does not allow");
        }
        Ok(())
    }
}

/// Refuses a size past the limits. Readers call this before they allocate for it.
pub fn check_dimensions(agents: usize, jobs: usize, resources: usize) -> Result<()> {
    for (kind, found, most) in [
        (Kind::Agent, agents, MAX_AGENTS),
        (Kind::Job, jobs, MAX_JOBS),
        (Kind::Resource, resources, MAX_RESOURCES),
    ] {
        ensure!(found <= most, "the problem has {found} {kind}s, and the limit is {most}");
    }
    let entries = agents as u64 * jobs as u64 * (resources as u64 + 1);
    ensure!(
        entries <= MAX_ENTRIES as u64,
        "agents x jobs x (resources + 1) is {entries}, and the limit is {MAX_ENTRIES}"
    );
    Ok(())
}

/// Refuses a negative demand, capacity or other amount.
#[inline]
pub fn check_not_negative(what: &str, amount: Option<Number>) -> Result<Option<Number>> {
    match amount {
        Some(amount) if amount.is_negative() => {
            bail!("a {what} cannot be negative, as {amount} is")
        }
        amount => Ok(amount),
    }
}
