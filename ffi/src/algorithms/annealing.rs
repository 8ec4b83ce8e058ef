//! Osman's annealing.

use gapfit_core::algorithms::Annealing;

use super::*;

/// Osman's (1995) simulated annealing with temperature resets. The default is the paper's RSSA. The
/// schedule is calibrated from the start's neighbourhood. For costs and profits. It ends by itself.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct gapfit_annealing_parameters {
    /// The struct's `sizeof`, which `gapfit_annealing_defaults` sets.
    pub struct_size: u32,
    /// The first temperature, in largest changes of cost: 1e-6 to 1e6. Default: 1.
    pub initial_temperature: f32,
    /// The temperature that cooling aims at, in smallest changes of cost: 1e-6 to 1e6. Default: 1.
    pub final_temperature: f32,
    /// Slows all cooling, in jobs x feasible moves: 1e-6 to 1e6. Default: 1.
    pub alpha: f32,
    /// Slows the later cooling, in jobs: 0 to 1e6. Default: 1.
    pub gamma: f32,
    /// The temperature resets after a run's best find that end it (NR). Default: 10.
    pub resets: u32,
    /// Whether starts are random instead of Martello and Toth's: 1 or 0. Default: 0.
    pub random_start: u32,
    /// Whether restarts keep away from the pairs of earlier good assignments: 1 or 0. Default: 0.
    pub long_term_memory: u32,
    /// What each earlier use adds to a pair's cost at a restart (delta): 0 to 1e6. Default: 1.
    pub memory_penalty: f32,
    /// The restarts in a row that may fail to improve. Default: 3.
    pub restarts: u32,
}

mirror_fields!(
    gapfit_annealing_parameters,
    Annealing,
    initial_temperature,
    final_temperature,
    alpha,
    gamma,
    resets,
    random_start,
    long_term_memory,
    memory_penalty,
    restarts
);

/// As `gapfit_auto_defaults`, for Osman's annealing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_annealing_defaults(
    parameters: *mut gapfit_annealing_parameters,
    struct_size: usize,
) -> gapfit_error {
    unsafe { defaults(parameters, struct_size) }
}

/// As `gapfit_auto_workspace_size`, for Osman's annealing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_annealing_workspace_size(
    parameters: *const gapfit_annealing_parameters,
    agents: u32,
    jobs: u32,
    resources: u32,
    minimum: *mut usize,
    recommended: *mut usize,
) -> gapfit_error {
    unsafe { workspace_size(parameters, [agents, jobs, resources], minimum, recommended) }
}

/// As `gapfit_auto_set_up`, for Osman's annealing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_annealing_set_up(
    workspace: *mut c_void,
    workspace_size: usize,
    problem: *const gapfit_problem,
    parameters: *const gapfit_annealing_parameters,
    options: *const gapfit_options,
    solver: *mut *mut gapfit_solver,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    unsafe { set_up((workspace, workspace_size), problem, parameters, options, solver, detail) }
}
