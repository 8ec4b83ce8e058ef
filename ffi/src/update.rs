//! Solving a changed problem from the last plan.

use crate::arguments::code_and_detail_of;
use crate::error::{GAPFIT_OK, gapfit_error, gapfit_error_detail};
use crate::failure::Failure;
use crate::handle::{gapfit_solver, open};
use crate::options::{self, gapfit_options};
use crate::problem::{self, RulesRoom, gapfit_problem};
use crate::workspace::{Sealed, fixed_part};

/// Among previous jobs, a job that has been added since.
pub const GAPFIT_NEW_JOB: u32 = u32::MAX;

/// After the tables have changed, resumes from the last plan and its prices, with the same handle
/// and algorithm. Bounds and proofs start anew, and so does the count of work. If the old plan is
/// still feasible, it is the answer at once.
///
/// The old tables are not read: they may be gone. `problem` may have any size that the workspace
/// suits. Per job or copy, `previous_jobs` holds the index that it had, or `GAPFIT_NEW_JOB`. If it is
/// empty, jobs keep their indices, and any further ones are new. Agents keep theirs.
///
/// `options` may be null, to keep them, and so may `detail`. A refusal ends the solver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_solver_update(
    solver: *mut gapfit_solver,
    problem: *const gapfit_problem,
    previous_jobs: *const u32,
    previous_jobs_length: usize,
    options: *const gapfit_options,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    unsafe {
        let previous = (previous_jobs, previous_jobs_length);
        let code = code_and_detail_of(detail, || update(solver, problem, previous, options));
        if code != GAPFIT_OK && Sealed::check(solver).is_ok() {
            (*solver).memory.unseal(core::ptr::null());
        }
        code
    }
}

unsafe fn update(
    handle: *mut gapfit_solver,
    problem: *const gapfit_problem,
    (previous, length): (*const u32, usize),
    options: *const gapfit_options,
) -> Result<(), Failure> {
    let (solver, memory, object_size) =
        unsafe { (open(handle)?, (*handle).memory, (*handle).object_size) };
    let mut settings = solver.base().options();
    unsafe { options::read(options, &mut settings) }?;
    let previous = unsafe { memory.input_slice(previous, length, "previous_jobs") }?;

    // New rules may go where the old plan lies, so they stay out until that has moved.
    let mut spare = RulesRoom::uninit();
    let mut view = unsafe { problem::view(problem, &mut spare) }?;
    let dimensions = view.dimensions();
    unsafe { memory.check_apart_from(problem) }?;
    let fixed = fixed_part(object_size, dimensions);
    memory.require(solver.minimum(dimensions).saturating_add(fixed))?;
    let prices = solver.price_addresses();
    let checkpoint = solver.base().checkpoint(prices);
    unsafe {
        let stash = checkpoint.stash(memory.after(object_size).bytes(), dimensions, previous)?;
        if dimensions.rules().is_some() {
            view = Default::default();
            memory.admit(object_size, problem, &mut spare, &mut view)?;
        }
        let workspace = memory.after(fixed).bytes();
        Ok(solver.restart(&view, &settings, workspace, stash.as_ref())?)
    }
}

// cbindgen needs a literal.
const _: () = assert!(GAPFIT_NEW_JOB == gapfit_core::NEW_JOB);
