//! Changes to a store's jobs and tables.

use super::sets::change_sets;
use super::{gapfit_store, open};
use crate::arguments::{code_of, switch};
use crate::error::gapfit_error;

/// Adds a compulsory job after the others, or gives `GAPFIT_ERROR_FULL`. `costs` is `[agent]`.
/// `demands` is `[resource][agent]`, or `[resource]` if they are the same on every agent.
/// Neither may lie in the store, whose tables move.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_add_job(
    store: *mut gapfit_store,
    costs: *const i32,
    costs_length: usize,
    demands: *const i32,
    demands_length: usize,
) -> gapfit_error {
    code_of(|| unsafe {
        let (editor, memory) = (open(store)?, (*store).memory);
        let costs = memory.input_slice(costs, costs_length, "costs")?;
        editor.add_job(costs, memory.input_slice(demands, demands_length, "demands")?)?;
        Ok(())
    })
}

/// Removes a job, also from the store's sets. The index of each later one falls by one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_remove_job(
    store: *mut gapfit_store,
    job: u32,
) -> gapfit_error {
    code_of(|| unsafe { change_sets(store, &|editor| editor.remove_job(job as usize)) })
}

/// Sets a pair's cost, profit or load; `GAPFIT_FORBIDDEN` forbids the pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_set_cost(
    store: *mut gapfit_store,
    agent: u32,
    job: u32,
    cost: i32,
) -> gapfit_error {
    code_of(|| Ok(unsafe { open(store) }?.set_cost(agent as usize, job as usize, cost)?))
}

/// Sets how much of a resource a job uses on an agent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_set_demand(
    store: *mut gapfit_store,
    resource: u32,
    agent: u32,
    job: u32,
    demand: i32,
) -> gapfit_error {
    code_of(|| {
        Ok(unsafe { open(store) }?.set_demand(
            resource as usize,
            agent as usize,
            job as usize,
            demand,
        )?)
    })
}

/// Sets how much of a resource an agent has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_set_capacity(
    store: *mut gapfit_store,
    resource: u32,
    agent: u32,
    capacity: i64,
) -> gapfit_error {
    code_of(|| {
        Ok(unsafe { open(store) }?.set_capacity(resource as usize, agent as usize, capacity)?)
    })
}

/// Makes a job optional at this cost, or compulsory again with `GAPFIT_FORBIDDEN`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_set_unassigned_cost(
    store: *mut gapfit_store,
    job: u32,
    cost: i32,
) -> gapfit_error {
    code_of(|| Ok(unsafe { open(store) }?.set_unassigned_cost(job as usize, cost)?))
}

/// With 0, the agent takes no job. Its costs are kept for when it returns, with 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_set_in_service(
    store: *mut gapfit_store,
    agent: u32,
    in_service: u32,
) -> gapfit_error {
    code_of(|| {
        Ok(unsafe { open(store) }?
            .set_in_service(agent as usize, switch(in_service, "in_service")?)?)
    })
}

/// Holds a job on an agent, or frees it with `GAPFIT_NO_AGENT`. The problem shows its other pairs as
/// forbidden, so it is infeasible while that agent is out of service.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_set_pin(
    store: *mut gapfit_store,
    job: u32,
    agent: u16,
) -> gapfit_error {
    code_of(|| Ok(unsafe { open(store) }?.set_pin(job as usize, agent)?))
}

/// From now on the problem has a current plan, and each move costs `move_cost`, which may be 0. A
/// job has no agent in that plan until `gapfit_store_update` or the next function gives it one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_count_moves(
    store: *mut gapfit_store,
    move_cost: i32,
) -> gapfit_error {
    code_of(|| Ok(unsafe { open(store) }?.count_moves(move_cost)?))
}

/// Counts moves from `plan`, which is `[job]`, and is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_set_current_plan(
    store: *mut gapfit_store,
    plan: *const u16,
    plan_length: usize,
) -> gapfit_error {
    code_of(|| unsafe {
        let (editor, memory) = (open(store)?, (*store).memory);
        Ok(editor.set_current_plan(memory.input_slice(plan, plan_length, "plan")?)?)
    })
}
