//! Limits, set-ups, goals and a move cost per job.
//!
//! `gapfit_rules` itself cannot grow, for the same reason as `gapfit_problem`.

use core::mem::offset_of;

use gapfit_core::{Goal, Limit};

use super::sets::gapfit_job_sets;

/// What a limit adds up: 1 for each pair.
pub const GAPFIT_OF_JOBS: u32 = 0;
/// What a limit adds up: each pair's stated cost, profit or load.
pub const GAPFIT_OF_COST: u32 = 1;
/// What a limit adds up: each pair's demand on resource 0. Add the index of any other resource.
pub const GAPFIT_OF_RESOURCE: u32 = 2;

/// A limit holds for each agent. An empty one that has an opening cost is free of the floor.
pub const GAPFIT_PER_AGENT: u32 = 0;
/// A limit holds for each zone that has an agent.
pub const GAPFIT_PER_ZONE: u32 = 1;
/// A limit holds for all agents together.
pub const GAPFIT_PER_PLAN: u32 = 2;

/// Limit flag: `min` is the floor.
pub const GAPFIT_LIMIT_MIN: u32 = 1;
/// Limit flag: `max` is the ceiling.
pub const GAPFIT_LIMIT_MAX: u32 = 2;
/// Limit flag: `min` is where a list of floors begins in `lists`.
pub const GAPFIT_LIMIT_MIN_LIST: u32 = 4;
/// Limit flag: `max` is where a list of ceilings begins in `lists`.
pub const GAPFIT_LIMIT_MAX_LIST: u32 = 8;
/// Limit flag: it is soft, at its `price`.
pub const GAPFIT_LIMIT_PRICE: u32 = 16;
/// Limit flag: only the jobs of its `set` count, and no set-ups.
pub const GAPFIT_LIMIT_SET: u32 = 32;
/// Limit flag: only the pairs that are moves count, and no set-ups.
pub const GAPFIT_LIMIT_MOVED: u32 = 64;

/// Goal flag: `enough` applies.
pub const GAPFIT_GOAL_ENOUGH: u32 = 1;
/// Goal flag: `resource` applies.
pub const GAPFIT_GOAL_RESOURCE: u32 = 2;
/// The most goals that a problem may state.
pub const GAPFIT_MAX_GOALS: u32 = 8;

/// A floor, a ceiling or both on a sum. A field whose flag is not set must be 0. It comes in
/// arrays, so it has no `struct_size` and will never grow.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct gapfit_limit {
    /// One of `GAPFIT_OF_*`.
    pub of: u32,
    /// One of `GAPFIT_PER_*`.
    pub per: u32,
    /// `GAPFIT_LIMIT_*` bits.
    pub flags: u32,
    /// The position of its jobs among the limits' `sets`.
    pub set: u32,
    /// The floor.
    pub min: i64,
    /// The ceiling.
    pub max: i64,
    /// What each unit beyond either adds to a cost, or takes from a profit. Not negative.
    pub price: i64,
}

/// Limits, with the tables that they refer to. All zero is no limit.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct gapfit_limits {
    /// The limits.
    pub each: *const gapfit_limit,
    /// The entries in `each`.
    pub each_length: usize,
    /// The sets that they name. Each copy of a job counts.
    pub sets: gapfit_job_sets,
    /// Lists of floors and of ceilings. Each has an entry per agent, or per zone up to the highest,
    /// or one for the plan. `INT64_MIN` is no floor, and `INT64_MAX` no ceiling.
    pub lists: *const i64,
    /// The entries in `lists`.
    pub lists_length: usize,
}

/// Families of jobs. An agent that has any job of one pays its cost and its demands, once.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct gapfit_setups {
    /// The jobs of each family.
    pub sets: gapfit_job_sets,
    /// `[family]`, or null for zeros: what is added to a cost or a peak load, and taken from a
    /// profit or a least load. Not negative.
    pub cost: *const i32,
    /// The entries in `cost`.
    pub cost_length: usize,
    /// `[resource][family]`, or null for zeros. Not negative.
    pub demand: *const i32,
    /// The entries in `demand`.
    pub demand_length: usize,
}

/// One of the ranked goals. A later goal never worsens an earlier one, but for what that one allows.
/// A field whose flag is not set must be 0. It comes in arrays, and will never grow.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct gapfit_goal {
    /// One of `GAPFIT_OBJECTIVE_*`.
    pub objective: u32,
    /// `GAPFIT_GOAL_*` bits.
    pub flags: u32,
    /// For utilisation: the one resource that counts.
    pub resource: u32,
    /// Later goals may worsen it by this many millionths of the best value found.
    pub within_ppm: u32,
    /// Any value that is this good counts as equal to it. Utilisation is in millionths.
    pub enough: i64,
}

// The core reads C's arrays as they are, and cbindgen needs literals.
macro_rules! same_layout {
    ($ours:ty, $theirs:ty, $($field:ident),*) => {
        assert!(size_of::<$ours>() == size_of::<$theirs>());
        assert!(align_of::<$ours>() == align_of::<$theirs>());
        $(assert!(offset_of!($ours, $field) == offset_of!($theirs, $field));)*
    };
}
const _: () = {
    same_layout!(gapfit_limit, Limit, of, per, flags, set, min, max, price);
    same_layout!(gapfit_goal, Goal, objective, flags, resource, within_ppm, enough);
    assert!(GAPFIT_LIMIT_MIN == Limit::MIN && GAPFIT_LIMIT_MIN_LIST == Limit::MIN_LIST);
    assert!(GAPFIT_LIMIT_MAX == Limit::MAX && GAPFIT_LIMIT_MAX_LIST == Limit::MAX_LIST);
    assert!(GAPFIT_LIMIT_PRICE == Limit::PRICE && GAPFIT_LIMIT_SET == Limit::SET);
    assert!(GAPFIT_LIMIT_MOVED == Limit::MOVED && GAPFIT_GOAL_ENOUGH == Goal::ENOUGH);
    assert!(GAPFIT_GOAL_RESOURCE == Goal::RESOURCE);
    assert!(GAPFIT_MAX_GOALS as usize == gapfit_core::MAX_GOALS);
};
