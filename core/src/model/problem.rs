//! The borrowed view of a problem, checked once.

use super::{Dimensions, Error, Table};

/// In a cost table, forbids the pair. Among unassigned costs, makes the job compulsory.
pub const FORBIDDEN: i32 = i32::MIN;

/// In an assignment, a job that is left out. Among pins, a job that is free.
pub const NO_AGENT: u16 = u16::MAX;

/// What to optimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Objective {
    /// The least sum of the chosen pairs' costs.
    #[default]
    MinCost,
    /// The greatest sum; the cost table holds profits.
    MaxProfit,
    /// The least largest sum on any one agent; the cost table holds loads, which are not negative.
    MinMaxLoad,
}

/// A problem, as a view of tables that the caller owns and that may stay in flash.
///
/// Tables are flat, with the last index running fastest. The default problem is empty.
#[derive(Clone, Copy, Debug, Default)]
pub struct Problem<'a> {
    objective: Objective,
    dimensions: Dimensions,
    cost: &'a [i32],
    demand: &'a [i32],
    /// Zero when all agents share one row of demands.
    agent_stride: usize,
    resource_stride: usize,
    capacity: &'a [i64],
    unassigned_cost: &'a [i32],
    pins: &'a [u16],
    current_plan: &'a [u16],
    /// What a move adds to the objective: negative for profits.
    move_charge: i32,
}

// The builders are inlined so that firmware does not hold the code that copies a problem.
impl<'a> Problem<'a> {
    /// States a problem without resources. `cost` is `[agent][job]`, with [`FORBIDDEN`] for pairs
    /// that may not be used.
    ///
    /// # Errors
    /// If the problem is too large, `cost` has the wrong length, or a load is negative.
    #[inline(always)]
    pub fn new(
        objective: Objective,
        agents: usize,
        jobs: usize,
        cost: &'a [i32],
    ) -> Result<Self, Error> {
        let dimensions = Dimensions::new(agents, jobs, 0);
        dimensions.check()?;
        check_length(Table::Cost, cost.len(), agents * jobs)?;
        if objective == Objective::MinMaxLoad {
            check_signs(Table::Cost, cost, |&load| load < 0 && load != FORBIDDEN)?;
        }
        Ok(Self { objective, dimensions, cost, ..Self::default() })
    }

    /// Sets the resources. `capacity` is `[resource][agent]`. `demand` is
    /// `[resource][agent][job]`, or `[resource][job]` if it is the same on every agent.
    ///
    /// # Errors
    /// If the problem becomes too large, a table has the wrong length, or an entry is negative.
    #[inline(always)]
    pub fn with_resources(
        mut self,
        resources: usize,
        demand: &'a [i32],
        capacity: &'a [i64],
    ) -> Result<Self, Error> {
        self.dimensions.resources = resources;
        self.dimensions.check()?;
        let Dimensions { agents, jobs, .. } = self.dimensions;
        (self.agent_stride, self.resource_stride) =
            if demand.len() == resources * jobs { (0, jobs) } else { (jobs, agents * jobs) };
        check_length(Table::Demand, demand.len(), resources * self.resource_stride)?;
        check_length(Table::Capacity, capacity.len(), resources * agents)?;
        check_signs(Table::Demand, demand, |&amount| amount < 0)?;
        check_signs(Table::Capacity, capacity, |&amount| amount < 0)?;
        Ok(Self { demand, capacity, ..self })
    }

    /// Makes jobs optional. Per job, `unassigned_cost` is what leaving it out adds to the
    /// objective (so a penalty on a profit is negative), or [`FORBIDDEN`] to keep it compulsory.
    ///
    /// # Errors
    /// If the table has the wrong length, the objective is the peak load, or the move cost takes
    /// an entry out of range.
    #[inline(always)]
    pub fn with_unassigned_cost(self, unassigned_cost: &'a [i32]) -> Result<Self, Error> {
        check_length(Table::UnassignedCost, unassigned_cost.len(), self.dimensions.jobs)?;
        if unassigned_cost.iter().all(|&cost| cost == FORBIDDEN) {
            return Ok(Self { unassigned_cost: &[], ..self });
        }
        if self.objective == Objective::MinMaxLoad {
            return Err(Error::OptionalJobsWithPeakLoad);
        }
        check_move_charge(unassigned_cost, self.move_charge)?;
        Ok(Self { unassigned_cost, ..self })
    }

    /// Pins jobs. Per job, `pins` holds the agent that must take it, or [`NO_AGENT`].
    ///
    /// # Errors
    /// If the table has the wrong length, or names an unknown or forbidden agent.
    #[inline(always)]
    pub fn with_pins(self, pins: &'a [u16]) -> Result<Self, Error> {
        self.check_agents(Table::Pins, pins)?;
        for (job, &agent) in pins.iter().enumerate() {
            if agent != NO_AGENT && self.listed_cost(agent, job) == FORBIDDEN {
                return Err(Error::ForbiddenPin { job });
            }
        }
        Ok(Self { pins, ..self })
    }

