//! Setting a solver up, whatever its algorithm.

use core::ptr;

use gapfit_core::Options;
use gapfit_core::parameters::Parameters;

use super::parameters;
use crate::arguments::{code_and_detail_of, output};
use crate::error::{GAPFIT_OK, gapfit_error, gapfit_error_detail};
use crate::options::{self, gapfit_options};
use crate::problem::gapfit_problem;
use crate::workspace::{self, gapfit_solver};

pub(super) unsafe fn set_up<A: Parameters>(
    memory: (*mut u8, usize),
    problem: *const gapfit_problem,
    given: *const u32,
    options: *const gapfit_options,
    solver: *mut *mut gapfit_solver,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    let cleared =
        unsafe { output(solver, "solver") }.map(|solver| _ = solver.write(ptr::null_mut()));
    let body = || unsafe {
        cleared?;
        let (algorithm, mut settings) = (parameters::read::<A>(given)?, Options::default());
        options::read(options, &mut settings)?;
        solver.write(workspace::install(memory, problem, &algorithm, &settings)?);
        Ok(())
    };
    let code = unsafe { code_and_detail_of(detail, body) };
    if code != GAPFIT_OK {
        unsafe { workspace::unseal(memory, problem) };
    }
    code
}
