//! Edits a store, beside a ledger of what it should hold.

use std::ptr::null_mut;
use std::slice;

use gapfit_core::{Dimensions, Editor, Objective};
use gapfit_ffi::*;
use gapfit_tests::Choices;
use gapfit_tests::fixed::{AGENTS, Edit, JOBS, Ledger, RESOURCES};

use crate::buffer::Buffer;
use crate::call::Call;
use crate::statement::objective_code;

const EDITS: usize = 16;

pub fn edit(choices: &mut Choices) {
    let objective = choices.pick(&[Objective::MinCost, Objective::MinMaxLoad]);
    let size = Editor::buffer_size(Dimensions::new(AGENTS, JOBS, RESOURCES)) as usize;
    let buffer = Buffer::filled(0x77, GAPFIT_STORE_HEADER_SIZE + size, choices.index(16));
    let (mut store, mut ledger) = (null_mut(), Ledger::new(objective));
    let [agents, jobs, resources] = [AGENTS, JOBS, RESOURCES].map(|count| count as u32);
    // SAFETY: here and below, every pointer is valid for its length or has a fault that can be seen.
    let code = unsafe {
        gapfit_store_set_up(
            buffer.pointer(),
            buffer.len(),
            objective_code(objective),
            agents,
            jobs,
            resources,
            &mut store,
            null_mut(),
        )
    };
    assert_eq!(code, GAPFIT_OK);
    for _ in 0..EDITS {
        let (edit, before) = (Edit::any(choices), buffer.read::<u8>());
        let mut call = Call::new(choices);
        let is_accepted = unsafe { apply(&mut call, store, &edit) } == GAPFIT_OK;
        assert_eq!(is_accepted, !call.has_faults() && ledger.accepts(&edit), "{edit:?}");
        assert!(is_accepted || buffer.read::<u8>() == before);
        if choices.chance(30) {
            compare(&mut Call::new(choices), store, &mut ledger);
        }
    }
}

unsafe fn apply(call: &mut Call, store: *mut gapfit_store, edit: &Edit) -> gapfit_error {
    unsafe {
        match *edit {
            Edit::AddJob { ref costs, ref demands } => {
                let (costs, demands) = (call.whole(costs), call.whole(demands));
                gapfit_store_add_job(store, costs.0, costs.1, demands.0, demands.1)
            }
            Edit::RemoveJob { job } => gapfit_store_remove_job(store, job as u32),
            Edit::Cost { agent, job, cost } => {
                gapfit_store_set_cost(store, agent as u32, job as u32, cost)
            }
            Edit::Demand { resource, agent, job, demand } => {
                gapfit_store_set_demand(store, resource as u32, agent as u32, job as u32, demand)
            }
            Edit::Capacity { resource, agent, capacity } => {
                gapfit_store_set_capacity(store, resource as u32, agent as u32, capacity)
            }
            Edit::UnassignedCost { job, cost } => {
                gapfit_store_set_unassigned_cost(store, job as u32, cost)
            }
            Edit::InService { agent, is_in_service } => {
                gapfit_store_set_in_service(store, agent as u32, is_in_service.into())
            }
        }
    }
}

fn compare(call: &mut Call, store: *mut gapfit_store, ledger: &mut Ledger) {
    let (problem, previous) = (call.output_struct(true), call.output());
    if !call.accepted(unsafe { gapfit_store_revise(store, problem, previous) }) {
        return;
    }
    let expected = ledger.instance();
    unsafe {
        assert_eq!(gapfit_problem_check(problem, null_mut()), GAPFIT_OK);
        let found = *problem;
        assert_eq!(slice::from_raw_parts(*previous, found.jobs as usize), ledger.revise());
        assert_eq!(slice::from_raw_parts(found.cost, found.cost_length), expected.cost);
        assert_eq!(slice::from_raw_parts(found.demand, found.demand_length), expected.demand);
        assert_eq!(slice::from_raw_parts(found.capacity, found.capacity_length), expected.capacity);
        let unassigned_cost = slice::from_raw_parts(found.unassigned_cost, expected.jobs);
        assert_eq!(unassigned_cost, expected.unassigned_cost);
    }
}
