//! What a search has found, and why it stopped.

use core::ffi::c_char;

use gapfit_core::{Outcome, Status, Stop};

use crate::arguments::{code_of, output_struct, struct_size};
use crate::error::gapfit_error;
use crate::handle::{gapfit_solver, open};

/// Status: nothing feasible was found, and nothing was proved.
pub const GAPFIT_STATUS_UNKNOWN: u32 = 0;
/// Status: there is a feasible assignment.
pub const GAPFIT_STATUS_FEASIBLE: u32 = 1;
/// Status: there is a feasible assignment, and it is proved that none is better.
pub const GAPFIT_STATUS_OPTIMAL: u32 = 2;
/// Status: it is proved that no assignment is feasible.
pub const GAPFIT_STATUS_INFEASIBLE: u32 = 3;

/// Stop: the search goes on.
pub const GAPFIT_STOP_NONE: u32 = 0;
/// Stop: the answer is optimal, or the problem is infeasible.
pub const GAPFIT_STOP_PROVED: u32 = 1;
/// Stop: the work limit was reached.
pub const GAPFIT_STOP_WORK_LIMIT: u32 = 2;
/// Stop: the target objective was reached.
pub const GAPFIT_STOP_TARGET_OBJECTIVE: u32 = 3;
/// Stop: the target gap was reached.
pub const GAPFIT_STOP_TARGET_GAP: u32 = 4;
/// Stop: the algorithm came to its own end.
pub const GAPFIT_STOP_FINISHED: u32 = 5;
/// Stop: the callback asked to stop. The search can be resumed.
pub const GAPFIT_STOP_INTERRUPTED: u32 = 6;

/// Method bit: shifts, swaps and ejection chains.
pub const GAPFIT_METHOD_LOCAL_SEARCH: u32 = 1;
/// Method bit: capacity prices, and the bound that they give.
pub const GAPFIT_METHOD_PRICES: u32 = 2;
/// Method bit: message passing.
pub const GAPFIT_METHOD_MESSAGE_PASSING: u32 = 4;
/// Method bit: the knapsack bound, and branch and bound.
pub const GAPFIT_METHOD_EXACT_SEARCH: u32 = 8;

/// A search's result so far.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct gapfit_outcome {
    /// Set this to the struct's `sizeof`.
    pub struct_size: u32,
    /// What is known about the problem: one of `GAPFIT_STATUS_*`.
    pub status: u32,
    /// Why the search stopped: one of `GAPFIT_STOP_*`.
    pub stop: u32,
    /// The `GAPFIT_METHOD_*` bits of what the algorithm uses in the workspace that it was given.
    pub methods: u32,
    /// 1 if there is a feasible assignment, and so an `objective`; else 0.
    pub has_objective: u32,
    /// 1 if there is a `bound`; else 0.
    pub has_bound: u32,
    /// The objective of the best feasible assignment.
    pub objective: i64,
    /// No feasible assignment has a better objective than this.
    pub bound: i64,
    /// The work done. As a work limit, it repeats this result.
    pub work: u64,
    /// The distance from objective to bound, as a fraction of the objective's magnitude (or of 1,
    /// if the objective is 0). Infinite while either is missing.
    pub gap: f32,
    /// Always 0.
    pub reserved: u32,
}

/// Reads the result so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_solver_outcome(
    solver: *const gapfit_solver,
    outcome: *mut gapfit_outcome,
) -> gapfit_error {
    code_of(|| unsafe {
        let solver = open(solver)?.base();
        output_struct(outcome, "outcome")?.write(solver.outcome().into());
        Ok(())
    })
}

/// The static name of a `GAPFIT_STATUS_*` code, such as "optimal". Never null.
#[unsafe(no_mangle)]
pub extern "C" fn gapfit_status_text(status: u32) -> *const c_char {
    let text = match status {
        GAPFIT_STATUS_UNKNOWN => c"unknown",
        GAPFIT_STATUS_FEASIBLE => c"feasible",
        GAPFIT_STATUS_OPTIMAL => c"optimal",
        GAPFIT_STATUS_INFEASIBLE => c"infeasible",
        _ => c"invalid",
    };
    text.as_ptr()
}

/// The static name of a `GAPFIT_STOP_*` code, such as "work-limit". Never null.
#[unsafe(no_mangle)]
pub extern "C" fn gapfit_stop_text(stop: u32) -> *const c_char {
    let text = match stop {
        GAPFIT_STOP_NONE => c"none",
        GAPFIT_STOP_PROVED => c"proved",
        GAPFIT_STOP_WORK_LIMIT => c"work-limit",
        GAPFIT_STOP_TARGET_OBJECTIVE => c"target-objective",
        GAPFIT_STOP_TARGET_GAP => c"target-gap",
        GAPFIT_STOP_FINISHED => c"finished",
        GAPFIT_STOP_INTERRUPTED => c"interrupted",
        _ => c"invalid",
    };
    text.as_ptr()
}

pub(crate) fn stop_code(stop: Option<Stop>) -> u32 {
    match stop {
        None => GAPFIT_STOP_NONE,
        Some(Stop::Proved) => GAPFIT_STOP_PROVED,
        Some(Stop::WorkLimit) => GAPFIT_STOP_WORK_LIMIT,
        Some(Stop::TargetObjective) => GAPFIT_STOP_TARGET_OBJECTIVE,
        Some(Stop::TargetGap) => GAPFIT_STOP_TARGET_GAP,
        Some(Stop::Interrupted) => GAPFIT_STOP_INTERRUPTED,
        Some(_) => GAPFIT_STOP_FINISHED,
    }
}

impl From<Outcome> for gapfit_outcome {
    fn from(outcome: Outcome) -> Self {
        let Outcome { objective, bound, methods, .. } = outcome;
        // `Outcome::gap` would link double-precision arithmetic into firmware.
        let gap = objective.zip(bound).map_or(f32::INFINITY, |(objective, bound)| {
            let magnitude = if objective == 0 { 1.0 } else { objective as f32 };
            (objective.wrapping_sub(bound) as f32 / magnitude).abs()
        });
        Self {
            struct_size: struct_size::<Self>(),
            status: match outcome.status {
                Status::Unknown => GAPFIT_STATUS_UNKNOWN,
                Status::Feasible => GAPFIT_STATUS_FEASIBLE,
                Status::Optimal => GAPFIT_STATUS_OPTIMAL,
                Status::Infeasible => GAPFIT_STATUS_INFEASIBLE,
            },
            stop: stop_code(outcome.stop),
            methods: u32::from(methods.local_search) * GAPFIT_METHOD_LOCAL_SEARCH
                + u32::from(methods.prices) * GAPFIT_METHOD_PRICES
                + u32::from(methods.message_passing) * GAPFIT_METHOD_MESSAGE_PASSING
                + u32::from(methods.exact_search) * GAPFIT_METHOD_EXACT_SEARCH,
            has_objective: objective.is_some().into(),
            has_bound: bound.is_some().into(),
            objective: objective.unwrap_or(0),
            bound: bound.unwrap_or(0),
            work: outcome.work,
            gap,
            reserved: 0,
        }
    }
}