    /// Charges `move_cost` for each job that leaves the agent it has in `current_plan`: the
    /// charge is added to a cost, taken from a profit, or added to the new agent's load. Jobs
    /// at [`NO_AGENT`] are new, and go anywhere free of charge.
    ///
    /// Pass the same plan to [`Solver::start_from`](crate::Solver::start_from) to repair it.
    ///
    /// # Errors
    /// If the plan has the wrong length or names an unknown agent, or the move cost is negative or
    /// takes a cost out of the 32-bit range.
    #[inline(always)]
    pub fn with_current_plan(self, current_plan: &'a [u16], move_cost: i32) -> Result<Self, Error> {
        self.check_agents(Table::CurrentPlan, current_plan)?;
        if move_cost < 0 {
            return Err(Error::MoveCostOutOfRange);
        }
        let move_charge = move_cost * self.sign();
        check_move_charge(self.cost, move_charge)?;
        check_move_charge(self.unassigned_cost, move_charge)?;
        Ok(Self { current_plan, move_charge, ..self })
    }

    /// What is optimised.
    pub const fn objective(&self) -> Objective {
        self.objective
    }

    /// The numbers of agents, jobs and resources.
    pub const fn dimensions(&self) -> Dimensions {
        self.dimensions
    }

    /// The factor that turns the objective into one to minimise.
    pub(crate) fn sign(&self) -> i32 {
        if self.objective == Objective::MaxProfit { -1 } else { 1 }
    }

    pub(crate) fn has_optional_jobs(&self) -> bool {
        !self.unassigned_cost.is_empty()
    }

    /// What the pair adds to the objective, move included; `None` if forbidden. Ignores pins.
    pub(crate) fn cost(&self, agent: u16, job: usize) -> Option<i32> {
        let listed = self.listed_cost(agent, job);
        let moves = self.current_plan.get(job).is_some_and(|&at| at != agent && at != NO_AGENT);
        (listed != FORBIDDEN).then(|| if moves { listed + self.move_charge } else { listed })
    }

    /// Whether the job is pinned to some other agent.
    pub(crate) fn breaks_pin(&self, agent: u16, job: usize) -> bool {
        self.pins.get(job).is_some_and(|&pin| pin != agent && pin != NO_AGENT)
    }

    pub(crate) fn demand(&self, resource: usize, agent: usize, job: usize) -> i32 {
        self.demand[resource * self.resource_stride + agent * self.agent_stride + job]
    }

    /// An agent's demands on a resource, per job.
    pub(crate) fn demands(&self, resource: usize, agent: usize) -> &'a [i32] {
        &self.demand[resource * self.resource_stride + agent * self.agent_stride..]
            [..self.dimensions.jobs]
    }

    /// An agent's costs per job, if the table tells the whole story: no pins and no move costs.
    pub(crate) fn plain_costs(&self, agent: usize) -> Option<&'a [i32]> {
        let Dimensions { agents, jobs, .. } = self.dimensions;
        let plain = agent < agents && self.pins.is_empty() && self.current_plan.is_empty();
        plain.then(|| &self.cost[agent * jobs..][..jobs])
    }

    pub(crate) fn capacity(&self, resource: usize, agent: usize) -> i64 {
        self.capacity[resource * self.dimensions.agents + agent]
    }

    /// Checks a table that holds one agent, or [`NO_AGENT`], per job.
    pub(crate) fn check_agents(&self, table: Table, agents: &[u16]) -> Result<(), Error> {
        check_length(table, agents.len(), self.dimensions.jobs)?;
        let unknown = |&agent| agent != NO_AGENT && usize::from(agent) >= self.dimensions.agents;
        agents
            .iter()
            .position(unknown)
            .map_or(Ok(()), |job| Err(Error::UnknownAgent { table, job }))
    }

    fn listed_cost(&self, agent: u16, job: usize) -> i32 {
        if agent == NO_AGENT {
            self.unassigned_cost.get(job).copied().unwrap_or(FORBIDDEN)
        } else {
            self.cost[usize::from(agent) * self.dimensions.jobs + job]
        }
    }
}

fn check_length(table: Table, found: usize, expected: usize) -> Result<(), Error> {
    if found == expected { Ok(()) } else { Err(Error::WrongLength { table, expected, found }) }
}

fn check_signs<T>(table: Table, entries: &[T], negative: fn(&T) -> bool) -> Result<(), Error> {
    entries.iter().position(negative).map_or(Ok(()), |index| Err(Error::Negative { table, index }))
}

fn check_move_charge(costs: &[i32], charge: i32) -> Result<(), Error> {
    let in_range = |&cost: &i32| {
        cost == FORBIDDEN || cost.checked_add(charge).is_some_and(|sum| sum != FORBIDDEN)
    };
    if costs.iter().all(in_range) { Ok(()) } else { Err(Error::MoveCostOutOfRange) }
}
