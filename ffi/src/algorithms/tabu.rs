//! Osman's tabu search.

use gapfit_core::algorithms::Tabu;

use super::*;

/// Osman's (1995) tabu search. The default is the paper's TS1; TS2 to TS6 change one field each.
/// For costs and profits. It ends by itself.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct gapfit_tabu_parameters {
    /// The struct's `sizeof`, which `gapfit_tabu_defaults` sets.
    pub struct_size: u32,
    /// Which admissible move is made: a `GAPFIT_SELECTION_*` code. Default: the first that
    /// improves, or else the best.
    pub selection: u32,
    /// When a move is tabu: a `GAPFIT_RESTRICTION_*` code. Default: R1.
    pub restriction: u32,
    /// When a tabu move is allowed after all: a `GAPFIT_ASPIRATION_*` code. Default: A1.
    pub aspiration: u32,
    /// The iterations that a return stays tabu (|Ts|), per job: 0 to 1e6. Default: 0.25.
    pub tenure: f32,
    /// The iterations without a new best that end a run (MAXI), per job: 0 to 1e6. Default: 4.
    pub patience: f32,
    /// Whether starts are random instead of Martello and Toth's: 1 or 0. Default: 0.
    pub random_start: u32,
    /// Whether to restart, away from the pairs of earlier good assignments: 1 or 0. Default: 1.
    pub long_term_memory: u32,
    /// What each earlier use adds to a pair's cost at a restart (delta): 0 to 1e6. Default: 1.
    pub memory_penalty: f32,
    /// With the long-term memory, the restarts in a row that may fail to improve. Default: 3.
    pub restarts: u32,
}

mirror_fields!(
    gapfit_tabu_parameters,
    Tabu,
    selection,
    restriction,
    aspiration,
    tenure,
    patience,
    random_start,
    long_term_memory,
    memory_penalty,
    restarts
);

/// As `gapfit_auto_defaults`, for Osman's tabu search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_tabu_defaults(
    parameters: *mut gapfit_tabu_parameters,
    struct_size: usize,
) -> gapfit_error {
    unsafe { defaults(parameters, struct_size) }
}

/// As `gapfit_auto_workspace_size`, for Osman's tabu search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_tabu_workspace_size(
    parameters: *const gapfit_tabu_parameters,
    agents: u32,
    jobs: u32,
    resources: u32,
    minimum: *mut usize,
    recommended: *mut usize,
) -> gapfit_error {
    unsafe { workspace_size(parameters, [agents, jobs, resources], minimum, recommended) }
}

/// As `gapfit_auto_set_up`, for Osman's tabu search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_tabu_set_up(
    workspace: *mut c_void,
    workspace_size: usize,
    problem: *const gapfit_problem,
    parameters: *const gapfit_tabu_parameters,
    options: *const gapfit_options,
    solver: *mut *mut gapfit_solver,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    unsafe { set_up((workspace, workspace_size), problem, parameters, options, solver, detail) }
}
