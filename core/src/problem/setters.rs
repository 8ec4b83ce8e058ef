//! What the builders of a [`Problem`] check and store. The C ABI calls these directly, which spares
//! firmware a copy of the problem at each step. An error spoils the problem.
#![allow(missing_docs)]

use super::checks::{check_length, check_signs};
use super::pairs::Pairs;
use super::{Dimensions, Error, FORBIDDEN, NO_AGENT, Objective, Problem, Table};

#[doc(hidden)]
impl<'a> Problem<'a> {
    /// The first step, on the default problem. `dimensions` has no resources yet, and says which
    /// form the pairs have.
    #[inline(always)]
    pub fn set_pairs(
        &mut self,
        objective: Objective,
        dimensions: Dimensions,
        (starts, agent): (&'a [u32], &'a [u16]),
        cost: &'a [i32],
    ) -> Result<(), Error> {
        objective.check_built()?;
        dimensions.check_built()?;
        let objective = objective.as_built();
        (self.objective, self.dimensions) = (objective, dimensions);
        self.dimensions.check()?;
        let Dimensions { agents, jobs, .. } = dimensions;
        if dimensions.is_listed() {
            self.pairs = Pairs::listed((agents, jobs), starts, agent, cost)?;
        } else if dimensions.is_dense() || !cost.is_empty() {
            check_length(Table::Cost, cost.len(), dimensions.stated_pairs() as usize)?;
            self.pairs.cost = cost;
            self.pairs.cost_stride = if dimensions.is_dense() { jobs } else { 0 };
        }
        if objective.has_loads() {
            check_signs(Table::Cost, cost, |&load| (load < 0) & (load != FORBIDDEN))?;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn set_resources(
        &mut self,
        resources: usize,
        demand: &'a [i32],
        capacity: &'a [i64],
        is_per_listed_pair: bool,
    ) -> Result<(), Error> {
        self.check_no_rules_yet()?;
        let Dimensions { agents, jobs, .. } = self.dimensions;
        let per_agent = resources.saturating_mul(jobs);
        (self.pairs.demand_stride, self.pairs.resource_stride) = if is_per_listed_pair {
            check_length(Table::PairStarts, self.pairs.starts.len(), jobs + 1)?;
            (1, self.pairs.agents.len())
        } else if self.pairs.is_listed() || demand.len() == per_agent {
            (0, jobs)
        } else {
            if demand.len() == per_agent.saturating_mul(agents) {
                self.dimensions = self.dimensions.dense();
            }
            (jobs, if self.dimensions.is_dense() { agents.saturating_mul(jobs) } else { jobs })
        };
        self.dimensions.resources = resources;
        self.dimensions.check()?;
        check_length(Table::Demand, demand.len(), resources * self.pairs.resource_stride)?;
        check_length(Table::Capacity, capacity.len(), resources * agents)?;
        check_signs(Table::Demand, demand, |&amount| amount < 0)?;
        check_signs(Table::Capacity, capacity, |&amount| amount < 0)?;
        (self.pairs.demand, self.capacity) = (demand, capacity);
        Ok(())
    }

    #[inline(always)]
    pub fn set_unassigned_cost(&mut self, unassigned_cost: &'a [i32]) -> Result<(), Error> {
        self.check_no_rules_yet()?;
        check_length(Table::UnassignedCost, unassigned_cost.len(), self.dimensions.jobs)?;
        self.unassigned_cost = &[];
        if unassigned_cost.iter().all(|&cost| cost == FORBIDDEN) {
            return Ok(());
        }
        if !self.objective.allows_optional_jobs() {
            return Err(Error::OptionalJobsWithPeakLoad);
        }
        self.unassigned_cost = unassigned_cost;
        check_move_charge(unassigned_cost, self.move_cost * self.sign())
    }

    #[inline(always)]
    pub fn set_pins(&mut self, pins: &'a [u16]) -> Result<(), Error> {
        self.check_agents(Table::Pins, pins)?;
        self.pins = pins;
        match self.rule_code() {
            Some(code) => (code.check_plans)(self),
            None => self.check_pins(),
        }
    }

    #[inline(always)]
    pub fn set_current_plan(&mut self, plan: &'a [u16], move_cost: i32) -> Result<(), Error> {
        self.check_agents(Table::CurrentPlan, plan)?;
        if move_cost < 0 {
            return Err(Error::MoveCostOutOfRange);
        }
        (self.current_plan, self.move_cost) = (plan, move_cost);
        check_move_charge(self.pairs.cost, move_cost * self.sign())?;
        check_move_charge(self.unassigned_cost, move_cost * self.sign())?;
        self.rule_code().map_or(Ok(()), |code| (code.check_plans)(self))
    }

    /// For a problem without copies.
    pub(crate) fn check_pins(&self) -> Result<(), Error> {
        self.pins.iter().enumerate().try_for_each(|(job, &pin)| self.check_pin(pin, job))
    }

    pub(super) fn check_pin(&self, agent: u16, job: usize) -> Result<(), Error> {
        let is_forbidden = agent != NO_AGENT && self.stated_cost(agent, job) == FORBIDDEN;
        if is_forbidden { Err(Error::ForbiddenPin { job }) } else { Ok(()) }
    }

    /// Rules are checked against resources and optional jobs, so those must not change afterwards.
    fn check_no_rules_yet(&self) -> Result<(), Error> {
        if self.rules.is_some() { Err(Error::RulesNotLast) } else { Ok(()) }
    }
}

pub(super) fn check_move_charge(costs: &[i32], charge: i32) -> Result<(), Error> {
    let in_range = |&cost: &i32| {
        cost == FORBIDDEN || cost.checked_add(charge).is_some_and(|sum| sum != FORBIDDEN)
    };
    if costs.iter().all(in_range) { Ok(()) } else { Err(Error::MoveCostOutOfRange) }
}
