//! A problem that owns its tables, and is filled and changed at run time.

use heapless::{CapacityError, Vec};

use super::editor::{Editor, Shape};
use super::held_sets::{HeldSets, rules_of};
use super::{Dimensions, Error, Objective, Problem, RuleCounts, Rules, Table};

/// A dense problem with room for `JOBS` jobs, which needs no heap and can live in a `static`.
/// It also has room for `SETS` sets of jobs with `MEMBERS` members in all, and keeps them, the pins
/// and the current plan right as jobs come and go.
///
/// It starts with no job, and with capacities of zero. A call that gives an error changes nothing:
/// an index that is out of range gives [`Error::InvalidParameter`], and a negative demand, capacity
/// or load [`Error::Negative`]. [`Solver::update`](crate::Solver::update) has an example without
/// rules.
///
/// ```
/// use gapfit_core::algorithms::Auto;
/// use gapfit_core::{Checkpoint, FixedProblem, Objective, Options, Solver, Table};
///
/// type Cluster = FixedProblem<3, 4, 0, 1, 4>;
/// let mut cluster = Cluster::new(Objective::MinCost);
/// cluster.count_moves(0)?;
///
/// let mut workspace = [0; Auto::workspace_size(Cluster::DIMENSIONS).recommended];
/// let (auto, options, mut last) = (Auto::default(), Options::default(), Checkpoint::default());
/// let mut plan = [0; 4];
/// for (costs, optimum) in [([1, 2, 9], 1), ([1, 8, 9], 1 + 8)] {
///     let job = cluster.add_job(&costs, &[])?;
///     cluster.join(Table::Apart, 0, job)?;
///     let (problem, mut rules, previous) = cluster.revise_with_rules();
///     rules.max_moves = Some(0);
///     let problem = problem.with_rules(&rules)?;
///     let mut solver = Solver::update(&problem, &auto, &options, &mut workspace, &last, previous)?;
///     assert_eq!(solver.solve().objective, Some(optimum));
///     plan[..=job].copy_from_slice(solver.assignment().unwrap());
///     last = solver.checkpoint();
///     drop(solver);
///     cluster.set_current_plan(&plan[..=job])?;
/// }
/// # Ok::<(), gapfit_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FixedProblem<
    const AGENTS: usize,
    const JOBS: usize,
    const RESOURCES: usize,
    const SETS: usize = 0,
    const MEMBERS: usize = 0,
> {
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
    stated_unassigned_cost: [i32; JOBS],
    pins: [u16; JOBS],
    current_plan: [u16; JOBS],
    set_starts: [[u32; 2]; SETS],
    set_max: [u32; SETS],
    members: [u32; MEMBERS],
}

impl<
    const AGENTS: usize,
    const JOBS: usize,
    const RESOURCES: usize,
    const SETS: usize,
    const MEMBERS: usize,
