//! The one form in which the algorithms see every problem.
//!
//! - Costs are minimised: profits are negated.
//! - A **place** is an agent or, if some job is optional, one more for the jobs left out.
//! - A **row** is a resource or, for the peak-load objective, one more for the load.
//! - Pins are forbidden pairs, and move costs are part of the costs.

use crate::model::{NO_AGENT, Objective, Problem};
use crate::workspace::{Arena, NoRoom};

#[derive(Default)]
pub struct Model<'a> {
    problem: Problem<'a>,
    places: usize,
    rows: usize,
    /// Per row, the mean demand of an allowed pair, and at least 1.
    typical_demand: &'a mut [f32],
    typical_cost_spread: f32,
    largest_cost: i32,
    largest_demand: &'a mut [i32],
}

impl<'a> Model<'a> {
    pub fn set_up(&mut self, problem: &Problem<'a>, arena: &mut Arena<'a>) -> Result<(), NoRoom> {
        self.problem = *problem;
        self.places = self.agents() + usize::from(problem.has_optional_jobs());
        self.rows = self.resources() + usize::from(self.is_peak_load());
        self.typical_demand = arena.take(self.rows)?;
        self.largest_demand = arena.take(self.rows)?;
        Ok(())
    }

    /// Reads the whole problem once, for the magnitudes that parameters are derived from.
    pub fn measure(&mut self) {
        let (mut spread, mut largest) = (0, 0);
        for job in 0..self.jobs() {
            let (mut least, mut most) = (i32::MAX, -i32::MAX);
            for (_, cost) in self.choices(job) {
                (least, most) = (least.min(cost), most.max(cost));
                largest = largest.max(cost.abs());
            }
            spread += (i64::from(most) - i64::from(least)).max(0);
        }
        self.largest_cost = largest;
        self.typical_cost_spread = (spread as f32 / self.jobs().max(1) as f32).max(1.0);
        for row in 0..self.rows {
            let (mut total, mut pairs, mut largest) = (0, 0_u32, 0);
            for agent in 0..self.agents() {
                for job in (0..self.jobs()).filter(|&job| self.cost(agent, job).is_some()) {
                    let demand = self.demand(row, agent, job);
                    total += i64::from(demand);
                    pairs += u32::from(demand > 0);
                    largest = largest.max(demand);
                }
            }
            self.largest_demand[row] = largest;
            self.typical_demand[row] = (total as f32 / pairs.max(1) as f32).max(1.0);
        }
        if let Some(&typical_load) = self.typical_demand.get(self.resources()) {
            self.typical_cost_spread = typical_load;
        }
    }

    pub fn problem(&self) -> &Problem<'a> {
        &self.problem
    }

    pub fn jobs(&self) -> usize {
        self.problem.dimensions().jobs
    }

    pub fn agents(&self) -> usize {
        self.problem.dimensions().agents
    }

    pub fn resources(&self) -> usize {
        self.problem.dimensions().resources
    }

    pub fn places(&self) -> usize {
        self.places
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn is_peak_load(&self) -> bool {
        self.problem.objective() == Objective::MinMaxLoad
    }

    /// The cost to minimise, or `None` if the job may not go there.
    pub fn cost(&self, place: usize, job: usize) -> Option<i32> {
        let agent = self.agent_at(place);
        if self.problem.breaks_pin(agent, job) {
            return None;
        }
        self.problem.cost(agent, job).map(|cost| cost * self.problem.sign())
    }

    /// The places that a job may go to, with their costs.
    pub fn choices(&self, job: usize) -> impl Iterator<Item = (usize, i32)> {
        (0..self.places).filter_map(move |place| Some((place, self.cost(place, job)?)))
    }

    pub fn demand(&self, row: usize, place: usize, job: usize) -> i32 {
        if place >= self.agents() {
            0
        } else if row < self.resources() {
            self.problem.demand(row, place, job)
        } else {
            self.problem.cost(place as u16, job).unwrap_or(0)
        }
    }

    /// The capacity of a resource. The load row has [`State::load_cap`](super::State) instead.
    pub fn capacity(&self, resource: usize, place: usize) -> i64 {
        if place < self.agents() { self.problem.capacity(resource, place) } else { 0 }
    }

    /// Whether the job would fit the place if it were alone there.
    pub fn fits_alone(&self, place: usize, job: usize) -> bool {
        (0..self.resources())
            .all(|row| i64::from(self.demand(row, place, job)) <= self.capacity(row, place))
    }

    /// The mean demand on a row, zeros aside. At least 1.
    pub fn typical_demand(&self, row: usize) -> f32 {
        self.typical_demand[row]
    }

    /// The largest demand of an allowed pair on a row.
    pub fn largest_demand(&self, row: usize) -> i32 {
        self.largest_demand[row]
    }

    /// The mean difference between a job's dearest and cheapest place or, for the peak load, the
    /// mean load of a job. At least 1.
    pub fn typical_cost_spread(&self) -> f32 {
        self.typical_cost_spread
    }

    /// The largest magnitude of any cost.
    pub fn largest_cost(&self) -> i32 {
        self.largest_cost
    }

    /// How callers write a place.
    pub fn agent_at(&self, place: usize) -> u16 {
        if place < self.agents() { place as u16 } else { NO_AGENT }
    }

    /// The place that callers mean by `agent`, if the job may go there.
    pub fn allowed_place(&self, agent: u16, job: usize) -> Option<usize> {
        let place = usize::from(agent).min(self.agents());
        self.cost(place, job).map(|_| place)
    }
}
