//! A matching in one call, without a solver.

use core::ffi::c_void;
use core::hint::black_box;
use core::mem::MaybeUninit;
use core::slice;

use gapfit_core::one_to_one::{Cost, MatchError, OneToOne};
use gapfit_core::{MAX_AGENTS, NO_AGENT};

use crate::arguments::{check_pointer, code_of};
use crate::error::*;
use crate::failure::Failure;

/// The most 32-bit entries that an array can have.
const MOST_ENTRIES: usize = isize::MAX as usize / 4;

/// Matches jobs to agents, one each, at the least total cost. The result is exact.
///
/// The cost of a pair is `cost[agent * row_length + job]`, and `GAPFIT_FORBIDDEN` forbids it. Any
/// job may be left out at `unassigned_cost`. If that is `GAPFIT_FORBIDDEN`, the shorter side is
/// matched in full, or the call returns `GAPFIT_ERROR_NO_FULL_MATCHING`.
///
/// `assignment`, which is `[job]`, receives each job's agent or `GAPFIT_NO_AGENT`. If there is no
/// matching, no job has an agent. A table without agents or jobs is no error. `workspace` needs
/// `GAPFIT_MATCH_WORKSPACE(agents, jobs)` bytes, no alignment and no initial value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_match_int32(
    workspace: *mut c_void,
    workspace_size: usize,
    cost: *const i32,
    agents: u32,
    jobs: u32,
    row_length: u32,
    unassigned_cost: i32,
    assignment: *mut u16,
) -> gapfit_error {
    let shape = [agents as usize, jobs as usize, row_length as usize];
    unsafe { solve((workspace, workspace_size), cost, shape, unassigned_cost, assignment) }
}

/// As `gapfit_match_int32`, and as good as the rounding of a float sum allows.
///
/// Infinity and NaN stand for `GAPFIT_FORBIDDEN`, and a sum past `FLT_MAX` is infinite too. Minus
/// infinity gives `GAPFIT_ERROR_MINUS_INFINITY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_match_float(
    workspace: *mut c_void,
    workspace_size: usize,
    cost: *const f32,
    agents: u32,
    jobs: u32,
    row_length: u32,
    unassigned_cost: f32,
    assignment: *mut u16,
) -> gapfit_error {
    let shape = [agents as usize, jobs as usize, row_length as usize];
    unsafe { solve((workspace, workspace_size), cost, shape, unassigned_cost, assignment) }
}

#[inline(always)]
unsafe fn solve<C: Cost>(
    (workspace, workspace_size): (*mut c_void, usize),
    cost: *const C,
    [agents, jobs, row_length]: [usize; 3],
    unassigned_cost: C,
    assignment: *mut u16,
) -> gapfit_error {
    code_of(|| {
        if jobs == 0 {
            return Ok(());
        }
        if agents > MAX_AGENTS || jobs.max(row_length) > MOST_ENTRIES / agents.max(1) {
            return Err(Failure::new(GAPFIT_ERROR_TOO_LARGE, "cost"));
        }
        check_pointer(assignment, "assignment")?;
        let assignment = unsafe { slice::from_raw_parts_mut(assignment.cast(), jobs) };
        // Hidden from the compiler, which would link `memset`.
        assignment.fill(MaybeUninit::new(black_box(NO_AGENT)));
        if agents == 0 {
            return Ok(());
        }
        check_pointer(cost, "cost")?;
        check_pointer(workspace.cast::<u8>(), "workspace")?;
        let cost = unsafe { slice::from_raw_parts(cost, (agents - 1) * row_length + jobs) };
        // The matching writes each byte before it reads it.
        let workspace = unsafe { slice::from_raw_parts_mut(workspace.cast(), workspace_size) };
        let table = OneToOne::new(agents, jobs, cost).with_row_length(row_length);
        let pairs =
            table.with_unassigned_cost(unassigned_cost).solve(workspace).map_err(failure)?;
        for (agent, job) in pairs {
            assignment[job].write(agent as u16);
        }
        Ok(())
    })
}

#[inline(always)]
fn failure(error: MatchError) -> Failure {
    let code = match error {
        MatchError::WorkspaceTooSmall => GAPFIT_ERROR_WORKSPACE_TOO_SMALL,
        MatchError::MinusInfinity => GAPFIT_ERROR_MINUS_INFINITY,
        MatchError::NoFullMatching => GAPFIT_ERROR_NO_FULL_MATCHING,
        _ => GAPFIT_ERROR_WRONG_LENGTH,
    };
    Failure::new(code, "")
}
