//! One problem as a file states it.

use anyhow::{Result, bail, ensure};
use gapfit_core::MAX_AGENTS;
use serde::Serialize;

use super::{
    Amounts, Goal, Kind, Limit, Names, Number, Objective, Pairs, Place, Placement, Setup, Table,
    check_not_negative, whole_count,
};

/// Something that jobs use and agents have.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Resource {
    /// An absent demand is 0.
    pub demand: Table,
    /// Whether `demand` is `[job]`. If not, it is `[pair]` beside listed pairs, and otherwise
    /// `[agent][job]`.
    pub is_per_job: bool,
    /// Per agent; `None` is no limit.
    pub capacity: Vec<Option<Number>>,
    /// Per agent, the least that it uses; empty if none has such a floor.
    pub min_use: Vec<Number>,
}

impl Resource {
    /// A resource of which a job uses the same on every agent.
    pub fn per_job(demand: Table, capacity: Vec<Option<Number>>) -> Self {
        Self { demand, is_per_job: true, capacity, min_use: Vec::new() }
    }

    /// A resource with a demand for each pair.
    pub fn per_pair(demand: Table, capacity: Vec<Option<Number>>) -> Self {
        Self { is_per_job: false, ..Self::per_job(demand, capacity) }
    }

    /// The least that an agent uses, if that is above 0.
    pub fn floor(&self, agent: usize) -> Option<&Number> {
        self.min_use.get(agent).filter(|&floor| *floor != Number::ZERO)
    }

    /// Sets the least that an agent uses.
    pub fn set_min_use(&mut self, agent: usize, floor: Option<Number>) -> Result<()> {
        let floor = check_not_negative("minimum use", floor)?.unwrap_or_default();
        if floor != Number::ZERO || !self.min_use.is_empty() {
            self.min_use.resize(self.capacity.len(), Number::ZERO);
            self.min_use[agent] = floor;
        }
        Ok(())
    }
}

/// Within what a [`Spread`] counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scope {
    /// Each agent.
    Agent,
    /// Each zone.
    Zone,
}

/// No agent, or no zone, takes more than `max` of `jobs`. Each copy counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spread {
    /// The jobs, each once.
    pub jobs: Vec<usize>,
    /// Within what they are counted.
    pub per: Scope,
    /// The most in one place.
    pub max: usize,
}

/// One problem, with the names and numbers of its file.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    /// What to optimise: with `goals`, the first of them.
    pub objective: Objective,
    /// The ranked goals; empty if the problem states only an objective. See [`Instance::set_goals`].
    pub goals: Vec<Goal>,
    /// The agents' names.
    pub agents: Names,
    /// The jobs' names.
    pub jobs: Names,
    /// The resources' names.
    pub resource_names: Names,
    /// The zones' names.
    pub zone_names: Names,
    /// How `cost` is laid out.
    pub pairs: Pairs,
    /// Absent for a forbidden pair.
    pub cost: Table,
    /// The demands, capacities and floors.
    pub resources: Vec<Resource>,
    /// Per job, what leaving it out adds to the objective; absent if it is compulsory.
    pub unassigned_cost: Table,
    /// Per job, the agents that must be among its own; empty without pins.
    pub pinned: Placement,
    /// Per job, how many different agents take it; empty if the problem states no copies.
    pub copies: Vec<u16>,
    /// Per agent, the fewest jobs that it takes.
    pub min_jobs: Vec<usize>,
    /// Per agent, the most jobs that it takes.
    pub max_jobs: Vec<Option<usize>>,
    /// Per agent, the charge for having any job. An agent with one may stay empty despite floors.
    pub opening_cost: Table,
    /// Per agent, its index in `zone_names`.
    pub zone: Vec<Option<usize>>,
    /// The most agents that have any job.
    pub max_open: Option<usize>,
    /// Sets of jobs that share one agent, or are all left out.
    pub together: Vec<Vec<usize>>,
    /// Sets of jobs of which no agent takes two.
    pub apart: Vec<Vec<usize>>,
    /// Sets of jobs of which an agent or a zone takes only so many.
    pub spread: Vec<Spread>,
    /// Floors and ceilings on sums, hard or at a price.
    pub limits: Vec<Limit>,
    /// What an agent pays once for a family of jobs.
    pub setups: Vec<Setup>,
    /// Each job's agents now; empty without a plan. A job without any goes anywhere free of charge.
    pub current_plan: Placement,
    /// By job, the charge for each move; absent is 0.
    pub move_cost: Amounts,
    /// The most moves.
    pub max_moves: Option<usize>,
}

/// The problem without agents or jobs.
impl Default for Instance {
    fn default() -> Self {
        Self::unnamed(Objective::default(), 0, 0, Table::default(), Vec::new())
    }
}

impl Instance {
    /// A problem without names or rules. `cost` is `[agent][job]` unless `pairs` is then set.
    pub fn unnamed(
        objective: Objective,
        agents: usize,
        jobs: usize,
        cost: Table,
        resources: Vec<Resource>,
    ) -> Self {
        Self {
            objective,
            goals: Vec::new(),
            agents: Names::numbered(Kind::Agent, agents),
            jobs: Names::numbered(Kind::Job, jobs),
            resource_names: Names::numbered(Kind::Resource, resources.len()),
            zone_names: Names::new(Kind::Zone),
            pairs: Pairs::Dense,
            cost,
            resources,
            unassigned_cost: Table::absent(jobs),
            pinned: Placement::default(),
            copies: Vec::new(),
            min_jobs: vec![0; agents],
            max_jobs: vec![None; agents],
            opening_cost: Table::absent(agents),
            zone: vec![None; agents],
            max_open: None,
            together: Vec::new(),
            apart: Vec::new(),
            spread: Vec::new(),
            limits: Vec::new(),
            setups: Vec::new(),
            current_plan: Placement::default(),
            move_cost: Amounts::NONE,
            max_moves: None,
        }
    }

