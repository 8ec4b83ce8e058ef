//! Hands a store's problem to a solver.

use core::ptr;

use gapfit_core::Shape;

use super::{gapfit_store, open};
use crate::arguments::{code_and_detail_of, code_of, output};
use crate::error::{GAPFIT_ERROR_NEEDS_RULES, GAPFIT_OK, gapfit_error, gapfit_error_detail};
use crate::failure::Failure;
use crate::handle::{self, gapfit_solver};
use crate::options::gapfit_options;
use crate::problem::{check_plain_or_extended, gapfit_extended_problem, gapfit_problem};
use crate::update::gapfit_solver_update;

/// Fills `problem`, which points into the store and is good until the next change. If it is the
/// `base` of an extended problem, the rules stay attached. If the store holds sets, their rules must be.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_problem(
    store: *const gapfit_store,
    problem: *mut gapfit_problem,
) -> gapfit_error {
    code_of(|| unsafe { describe(store, problem) })
}

/// As `gapfit_store_problem`. `previous_jobs` also receives a table with, per job, the index that it
/// had at the last revision, or `GAPFIT_NEW_JOB`. Call it once for each set-up of a solver, and for
/// each `gapfit_solver_update`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_revise(
    store: *mut gapfit_store,
    problem: *mut gapfit_problem,
    previous_jobs: *mut *const u32,
) -> gapfit_error {
    code_of(|| unsafe {
        let previous_jobs = output(previous_jobs, "previous_jobs")?;
        describe(store, problem)?;
        let editor = open(store)?;
        editor.revise(None);
        previous_jobs.write(editor.previous_jobs.as_ptr());
        Ok(())
    })
}

/// Revises `problem`, and updates the solver of the last revision with it, as `gapfit_solver_update`
/// does. If the store counts moves, the solver's best feasible plan becomes the current plan, unless
/// it has none or you have set one since. The store stays revised if the solver refuses the problem.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_update(
    store: *mut gapfit_store,
    solver: *mut gapfit_solver,
    problem: *mut gapfit_problem,
    options: *const gapfit_options,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    let mut previous = ptr::null();
    let revise = || unsafe {
        let last_plan = handle::open(solver)?.base().assignment();
        describe(store, problem)?;
        let editor = open(store)?;
        editor.revise(last_plan.filter(|_| editor.shape.move_cost.is_some()));
        previous = editor.previous_jobs.as_ptr();
        Ok(())
    };
    match unsafe { code_and_detail_of(detail, revise) } {
        GAPFIT_OK => unsafe {
            gapfit_solver_update(
                solver,
                problem,
                previous,
                (*problem).jobs as usize,
                options,
                detail,
            )
        },
        refusal => refusal,
    }
}

unsafe fn describe(
    store: *const gapfit_store,
    problem: *mut gapfit_problem,
) -> Result<(), Failure> {
    unsafe {
        let editor = &*open(store)?;
        let Shape { agents, jobs, resources, move_cost, .. } = *editor.shape;
        let (is_extended, rules) = (check_plain_or_extended(problem)?, (*store).rules.cast_const());
        // A problem without the rules that show the store's sets would ignore them.
        let is_attached =
            || is_extended && (*problem.cast::<gapfit_extended_problem>()).rules == rules;
        if !rules.is_null() && !is_attached() {
            return Err(Failure::new(GAPFIT_ERROR_NEEDS_RULES, "rules"));
        }
        problem.write(gapfit_problem {
            // If this is the base of an extended problem, a smaller size would drop its rules.
            struct_size: (*problem).struct_size,
            objective: (*store).objective,
            agents: agents as u32,
            jobs: jobs as u32,
            resources: resources as u32,
            cost: editor.cost.as_ptr(),
            cost_length: agents * jobs,
            demand: editor.demand.as_ptr(),
            demand_length: resources * agents * jobs,
            capacity: editor.capacity.as_ptr(),
            capacity_length: resources * agents,
            unassigned_cost: editor.unassigned_cost.as_ptr(),
            unassigned_cost_length: jobs,
            move_cost: move_cost.unwrap_or(0),
            current_plan: move_cost.map_or(ptr::null(), |_| editor.current_plan.as_ptr()),
            current_plan_length: move_cost.map_or(0, |_| jobs),
            ..Default::default()
        });
        Ok(())
    }
}
