//! Osman's descent.

use gapfit_core::algorithms::Descent;

use super::*;

/// Osman's (1995) descent by lambda-interchanges. The default is the paper's LS1FA. For costs and
/// profits. It ends by itself.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct gapfit_descent_parameters {
    /// The struct's `sizeof`, which `gapfit_descent_defaults` sets.
    pub struct_size: u32,
    /// The most jobs that leave an agent in one move: 1 or 2. Default: 1.
    pub lambda: u32,
    /// Which improving move is made: a `GAPFIT_SELECTION_*` code. Default: the first.
    pub selection: u32,
    /// Whether starts are random instead of Martello and Toth's: 1 or 0. Default: 0.
    pub random_start: u32,
    /// Whether to restart, away from the pairs of earlier good assignments: 1 or 0. Default: 0.
    pub long_term_memory: u32,
    /// What each earlier use adds to a pair's cost at a restart (delta): 0 to 1e6. Default: 1.
    pub memory_penalty: f32,
    /// With the long-term memory, the restarts in a row that may fail to improve. Default: 3.
    pub restarts: u32,
}

mirror_fields!(
    gapfit_descent_parameters,
    Descent,
    lambda,
    selection,
    random_start,
    long_term_memory,
    memory_penalty,
    restarts
);

/// As `gapfit_auto_defaults`, for Osman's descent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_descent_defaults(
    parameters: *mut gapfit_descent_parameters,
    struct_size: usize,
) -> gapfit_error {
    unsafe { defaults(parameters, struct_size) }
}

/// As `gapfit_auto_workspace_size`, for Osman's descent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_descent_workspace_size(
    parameters: *const gapfit_descent_parameters,
    agents: u32,
    jobs: u32,
    resources: u32,
    minimum: *mut usize,
    recommended: *mut usize,
) -> gapfit_error {
    unsafe { workspace_size(parameters, [agents, jobs, resources], minimum, recommended) }
}

/// As `gapfit_auto_set_up`, for Osman's descent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_descent_set_up(
    workspace: *mut c_void,
    workspace_size: usize,
    problem: *const gapfit_problem,
    parameters: *const gapfit_descent_parameters,
    options: *const gapfit_options,
    solver: *mut *mut gapfit_solver,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    unsafe { set_up((workspace, workspace_size), problem, parameters, options, solver, detail) }
}
