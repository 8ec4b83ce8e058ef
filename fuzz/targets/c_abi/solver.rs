//! The calls on a solver, made through its handle or through a false one.
//!
//! In every `unsafe` block here, each pointer is valid for its length or has a fault that the
//! callee can see.

use std::ffi::c_void;
use std::ptr::null_mut;
use std::slice;

use gapfit_ffi::*;
use gapfit_tests::{Instance, Report};

use crate::Program;
use crate::call::Call;
use crate::set_up::{Installed, SHORT_WORK};
use crate::statement::objective_code;

impl Call<'_, '_> {
    /// The installed solver's handle; or one that is null, misaligned, never set up, or moved.
    fn handle(&mut self, installed: Option<&Installed>) -> *mut gapfit_solver {
        let contents = match installed {
            Some(installed) if !self.wants_fault() => return installed.handle,
            Some(installed) if self.choices.chance(40) => {
                let offset = installed.handle.addr() - installed.workspace.pointer::<u8>().addr();
                installed.workspace.read::<u8>()[offset..][..256].to_vec()
            }
            _ => vec![self.choices.index(256) as u8; GAPFIT_SOLVER_SIZE],
        };
        self.expect_refusal(GAPFIT_ERROR_NOT_SET_UP);
        self.place(&contents, false, true).cast()
    }
}

impl Installed {
    fn outcome(&self) -> gapfit_outcome {
        let struct_size = size_of::<gapfit_outcome>() as u32;
        let mut outcome = gapfit_outcome { struct_size, ..Default::default() };
        assert_eq!(unsafe { gapfit_solver_outcome(self.handle, &mut outcome) }, GAPFIT_OK);
        outcome
    }

    fn objective(&self) -> Option<i64> {
        let outcome = self.outcome();
        (outcome.has_objective == 1).then_some(outcome.objective)
    }

    /// What the Rust interface reports after the same work, if the calls so far can be replayed.
    fn replayed(&self, instance: &Instance) -> Option<Report> {
        let mut run = self.replay.clone()?;
        run.options.work_limit = Some(self.outcome().work);
        Some((self.entry.twin)().solve(instance, &run))
    }
}

