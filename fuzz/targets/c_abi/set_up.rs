//! Setting a solver up, in a new workspace or in one that holds another, and updating it.

use std::ffi::c_void;
use std::ptr::{null, null_mut};

use gapfit_core::Error;
use gapfit_ffi::*;
use gapfit_tests::{Instance, Run, any_previous_jobs, optimum};

use crate::algorithms::Entry;
use crate::buffer::Buffer;
use crate::call::Call;
use crate::{Program, SIZE};

const LARGEST_WORKSPACE: usize = 1 << 20;
/// The largest work limit under which a call may run to the search's end.
pub const SHORT_WORK: u64 = 400_000;

/// A solver that is set up, and what the program knows of it.
pub struct Installed {
    pub handle: *mut gapfit_solver,
    pub workspace: Buffer,
    pub entry: Entry,
    /// The Rust run that must give the same result, while there is one.
    pub replay: Option<Run>,
    pub is_short: bool,
    pub has_stepped: bool,
    parameters: Vec<u8>,
    tables: Vec<Buffer>,
}

impl Program<'_> {
    pub fn set_up(&mut self) {
        let (choices, instance) = (&mut self.choices, &self.instance);
        let entry = Entry::any(choices);
        let (parameters, are_default) = entry.any_parameters(choices);
        let sizes = entry.sizes(&parameters, instance);
        let (minimum, recommended) = sizes.unwrap_or((0, LARGEST_WORKSPACE));
        // The old tables outlive the call, as the old solver may until then.
        let old_handle = self.installed.as_ref().map(|old| old.handle);
        let is_reused = choices.chance(50);
        let (old_workspace, _old_tables) =
            self.installed.take().map(|old| (old.workspace, old.tables)).unzip();
        let workspace = old_workspace.filter(|_| is_reused).unwrap_or_else(|| {
            let short = minimum.saturating_sub(1 + choices.magnitude(13) as usize);
            let size = choices.pick(&[recommended, recommended, recommended / 2, minimum, short]);
            Buffer::filled(choices.index(256) as u8, size.min(LARGEST_WORKSPACE), choices.index(16))
        });

        let mut call = Call::new(choices);
        if sizes.is_none() || workspace.len() < minimum {
            call.expect_refusal(GAPFIT_ERROR_WORKSPACE_TOO_SMALL);
        }
        if !are_default {
            call.tolerate(GAPFIT_ERROR_INVALID_PARAMETER);
        }
        call.expect_refusal_by(&entry, instance);
        let problem = call.problem(instance);
        let given = if are_default && call.choices.chance(50) {
            null_mut()
        } else {
            call.sized(parameters.clone(), false, false)
        };
        let (options, mut replay) = any_options(&mut call);
        let (handle, detail) = (call.output::<*mut gapfit_solver>(), call.detail());
        call.written_on_refusal(handle);
        let memory = any_memory(&mut call, &workspace, problem);

        // SAFETY: every pointer is valid for its length or has a fault that can be seen.
        let code = unsafe { (entry.set_up)(memory, problem, given, options, handle, detail) };
        let found = if handle.is_aligned() { unsafe { handle.as_ref() }.copied() } else { None };
        if !call.accepted(code) {
            if let Some(old) = old_handle.filter(|_| memory.0 == workspace.pointer() && is_reused) {
                assert_ended(old);
            }
            return assert!(found.is_none_or(<*mut _>::is_null), "a refusal gives a null handle");
        }
        replay.workspace = Some(workspace.len() - entry.fixed_part(instance));
        self.installed = Some(Installed {
            handle: found.expect("the handle's place is sound"),
            workspace,
            entry,
            is_short: replay.options.work_limit.is_some_and(|limit| limit <= SHORT_WORK),
            replay: are_default.then_some(replay),
            has_stepped: false,
            parameters,
            tables: call.into_memory(),
        });
    }
}

