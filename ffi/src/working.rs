//! A working assignment with moves, for a program's own search.

use core::ffi::c_void;

use gapfit_core::{Move, Totals, WorkingAssignment};

use crate::arguments::{check_struct, code_of, fill_slice, output_struct, struct_size};
use crate::error::{gapfit_error, gapfit_error_detail};
use crate::failure::Failure;
use crate::problem::{RulesRoom, gapfit_problem};
use crate::workspace::{Memory, Sealed, fixed_part};

/// The most jobs in one move.
pub const GAPFIT_MAX_MOVE_JOBS: usize = 8;
/// As a move's `last_agent`: the agent that its first job leaves.
pub const GAPFIT_AGENT_OF_FIRST_JOB: u32 = u32::MAX;

/// The bytes that hold the object: no more than for any solver, so that their workspaces will do.
const OBJECT_SIZE: usize = 896;

const _: () = assert!(GAPFIT_MAX_MOVE_JOBS == Move::MAX_JOBS);

/// The start of a workspace that holds a working assignment.
#[repr(C)]
pub struct gapfit_working {
    seal: u64,
    memory: Memory,
    assignment: WorkingAssignment<'static>,
}

impl Sealed for gapfit_working {
    const TAG: [u8; 8] = *b"gapfit/w";
    const NAME: &str = "working";
}

/// Each job ejects the next from its agent, and the last goes to `last_agent`. A shift has one job.
/// A swap has two, and ends at `GAPFIT_AGENT_OF_FIRST_JOB`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct gapfit_move {
    /// Set this to the struct's `sizeof`.
    pub struct_size: u32,
    /// An agent, `GAPFIT_NO_AGENT` or `GAPFIT_AGENT_OF_FIRST_JOB`.
    pub last_agent: u32,
    /// The entries in `jobs` that count: at least 1.
    pub length: u32,
    /// Different jobs. With copies, a job here is an entry of the assignment.
    pub jobs: [u32; GAPFIT_MAX_MOVE_JOBS],
}

/// The figures of a working assignment, or what a move adds to them.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct gapfit_totals {
    /// Set this to the struct's `sizeof`.
    pub struct_size: u32,
    /// The compulsory jobs that have no agent. Jobs that stay together count as one.
    pub unassigned: i32,
    /// The use beyond capacities, and the jobs beyond `max_jobs`, summed.
    pub overload: i64,
    /// The jobs beyond `apart`, spreads, `copies` and `max_moves`, the agents beyond `max_open`, and
    /// the floors that are missed and any broken hard limit, summed. If this and the two before are 0, all rules hold.
    pub broken_rules: i64,
    /// The objective of the jobs that have a place.
    pub objective: i64,
}

/// Sets up an assignment in which no job has an agent. The arguments are those of
/// `gapfit_auto_set_up`, and any algorithm's workspace is large enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_working_set_up(
    workspace: *mut c_void,
    workspace_size: usize,
    problem: *const gapfit_problem,
    working: *mut *mut gapfit_working,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    let memory = Memory { start: workspace.cast(), size: workspace_size };
    let install = || unsafe {
        let (mut spare, mut view) = (RulesRoom::uninit(), Default::default());
        memory.admit(OBJECT_SIZE, problem, &mut spare, &mut view)?;
        let fixed = fixed_part(OBJECT_SIZE, view.dimensions());
        let needed = WorkingAssignment::workspace_size(view.dimensions()).minimum;
        memory.require(needed.saturating_add(fixed))?;
        let assignment = WorkingAssignment::new(&view, memory.after(fixed).zeroed())?;
        let handle = memory.object::<gapfit_working, OBJECT_SIZE>();
        handle.write(gapfit_working { seal: 0, memory, assignment });
        Ok(handle)
    };
    unsafe { memory.set_up(problem, working, detail, install) }
}

