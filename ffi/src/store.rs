//! A problem that is filled and changed at run time, in the caller's buffer.

use core::ffi::c_void;
use core::ptr;

use gapfit_core::{Editor, Shape};

use crate::arguments::{choice, code_of, output, switch};
use crate::error::{gapfit_error, gapfit_error_detail};
use crate::failure::Failure;
use crate::problem::{OBJECTIVES, check_plain_or_extended, dimensions, gapfit_problem};
use crate::workspace::{Memory, Sealed};

/// The bytes at the start of a store's buffer that hold the store itself. `GAPFIT_STORE_SIZE`
/// includes them.
pub const GAPFIT_STORE_HEADER_SIZE: usize = 208;

/// The start of a store's buffer.
#[repr(C)]
pub struct gapfit_store {
    seal: u64,
    memory: Memory,
    objective: u32,
    shape: Shape,
    editor: Editor<'static>,
}

impl Sealed for gapfit_store {
    const TAG: [u8; 8] = *b"gapfit/s";
    const NAME: &str = "store";
}

/// Sets up a dense problem with room for `most_jobs`, in a buffer of any alignment and of at least
/// `GAPFIT_STORE_SIZE(agents, most_jobs, resources)` bytes. It starts with no job, and with
/// capacities of 0. `store` receives the handle, or null on an error. `detail` may be null.
///
/// A refused call on a store changes nothing. After any other change, a solver of its problem must
/// be updated or set up again before it is used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_set_up(
    buffer: *mut c_void,
    buffer_size: usize,
    objective: u32,
    agents: u32,
    most_jobs: u32,
    resources: u32,
    store: *mut *mut gapfit_store,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    let (memory, full) = (
        Memory { start: buffer.cast(), size: buffer_size },
        dimensions(agents, most_jobs, resources),
    );
    let install = || unsafe {
        let shape =
            Shape::new(choice(objective, &OBJECTIVES, "objective")?, full.agents, full.resources);
        full.check()?;
        memory.check()?;
        let needed = Editor::buffer_size(full) + GAPFIT_STORE_HEADER_SIZE as u64;
        memory.require(needed.try_into().unwrap_or(usize::MAX))?;
        let store = memory.object::<gapfit_store, GAPFIT_STORE_HEADER_SIZE>();
        (&raw mut (*store).memory).write(memory);
        (&raw mut (*store).objective).write(objective);
        (&raw mut (*store).shape).write(shape);
        let tables = memory.after(GAPFIT_STORE_HEADER_SIZE).zeroed();
        (&raw mut (*store).editor).write(Editor::in_buffer(
            &mut (*store).shape,
            full.jobs,
            tables,
        )?);
        Ok(store)
    };
    unsafe { memory.set_up(ptr::null(), store, detail, install) }
}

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

/// Removes a job. The index of each later one falls by one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_remove_job(
    store: *mut gapfit_store,
    job: u32,
) -> gapfit_error {
    code_of(|| Ok(unsafe { open(store) }?.remove_job(job as usize)?))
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

/// Fills `problem`, which points into the store and is good until the next change. Add any pins or
/// current plan after each call. If it is the `base` of an extended problem, the rules stay attached.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_problem(
    store: *const gapfit_store,
    problem: *mut gapfit_problem,
) -> gapfit_error {
    code_of(|| unsafe { describe(store, problem) })
}

/// As `gapfit_store_problem`. `previous_jobs` also receives a table with, per job, the index that it
/// had at the last call of this, or `GAPFIT_NEW_JOB`. Call it once for each set-up or update of a
/// solver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_revise(
    store: *mut gapfit_store,
    problem: *mut gapfit_problem,
    previous_jobs: *mut *const u32,
) -> gapfit_error {
    code_of(|| unsafe {
        let previous_jobs = output(previous_jobs, "previous_jobs")?;
        describe(store, problem)?;
        let editor = open(store)?;
        editor.revise();
        previous_jobs.write(editor.previous_jobs.as_ptr());
        Ok(())
    })
}

unsafe fn open<'a>(handle: *const gapfit_store) -> Result<&'a mut Editor<'static>, Failure> {
    unsafe { Sealed::check(handle).map(|()| &mut (*handle.cast_mut()).editor) }
}

unsafe fn describe(
    store: *const gapfit_store,
    problem: *mut gapfit_problem,
) -> Result<(), Failure> {
    unsafe {
        let editor = &*open(store)?;
        let Shape { agents, jobs, resources, .. } = *editor.shape;
        check_plain_or_extended(problem)?;
        problem.write(gapfit_problem {
            // If this is the base of an extended problem, a smaller size would drop its rules.
            struct_size: (*problem).struct_size,
            objective: (*store).objective,
            agents: agents as u32,
            jobs: jobs as u32,
            resources: resources as u32,
            cost: editor.cost.as_ptr(),
            cost_length: agents * jobs,
            demand: editor.demand.as_ptr(),
            demand_length: resources * agents * jobs,
            capacity: editor.capacity.as_ptr(),
            capacity_length: resources * agents,
            unassigned_cost: editor.unassigned_cost.as_ptr(),
            unassigned_cost_length: jobs,
            ..Default::default()
        });
        Ok(())
    }
}
