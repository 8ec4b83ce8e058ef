//! Running a solver, and exchanging assignments with it.

use core::ffi::c_void;

use gapfit_core::{Feature, SolverBase, Stop};

use crate::arguments::{code_of, output, output_slice};
use crate::error::{GAPFIT_ERROR_NO_ASSIGNMENT, GAPFIT_ERROR_NOT_BUILT, gapfit_error};
use crate::failure::Failure;
use crate::handle::{gapfit_solver, open};
use crate::outcome::{gapfit_outcome, stop_code};

/// Returns nonzero to stop the search. It receives the caller's `context` and the outcome so far.
///
/// It may call any function on the solver, to read the best assignment or to offer one, say. It
/// must not throw or `longjmp`.
pub type gapfit_stop_callback =
    Option<unsafe extern "C" fn(context: *mut c_void, outcome: *const gapfit_outcome) -> i32>;

/// Starts the search from `assignment`, which holds each job's agent or `GAPFIT_NO_AGENT`, and is
/// copied. Call this before the first step.
///
/// If the assignment is feasible, the result is at least as good. If not, it is repaired: it may
/// overload agents, use forbidden pairs and leave jobs out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_solver_start_from(
    solver: *mut gapfit_solver,
    assignment: *const u16,
    assignment_length: usize,
) -> gapfit_error {
    code_of(|| unsafe {
        let (base, memory) = (open(solver)?.base(), (*solver).memory);
        Ok(base.start_from(memory.input_slice(assignment, assignment_length, "assignment")?)?)
    })
}

/// Hands over an assignment found elsewhere, such as by another solver, at any time. `taken`
/// receives 1 if it is feasible and better than the best so far, and so was taken; else 0. Among many
/// agents, the default algorithm keeps the parts of its own answer that are better.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_solver_offer(
    solver: *mut gapfit_solver,
    assignment: *const u16,
    assignment_length: usize,
    taken: *mut u32,
) -> gapfit_error {
    code_of(|| unsafe {
        let (base, taken) = (open(solver)?.base(), output(taken, "taken")?);
        let offered = (*solver).memory.input_slice(assignment, assignment_length, "assignment")?;
        taken.write(base.offer(offered)?.into());
        Ok(())
    })
}

/// Does about `work` units of work. `stop` receives `GAPFIT_STOP_NONE` if the search goes on, or
/// else the `GAPFIT_STOP_*` code that says why it stopped.
///
/// The search advances in small pieces, none much longer than a pass over the problem's tables.
/// What the last piece overruns is taken from the next steps, so a very small step may do nothing.
/// How the work is sliced never changes the result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_solver_step(
    solver: *mut gapfit_solver,
    work: u64,
    stop: *mut u32,
) -> gapfit_error {
    code_of(|| unsafe {
        let (solver, stop) = (open(solver)?, output(stop, "stop")?);
        stop.write(stop_code(solver.step(work)));
        Ok(())
    })
}

/// Runs until the search stops, or until `should_stop` asks it to. A deadline goes there.
///
/// `should_stop` may be null. It is called every 100,000 work units, with `context`. A search that
/// it stopped can be resumed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_solver_solve(
    solver: *mut gapfit_solver,
    should_stop: gapfit_stop_callback,
    context: *mut c_void,
) -> gapfit_error {
    // The callback runs in the caller's floating-point mode, and may use the solver too.
    loop {
        let mut interim = None;
        let code = code_of(|| {
            let mut outcome = unsafe { open(solver) }?.run_to_callback();
            interim = (outcome.stop.take() == Some(Stop::Interrupted)).then(|| outcome.into());
            Ok(())
        });
        let Some(outcome) = &interim else { return code };
        if should_stop.is_some_and(|ask| unsafe { ask(context, outcome) } != 0) {
            return code;
        }
    }
}

/// Copies out the best feasible assignment: the agent of each job or copy, or `GAPFIT_NO_AGENT`.
/// Returns `GAPFIT_ERROR_NO_ASSIGNMENT` if none has been found.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_solver_assignment(
    solver: *const gapfit_solver,
    assignment: *mut u16,
    assignment_length: usize,
) -> gapfit_error {
    unsafe { copy_out(solver, SolverBase::assignment, assignment, assignment_length) }
}

/// While nothing feasible is known, copies out the assignment with the least overload seen.
/// It is NOT feasible: `gapfit_problem_violations` lists its overloads.
/// Returns `GAPFIT_ERROR_NO_ASSIGNMENT` if there is none, or once a feasible one is known.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_solver_least_overloaded(
    solver: *const gapfit_solver,
    assignment: *mut u16,
    assignment_length: usize,
) -> gapfit_error {
    if !Feature::Diagnosis.is_built() {
        return GAPFIT_ERROR_NOT_BUILT;
    }
    unsafe { copy_out(solver, SolverBase::least_overloaded, assignment, assignment_length) }
}

unsafe fn copy_out(
    solver: *const gapfit_solver,
    source: for<'a> fn(&'a SolverBase<'static>) -> Option<&'a [u16]>,
    assignment: *mut u16,
    length: usize,
) -> gapfit_error {
    code_of(|| {
        let solver = unsafe { open(solver) }?.base();
        let assignment = unsafe {
            output_slice(assignment, length, solver.dimensions().positions(), "assignment")
        }?;
        let found = source(solver).ok_or(Failure::new(GAPFIT_ERROR_NO_ASSIGNMENT, "solver"))?;
        for (place, &agent) in assignment.iter_mut().zip(found) {
            place.write(agent);
        }
        Ok(())
    })
}
