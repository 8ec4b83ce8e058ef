//! Why no assignment is feasible.

use gapfit_core::Infeasibility;

use crate::arguments::{code_of, output, output_struct, struct_size};
use crate::error::gapfit_error;
use crate::failure::Failure;
use crate::workspace::{gapfit_solver, open};

/// Infeasibility: none has been proved.
pub const GAPFIT_INFEASIBILITY_NONE: u32 = 0;
/// Infeasibility: a compulsory job is forbidden to, or too large for, every agent.
pub const GAPFIT_INFEASIBILITY_JOB_FITS_NO_AGENT: u32 = 1;
/// Infeasibility: some jobs fit only some agents, and need more of a resource than those have.
pub const GAPFIT_INFEASIBILITY_SHORTAGE: u32 = 2;
/// Infeasibility: no single resource explains it, but a search has ruled out every assignment.
pub const GAPFIT_INFEASIBILITY_SEARCH_EXHAUSTED: u32 = 3;

/// Why no assignment is feasible. Fields that do not apply to the kind are 0.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct gapfit_infeasibility {
    /// Set this to the struct's `sizeof`.
    pub struct_size: u32,
    /// One of `GAPFIT_INFEASIBILITY_*`.
    pub kind: u32,
    /// The job that fits no agent.
    pub job: u32,
    /// The resource that is short.
    pub resource: u32,
    /// What the shortage's jobs need, each on the agent where it needs least.
    pub demand: i64,
    /// What the shortage's agents have together, which is less.
    pub capacity: i64,
}

/// Reads why the problem is infeasible. Until that is proved, the kind is
/// `GAPFIT_INFEASIBILITY_NONE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_solver_infeasibility(
    solver: *const gapfit_solver,
    infeasibility: *mut gapfit_infeasibility,
) -> gapfit_error {
    code_of(|| {
        let solver = unsafe { open(solver) }?.base();
        let reason = unsafe { output_struct(infeasibility, "infeasibility") }?;
        let struct_size = struct_size::<gapfit_infeasibility>();
        let reason = reason.write(gapfit_infeasibility { struct_size, ..Default::default() });
        reason.kind = match solver.infeasibility() {
            None => GAPFIT_INFEASIBILITY_NONE,
            Some(Infeasibility::JobFitsNoAgent { job }) => {
                reason.job = job as u32;
                GAPFIT_INFEASIBILITY_JOB_FITS_NO_AGENT
            }
            Some(Infeasibility::Shortage { resource, demand, capacity }) => {
                reason.resource = resource as u32;
                (reason.demand, reason.capacity) = (demand, capacity);
                GAPFIT_INFEASIBILITY_SHORTAGE
            }
            Some(_) => GAPFIT_INFEASIBILITY_SEARCH_EXHAUSTED,
        };
        Ok(())
    })
}

/// `included` receives 1 if there is a shortage and `agent` is one of its agents; else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_solver_shortage_includes_agent(
    solver: *const gapfit_solver,
    agent: u32,
    included: *mut u32,
) -> gapfit_error {
    code_of(|| unsafe {
        let solver = open(solver)?.base();
        let agent = index_below(solver.dimensions().agents, agent, "agent")?;
        output(included, "included")?.write(solver.shortage_includes_agent(agent).into());
        Ok(())
    })
}

/// `included` receives 1 if there is a shortage and `job` is one of its jobs; else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_solver_shortage_includes_job(
    solver: *const gapfit_solver,
    job: u32,
    included: *mut u32,
) -> gapfit_error {
    code_of(|| unsafe {
        let solver = open(solver)?.base();
        let job = index_below(solver.dimensions().jobs, job, "job")?;
        output(included, "included")?.write(solver.shortage_includes_job(job).into());
        Ok(())
    })
}

fn index_below(count: usize, index: u32, name: &'static str) -> Result<usize, Failure> {
    Some(index as usize).filter(|&index| index < count).ok_or(Failure::invalid(name))
}
