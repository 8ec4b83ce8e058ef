//! The entry points of each algorithm: its defaults, its workspace size and its set-up.
//!
//! To add an algorithm, write a file like `exact.rs`, list it here, give it size macros in
//! `header/workspace_macros.h` and a line in `include/gapfit.hpp`, and regenerate the header. The
//! functions are spelt out because cbindgen does not expand macros.

mod annealing;
mod auto;
mod bees;
mod chained_shift;
mod descent;
mod exact;
mod fields;
mod iterated_tabu;
mod local_search;
mod mth;
mod tabu;

pub use annealing::*;
pub use auto::*;
pub use bees::*;
pub use chained_shift::*;
pub use descent::*;
pub use exact::*;
pub use fields::*;
pub use iterated_tabu::*;
pub use local_search::*;
pub use mth::*;
pub use tabu::*;

use core::ffi::c_void;
use core::ptr;

use gapfit_core::{Algorithm, Error, Options};

use crate::arguments::{
    check_pointer, check_struct_size, code_and_detail_of, code_of, input_struct, output,
    struct_size,
};
use crate::error::{GAPFIT_ERROR_OVERLAP, GAPFIT_OK, gapfit_error, gapfit_error_detail};
use crate::failure::Failure;
use crate::options::{self, gapfit_options};
use crate::problem::{self, gapfit_problem};
use crate::workspace::{self, GAPFIT_SOLVER_SIZE, gapfit_solver};

/// An algorithm's parameters in C: a `repr(C)` struct that starts with a `u32` `struct_size` and
/// ends without padding, so that a new field always changes its size.
trait Parameters: Sized {
    type Algorithm: Algorithm;

    fn from_algorithm(algorithm: &Self::Algorithm) -> Self;

    /// Checks codes and switches. The core checks ranges.
    fn to_algorithm(&self) -> Result<Self::Algorithm, Failure>;
}

/// Null means the defaults.
unsafe fn read<P: Parameters>(parameters: *const P) -> Result<P::Algorithm, Failure> {
    if parameters.is_null() {
        return Ok(P::Algorithm::default());
    }
    unsafe { input_struct(parameters, "parameters") }?.to_algorithm()
}

unsafe fn defaults<P: Parameters>(parameters: *mut P, struct_size: usize) -> gapfit_error {
    code_of(|| {
        check_struct_size::<P>(struct_size, "parameters")?;
        unsafe { output(parameters, "parameters") }?.write(P::from_algorithm(&Default::default()));
        Ok(())
    })
}

unsafe fn workspace_size<P: Parameters>(
    parameters: *const P,
    [agents, jobs, resources]: [u32; 3],
    minimum: *mut usize,
    recommended: *mut usize,
) -> gapfit_error {
    code_of(|| {
        let dimensions = problem::dimensions(agents, jobs, resources);
        let size = unsafe { read(parameters) }?.workspace(dimensions);
        let mut outputs = [(minimum, size.minimum), (recommended, size.recommended)];
        for (pointer, bytes) in outputs.iter_mut().filter(|(pointer, _)| !pointer.is_null()) {
            check_pointer(*pointer, "size")?;
            *bytes = bytes.checked_add(GAPFIT_SOLVER_SIZE).ok_or(Error::TooLarge)?;
        }
        for (pointer, bytes) in outputs.into_iter().filter(|(pointer, _)| !pointer.is_null()) {
            unsafe { pointer.write(bytes) };
        }
        Ok(())
    })
}

unsafe fn set_up<P: Parameters>(
    (workspace, size): (*mut c_void, usize),
    problem: *const gapfit_problem,
    parameters: *const P,
    options: *const gapfit_options,
    solver: *mut *mut gapfit_solver,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    let cleared =
        unsafe { output(solver, "solver") }.map(|solver| _ = solver.write(ptr::null_mut()));
    let body = || unsafe {
        cleared?;
        let view = problem::view(problem)?;
        if problem::overlaps(problem, workspace.addr(), size) {
            return Err(Failure::new(GAPFIT_ERROR_OVERLAP, "workspace"));
        }
        let (algorithm, mut settings) = (read(parameters)?, Options::default());
        options::read(options, &mut settings)?;
        solver.write(workspace::install(workspace.cast(), size, &view, &algorithm, &settings)?);
        Ok(())
    };
    let code = unsafe { code_and_detail_of(detail, body) };
    if code != GAPFIT_OK {
        unsafe { workspace::end_solver(workspace.cast(), size, problem) };
    }
    code
}
