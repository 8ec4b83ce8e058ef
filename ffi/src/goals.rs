//! Each goal's value, for a solver or for any assignment.

use gapfit_core::TieGoal;

use crate::arguments::{code_of, fill_slice, output_struct, struct_size};
use crate::error::gapfit_error;
use crate::evaluation::evaluate;
use crate::failure::Failure;
use crate::handle::{gapfit_solver, open};
use crate::problem::gapfit_problem;

/// How far a search has come with one of the stated goals.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct gapfit_goal_outcome {
    /// Set this to the struct's `sizeof`.
    pub struct_size: u32,
    /// What the goal optimises: one of `GAPFIT_OBJECTIVE_*`.
    pub objective: u32,
    /// 1 if there is a feasible assignment, and so a `value`; else 0.
    pub has_value: u32,
    /// 1 if there is a `bound`; else 0.
    pub has_bound: u32,
    /// The goal's value in the best feasible assignment.
    pub value: i64,
    /// No assignment that the earlier goals allow has a better value than this.
    pub bound: i64,
}

/// Reads the result so far for goal number `index`. Without stated goals there is one: the objective.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_solver_goal(
    solver: *const gapfit_solver,
    index: u32,
    goal: *mut gapfit_goal_outcome,
) -> gapfit_error {
    code_of(|| unsafe {
        let found = open(solver)?.base().goal(index as usize).ok_or(Failure::invalid("index"))?;
        output_struct(goal, "goal")?.write(gapfit_goal_outcome {
            struct_size: struct_size::<gapfit_goal_outcome>(),
            objective: found.objective as u32,
            has_value: found.value.is_some().into(),
            has_bound: found.bound.is_some().into(),
            value: found.value.unwrap_or(0),
            bound: found.bound.unwrap_or(0),
        });
        Ok(())
    })
}

/// Fills `values`, which is `[goal]`, with each goal's value in `assignment`. Without stated goals
/// there is one: the objective.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_problem_goals(
    problem: *const gapfit_problem,
    assignment: *const u16,
    assignment_length: usize,
    values: *mut i64,
    values_length: usize,
) -> gapfit_error {
    unsafe {
        evaluate(problem, assignment, assignment_length, |found, problem| {
            fill_slice((values, values_length), problem.goal_count(), "values", |goal| {
                found.goal(goal).unwrap_or(0)
            })
        })
    }
}

/// Tie bit: after the stated goals, the solver lowers `charges`.
pub const GAPFIT_TIE_CHARGES: u32 = 1;
/// Tie bit: last of all, the solver lowers `moves`.
pub const GAPFIT_TIE_MOVES: u32 = 2;

/// What an assignment comes to, beside the values of its goals.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct gapfit_tally {
    /// Set this to the struct's `sizeof`.
    pub struct_size: u32,
    /// The `GAPFIT_TIE_*` bits of the goals that settle the problem's ties.
    pub ties: u32,
    /// The total of the costs that no stated goal counts.
    pub charges: i64,
    /// The jobs, or copies, that have moved from `current_plan`.
    pub moves: i64,
    /// What the soft limits charge.
    pub penalty: i64,
}

/// Adds up the moves and the charges of `assignment`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_problem_tally(
    problem: *const gapfit_problem,
    assignment: *const u16,
    assignment_length: usize,
    tally: *mut gapfit_tally,
) -> gapfit_error {
    let bit = |goal| match goal {
        TieGoal::Charges => GAPFIT_TIE_CHARGES,
        TieGoal::Moves => GAPFIT_TIE_MOVES,
    };
    unsafe {
        evaluate(problem, assignment, assignment_length, |found, problem| {
            output_struct(tally, "tally")?.write(gapfit_tally {
                struct_size: struct_size::<gapfit_tally>(),
                ties: problem.tie_goals().map(bit).sum(),
                charges: found.tie_value(TieGoal::Charges),
                moves: found.moves(),
                penalty: found.penalty(),
            });
            Ok(())
        })
    }
}