> FixedProblem<AGENTS, JOBS, RESOURCES, SETS, MEMBERS>
{
    /// Its size when it is full. A workspace for that will do for any fewer jobs. If it has room
    /// for sets, this counts on rules.
    pub const DIMENSIONS: Dimensions = {
        let plain = Dimensions::new(AGENTS, JOBS, RESOURCES);
        if SETS == 0 { plain } else { plain.with_rules(RuleCounts::new(SETS, MEMBERS, 0)) }
    };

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
            stated_unassigned_cost: [0; JOBS],
            pins: [0; JOBS],
            current_plan: [0; JOBS],
            set_starts: [[0; 2]; SETS],
            set_max: [0; SETS],
            members: [0; MEMBERS],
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

    /// Removes a job, also from its sets. The index of each later one falls by one.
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

    /// Holds a job on an agent, or frees it with [`NO_AGENT`](crate::NO_AGENT). The problem shows
    /// its other pairs as forbidden, so it is infeasible while that agent is out of service.
    pub fn set_pin(&mut self, job: usize, agent: u16) -> Result<(), Error> {
        self.editor().set_pin(job, agent)
    }

    /// From now on the problem has a current plan, and each move costs `move_cost`, which may be 0.
    /// A job has no agent in that plan until it is given one.
    ///
    /// # Errors
    /// [`Error::MoveCostOutOfRange`], here or when a cost is set, if a move would overflow a cost.
    pub fn count_moves(&mut self, move_cost: i32) -> Result<(), Error> {
        self.editor().count_moves(move_cost)
    }

    /// Counts moves from this plan, which is `[job]`.
    pub fn set_current_plan(&mut self, plan: &[u16]) -> Result<(), Error> {
        self.editor().set_current_plan(plan)
    }

    /// Puts a job into a set of `rule`: [`Table::Apart`], [`Table::Together`], [`Table::AgentSpread`],
    /// [`Table::ZoneSpread`], [`Table::Limits`] or [`Table::Setups`]. Each rule numbers its sets from 0.
    /// A set keeps its number, even while it is empty, and all those below it count towards `SETS`.
    ///
    /// # Errors
    /// [`Error::Full`] if that takes more than `SETS` or `MEMBERS`.
    pub fn join(&mut self, rule: Table, set: usize, job: usize) -> Result<(), Error> {
        self.editor().join(rule, set, job)
    }

    /// Takes a job out of a set, if it is in it.
    pub fn leave(&mut self, rule: Table, set: usize, job: usize) -> Result<(), Error> {
        self.editor().leave(rule, set, job)
    }

    /// Makes a set exist before any job joins it, for a limit or a set-up that names it.
    pub fn open_set(&mut self, rule: Table, set: usize) -> Result<(), Error> {
        self.editor().open_set(rule, set)
    }

    /// Sets the most jobs of a spread's set that one agent or zone takes, which is 1 at first.
    pub fn set_spread_max(&mut self, rule: Table, set: usize, max: u32) -> Result<(), Error> {
        self.editor().set_spread_max(rule, set, max)
    }

    /// The problem as it stands. With room for sets this does not compile, as it would lose them.
    pub fn problem(&self) -> Problem<'_> {
        const { assert!(SETS == 0, "use `problem_and_rules` or `revise_with_rules`") };
        self.tables()
    }

    /// The problem as it stands, and rules that have its sets. Add any others, and attach them.
    pub fn problem_and_rules(&self) -> (Problem<'_>, Rules<'_>) {
        let sets = [self.set_starts.as_flattened(), &self.set_max, &self.members];
        (self.tables(), rules_of(&self.shape.sets, sets))
    }

    /// The problem and, per job, the index that it had at the last revision, or
    /// [`NEW_JOB`](crate::NEW_JOB). Call it once for each set-up or update of a solver.
    pub fn revise(&mut self) -> (Problem<'_>, &[u32]) {
        self.editor().revise(None);
        (self.problem(), &self.previous_jobs)
    }

    /// The same, with the rules of [`FixedProblem::problem_and_rules`].
    pub fn revise_with_rules(&mut self) -> (Problem<'_>, Rules<'_>, &[u32]) {
        self.editor().revise(None);
        let (problem, rules) = self.problem_and_rules();
        (problem, rules, &self.previous_jobs)
    }

    fn tables(&self) -> Problem<'_> {
        let demand = self.demand.as_flattened().as_flattened();
        Problem::new(self.shape.objective, AGENTS, self.jobs(), self.cost.as_flattened())
            .and_then(|it| it.with_resources(RESOURCES, demand, self.capacity.as_flattened()))
            .and_then(|it| it.with_unassigned_cost(&self.unassigned_cost))
            .and_then(|it| match self.shape.move_cost {
                Some(cost) => it.with_current_plan(&self.current_plan[..self.jobs()], cost),
                None => Ok(it),
            })
            // Each entry was checked as it came in.
            .unwrap_or_default()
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
            stated_unassigned_cost: &mut self.stated_unassigned_cost,
            pins: &mut self.pins,
            current_plan: &mut self.current_plan,
            capacity: self.capacity.as_flattened_mut(),
            previous_jobs: &mut self.previous_jobs,
            is_out_of_service: &mut self.is_out_of_service,
            sets: HeldSets {
                starts: self.set_starts.as_flattened_mut(),
                max: &mut self.set_max,
                jobs: &mut self.members,
            },
        }
    }
}
