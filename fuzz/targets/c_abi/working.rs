//! Makes moves on a working assignment, beside one in Rust.
//!
//! In every `unsafe` block here, each pointer is valid for its length or has a fault that the
//! callee can see.

use std::ptr::null_mut;
use std::slice;

use gapfit_core::{Error, WorkingAssignment};
use gapfit_ffi::*;
use gapfit_tests::{Choices, Instance, Storage};

use crate::buffer::Buffer;
use crate::call::Call;

const CALLS: usize = 10;

pub fn make_moves(instance: &Instance, choices: &mut Choices) {
    let size = WorkingAssignment::workspace_size(instance.dimensions()).minimum;
    let workspace = Buffer::filled(0x77, GAPFIT_EXTENDED_SOLVER_SIZE + size, choices.index(16));
    let (mut call, mut working) = (Call::new(choices), null_mut());
    let (problem, detail) = (call.problem(instance), call.detail());
    if !call.accepted(unsafe {
        gapfit_working_set_up(workspace.pointer(), workspace.len(), problem, &mut working, detail)
    }) {
        return assert!(working.is_null());
    }
    let (_tables, mut storage, mut memory) =
        (call.into_memory(), Storage::default(), vec![0; size]);
    let mut twin =
        WorkingAssignment::new(&instance.problem_in(&mut storage).unwrap(), &mut memory).unwrap();
    for _ in 0..CALLS {
        let mut call = Call::new(choices);
        match call.choices.index(8) {
            0 => {
                let (assignment, pointer, length) = call.assignment(instance);
                if call.accepted(unsafe { gapfit_working_load(working, pointer, length) }) {
                    twin.load(&assignment).unwrap();
                }
            }
            1 => {
                let totals = call.output_struct(true);
                if call.accepted(unsafe { gapfit_working_totals(working, totals) }) {
                    assert_eq!(unsafe { *totals }, twin.totals().into());
                }
            }
            2 | 3 => {
                let (plan, length) = call.output_table(instance.planted.len());
                if call.accepted(unsafe { gapfit_working_assignment(working, plan, length) }) {
                    assert!(
                        length == 0
                            || twin
                                .assignment()
                                .eq(unsafe { slice::from_raw_parts(plan, length) }.iter().copied())
                    );
                }
            }
            _ => try_move(&mut call, instance, working, &mut twin),
        }
    }
}

fn try_move(
    call: &mut Call,
    instance: &Instance,
    working: *mut gapfit_working,
    twin: &mut WorkingAssignment,
) {
    let step = instance.any_move(call.choices);
    let (mut stated, expected) = (gapfit_move::from(&step), twin.change(&step));
    match expected {
        Ok(_) => {}
        Err(Error::ForbiddenMove { .. }) => call.expect_refusal(GAPFIT_ERROR_FORBIDDEN_MOVE),
        Err(_) => call.expect_refusal(GAPFIT_ERROR_INVALID_PARAMETER),
    }
    if call.wants_fault() {
        stated.length = call.choices.pick(&[0, GAPFIT_MAX_MOVE_JOBS as u32 + 1, u32::MAX]);
        call.expect_refusal(GAPFIT_ERROR_INVALID_PARAMETER);
    }
    let stated = call.input_struct(stated, true);
    if call.choices.chance(50) {
        let change = call.output_struct(true);
        if call.accepted(unsafe { gapfit_working_change(working, stated, change) }) {
            assert_eq!(unsafe { *change }, expected.unwrap().into());
        }
        return;
    }
    let undo = if call.choices.chance(30) { null_mut() } else { call.output_struct(false) };
    if call.accepted(unsafe { gapfit_working_apply(working, stated, undo) }) {
        let reverse = gapfit_move::from(&twin.apply(&step).unwrap());
        assert!(undo.is_null() || unsafe { *undo } == reverse);
    }
}