    /// Whether the agents and jobs have names of their own.
    pub fn is_named(&self) -> bool {
        self.agents.are_given() || self.jobs.are_given()
    }

    /// What the job adds to the objective there; `None` if that is forbidden. Ignores pins.
    #[inline]
    pub fn cost(&self, place: Place, job: usize) -> Option<Number> {
        match (place, &self.pairs) {
            (None, _) => self.unassigned_cost.get(job),
            (Some(_), Pairs::PerJob) => self.cost.get(job),
            (Some(agent), _) => self.cost.get(self.pair(agent, job)?),
        }
    }

    /// As [`Instance::cost`], but `None` as well where the job's pins rule the place out.
    #[inline]
    pub fn allowed_cost(&self, place: Place, job: usize) -> Option<Number> {
        let pins = self.pinned.of(job).len();
        let is_open = |agent| pins < self.copies_of(job) || self.pinned.has(job, agent);
        self.cost(place, job).filter(|_| pins == 0 || place.is_some_and(is_open))
    }

    /// How much of a resource a job uses on an agent.
    #[inline]
    pub fn demand(&self, resource: usize, agent: usize, job: usize) -> Number {
        let Resource { demand, is_per_job, .. } = &self.resources[resource];
        let index = if *is_per_job { Some(job) } else { self.pair(agent, job) };
        index.and_then(|index| demand.get(index)).unwrap_or_default()
    }

    /// The position of a pair's cost in the table, if it is listed.
    pub fn cost_index(&self, agent: usize, job: usize) -> Option<usize> {
        if self.pairs == Pairs::PerJob { Some(job) } else { self.pair(agent, job) }
    }

    /// A pair's position in a table that has an entry for each.
    #[inline]
    fn pair(&self, agent: usize, job: usize) -> Option<usize> {
        match &self.pairs {
            Pairs::Listed(list) => list.find(agent, job),
            _ => Some(agent * self.jobs.len() + job),
        }
    }

    /// The agents that are listed for a job, or else all, in rising order. Some may be forbidden.
    pub fn candidates(&self, job: usize) -> impl Iterator<Item = usize> + Clone {
        let (all, listed) = match &self.pairs {
            Pairs::Listed(list) => (0, &list.agents()[list.of_job(job)]),
            _ => (self.agents.len(), &[][..]),
        };
        (0..all).chain(listed.iter().map(|&agent| agent.into()))
    }

    /// The job whose cost is at `index` of the table.
    pub fn job_at(&self, index: usize) -> usize {
        match &self.pairs {
            Pairs::Listed(list) => list.starts().partition_point(|&it| it as usize <= index) - 1,
            _ => index % self.jobs.len(),
        }
    }

    /// How many different agents take a job.
    #[inline]
    pub fn copies_of(&self, job: usize) -> usize {
        self.copies.get(job).map_or(1, |&copies| copies.into())
    }

    /// Whether a job that had an agent is, or has a copy, somewhere new at `place`.
    #[inline]
    pub fn is_move(&self, place: Place, job: usize) -> bool {
        let plan = &self.current_plan;
        plan.first(job).is_some() && place.is_none_or(|agent| !plan.has(job, agent))
    }

    /// The charge for a move of the job, or of one of its copies.
    #[inline]
    pub fn move_cost_of(&self, job: usize) -> Number {
        self.move_cost.get(job).unwrap_or_default()
    }

    /// Notes where the current plan has a job, or one of its copies.
    pub fn set_current(&mut self, job: usize, place: Place) {
        self.current_plan.add(job, self.jobs.len(), place);
    }

    /// Whether some job may be left out.
    pub fn has_optional_jobs(&self) -> bool {
        self.unassigned_cost.has_any()
    }

    /// Pins a job, or one of its copies, to an agent that is allowed to it.
    pub fn pin(&mut self, job: usize, agent: usize) -> Result<()> {
        ensure!(
            self.cost(Some(agent), job).is_some(),
            "{} is pinned to {}, but that pair is forbidden",
            self.jobs.label(job),
            self.agents.label(agent)
        );
        let (pins, copies) = (self.pinned.of(job).len(), self.copies_of(job));
        if pins >= copies && !self.pinned.has(job, agent) {
            let often = if copies == 1 { "twice" } else { "more often than it has copies" };
            bail!("{} is pinned {often}", self.jobs.label(job));
        }
        self.pinned.add(job, self.jobs.len(), Some(agent));
        Ok(())
    }

    /// Puts an agent in the zone of that name.
    pub fn set_zone(&mut self, agent: usize, name: &str) -> Result<()> {
        let zone = self.zone_names.find_or_add(name)?;
        let is_first = self.zone[agent].replace(zone).is_none_or(|earlier| earlier == zone);
        ensure!(is_first, "{} is in two zones", self.agents.label(agent));
        Ok(())
    }

    /// Sets how many different agents take a job.
    pub fn set_copies(&mut self, job: usize, copies: Number) -> Result<()> {
        let copies = whole_count("number of copies", Some(copies))?.unwrap_or(1);
        ensure!(
            (1..=MAX_AGENTS).contains(&copies),
            "a job has 1 to {MAX_AGENTS} copies, not {copies}"
        );
        self.copies.resize(self.jobs.len(), 1);
        self.copies[job] = copies as u16;
        Ok(())
    }
}
