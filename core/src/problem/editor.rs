//! Edits a dense problem within tables of a fixed size. Rust and C differ only in who owns those.
//!
//! A problem's rows lie end to end, so adding or removing a job moves them all. In return, the
//! solver reads these tables as it does any others.
#![allow(missing_docs)]

use super::checks::{check_length, check_signs};
use super::{Error, FORBIDDEN, Objective, Table};

/// Among previous jobs, a job that has been added since.
pub const NEW_JOB: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub objective: Objective,
    pub agents: usize,
    pub resources: usize,
    pub jobs: usize,
    /// Whether `previous_jobs` has been handed out, so that the next change starts it anew.
    is_revised: bool,
}

impl Shape {
    pub const fn new(objective: Objective, agents: usize, resources: usize) -> Self {
        Self { objective, agents, resources, jobs: 0, is_revised: false }
    }
}

/// The methods are those of [`FixedProblem`](super::FixedProblem). The tables start as zeros, and
/// have room for as many jobs as `previous_jobs`.
pub struct Editor<'a> {
    pub shape: &'a mut Shape,
    /// As stated, but forbidden on the agents that are out of service.
    pub cost: &'a mut [i32],
    pub stated_cost: &'a mut [i32],
    pub demand: &'a mut [i32],
    pub unassigned_cost: &'a mut [i32],
    pub capacity: &'a mut [i64],
    pub previous_jobs: &'a mut [u32],
    pub is_out_of_service: &'a mut [u8],
}

impl Editor<'_> {
    pub fn add_job(&mut self, costs: &[i32], demands: &[i32]) -> Result<usize, Error> {
        let Shape { agents, resources, jobs, .. } = *self.shape;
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
        let is_out = &*self.is_out_of_service;
        let demand = |row| demands[if is_shared { row / agents } else { row }];
        widen(self.cost, agents, jobs, &|row| {
            if is_out[row] != 0 { FORBIDDEN } else { costs[row] }
        });
        widen(self.stated_cost, agents, jobs, &|row| costs[row]);
        widen(self.demand, resources * agents, jobs, &demand);
        self.unassigned_cost[jobs] = FORBIDDEN;
        self.previous_jobs[jobs] = NEW_JOB;
        self.shape.jobs += 1;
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
        narrow(self.previous_jobs, 1, jobs, job);
        self.shape.jobs -= 1;
        Ok(())
    }

    pub fn set_cost(&mut self, agent: usize, job: usize, cost: i32) -> Result<(), Error> {
        let pair = self.pair(agent, job)?;
        self.check_costs(&[cost])?;
        self.stated_cost[pair] = cost;
        self.cost[pair] = if self.is_out_of_service[agent] != 0 { FORBIDDEN } else { cost };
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
        self.unassigned_cost[job] = cost;
        Ok(())
    }

    pub fn set_in_service(&mut self, agent: usize, is_in_service: bool) -> Result<(), Error> {
        let Shape { agents, jobs, .. } = *self.shape;
        check_index(agent, agents, "agent")?;
        self.is_out_of_service[agent] = (!is_in_service).into();
        for pair in agent * jobs..(agent + 1) * jobs {
            self.cost[pair] = if is_in_service { self.stated_cost[pair] } else { FORBIDDEN };
        }
        Ok(())
    }

    /// Makes `previous_jobs` count from the last call of this.
    pub fn revise(&mut self) {
        self.forget_revised();
        self.shape.is_revised = true;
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
        check_signs(Table::Cost, costs, |&cost| are_loads && cost < 0 && cost != FORBIDDEN)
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
