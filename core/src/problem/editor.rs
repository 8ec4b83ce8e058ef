//! Edits a dense problem within tables of a fixed size. Rust and C differ only in who owns those.
//!
//! A problem's rows lie end to end, so adding or removing a job moves them all. In return, the
//! solver reads these tables as it does any others.
#![allow(missing_docs)]

use super::checks::{check_length, check_signs};
use super::held_sets::{HeldSets, SetCounts};
use super::setters::check_move_charge;
use super::{Error, FORBIDDEN, NO_AGENT, Objective, Table};

/// Among previous jobs, a job that has been added since.
pub const NEW_JOB: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub objective: Objective,
    pub agents: usize,
    pub resources: usize,
    pub jobs: usize,
    pub sets: SetCounts,
    /// `None` while the problem has no current plan.
    pub move_cost: Option<i32>,
    /// Whether the caller has set the current plan since the last revision.
    is_plan_stated: bool,
    /// Whether `previous_jobs` has been handed out, so that the next change starts it anew.
    is_revised: bool,
}

impl Shape {
    pub const fn new(objective: Objective, agents: usize, resources: usize) -> Self {
        Self {
            objective,
            agents,
            resources,
            jobs: 0,
            sets: [0; 6],
            move_cost: None,
            is_plan_stated: false,
            is_revised: false,
        }
    }
}

/// The methods are those of [`FixedProblem`](super::FixedProblem). The tables start as zeros, and
/// have room for as many jobs as `previous_jobs`.
pub struct Editor<'a> {
    pub shape: &'a mut Shape,
    /// As stated, but forbidden off a job's pin and on the agents that are out of service. A pin that
    /// cannot be kept thus makes the problem infeasible, and not invalid.
    pub cost: &'a mut [i32],
    pub stated_cost: &'a mut [i32],
    pub demand: &'a mut [i32],
    /// As stated, but forbidden for pinned jobs.
    pub unassigned_cost: &'a mut [i32],
    pub stated_unassigned_cost: &'a mut [i32],
    pub pins: &'a mut [u16],
    pub current_plan: &'a mut [u16],
    pub capacity: &'a mut [i64],
    pub previous_jobs: &'a mut [u32],
    pub is_out_of_service: &'a mut [u8],
    pub sets: HeldSets<'a>,
}

