//! A problem that owns its tables, and its arithmetic restated without the solver's code.

use gapfit_core::{Amount, FORBIDDEN, NO_AGENT, Objective};

use crate::{Form, OwnedGoal, OwnedRules};

/// The tables of a problem, all dense, in the layouts of the API. Empty optional tables are not in use.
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
    /// By position, optional.
    pub pins: Vec<u16>,
    /// By position, optional.
    pub current_plan: Vec<u16>,
    /// The charge for leaving `current_plan`.
    pub move_cost: i32,
    /// The rules beside the capacities.
    pub rules: OwnedRules,
    /// How the solver is told of the pairs.
    pub form: Form,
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

    /// The factor that makes lower objectives better.
    pub fn sign(&self) -> i64 {
        OwnedGoal::of(self.objective).sign()
    }

    /// Whether the objective is a sum of costs or profits.
    pub fn is_sum(&self) -> bool {
        OwnedGoal::of(self.objective).is_sum()
    }

    /// Whether the objective is the peak load.
    pub fn is_peak_load(&self) -> bool {
        self.objective == Objective::MinMaxLoad
    }

    /// Whether some job may be left out.
    pub fn has_optional_jobs(&self) -> bool {
        self.unassigned_cost.iter().any(|&cost| cost != FORBIDDEN)
    }

    /// Whether it has both pins and copies.
    pub fn has_pinned_copies(&self) -> bool {
        !self.pins.is_empty() && !self.rules.copies.is_empty()
    }

    /// Every agent, then [`NO_AGENT`].
    pub fn holders(&self) -> impl Iterator<Item = u16> + use<> {
        (0..self.agents as u16).chain([NO_AGENT])
    }

    /// The entry of the cost table, or the unassigned cost; `None` if it is forbidden.
    pub fn stated_cost(&self, holder: u16, job: usize) -> Option<i64> {
        let listed = match holder {
            NO_AGENT => *self.unassigned_cost.get(job)?,
            _ => self.cost[usize::from(holder) * self.jobs + job],
        };
        (listed != FORBIDDEN).then_some(listed.into())
    }

    /// What each move of the job costs.
    pub fn cost_of_moving(&self, job: usize) -> i64 {
        i64::from(self.move_cost) + i64::from(*self.rules.move_cost.get(job).unwrap_or(&0))
    }

    /// A job's entries in an assignment, the pins or the current plan; none if the table is empty.
    pub fn entries<'t>(&self, table: &'t [u16], job: usize) -> &'t [u16] {
        if table.is_empty() { table } else { &table[self.rules.span(job)] }
    }

    /// What the job adds to the objective or load there, or `None` if a rule keeps it away.
    pub fn charge(&self, agent: u16, job: usize) -> Option<i64> {
        let pins = self.entries(&self.pins, job);
        if !pins.is_empty() && !pins.contains(&agent) && !pins.contains(&NO_AGENT) {
            return None;
        }
        let move_cost = if self.moves(agent, job) { self.cost_of_moving(job) } else { 0 };
        Some(self.stated_cost(agent, job)? + self.sign() * move_cost)
    }

    /// Whether a working assignment lets the entry at a position go there. It holds each pinned
    /// copy where it is stated, and keeps the job's other copies off that agent.
    pub fn may_place(&self, holder: u16, position: usize, job: usize) -> bool {
        let pin = *self.pins.get(position).unwrap_or(&NO_AGENT);
        let is_free = holder == NO_AGENT || !self.entries(&self.pins, job).contains(&holder);
        self.charge(holder, job).is_some() && if pin == NO_AGENT { is_free } else { pin == holder }
    }

    /// Whether each job has the same demands on every agent.
    pub fn has_shared_demands(&self) -> bool {
        self.demand.len() == self.resources * self.jobs
    }

    /// A job's demand on an agent. A list leaves out those of the pairs that it leaves out.
    pub fn demand(&self, resource: usize, agent: usize, job: usize) -> i64 {
        let is_shared = self.has_shared_demands();
        if self.form == Form::Listed && !is_shared && !self.is_listed(agent, job) {
            return 0;
        }
        let row = if is_shared { resource } else { resource * self.agents + agent };
        self.demand[row * self.jobs + job].into()
    }

    /// An agent's capacity.
    pub fn capacity(&self, resource: usize, agent: usize) -> i64 {
        self.capacity[resource * self.agents + agent]
    }

    /// The job of each entry of an assignment.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        (0..self.jobs).flat_map(|job| std::iter::repeat_n(job, self.rules.copies_of(job)))
    }

    /// The job and the holder of each entry of an assignment.
    pub fn pairs(&self, assignment: &[u16]) -> impl Iterator<Item = (usize, u16)> {
        self.positions().zip(assignment.iter().copied())
    }

    /// The jobs on an agent.
    pub fn jobs_of(&self, assignment: &[u16], agent: usize) -> impl Iterator<Item = usize> {
        self.pairs(assignment).filter(move |pair| usize::from(pair.1) == agent).map(|pair| pair.0)
    }

    /// Whether the jobs are allowed on the agent, and fit it when it has no others.
    pub fn fits(&self, agent: usize, jobs: &[usize]) -> bool {
        let has_room =
            |resource| self.use_of(resource, agent, jobs) <= self.capacity(resource, agent);
        jobs.iter().all(|&job| self.charge(agent as u16, job).is_some())
            && (0..self.resources).all(has_room)
            && jobs.len() as i64 <= self.rules.most_jobs(agent)
    }

    /// How much of a resource an agent with just these jobs uses, set-ups included.
    pub fn use_of(&self, resource: usize, agent: usize, jobs: &[usize]) -> i64 {
        let demands = jobs.iter().map(|&job| self.demand(resource, agent, job));
        demands.sum::<i64>() + self.setting_up(Amount::Resource(resource), jobs)
    }

    /// How much of a resource an agent uses.
    pub fn used(&self, assignment: &[u16], resource: usize, agent: usize) -> i64 {
        self.use_of(resource, agent, &Vec::from_iter(self.jobs_of(assignment, agent)))
    }

    /// The summed charges of an agent's allowed jobs, and its set-ups.
    pub fn load(&self, assignment: &[u16], agent: usize) -> i64 {
        let jobs = Vec::from_iter(self.jobs_of(assignment, agent));
        let charges = jobs.iter().filter_map(|&job| self.charge(agent as u16, job));
        charges.sum::<i64>() + self.sign() * self.setting_up(Amount::Cost, &jobs)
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
        assert_eq!(assignment.len(), self.positions().count());
        self.violations(assignment).is_empty().then(|| self.sign() * self.rank(assignment)[0])
    }
}