impl Program<'_> {
    pub fn start_from(&mut self) {
        let mut call = Call::new(&mut self.choices);
        let handle = call.handle(self.installed.as_ref());
        let (start, pointer, length) = call.assignment(&self.instance);
        if self.installed.as_ref().is_some_and(|installed| installed.has_stepped) {
            call.expect_refusal(GAPFIT_ERROR_ALREADY_STARTED);
        }
        if call.accepted(unsafe { gapfit_solver_start_from(handle, pointer, length) }) {
            let installed = self.installed.as_mut().unwrap();
            // A run has one start, so a second ends the replay.
            installed.replay.take_if(|run| run.start.replace(start).is_some());
        }
    }

    pub fn offer(&mut self) {
        let mut call = Call::new(&mut self.choices);
        let handle = call.handle(self.installed.as_ref());
        let ((offer, pointer, length), taken) = (call.assignment(&self.instance), call.output());
        let best = self.installed.as_ref().and_then(Installed::objective);
        if call.accepted(unsafe { gapfit_solver_offer(handle, pointer, length, taken) }) {
            let (installed, sign) = (self.installed.as_mut().unwrap(), self.instance.sign());
            let better = self
                .instance
                .objective_of(&offer)
                .filter(|offered| best.is_none_or(|best| sign * offered < sign * best));
            if self.instance.is_ranked() {
                let is_kept = |given| {
                    installed.objective().is_some_and(|it| self.instance.is_as_good(it, given))
                };
                assert!(better.or(best).is_none_or(is_kept));
                installed.replay = None;
                return;
            }
            assert_eq!(unsafe { *taken }, better.is_some().into());
            assert_eq!(installed.objective(), better.or(best));
            installed.replay.take_if(|_| better.is_some());
        }
    }

    pub fn step(&mut self) {
        let mut call = Call::new(&mut self.choices);
        let (handle, stop) = (call.handle(self.installed.as_ref()), call.output());
        let is_short = self.installed.as_ref().is_some_and(|installed| installed.is_short);
        let work = call.choices.magnitude(if is_short { 64 } else { SHORT_WORK.ilog2() });
        if call.accepted(unsafe { gapfit_solver_step(handle, work, stop) }) {
            let installed = self.installed.as_mut().unwrap();
            installed.has_stepped |= work > 0;
            assert_eq!(unsafe { *stop }, installed.outcome().stop);
        }
    }

    pub fn solve(&mut self) {
        let mut call = Call::new(&mut self.choices);
        let handle = call.handle(self.installed.as_ref());
        let is_short = self.installed.as_ref().is_some_and(|installed| installed.is_short);
        if call.has_faults() || (is_short && call.choices.chance(50)) {
            if !call.accepted(unsafe { gapfit_solver_solve(handle, None, null_mut()) }) {
                return;
            }
        } else {
            self.installed.as_mut().unwrap().has_stepped = true;
            let program = (&raw mut *self).cast();
            assert_eq!(unsafe { gapfit_solver_solve(handle, Some(call_back), program) }, GAPFIT_OK);
        }
        let installed = self.installed.as_mut().unwrap();
        installed.has_stepped = true;
        assert_ne!(installed.outcome().stop, GAPFIT_STOP_NONE);
    }

    pub fn read_outcome(&mut self) {
        let mut call = Call::new(&mut self.choices);
        let (handle, found) = (call.handle(self.installed.as_ref()), call.output_struct(true));
        if !call.accepted(unsafe { gapfit_solver_outcome(handle, found) }) {
            return;
        }
        let (outcome, installed) = (unsafe { *found }, self.installed.as_ref().unwrap());
        let (sign, objective) = (self.instance.sign(), installed.objective());
        let bound = (outcome.has_bound == 1).then_some(outcome.bound);
        match outcome.status {
            GAPFIT_STATUS_OPTIMAL if self.instance.is_ranked() => {
                assert!(self.instance.is_as_good(objective.unwrap(), self.optimum.unwrap()))
            }
            GAPFIT_STATUS_OPTIMAL => assert_eq!((objective, bound), (self.optimum, self.optimum)),
            GAPFIT_STATUS_INFEASIBLE => assert_eq!(self.optimum, None),
            status => assert_eq!(status == GAPFIT_STATUS_FEASIBLE, objective.is_some()),
        }
        assert!(
            bound.zip(self.optimum).is_none_or(|(bound, optimum)| sign * bound <= sign * optimum)
        );
        if let Some(report) = installed.replayed(&self.instance) {
            assert_eq!((objective, bound), (report.outcome.objective, report.outcome.bound));
        }
    }

    pub fn read_goal(&mut self) {
        let mut call = Call::new(&mut self.choices);
        let (handle, found) = (call.handle(self.installed.as_ref()), call.output_struct(true));
        let index = call.choices.magnitude(3) as usize;
        if index >= self.instance.goals().len() {
            call.expect_refusal(GAPFIT_ERROR_INVALID_PARAMETER);
        }
        if call.accepted(unsafe { gapfit_solver_goal(handle, index as u32, found) })
            && let Some(report) = self.installed.as_ref().unwrap().replayed(&self.instance)
        {
            let (found, goal) = (unsafe { *found }, report.goals[index]);
            assert_eq!(found.objective, objective_code(goal.objective));
            assert_eq!((found.has_value == 1).then_some(found.value), goal.value);
            assert_eq!((found.has_bound == 1).then_some(found.bound), goal.bound);
        }
    }

    pub fn read_conflict(&mut self) {
        let mut call = Call::new(&mut self.choices);
        let (handle, room) = (call.handle(self.installed.as_ref()), call.choices.count(1..=8));
        let (list, count) = (call.output_list(room), call.output());
        if call.accepted(unsafe { gapfit_solver_conflicting_limits(handle, list, room, count) })
            && let Some(report) = self.installed.as_ref().unwrap().replayed(&self.instance)
        {
            assert_eq!(unsafe { *count }, report.conflict.len());
            for (rank, &limit) in report.conflict.iter().take(room).enumerate() {
                assert_eq!(unsafe { *list.add(rank) }, limit.into());
            }
        }
    }

    pub fn read_assignment(&mut self) {
        let mut call = Call::new(&mut self.choices);
        let handle = call.handle(self.installed.as_ref());
        let (pointer, length) = call.output_table(self.instance.planted.len());
        let wants_feasible = call.choices.chance(60);
        let objective = self.installed.as_ref().and_then(Installed::objective);
        if wants_feasible != objective.is_some() {
            call.expect_refusal(GAPFIT_ERROR_NO_ASSIGNMENT);
        } else if !wants_feasible {
            call.tolerate(GAPFIT_ERROR_NO_ASSIGNMENT);
        }
        let read =
            if wants_feasible { gapfit_solver_assignment } else { gapfit_solver_least_overloaded };
        if call.accepted(unsafe { read(handle, pointer, length) }) {
            let assignment = unsafe { slice::from_raw_parts(pointer, length) };
            assert_eq!(self.instance.objective_of(assignment), objective);
            if let Some(report) = self.installed.as_ref().unwrap().replayed(&self.instance) {
                assert_eq!(
                    report.assignment.or(report.least_overloaded).as_deref(),
                    Some(assignment)
                );
            }
        }
    }

    pub fn read_reason(&mut self) {
        let mut call = Call::new(&mut self.choices);
        let handle = call.handle(self.installed.as_ref());
        let replayed = || self.installed.as_ref().unwrap().replayed(&self.instance);
        if call.choices.chance(50) {
            let found = call.output_struct(true);
            if call.accepted(unsafe { gapfit_solver_infeasibility(handle, found) })
                && let Some(report) = replayed()
            {
                assert_eq!(unsafe { *found }, report.infeasibility.into());
            }
            return;
        }
        let (index, is_agent) = (call.choices.magnitude(4) as usize, call.choices.chance(50));
        if index >= if is_agent { self.instance.agents } else { self.instance.jobs } {
            call.expect_refusal(GAPFIT_ERROR_INVALID_PARAMETER);
        }
        let ask = if is_agent {
            gapfit_solver_shortage_includes_agent
        } else {
            gapfit_solver_shortage_includes_job
        };
        let included = call.output();
        if call.accepted(unsafe { ask(handle, index as u32, included) })
            && let Some(report) = replayed()
        {
            let members = if is_agent { report.short_agents } else { report.short_jobs };
            assert_eq!(unsafe { *included }, members.contains(&index).into());
        }
    }
}

/// Uses the solver from within its own callback, as the header allows.
unsafe extern "C" fn call_back(context: *mut c_void, outcome: *const gapfit_outcome) -> i32 {
    let program = unsafe { &mut *context.cast::<Program>() };
    assert_eq!(unsafe { *outcome }.work, program.installed.as_ref().unwrap().outcome().work);
    let calls =
        [Program::offer, Program::read_assignment, Program::read_outcome, Program::start_from];
    program.choices.pick(&calls)(program);
    program.calls_left = program.calls_left.saturating_sub(4);
    (program.calls_left == 0 || program.choices.chance(50)).into()
}
