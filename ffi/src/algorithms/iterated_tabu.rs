//! Iterated tabu search.

use gapfit_core::algorithms::IteratedTabu;

use super::*;

/// Bektur's (2020) multi-start iterated tabu search. Qualifications are forbidden pairs. The
/// defaults are the first row of the paper's Table 5. For the peak load only. It ends by itself.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct gapfit_iterated_tabu_parameters {
    /// The struct's `sizeof`, which `gapfit_iterated_tabu_defaults` sets.
    pub struct_size: u32,
    /// If 0, the paper's baseline runs: one tabu search of `starts` x `rounds` x `iterations`
    /// iterations: 1 or 0. Default: 1.
    pub iterated: u32,
    /// The starts (maxStart): at least 1. Default: 10.
    pub starts: u32,
    /// The chance that a start is random instead of greedy (q): 0 to 1. Default: 0.4.
    pub random_start_chance: f32,
    /// The perturbations after each start, each followed by a tabu search (maxiter). Default: 50.
    pub rounds: u32,
    /// The iterations of each tabu search (v): at least 1. Default: 500.
    pub iterations: u32,
    /// The moves in the tabu list (MTLS): at most 10,000. Default: 80.
    pub tabu_length: u32,
    /// The moves in a perturbation (pertLength). Default: 10.
    pub perturbation_length: u32,
    /// The rejected moves in a row that a threshold bears before it rises (maxTry). Default: 25.
    pub perturbation_tries: u32,
    /// The threshold's step, as a fraction of the peak load (lambda): 1e-6 to 1. Default: 0.04.
    pub threshold_step: f32,
}

mirror_fields!(
    gapfit_iterated_tabu_parameters,
    IteratedTabu,
    iterated,
    starts,
    random_start_chance,
    rounds,
    iterations,
    tabu_length,
    perturbation_length,
    perturbation_tries,
    threshold_step
);

/// As `gapfit_auto_defaults`, for iterated tabu search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_iterated_tabu_defaults(
    parameters: *mut gapfit_iterated_tabu_parameters,
    struct_size: usize,
) -> gapfit_error {
    unsafe { defaults(parameters, struct_size) }
}

/// As `gapfit_auto_workspace_size`, for iterated tabu search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_iterated_tabu_workspace_size(
    parameters: *const gapfit_iterated_tabu_parameters,
    agents: u32,
    jobs: u32,
    resources: u32,
    minimum: *mut usize,
    recommended: *mut usize,
) -> gapfit_error {
    unsafe { workspace_size(parameters, [agents, jobs, resources], minimum, recommended) }
}

/// As `gapfit_auto_set_up`, for iterated tabu search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_iterated_tabu_set_up(
    workspace: *mut c_void,
    workspace_size: usize,
    problem: *const gapfit_problem,
    parameters: *const gapfit_iterated_tabu_parameters,
    options: *const gapfit_options,
    solver: *mut *mut gapfit_solver,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    unsafe { set_up((workspace, workspace_size), problem, parameters, options, solver, detail) }
}