impl Editor<'_> {
    pub fn add_job(&mut self, costs: &[i32], demands: &[i32]) -> Result<usize, Error> {
        let Shape { agents, resources, jobs, .. } = *self.shape;
        self.shape.objective.check_built()?;
        if jobs == self.previous_jobs.len() {
            return Err(Error::Full);
        }
        check_length(Table::Cost, costs.len(), agents)?;
        let is_shared = demands.len() == resources;
        if !is_shared {
            check_length(Table::Demand, demands.len(), resources * agents)?;
        }
        self.check_costs(costs)?;
        check_signs(Table::Demand, demands, |&demand| demand < 0)?;

        self.forget_revised();
        let demand = |row| demands[if is_shared { row / agents } else { row }];
        widen(self.cost, agents, jobs, &|_| FORBIDDEN);
        widen(self.stated_cost, agents, jobs, &|row| costs[row]);
        widen(self.demand, resources * agents, jobs, &demand);
        self.stated_unassigned_cost[jobs] = FORBIDDEN;
        (self.pins[jobs], self.current_plan[jobs]) = (NO_AGENT, NO_AGENT);
        self.previous_jobs[jobs] = NEW_JOB;
        self.shape.jobs += 1;
        self.restate_job(jobs);
        Ok(jobs)
    }

    pub fn remove_job(&mut self, job: usize) -> Result<(), Error> {
        let Shape { agents, resources, jobs, .. } = *self.shape;
        check_index(job, jobs, "job")?;
        self.forget_revised();
        narrow(self.cost, agents, jobs, job);
        narrow(self.stated_cost, agents, jobs, job);
        narrow(self.demand, resources * agents, jobs, job);
        narrow(self.unassigned_cost, 1, jobs, job);
        narrow(self.stated_unassigned_cost, 1, jobs, job);
        narrow(self.pins, 1, jobs, job);
        narrow(self.current_plan, 1, jobs, job);
        narrow(self.previous_jobs, 1, jobs, job);
        self.sets.remove_job(&self.shape.sets, job as u32);
        self.shape.jobs -= 1;
        Ok(())
    }

    pub fn set_cost(&mut self, agent: usize, job: usize, cost: i32) -> Result<(), Error> {
        let pair = self.pair(agent, job)?;
        self.check_costs(&[cost])?;
        self.stated_cost[pair] = cost;
        self.restate_pair(agent, job);
        Ok(())
    }

    pub fn set_demand(
        &mut self,
        resource: usize,
        agent: usize,
        job: usize,
        demand: i32,
    ) -> Result<(), Error> {
        let Shape { agents, resources, jobs, .. } = *self.shape;
        check_index(resource, resources, "resource")?;
        let pair = self.pair(agent, job)?;
        check_signs(Table::Demand, &[demand], |&demand| demand < 0)?;
        self.demand[resource * agents * jobs + pair] = demand;
        Ok(())
    }

    pub fn set_capacity(
        &mut self,
        resource: usize,
        agent: usize,
        capacity: i64,
    ) -> Result<(), Error> {
        check_index(resource, self.shape.resources, "resource")?;
        check_index(agent, self.shape.agents, "agent")?;
        check_signs(Table::Capacity, &[capacity], |&capacity| capacity < 0)?;
        self.capacity[resource * self.shape.agents + agent] = capacity;
        Ok(())
    }

    pub fn set_unassigned_cost(&mut self, job: usize, cost: i32) -> Result<(), Error> {
        check_index(job, self.shape.jobs, "job")?;
        if cost != FORBIDDEN && !self.shape.objective.allows_optional_jobs() {
            return Err(Error::OptionalJobsWithPeakLoad);
        }
        check_move_charge(&[cost], self.move_charge())?;
        self.stated_unassigned_cost[job] = cost;
        self.restate_job(job);
        Ok(())
    }

    pub fn set_in_service(&mut self, agent: usize, is_in_service: bool) -> Result<(), Error> {
        let Shape { agents, jobs, .. } = *self.shape;
        check_index(agent, agents, "agent")?;
        self.is_out_of_service[agent] = (!is_in_service).into();
        (0..jobs).for_each(|job| self.restate_pair(agent, job));
        Ok(())
    }

    pub fn set_pin(&mut self, job: usize, agent: u16) -> Result<(), Error> {
        check_index(job, self.shape.jobs, "job")?;
        if self.is_unknown(agent) {
            return Err(Error::UnknownAgent { table: Table::Pins, job });
        }
        self.pins[job] = agent;
        self.restate_job(job);
        Ok(())
    }

    pub fn count_moves(&mut self, move_cost: i32) -> Result<(), Error> {
        let Shape { objective, agents, jobs, .. } = *self.shape;
        if move_cost < 0 {
            return Err(Error::MoveCostOutOfRange);
        }
        for costs in [&self.stated_cost[..agents * jobs], &self.stated_unassigned_cost[..jobs]] {
            check_move_charge(costs, move_cost * objective.sign())?;
        }
        self.shape.move_cost = Some(move_cost);
        Ok(())
    }

    pub fn set_current_plan(&mut self, plan: &[u16]) -> Result<(), Error> {
        let table = Table::CurrentPlan;
        check_length(table, plan.len(), self.shape.jobs)?;
        if let Some(job) = plan.iter().position(|&agent| self.is_unknown(agent)) {
            return Err(Error::UnknownAgent { table, job });
        }
        self.current_plan.iter_mut().zip(plan).for_each(|(held, &agent)| *held = agent);
        self.shape.move_cost.get_or_insert(0);
        self.shape.is_plan_stated = true;
        Ok(())
    }

    pub fn join(&mut self, rule: Table, set: usize, job: usize) -> Result<(), Error> {
        check_index(job, self.shape.jobs, "job")?;
        self.sets.join(&mut self.shape.sets, (rule, set), job as u32)
    }

    pub fn leave(&mut self, rule: Table, set: usize, job: usize) -> Result<(), Error> {
        check_index(job, self.shape.jobs, "job")?;
        self.sets.leave(&self.shape.sets, (rule, set), job as u32)
    }

    pub fn open_set(&mut self, rule: Table, set: usize) -> Result<(), Error> {
        self.sets.open_set(&mut self.shape.sets, (rule, set))
    }

    pub fn set_spread_max(&mut self, rule: Table, set: usize, max: u32) -> Result<(), Error> {
        self.sets.set_max(&mut self.shape.sets, (rule, set), max)
    }

    /// Makes `previous_jobs` count from the last call of this. `last_plan` has the jobs as they were
    /// then, and becomes the current plan unless the caller has set one since.
    pub fn revise(&mut self, last_plan: Option<&[u16]>) {
        self.forget_revised();
        self.shape.is_revised = true;
        let is_stated = core::mem::take(&mut self.shape.is_plan_stated);
        if let Some(plan) = last_plan.filter(|_| !is_stated) {
            for (agent, &previous) in self.current_plan.iter_mut().zip(&*self.previous_jobs) {
                *agent = plan.get(previous as usize).copied().unwrap_or(NO_AGENT);
            }
        }
    }

    fn restate_job(&mut self, job: usize) {
        (0..self.shape.agents).for_each(|agent| self.restate_pair(agent, job));
        let is_free = self.pins[job] == NO_AGENT;
        self.unassigned_cost[job] =
            if is_free { self.stated_unassigned_cost[job] } else { FORBIDDEN };
    }

    fn restate_pair(&mut self, agent: usize, job: usize) {
        let pair = agent * self.shape.jobs + job;
        let keeps_pin = self.pins[job] == NO_AGENT || usize::from(self.pins[job]) == agent;
        let is_allowed = keeps_pin && self.is_out_of_service[agent] == 0;
        self.cost[pair] = if is_allowed { self.stated_cost[pair] } else { FORBIDDEN };
    }

    fn is_unknown(&self, agent: u16) -> bool {
        agent != NO_AGENT && usize::from(agent) >= self.shape.agents
    }

    fn move_charge(&self) -> i32 {
        self.shape.move_cost.unwrap_or(0) * self.shape.objective.sign()
    }

    fn forget_revised(&mut self) {
        if core::mem::take(&mut self.shape.is_revised) {
            self.previous_jobs.iter_mut().zip(0..).for_each(|(previous, job)| *previous = job);
        }
    }

    fn pair(&self, agent: usize, job: usize) -> Result<usize, Error> {
        check_index(agent, self.shape.agents, "agent")?;
        check_index(job, self.shape.jobs, "job")?;
        Ok(agent * self.shape.jobs + job)
    }

    fn check_costs(&self, costs: &[i32]) -> Result<(), Error> {
        let are_loads = self.shape.objective.has_loads();
        check_signs(Table::Cost, costs, |&cost| are_loads && cost < 0 && cost != FORBIDDEN)?;
        check_move_charge(costs, self.move_charge())
    }
}

pub(crate) fn check_index(index: usize, count: usize, name: &'static str) -> Result<(), Error> {
    if index < count { Ok(()) } else { Err(Error::InvalidParameter { name }) }
}

/// Appends an entry to each row.
fn widen(table: &mut [i32], rows: usize, width: usize, entry: &dyn Fn(usize) -> i32) {
    for row in (0..rows).rev() {
        table.copy_within(row * width..(row + 1) * width, row * (width + 1));
        table[row * (width + 1) + width] = entry(row);
    }
}

/// Takes a column out of each row.
fn narrow<T: Copy>(table: &mut [T], rows: usize, width: usize, column: usize) {
    for row in 0..rows {
        // The entries up to the next row's column all move by the same distance.
        let start = row * width + column + 1;
        table.copy_within(start..(start + width - 1).min(rows * width), start - row - 1);
    }
}
