//! The chained-shift search.

use gapfit_core::algorithms::ChainedShift;

use super::*;

/// The tabu search with chained shifts (TS-CS) of Yagiura, Iwasaki, Ibaraki and Glover (2004). For
/// costs and profits. It runs until a limit stops it. With chained shifts, its workspace grows with
/// the square of the jobs.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct gapfit_chained_shift_parameters {
    /// The struct's `sizeof`, which `gapfit_chained_shift_defaults` sets.
    pub struct_size: u32,
    /// Whether to search chained shifts; without them this is TS-noCS: 1 or 0. Default: 1.
    pub chained_shifts: u32,
    /// The first cost of a unit of overload (beta): 1e-12 to 1e12. Default: 1.
    pub initial_weight: f32,
    /// The most by which a weight grows at a time, as a fraction: 1e-6 to 1e6. Default: 0.01.
    pub weight_increase: f32,
    /// The fraction by which weights shrink: from 1e-6, and below 1. Default: 0.1.
    pub weight_decrease: f32,
}

mirror_fields!(
    gapfit_chained_shift_parameters,
    ChainedShift,
    chained_shifts,
    initial_weight,
    weight_increase,
    weight_decrease
);

/// As `gapfit_auto_defaults`, for the chained-shift search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_chained_shift_defaults(
    parameters: *mut gapfit_chained_shift_parameters,
    struct_size: usize,
) -> gapfit_error {
    unsafe { defaults(parameters, struct_size) }
}

/// As `gapfit_auto_workspace_size`, for the chained-shift search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_chained_shift_workspace_size(
    parameters: *const gapfit_chained_shift_parameters,
    agents: u32,
    jobs: u32,
    resources: u32,
    minimum: *mut usize,
    recommended: *mut usize,
) -> gapfit_error {
    unsafe { workspace_size(parameters, [agents, jobs, resources], minimum, recommended) }
}

/// As `gapfit_auto_set_up`, for the chained-shift search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_chained_shift_set_up(
    workspace: *mut c_void,
    workspace_size: usize,
    problem: *const gapfit_problem,
    parameters: *const gapfit_chained_shift_parameters,
    options: *const gapfit_options,
    solver: *mut *mut gapfit_solver,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    unsafe { set_up((workspace, workspace_size), problem, parameters, options, solver, detail) }
}