impl Program<'_> {
    /// Goes on to another problem. The old tables are freed first.
    pub fn update(&mut self) {
        let Some(mut installed) = self.installed.take() else { return };
        installed.tables.clear();
        let (choices, old_jobs) = (&mut self.choices, self.instance.planted.len());
        let instance = if choices.chance(60) {
            self.instance.with_one_change(choices)
        } else {
            Instance::generate(choices, &SIZE)
        };
        let mut previous = any_previous_jobs(choices, old_jobs, instance.planted.len());

        let mut call = Call::new(choices);
        let sizes = installed.entry.sizes(&installed.parameters, &instance);
        if sizes.is_none_or(|(minimum, _)| installed.workspace.len() < minimum) {
            call.expect_refusal(GAPFIT_ERROR_WORKSPACE_TOO_SMALL);
        }
        call.expect_refusal_by(&installed.entry, &instance);
        if let Some(first) = previous.first_mut().filter(|_| call.wants_fault()) {
            *first = old_jobs as u32;
            call.expect_refusal(GAPFIT_ERROR_OUT_OF_RANGE);
        }
        let (problem, (previous, length)) = (call.problem(&instance), call.whole(&previous));
        let ((options, run), detail) = (any_options(&mut call), call.detail());
        // SAFETY: every pointer is valid for its length or has a fault that can be seen.
        let code = unsafe {
            gapfit_solver_update(installed.handle, problem, previous, length, options, detail)
        };
        if !call.accepted(code) {
            return assert_ended(installed.handle);
        }
        if !options.is_null() {
            installed.is_short = run.options.work_limit.is_some_and(|limit| limit <= SHORT_WORK);
        }
        (installed.replay, installed.has_stepped, installed.tables) =
            (None, false, call.into_memory());
        (self.optimum, self.instance, self.installed) =
            (optimum(&instance), instance, Some(installed));
    }
}

impl Call<'_, '_> {
    fn expect_refusal_by(&mut self, entry: &Entry, instance: &Instance) {
        self.expect_refusal(match (entry.refusal)(instance) {
            None => return,
            Some(Error::UnsupportedObjective) => GAPFIT_ERROR_UNSUPPORTED_OBJECTIVE,
            Some(Error::UnsupportedRule { .. }) => GAPFIT_ERROR_UNSUPPORTED_RULE,
            Some(_) => GAPFIT_ERROR_UNSUPPORTED_OPTIONAL_JOBS,
        });
    }
}

fn assert_ended(handle: *mut gapfit_solver) {
    // SAFETY: its workspace is still there.
    assert_eq!(unsafe { gapfit_solver_step(handle, 0, &mut 0) }, GAPFIT_ERROR_NOT_SET_UP);
}

/// The workspace's pointer and size.
fn any_memory(
    call: &mut Call,
    workspace: &Buffer,
    problem: *const gapfit_problem,
) -> (*mut c_void, usize) {
    if !call.wants_fault() {
        return (workspace.pointer(), workspace.len());
    }
    // SAFETY: a problem without a fault is a whole struct.
    let sound = (!call.has_faults()).then(|| unsafe { *problem });
    match sound.filter(|problem| problem.cost_length > 0 && call.choices.chance(50)) {
        Some(problem) => {
            call.expect_refusal(GAPFIT_ERROR_OVERLAP);
            (problem.cost.cast_mut().cast(), size_of::<i32>() * problem.cost_length)
        }
        None => {
            call.expect_refusal(GAPFIT_ERROR_NULL_POINTER);
            (null_mut(), workspace.len())
        }
    }
}

/// Options for C, and a run with the same ones for Rust.
fn any_options(call: &mut Call) -> (*const gapfit_options, Run) {
    let mut run = Run::new(0, 0);
    run.options = Default::default();
    if call.choices.chance(15) {
        return (null(), run);
    }
    let choices = &mut *call.choices;
    let short = choices.number(1..=SHORT_WORK as i64) as u64;
    let mut options = gapfit_options {
        struct_size: 0,
        portable: choices.chance(50).into(),
        seed: choices.magnitude(64),
        work_limit: choices.pick(&[short, short, short, 0, GAPFIT_NO_WORK_LIMIT]),
        target_objective: choices.magnitude(64) as i64,
        has_target_objective: choices.chance(15).into(),
        target_gap_ppm: if choices.chance(15) { choices.magnitude(32) as u32 } else { 0 },
    };
    options.target_objective *= i64::from(options.has_target_objective);
    run.options.seed = options.seed;
    run.options.work_limit = Some(options.work_limit).filter(|&limit| limit > 0);
    run.options.target_objective =
        (options.has_target_objective == 1).then_some(options.target_objective);
    run.options.target_gap_ppm = Some(options.target_gap_ppm).filter(|&ppm| ppm > 0);
    for switch in [&mut options.portable, &mut options.has_target_objective] {
        if call.wants_fault() {
            *switch = 2 + call.choices.magnitude(31) as u32;
            call.expect_refusal(GAPFIT_ERROR_INVALID_PARAMETER);
        }
    }
    (call.input_struct(options, false), run)
}
