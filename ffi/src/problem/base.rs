//! The part of a problem that every problem has.

use gapfit_core::{Dimensions, Error, Problem, Table};

use crate::arguments::checked_slice;

/// Objective: the least sum of the chosen pairs' costs.
pub const GAPFIT_OBJECTIVE_MIN_COST: u32 = 0;
/// Objective: the greatest sum. The cost table holds profits.
pub const GAPFIT_OBJECTIVE_MAX_PROFIT: u32 = 1;
/// Objective: the least largest sum on any one agent. The cost table holds loads, none negative.
pub const GAPFIT_OBJECTIVE_MIN_MAX_LOAD: u32 = 2;
/// Objective: the greatest smallest sum of loads on any one agent. It needs rules to be attached,
/// if only empty ones.
pub const GAPFIT_OBJECTIVE_MAX_MIN_LOAD: u32 = 3;
/// Objective: the least largest use / capacity over agents and resources, in millionths, rounded
/// up. Capacities still hold, and costs only forbid pairs. It too needs rules to be attached.
pub const GAPFIT_OBJECTIVE_MIN_MAX_UTILISATION: u32 = 4;
/// Objective: the fewest moves from `current_plan`. It too needs rules to be attached.
pub const GAPFIT_OBJECTIVE_MIN_MOVES: u32 = 5;
/// Objective: the least that the soft limits charge.
pub const GAPFIT_OBJECTIVE_MIN_PENALTY: u32 = 6;

/// In a cost table, forbids the pair. Among unassigned costs, makes the job compulsory.
pub const GAPFIT_FORBIDDEN: i32 = i32::MIN;
/// In an assignment, a job that is left out. Among pins, a job that is free.
pub const GAPFIT_NO_AGENT: u16 = u16::MAX;

/// The most agents in a problem.
pub const GAPFIT_MAX_AGENTS: u32 = 65_000;
/// The most jobs in a problem, counting each copy.
pub const GAPFIT_MAX_JOBS: u32 = 1_048_576;
/// The most resources in a problem.
pub const GAPFIT_MAX_RESOURCES: u32 = 1024;
/// The largest value of stated pairs * (resources + 1). A dense table states agents * jobs pairs.
pub const GAPFIT_MAX_ENTRIES: u32 = 1_073_741_824;

// cbindgen needs literals.
const _: () = assert!(
    GAPFIT_FORBIDDEN == gapfit_core::FORBIDDEN
        && GAPFIT_NO_AGENT == gapfit_core::NO_AGENT
        && GAPFIT_MAX_AGENTS as usize == gapfit_core::MAX_AGENTS
        && GAPFIT_MAX_JOBS as usize == gapfit_core::MAX_JOBS
        && GAPFIT_MAX_RESOURCES as usize == gapfit_core::MAX_RESOURCES
        && GAPFIT_MAX_ENTRIES as usize == gapfit_core::MAX_ENTRIES
);

/// A problem, as a view of tables that the caller owns and that may stay in flash.
///
/// Tables are flat, with the last index running fastest. Leave the fields that you do not need
/// at zero. For other forms of pairs, and for rules, see `gapfit_extended_problem`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct gapfit_problem {
    /// Set this to the struct's `sizeof`.
    pub struct_size: u32,
    /// One of `GAPFIT_OBJECTIVE_*`.
    pub objective: u32,
    /// The number of agents.
    pub agents: u32,
    /// The number of jobs.
    pub jobs: u32,
    /// The number of resources, which may be zero.
    pub resources: u32,
    /// The charge for each job that leaves the agent it has in `current_plan`. It is added to a
    /// cost, taken from a profit, or added to the new agent's load. Not negative, and 0
    /// without a `current_plan`.
    pub move_cost: i32,
    /// `[agent][job]`: the cost, profit or load of each pair, or `GAPFIT_FORBIDDEN`.
    pub cost: *const i32,
    /// The entries in `cost`: agents * jobs.
    pub cost_length: usize,
    /// `[resource][agent][job]`, or `[resource][job]` if it is the same on every agent: how much
    /// of the resource the job uses. Not negative.
    pub demand: *const i32,
    /// The entries in `demand`, which tell its two shapes apart.
    pub demand_length: usize,
    /// `[resource][agent]`: how much of the resource the agent has. Not negative; `INT64_MAX` is no limit.
    pub capacity: *const i64,
    /// The entries in `capacity`: resources * agents.
    pub capacity_length: usize,
    /// `[job]`, or null: what leaving the job out adds to the objective (so a penalty on a profit
    /// is negative), or `GAPFIT_FORBIDDEN` to keep it compulsory.
    pub unassigned_cost: *const i32,
    /// The entries in `unassigned_cost`: jobs, or 0 if it is null.
    pub unassigned_cost_length: usize,
    /// `[job]`, or null: the agent that must take the job, or `GAPFIT_NO_AGENT`.
    pub pins: *const u16,
    /// The entries in `pins`: jobs, counting each copy, or 0 if it is null.
    pub pins_length: usize,
    /// `[job]`, or null: the plan that moves are counted from. Jobs at `GAPFIT_NO_AGENT` are new,
    /// and go anywhere free of charge. To repair it, also pass it to `gapfit_solver_start_from`.
    pub current_plan: *const u16,
    /// The entries in `current_plan`: jobs, counting each copy, or 0 if it is null.
    pub current_plan_length: usize,
}

pub(crate) fn dimensions(agents: u32, jobs: u32, resources: u32) -> Dimensions {
    Dimensions::new(agents as usize, jobs as usize, resources as usize)
}

impl gapfit_problem {
    /// Adds what comes between the pairs and the rules. An optional table counts if it has a pointer, so that a
    /// forgotten length is reported. The tables must have passed their checks.
    #[inline(always)]
    pub(super) unsafe fn complete(
        &self,
        problem: &mut Problem,
        pairs_have_demands: bool,
    ) -> Result<(), Error> {
        unsafe {
            let demand = checked_slice(self.demand, self.demand_length);
            let capacity = checked_slice(self.capacity, self.capacity_length);
            problem.set_resources(self.resources as usize, demand, capacity, pairs_have_demands)?;
            if !self.unassigned_cost.is_null() {
                let costs = checked_slice(self.unassigned_cost, self.unassigned_cost_length);
                problem.set_unassigned_cost(costs)?;
            }
        }
        Ok(())
    }

    /// Adds the pins and the current plan. They follow the rules, whose copies decide their lengths.
    #[inline(always)]
    pub(super) unsafe fn read_plans(&self, problem: &mut Problem) -> Result<(), Error> {
        unsafe {
            if !self.pins.is_null() {
                problem.set_pins(checked_slice(self.pins, self.pins_length))?;
            }
            if !self.current_plan.is_null() {
                let plan = checked_slice(self.current_plan, self.current_plan_length);
                return problem.set_current_plan(plan, self.move_cost);
            }
            match self.move_cost {
                ..=-1 => Err(Error::MoveCostOutOfRange),
                1.. if self.jobs > 0 => Err(Error::NoCurrentPlan { rule: Table::MoveCost }),
                _ => Ok(()),
            }
        }
    }
}
