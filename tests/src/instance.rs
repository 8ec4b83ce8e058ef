//! A problem that owns its tables, and its rules restated without the solver's code.

use gapfit_core::{Dimensions, FORBIDDEN, NO_AGENT, Objective, Problem};

/// The tables of a [`Problem`], in the same layouts. Empty optional tables are not in use.
#[derive(Clone, Debug, Default)]
pub struct Instance {
    /// What is optimised.
    pub objective: Objective,
    /// The number of agents.
    pub agents: usize,
    /// The number of jobs.
    pub jobs: usize,
    /// The number of resources.
    pub resources: usize,
    /// `[agent][job]`.
    pub cost: Vec<i32>,
    /// `[resource][agent][job]` or `[resource][job]`.
    pub demand: Vec<i32>,
    /// `[resource][agent]`.
    pub capacity: Vec<i64>,
    /// `[job]`, optional.
    pub unassigned_cost: Vec<i32>,
    /// `[job]`, optional.
    pub pins: Vec<u16>,
    /// `[job]`, optional.
    pub current_plan: Vec<u16>,
    /// The charge for leaving `current_plan`.
    pub move_cost: i32,
    /// The assignment that a generator built the problem around. It need not be feasible.
    pub planted: Vec<u16>,
}

impl Instance {
    /// A problem without resources, from one row of costs per agent.
    pub fn from_costs<const JOBS: usize>(objective: Objective, rows: &[[i32; JOBS]]) -> Self {
        let cost = rows.as_flattened().to_vec();
        Self { objective, agents: rows.len(), jobs: JOBS, cost, ..Self::default() }
    }

    /// Adds a resource whose demands are the same on every agent.
    pub fn with_resource(mut self, demand: &[i32], capacity: &[i64]) -> Self {
        self.resources += 1;
        self.demand.extend(demand);
        self.capacity.extend(capacity);
        self
    }

    /// The solver's view of the tables, which must be valid.
    pub fn problem(&self) -> Problem<'_> {
        let build = || {
            let mut problem = Problem::new(self.objective, self.agents, self.jobs, &self.cost)?
                .with_resources(self.resources, &self.demand, &self.capacity)?;
            if !self.unassigned_cost.is_empty() {
                problem = problem.with_unassigned_cost(&self.unassigned_cost)?;
            }
            if !self.pins.is_empty() {
                problem = problem.with_pins(&self.pins)?;
            }
            if self.current_plan.is_empty() {
                return Ok(problem);
            }
            problem.with_current_plan(&self.current_plan, self.move_cost)
        };
        build().expect("the instance is valid")
    }

    /// The problem's size.
    pub fn dimensions(&self) -> Dimensions {
        Dimensions::new(self.agents, self.jobs, self.resources)
    }

    /// The factor that makes lower objectives better.
    pub fn sign(&self) -> i64 {
        if self.objective == Objective::MaxProfit { -1 } else { 1 }
    }

    /// Whether the objective is the peak load.
    pub fn is_peak_load(&self) -> bool {
        self.objective == Objective::MinMaxLoad
    }

    /// Whether some job may be left out.
    pub fn has_optional_jobs(&self) -> bool {
        self.unassigned_cost.iter().any(|&cost| cost != FORBIDDEN)
    }

    /// Every agent, then [`NO_AGENT`].
    pub fn holders(&self) -> impl Iterator<Item = u16> + use<> {
        (0..self.agents as u16).chain([NO_AGENT])
    }

    /// What the job adds to the objective or load there, or `None` if a rule keeps it away.
    pub fn charge(&self, agent: u16, job: usize) -> Option<i64> {
        let listed = match agent {
            NO_AGENT => *self.unassigned_cost.get(job)?,
            _ => self.cost[usize::from(agent) * self.jobs + job],
        };
        let is_elsewhere =
            |table: &[u16]| !table.is_empty() && ![agent, NO_AGENT].contains(&table[job]);
        if listed == FORBIDDEN || is_elsewhere(&self.pins) {
            return None;
        }
        let move_cost = if is_elsewhere(&self.current_plan) { self.move_cost } else { 0 };
        Some(i64::from(listed) + self.sign() * i64::from(move_cost))
    }

    /// A job's demand on an agent.
    pub fn demand(&self, resource: usize, agent: usize, job: usize) -> i64 {
        let is_shared = self.demand.len() == self.resources * self.jobs;
        let row = if is_shared { resource } else { resource * self.agents + agent };
        self.demand[row * self.jobs + job].into()
    }

    /// An agent's capacity.
    pub fn capacity(&self, resource: usize, agent: usize) -> i64 {
        self.capacity[resource * self.agents + agent]
    }

    /// Whether the job is allowed on the agent, and fits it when alone there.
    pub fn fits(&self, agent: usize, job: usize) -> bool {
        let has_room =
            |resource| self.demand(resource, agent, job) <= self.capacity(resource, agent);
        self.charge(agent as u16, job).is_some() && (0..self.resources).all(has_room)
    }

    /// How much of a resource an agent uses.
    pub fn used(&self, assignment: &[u16], resource: usize, agent: usize) -> i64 {
        jobs_of(assignment, agent).map(|job| self.demand(resource, agent, job)).sum()
    }

    /// The summed charges of an agent's allowed jobs.
    pub fn load(&self, assignment: &[u16], agent: usize) -> i64 {
        jobs_of(assignment, agent).filter_map(|job| self.charge(agent as u16, job)).sum()
    }

    /// The use beyond capacity, summed over agents and resources.
    pub fn overload(&self, assignment: &[u16]) -> i64 {
        let excess = |index: usize| {
            let (resource, agent) = (index / self.agents, index % self.agents);
            (self.used(assignment, resource, agent) - self.capacity(resource, agent)).max(0)
        };
        (0..self.resources * self.agents).map(excess).sum()
    }

    /// The objective of an assignment, or `None` if it breaks any rule.
    pub fn objective_of(&self, assignment: &[u16]) -> Option<i64> {
        assert_eq!(assignment.len(), self.jobs);
        let total =
            (0..self.jobs).map(|job| self.charge(assignment[job], job)).sum::<Option<i64>>()?;
        let peak = || (0..self.agents).map(|agent| self.load(assignment, agent)).fold(0, i64::max);
        (self.overload(assignment) == 0).then(|| if self.is_peak_load() { peak() } else { total })
    }
}

fn jobs_of(assignment: &[u16], agent: usize) -> impl Iterator<Item = usize> {
    (0..assignment.len()).filter(move |&job| usize::from(assignment[job]) == agent)
}
