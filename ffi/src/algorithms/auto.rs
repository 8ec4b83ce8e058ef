//! The default algorithm.

use gapfit_core::algorithms::Auto;

use super::*;

/// The parameters of the default algorithm. It derives its other settings from the problem.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct gapfit_auto_parameters {
    /// The struct's `sizeof`, which `gapfit_auto_defaults` sets.
    pub struct_size: u32,
    /// The work spent on raising the bound, in percent of the usual share. With 0, all of it goes
    /// to finding answers. The default is 100.
    pub proof_effort: u32,
}

impl Parameters for gapfit_auto_parameters {
    type Algorithm = Auto;

    fn from_algorithm(auto: &Auto) -> Self {
        Self { struct_size: struct_size::<Self>(), proof_effort: auto.proof_effort }
    }

    fn to_algorithm(&self) -> Result<Auto, Failure> {
        let mut auto = Auto::default();
        auto.proof_effort = self.proof_effort;
        Ok(auto)
    }
}

/// Fills `parameters` with the defaults. `struct_size` is its `sizeof`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_auto_defaults(
    parameters: *mut gapfit_auto_parameters,
    struct_size: usize,
) -> gapfit_error {
    unsafe { defaults(parameters, struct_size) }
}

/// The bytes of workspace that the default algorithm wants for a problem of this size.
///
/// A workspace below `minimum` is refused. With `recommended`, the algorithm uses all of its
/// methods. `parameters` may be null, for the defaults, and so may either output.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_auto_workspace_size(
    parameters: *const gapfit_auto_parameters,
    agents: u32,
    jobs: u32,
    resources: u32,
    minimum: *mut usize,
    recommended: *mut usize,
) -> gapfit_error {
    unsafe { workspace_size(parameters, [agents, jobs, resources], minimum, recommended) }
}

/// Sets up the default algorithm in `workspace`, which needs no alignment and no initial value.
///
/// The structs are copied, but the problem's tables are not: like the workspace, they must stay
/// in place and unchanged while the solver is in use. `parameters` and `options` may be null, for
/// the defaults. `solver` receives the handle, or null on an error. `detail`, which may be null,
/// receives the cause of an error. Setting a workspace up again ends the solver that it held,
/// even if the call is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_auto_set_up(
    workspace: *mut c_void,
    workspace_size: usize,
    problem: *const gapfit_problem,
    parameters: *const gapfit_auto_parameters,
    options: *const gapfit_options,
    solver: *mut *mut gapfit_solver,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    unsafe { set_up((workspace, workspace_size), problem, parameters, options, solver, detail) }
}