/// Takes over an assignment. A job that it puts where it may not go gets no agent, and jobs that
/// stay together follow the last of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_working_load(
    working: *mut gapfit_working,
    assignment: *const u16,
    assignment_length: usize,
) -> gapfit_error {
    code_of(|| unsafe {
        let (opened, memory) = (open(working)?, (*working).memory);
        Ok(opened.load(memory.input_slice(assignment, assignment_length, "assignment")?)?)
    })
}

/// Copies the assignment out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_working_assignment(
    working: *const gapfit_working,
    assignment: *mut u16,
    assignment_length: usize,
) -> gapfit_error {
    code_of(|| unsafe {
        let (working, buffer) = (open(working)?, (assignment, assignment_length));
        fill_slice(buffer, working.assignment().len(), "assignment", |job| working.agent_of(job))
    })
}

/// Reads the objective and the violations, as they stand.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_working_totals(
    working: *const gapfit_working,
    totals: *mut gapfit_totals,
) -> gapfit_error {
    code_of(|| unsafe {
        let working = open(working)?;
        output_struct(totals, "totals")?.write(working.totals().into());
        Ok(())
    })
}

/// `change` receives what the move would add to the totals. A move onto a forbidden pair or off a
/// pin gives `GAPFIT_ERROR_FORBIDDEN_MOVE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_working_change(
    working: *mut gapfit_working,
    step: *const gapfit_move,
    change: *mut gapfit_totals,
) -> gapfit_error {
    code_of(|| unsafe {
        let (working, change) = (open(working)?, output_struct(change, "change")?);
        change.write(working.change(&read_move(step)?)?.into());
        Ok(())
    })
}

/// Makes a move. `undo`, which may be null, receives the move that undoes it. Undo several in the
/// reverse order. After a refusal, nothing has moved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_working_apply(
    working: *mut gapfit_working,
    step: *const gapfit_move,
    undo: *mut gapfit_move,
) -> gapfit_error {
    code_of(|| unsafe {
        let (working, step) = (open(working)?, read_move(step)?);
        let undo = if undo.is_null() { None } else { Some(output_struct(undo, "undo")?) };
        let reverse = working.apply(&step)?;
        if let Some(undo) = undo {
            undo.write((&reverse).into());
        }
        Ok(())
    })
}

unsafe fn open<'a>(
    handle: *const gapfit_working,
) -> Result<&'a mut WorkingAssignment<'static>, Failure> {
    unsafe { Sealed::check(handle).map(|()| &mut (*handle.cast_mut()).assignment) }
}

/// The entries of `jobs` past `length` may be uninitialised, so they are never read.
unsafe fn read_move(step: *const gapfit_move) -> Result<Move, Failure> {
    unsafe {
        check_struct(step, "step")?;
        let mut jobs = [0; GAPFIT_MAX_MOVE_JOBS];
        let jobs = jobs.get_mut(..(*step).length as usize).ok_or(Failure::invalid("length"))?;
        for (link, job) in jobs.iter_mut().enumerate() {
            *job = (*step).jobs[link] as usize;
        }
        let last_agent = match (*step).last_agent {
            GAPFIT_AGENT_OF_FIRST_JOB => None,
            agent => Some(agent.try_into().map_err(|_| Failure::invalid("last_agent"))?),
        };
        Ok(Move::ejection(jobs, last_agent)?)
    }
}

impl From<&Move> for gapfit_move {
    fn from(step: &Move) -> Self {
        Self {
            struct_size: struct_size::<Self>(),
            last_agent: step.last_agent().map_or(GAPFIT_AGENT_OF_FIRST_JOB, u32::from),
            length: step.jobs().len() as u32,
            jobs: core::array::from_fn(|link| step.jobs().get(link).map_or(0, |&job| job as u32)),
        }
    }
}

impl From<Totals> for gapfit_totals {
    fn from(Totals { objective, unassigned, overload, broken_rules, .. }: Totals) -> Self {
        let (struct_size, unassigned) = (struct_size::<Self>(), unassigned as i32);
        Self { struct_size, unassigned, overload, broken_rules, objective }
    }
}
