//! The bees algorithm.

use gapfit_core::algorithms::Bees;

use super::*;

/// The bees algorithm of Ozbakir, Baykasoglu and Tapkan (2010), with ejection chains. The defaults
/// are the paper's for difficult problems. For costs and profits. It runs until a limit stops it.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct gapfit_bees_parameters {
    /// The struct's `sizeof`, which `gapfit_bees_defaults` sets.
    pub struct_size: u32,
    /// The assignments that are built at the start (S): at least `employed`. Default: 200.
    pub scouts: u32,
    /// How many of the best of them are searched (P): 1 to 1000. Default: 10.
    pub employed: u32,
    /// How many of those count as the best in each round (e): at most `employed`. Default: 2.
    pub elite: u32,
    /// The ejection-chain searches for each elite bee (nep). Default: 10.
    pub elite_onlookers: u32,
    /// The ejection-chain searches for each other bee (nsp). Default: 1.
    pub other_onlookers: u32,
    /// The most jobs in an ejection chain (EC-length): at least 2. Default: 75.
    pub chain_length: u32,
    /// The rounds without improvement that a bee bears before it starts anew (Maxlimit). Default:
    /// 50.
    pub patience: u32,
    /// The first cost of a unit of overload (alpha): 1e-12 to 1e12. Default: 1.
    pub initial_weight: f32,
    /// The most by which a weight grows at a time, as a fraction: 1e-6 to 1e6. Default: 0.01.
    pub weight_increase: f32,
    /// The fraction by which weights shrink: from 1e-6, and below 1. Default: 0.1.
    pub weight_decrease: f32,
}

mirror_fields!(
    gapfit_bees_parameters,
    Bees,
    scouts,
    employed,
    elite,
    elite_onlookers,
    other_onlookers,
    chain_length,
    patience,
    initial_weight,
    weight_increase,
    weight_decrease
);

/// As `gapfit_auto_defaults`, for the bees algorithm.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_bees_defaults(
    parameters: *mut gapfit_bees_parameters,
    struct_size: usize,
) -> gapfit_error {
    unsafe { defaults(parameters, struct_size) }
}

/// As `gapfit_auto_workspace_size`, for the bees algorithm.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_bees_workspace_size(
    parameters: *const gapfit_bees_parameters,
    agents: u32,
    jobs: u32,
    resources: u32,
    minimum: *mut usize,
    recommended: *mut usize,
) -> gapfit_error {
    unsafe { workspace_size(parameters, [agents, jobs, resources], minimum, recommended) }
}

/// As `gapfit_auto_set_up`, for the bees algorithm.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_bees_set_up(
    workspace: *mut c_void,
    workspace_size: usize,
    problem: *const gapfit_problem,
    parameters: *const gapfit_bees_parameters,
    options: *const gapfit_options,
    solver: *mut *mut gapfit_solver,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    unsafe { set_up((workspace, workspace_size), problem, parameters, options, solver, detail) }
}
