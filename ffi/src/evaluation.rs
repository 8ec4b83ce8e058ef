//! The exact value of any assignment, without a workspace.

use gapfit_core::{Evaluation, Problem};

use crate::arguments::{code_of, fill_list, fill_slice, input_slice, output_struct, struct_size};
use crate::error::gapfit_error;
use crate::failure::Failure;
use crate::problem::{self, RulesRoom, gapfit_problem};
use crate::violation::gapfit_violation;

/// The value of an assignment.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct gapfit_evaluation {
    /// Set this to the struct's `sizeof`.
    pub struct_size: u32,
    /// 1 if the assignment breaks no rule; else 0.
    pub is_feasible: u32,
    /// The objective, with all the charges that it counts. Forbidden pairs and missing compulsory jobs add nothing.
    pub objective: i64,
}

/// Evaluates `assignment`, which holds the agent of each job or copy, or `GAPFIT_NO_AGENT`. Broken
/// rules are no error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_problem_evaluate(
    problem: *const gapfit_problem,
    assignment: *const u16,
    assignment_length: usize,
    evaluation: *mut gapfit_evaluation,
) -> gapfit_error {
    unsafe {
        evaluate(problem, assignment, assignment_length, |found, _| {
            output_struct(evaluation, "evaluation")?.write(gapfit_evaluation {
                struct_size: struct_size::<gapfit_evaluation>(),
                is_feasible: found.is_feasible().into(),
                objective: found.objective(),
            });
            Ok(())
        })
    }
}

/// Lists the rules that `assignment` breaks: at most one per job, in job order; the overloads,
/// in agent order; then those of the rules, with the hard limits last.
///
/// `count` receives how many there are. `violations` receives as many as fit, and may be empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_problem_violations(
    problem: *const gapfit_problem,
    assignment: *const u16,
    assignment_length: usize,
    violations: *mut gapfit_violation,
    violations_length: usize,
    count: *mut usize,
) -> gapfit_error {
    unsafe {
        evaluate(problem, assignment, assignment_length, |found, _| {
            fill_list((violations, violations_length), "violations", count, found.violations())
        })
    }
}

/// Lists where `assignment` breaks the soft limits, as `gapfit_problem_violations` lists the rest.
/// Each is charged its limit's price times its `excess`, and leaves the assignment feasible.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_problem_soft_violations(
    problem: *const gapfit_problem,
    assignment: *const u16,
    assignment_length: usize,
    violations: *mut gapfit_violation,
    violations_length: usize,
    count: *mut usize,
) -> gapfit_error {
    unsafe {
        evaluate(problem, assignment, assignment_length, |found, _| {
            fill_list((violations, violations_length), "violations", count, found.soft_violations())
        })
    }
}

/// Fills `loads`, which is `[agent]`, with the summed cost, profit or load of each agent's jobs,
/// their moves and set-ups included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_problem_loads(
    problem: *const gapfit_problem,
    assignment: *const u16,
    assignment_length: usize,
    loads: *mut i64,
    loads_length: usize,
) -> gapfit_error {
    unsafe {
        evaluate(problem, assignment, assignment_length, |found, problem| {
            let agents = problem.dimensions().agents;
            fill_slice((loads, loads_length), agents, "loads", |agent| found.load(agent))
        })
    }
}

/// Fills `used`, which is `[resource][agent]`, with how much of each capacity `assignment` uses.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_problem_used(
    problem: *const gapfit_problem,
    assignment: *const u16,
    assignment_length: usize,
    used: *mut i64,
    used_length: usize,
) -> gapfit_error {
    unsafe {
        evaluate(problem, assignment, assignment_length, |found, problem| {
            let size = problem.dimensions();
            fill_slice((used, used_length), size.resources * size.agents, "used", |index| {
                found.used(index / size.agents, index % size.agents)
            })
        })
    }
}

pub(crate) unsafe fn evaluate(
    problem: *const gapfit_problem,
    assignment: *const u16,
    length: usize,
    report: impl FnOnce(Evaluation, &Problem) -> Result<(), Failure>,
) -> gapfit_error {
    code_of(|| {
        let mut room = RulesRoom::uninit();
        let problem = unsafe { problem::view(problem, &mut room) }?;
        let assignment = unsafe { input_slice(assignment, length, "assignment") }?;
        report(problem.evaluate(assignment)?, &problem)
    })
}
