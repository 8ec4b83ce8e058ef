//! Branch and bound.

use gapfit_core::algorithms::Exact;

use super::*;

/// The parameters of branch and bound. It derives all of its settings from the problem.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct gapfit_exact_parameters {
    /// The struct's `sizeof`, which `gapfit_exact_defaults` sets.
    pub struct_size: u32,
}

impl Parameters for gapfit_exact_parameters {
    type Algorithm = Exact;

    fn from_algorithm(_: &Exact) -> Self {
        Self { struct_size: struct_size::<Self>() }
    }

    fn to_algorithm(&self) -> Result<Exact, Failure> {
        Ok(Exact::default())
    }
}

/// As `gapfit_auto_defaults`, for branch and bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_exact_defaults(
    parameters: *mut gapfit_exact_parameters,
    struct_size: usize,
) -> gapfit_error {
    unsafe { defaults(parameters, struct_size) }
}

/// As `gapfit_auto_workspace_size`, for branch and bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_exact_workspace_size(
    parameters: *const gapfit_exact_parameters,
    agents: u32,
    jobs: u32,
    resources: u32,
    minimum: *mut usize,
    recommended: *mut usize,
) -> gapfit_error {
    unsafe { workspace_size(parameters, [agents, jobs, resources], minimum, recommended) }
}

/// As `gapfit_auto_set_up`, for branch and bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_exact_set_up(
    workspace: *mut c_void,
    workspace_size: usize,
    problem: *const gapfit_problem,
    parameters: *const gapfit_exact_parameters,
    options: *const gapfit_options,
    solver: *mut *mut gapfit_solver,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    unsafe { set_up((workspace, workspace_size), problem, parameters, options, solver, detail) }
}
