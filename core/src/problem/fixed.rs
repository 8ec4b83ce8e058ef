//! A problem that owns its tables, and is filled and changed at run time.

use heapless::{CapacityError, Vec};

use super::editor::{Editor, Shape};
use super::{Dimensions, Error, Objective, Problem};

/// A dense problem with room for `JOBS` jobs, which needs no heap and can live in a `static`.
///
/// It starts with no job, and with capacities of zero. A call that gives an error changes nothing:
/// an index that is out of range gives [`Error::InvalidParameter`], and a negative demand, capacity
/// or load [`Error::Negative`]. [`Solver::update`](crate::Solver::update) has an example.
#[derive(Clone, Debug)]
pub struct FixedProblem<const AGENTS: usize, const JOBS: usize, const RESOURCES: usize> {
    shape: Shape,
    // Each vector has one element per job. Flattened, it is just as long as the problem's table,
    // and lies in that table's order.
    cost: Vec<[i32; AGENTS], JOBS>,
    stated_cost: Vec<[i32; AGENTS], JOBS>,
    demand: Vec<[[i32; AGENTS]; RESOURCES], JOBS>,
    unassigned_cost: Vec<i32, JOBS>,
    previous_jobs: Vec<u32, JOBS>,
    capacity: [[i64; AGENTS]; RESOURCES],
    is_out_of_service: [u8; AGENTS],
}

impl<const AGENTS: usize, const JOBS: usize, const RESOURCES: usize>
    FixedProblem<AGENTS, JOBS, RESOURCES>
{
    /// Its size when it is full. A workspace for that will do for any fewer jobs.
    pub const DIMENSIONS: Dimensions = Dimensions::new(AGENTS, JOBS, RESOURCES);

    /// A problem without jobs. A size past the limits does not compile.
    pub const fn new(objective: Objective) -> Self {
        const { assert!(Self::DIMENSIONS.check().is_ok(), "the problem is too large") };
        Self {
            shape: Shape::new(objective, AGENTS, RESOURCES),
            cost: Vec::new(),
            stated_cost: Vec::new(),
            demand: Vec::new(),
            unassigned_cost: Vec::new(),
            previous_jobs: Vec::new(),
            capacity: [[0; AGENTS]; RESOURCES],
            is_out_of_service: [0; AGENTS],
        }
    }

    /// The number of jobs that it holds.
    pub const fn jobs(&self) -> usize {
        self.shape.jobs
    }

    /// Adds a compulsory job after the others, and returns its index. `costs` is `[agent]`.
    /// `demands` is `[resource][agent]`, or `[resource]` if they are the same on every agent.
    ///
    /// # Errors
    /// [`Error::Full`] if it holds `JOBS` jobs, or if a table has the wrong length.
    pub fn add_job(&mut self, costs: &[i32], demands: &[i32]) -> Result<usize, Error> {
        self.grow().map_err(|_| Error::Full)?;
        let added = self.editor().add_job(costs, demands);
        self.trim();
        added
    }

    /// Removes a job. The index of each later one falls by one.
    pub fn remove_job(&mut self, job: usize) -> Result<(), Error> {
        self.editor().remove_job(job).map(|()| self.trim())
    }

    /// Sets a pair's cost, profit or load; [`FORBIDDEN`](crate::FORBIDDEN) forbids the pair.
    pub fn set_cost(&mut self, agent: usize, job: usize, cost: i32) -> Result<(), Error> {
        self.editor().set_cost(agent, job, cost)
    }

    /// Sets how much of a resource a job uses on an agent.
    pub fn set_demand(
        &mut self,
        resource: usize,
        agent: usize,
        job: usize,
        demand: i32,
    ) -> Result<(), Error> {
        self.editor().set_demand(resource, agent, job, demand)
    }

    /// Sets how much of a resource an agent has.
    pub fn set_capacity(
        &mut self,
        resource: usize,
        agent: usize,
        capacity: i64,
    ) -> Result<(), Error> {
        self.editor().set_capacity(resource, agent, capacity)
    }

    /// Makes a job optional, as [`Problem::with_unassigned_cost`] does, or compulsory again.
    pub fn set_unassigned_cost(&mut self, job: usize, cost: i32) -> Result<(), Error> {
        self.editor().set_unassigned_cost(job, cost)
    }

    /// An agent that is out of service takes no job. Its costs are kept for its return.
    pub fn set_in_service(&mut self, agent: usize, is_in_service: bool) -> Result<(), Error> {
        self.editor().set_in_service(agent, is_in_service)
    }

    /// The problem as it stands. Pins, a current plan and rules can be added to it.
    pub fn problem(&self) -> Problem<'_> {
        let demand = self.demand.as_flattened().as_flattened();
        Problem::new(self.shape.objective, AGENTS, self.jobs(), self.cost.as_flattened())
            .and_then(|it| it.with_resources(RESOURCES, demand, self.capacity.as_flattened()))
            .and_then(|it| it.with_unassigned_cost(&self.unassigned_cost))
            // Each entry was checked as it came in.
            .unwrap_or_default()
    }

    /// The problem and, per job, the index that it had at the last call of this, or [`NEW_JOB`](crate::NEW_JOB).
    /// Call it once for each set-up or update of a solver.
    pub fn revise(&mut self) -> (Problem<'_>, &[u32]) {
        self.editor().revise();
        (self.problem(), &self.previous_jobs)
    }

    /// Makes room for one more job. The vectors have one capacity, so all grow or none does.
    fn grow(&mut self) -> Result<(), CapacityError> {
        let jobs = self.jobs() + 1;
        self.cost.resize(jobs, [0; AGENTS])?;
        self.stated_cost.resize(jobs, [0; AGENTS])?;
        self.demand.resize(jobs, [[0; AGENTS]; RESOURCES])?;
        self.unassigned_cost.resize(jobs, 0)?;
        self.previous_jobs.resize(jobs, 0)
    }

    /// Gives back the room that no job takes.
    fn trim(&mut self) {
        let jobs = self.jobs();
        self.cost.truncate(jobs);
        self.stated_cost.truncate(jobs);
        self.demand.truncate(jobs);
        self.unassigned_cost.truncate(jobs);
        self.previous_jobs.truncate(jobs);
    }

    fn editor(&mut self) -> Editor<'_> {
        Editor {
            shape: &mut self.shape,
            cost: self.cost.as_flattened_mut(),
            stated_cost: self.stated_cost.as_flattened_mut(),
            demand: self.demand.as_flattened_mut().as_flattened_mut(),
            unassigned_cost: &mut self.unassigned_cost,
            capacity: self.capacity.as_flattened_mut(),
            previous_jobs: &mut self.previous_jobs,
            is_out_of_service: &mut self.is_out_of_service,
        }
    }
}
