//! Martello and Toth's heuristic.

use gapfit_core::algorithms::Mth;

use super::*;

/// Martello and Toth's heuristic, after Osman (1995): regret construction, then a pass of shifts.
/// It uses no random numbers, and may end without a feasible assignment. For costs and profits.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct gapfit_mth_parameters {
    /// The struct's `sizeof`, which `gapfit_mth_defaults` sets.
    pub struct_size: u32,
    /// What draws a job to an agent: a `GAPFIT_DESIRABILITY_*` code. Default: all four measures in
    /// turn.
    pub desirability: u32,
    /// Whether each job then moves to its cheapest agent with room: 1 or 0. Default: 1.
    pub shift_pass: u32,
}

mirror_fields!(gapfit_mth_parameters, Mth, desirability, shift_pass);

/// As `gapfit_auto_defaults`, for Martello and Toth's heuristic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_mth_defaults(
    parameters: *mut gapfit_mth_parameters,
    struct_size: usize,
) -> gapfit_error {
    unsafe { defaults(parameters, struct_size) }
}

/// As `gapfit_auto_workspace_size`, for Martello and Toth's heuristic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_mth_workspace_size(
    parameters: *const gapfit_mth_parameters,
    agents: u32,
    jobs: u32,
    resources: u32,
    minimum: *mut usize,
    recommended: *mut usize,
) -> gapfit_error {
    unsafe { workspace_size(parameters, [agents, jobs, resources], minimum, recommended) }
}

/// As `gapfit_auto_set_up`, for Martello and Toth's heuristic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_mth_set_up(
    workspace: *mut c_void,
    workspace_size: usize,
    problem: *const gapfit_problem,
    parameters: *const gapfit_mth_parameters,
    options: *const gapfit_options,
    solver: *mut *mut gapfit_solver,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    unsafe { set_up((workspace, workspace_size), problem, parameters, options, solver, detail) }
}
