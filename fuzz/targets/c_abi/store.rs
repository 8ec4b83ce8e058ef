//! Edits a store, beside a ledger of what it should hold.

use std::ptr::null_mut;
use std::slice;

use gapfit_core::{Dimensions, Editor, HeldSets, JobSets, Objective, Rules, Spread};
use gapfit_ffi::*;
use gapfit_tests::Choices;
use gapfit_tests::fixed::{AGENTS, Edit, JOBS, Ledger, MEMBERS, RESOURCES, SETS};

use crate::buffer::Buffer;
use crate::call::Call;
use crate::statement::objective_code;

static ZONES: [u16; AGENTS] = [0; AGENTS];
const EDITS: usize = 32;

pub fn edit(choices: &mut Choices) {
    let objective = choices.pick(&[Objective::MinCost, Objective::MinMaxLoad]);
    let size = Editor::buffer_size(Dimensions::new(AGENTS, JOBS, RESOURCES))
        + HeldSets::buffer_size(SETS as u64, MEMBERS as u64);
    let buffer = Buffer::filled(0x77, GAPFIT_STORE_HEADER_SIZE + size as usize, choices.index(16));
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
    let mut rules = gapfit_extended_rules::default();
    rules.base.struct_size = size_of::<gapfit_extended_rules>() as u32;
    (rules.base.zone, rules.base.zone_length) = (ZONES.as_ptr(), AGENTS);
    let rules: *mut gapfit_rules = (&raw mut rules).cast();
    assert_eq!(
        unsafe { gapfit_store_hold_sets(store, rules, SETS as u32, MEMBERS as u32) },
        GAPFIT_OK
    );
    for _ in 0..EDITS {
        let (edit, before) = (Edit::any(choices), buffer.read::<u8>());
        let mut call = Call::new(choices);
        let is_accepted = unsafe { apply(&mut call, store, &edit) } == GAPFIT_OK;
        assert_eq!(is_accepted, !call.has_faults() && ledger.accepts(&edit), "{edit:?}");
        assert!(is_accepted || buffer.read::<u8>() == before);
        if choices.chance(30) {
            compare(&mut Call::new(choices), store, rules, &mut ledger);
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
            Edit::Pin { job, agent } => gapfit_store_set_pin(store, job as u32, agent),
            Edit::CountMoves { move_cost } => gapfit_store_count_moves(store, move_cost),
            Edit::CurrentPlan { ref plan } => {
                let (plan, length) = call.whole(plan);
                gapfit_store_set_current_plan(store, plan, length)
            }
            Edit::Join { rule, set, job } => {
                gapfit_store_join(store, rule as u32, set as u32, job as u32)
            }
            Edit::Leave { rule, set, job } => {
                gapfit_store_leave(store, rule as u32, set as u32, job as u32)
            }
            Edit::SpreadMax { rule, set, max } => {
                gapfit_store_set_spread_max(store, rule as u32, set as u32, max)
            }
        }
    }
}

fn compare(
    call: &mut Call,
    store: *mut gapfit_store,
    rules: *const gapfit_rules,
    ledger: &mut Ledger,
) {
    let mut extended =
        gapfit_extended_problem { rules, rule_code: Some(gapfit_rule_code), ..Default::default() };
    extended.base.struct_size = size_of::<gapfit_extended_problem>() as u32;
    let (problem, previous) = ((&raw mut extended).cast(), call.output());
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
        assert_eq!(table(found.current_plan, found.current_plan_length), expected.current_plan);
        assert_eq!(found.move_cost, expected.move_cost);
        ledger.assert_sets(&sets_of(&*rules.cast()));
    }
}

unsafe fn table<'a, T>(entries: *const T, length: usize) -> &'a [T] {
    if length == 0 { &[] } else { unsafe { slice::from_raw_parts(entries, length) } }
}

unsafe fn sets_of(extended: &gapfit_extended_rules) -> Rules<'_> {
    let given = &extended.base;
    let sets = |sets: gapfit_job_sets| unsafe {
        JobSets {
            starts: table(sets.starts, sets.starts_length),
            jobs: table(sets.jobs, sets.jobs_length),
        }
    };
    let spread = |spread: gapfit_spread| Spread {
        sets: sets(spread.sets),
        max: unsafe { table(spread.max, spread.max_length) },
    };
    let mut rules = Rules::default();
    (rules.apart, rules.together) = (sets(given.apart), sets(given.together));
    (rules.agent_spread, rules.zone_spread) =
        (spread(given.agent_spread), spread(given.zone_spread));
    (rules.limits.sets, rules.setups.sets) =
        (sets(extended.limits.sets), sets(extended.setups.sets));
    rules
}
