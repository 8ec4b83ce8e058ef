//! Local search.

use gapfit_core::algorithms::LocalSearch;

use super::*;

/// The parameters of local search. It derives all of its settings from the problem.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct gapfit_local_search_parameters {
    /// The struct's `sizeof`, which `gapfit_local_search_defaults` sets.
    pub struct_size: u32,
}

impl Parameters for gapfit_local_search_parameters {
    type Algorithm = LocalSearch;

    fn from_algorithm(_: &LocalSearch) -> Self {
        Self { struct_size: struct_size::<Self>() }
    }

    fn to_algorithm(&self) -> Result<LocalSearch, Failure> {
        Ok(LocalSearch::default())
    }
}

/// As `gapfit_auto_defaults`, for local search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_local_search_defaults(
    parameters: *mut gapfit_local_search_parameters,
    struct_size: usize,
) -> gapfit_error {
    unsafe { defaults(parameters, struct_size) }
}

/// As `gapfit_auto_workspace_size`, for local search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_local_search_workspace_size(
    parameters: *const gapfit_local_search_parameters,
    agents: u32,
    jobs: u32,
    resources: u32,
    minimum: *mut usize,
    recommended: *mut usize,
) -> gapfit_error {
    unsafe { workspace_size(parameters, [agents, jobs, resources], minimum, recommended) }
}

/// As `gapfit_auto_set_up`, for local search alone, which needs the least code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_local_search_set_up(
    workspace: *mut c_void,
    workspace_size: usize,
    problem: *const gapfit_problem,
    parameters: *const gapfit_local_search_parameters,
    options: *const gapfit_options,
    solver: *mut *mut gapfit_solver,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    unsafe { set_up((workspace, workspace_size), problem, parameters, options, solver, detail) }
}
