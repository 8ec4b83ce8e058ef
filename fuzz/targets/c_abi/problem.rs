//! Assignments as arguments, and the calls that need no solver.

use std::ffi::CStr;
use std::ptr::null_mut;
use std::slice;

use gapfit_ffi::*;
use gapfit_tests::{Choices, Instance};

use crate::call::Call;

impl Call<'_, '_> {
    /// Any assignment, with its pointer and length.
    pub fn assignment(&mut self, instance: &Instance) -> (Vec<u16>, *const u16, usize) {
        let mut assignment = instance.any_assignment(self.choices);
        if !assignment.is_empty() && self.wants_fault() {
            let position = self.choices.index(assignment.len());
            assignment[position] =
                self.choices.pick(&[instance.agents as u16, GAPFIT_NO_AGENT - 1]);
            self.expect_refusal(GAPFIT_ERROR_UNKNOWN_AGENT);
        }
        let (pointer, length) = self.input(&assignment, None);
        (assignment, pointer, length)
    }

    /// A place for the cause of an error, or null.
    pub fn detail(&mut self) -> *mut gapfit_error_detail {
        if self.choices.chance(30) {
            return null_mut();
        }
        let detail = self.output_struct(false);
        self.written_on_refusal(detail);
        detail
    }
}

pub fn check(instance: &Instance, choices: &mut Choices) {
    let mut call = Call::new(choices);
    let (problem, detail) = (call.problem(instance), call.detail());
    // SAFETY: here and below, every pointer is valid for its length or has a fault that can be seen.
    let code = unsafe { gapfit_problem_check(problem, detail) };
    call.accepted(code);
    if !detail.is_null() && ![GAPFIT_ERROR_STRUCT_SIZE, GAPFIT_ERROR_MISALIGNED].contains(&code) {
        let field = unsafe { *detail }.field.map(|letter| letter as u8);
        let field = CStr::from_bytes_until_nul(&field).expect("the field's name ends");
        assert_eq!(field.is_empty(), code == GAPFIT_OK, "a refusal names its field");
    }
}

pub fn evaluate(instance: &Instance, choices: &mut Choices) {
    let mut call = Call::new(choices);
    let problem = call.problem(instance);
    let (assignment, given, length) = call.assignment(instance);
    let Instance { agents, resources, .. } = *instance;
    match call.choices.index(4) {
        0 => unsafe {
            let found = call.output_struct(true);
            if call.accepted(gapfit_problem_evaluate(problem, given, length, found)) {
                let objective = ((*found).is_feasible == 1).then_some((*found).objective);
                assert_eq!(objective, instance.objective_of(&assignment));
            }
        },
        1 => unsafe {
            let room = call.choices.count(0..=20);
            let (list, count) = (call.output_list(room), call.output());
            if call.accepted(gapfit_problem_violations(problem, given, length, list, room, count)) {
                let expected = Vec::from_iter(
                    instance.violations(&assignment).into_iter().map(gapfit_violation::from),
                );
                assert_eq!(*count, expected.len());
                assert!(
                    room == 0
                        || slice::from_raw_parts(list, room.min(*count))
                            == &expected[..room.min(*count)]
                );
            }
        },
        2 => unsafe {
            let (loads, room) = call.output_table(agents);
            if call.accepted(gapfit_problem_loads(problem, given, length, loads, room)) {
                // A job that is off its pin still adds to a load.
                let unpinned = Instance { pins: Vec::new(), ..instance.clone() };
                (0..agents).for_each(|agent| {
                    assert_eq!(*loads.add(agent), unpinned.load(&assignment, agent))
                });
            }
        },
        _ => unsafe {
            let (used, room) = call.output_table(resources * agents);
            if call.accepted(gapfit_problem_used(problem, given, length, used, room)) {
                for at in 0..room {
                    assert_eq!(*used.add(at), instance.used(&assignment, at / agents, at % agents));
                }
            }
        },
    }
}
