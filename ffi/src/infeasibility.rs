//! Why no assignment is feasible.

use gapfit_core::{Infeasibility, NO_AGENT, Table};

use crate::arguments::{code_of, output, output_struct, struct_size};
use crate::error::gapfit_error;
use crate::failure::Failure;
use crate::handle::{gapfit_solver, open};

/// Infeasibility: none has been proved.
pub const GAPFIT_INFEASIBILITY_NONE: u32 = 0;
/// Infeasibility: a compulsory job is forbidden to, or too large for, every agent.
pub const GAPFIT_INFEASIBILITY_JOB_FITS_NO_AGENT: u32 = 1;
/// Infeasibility: some jobs fit only some agents, and need more of a resource than those have.
pub const GAPFIT_INFEASIBILITY_SHORTAGE: u32 = 2;
/// Infeasibility: no single resource explains it, but a search has ruled out every assignment.
pub const GAPFIT_INFEASIBILITY_SEARCH_EXHAUSTED: u32 = 3;
/// Infeasibility: as a shortage, but of room under `max_jobs`: `demand` jobs, and room for `capacity`.
pub const GAPFIT_INFEASIBILITY_TOO_MANY_JOBS: u32 = 4;
/// Infeasibility: `job` has more copies than the `capacity` agents that it fits.
pub const GAPFIT_INFEASIBILITY_TOO_FEW_AGENTS: u32 = 5;
/// Infeasibility: the `apart` set number `job` has `demand` jobs, and room for `capacity`.
pub const GAPFIT_INFEASIBILITY_NOT_APART: u32 = 6;
/// Infeasibility: the same, for a set of `agent_spread`.
pub const GAPFIT_INFEASIBILITY_CROWDED_AGENT: u32 = 7;
/// Infeasibility: the same, for a set of `zone_spread`.
pub const GAPFIT_INFEASIBILITY_CROWDED_ZONE: u32 = 8;
/// Infeasibility: `min_jobs` asks for `demand` jobs, and there are `capacity`. `job` is the one
/// agent at fault, or `GAPFIT_NO_AGENT` for all together.
pub const GAPFIT_INFEASIBILITY_MIN_JOBS: u32 = 9;
/// Infeasibility: the same, for `min_use` of `resource`.
pub const GAPFIT_INFEASIBILITY_MIN_USE: u32 = 10;
/// Infeasibility: at least `demand` jobs must move, which is more than `max_moves`.
pub const GAPFIT_INFEASIBILITY_TOO_FEW_MOVES: u32 = 11;
/// Infeasibility: the jobs need at least `demand` agents, which is more than `max_open`.
pub const GAPFIT_INFEASIBILITY_TOO_FEW_OPEN: u32 = 12;
/// Infeasibility: some limits cannot all be kept, even if jobs could be split.
/// `gapfit_solver_conflicting_limits` says which.
pub const GAPFIT_INFEASIBILITY_CONFLICT: u32 = 13;

/// Why no assignment is feasible. Fields that do not apply to the kind are 0.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct gapfit_infeasibility {
    /// Set this to the struct's `sizeof`.
    pub struct_size: u32,
    /// One of `GAPFIT_INFEASIBILITY_*`.
    pub kind: u32,
    /// The job, set or agent at fault.
    pub job: u32,
    /// The resource that is short.
    pub resource: u32,
    /// What is needed. In a shortage, each job counts on the agent where it needs least.
    pub demand: i64,
    /// What there is, which is less.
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
        unsafe { output_struct(infeasibility, "infeasibility") }?
            .write(solver.infeasibility().into());
        Ok(())
    })
}

impl From<Option<Infeasibility>> for gapfit_infeasibility {
    fn from(reason: Option<Infeasibility>) -> Self {
        let (kind, job, resource, demand, capacity) =
            reason.map_or_else(Default::default, fields_of);
        let (job, resource) = (job as u32, resource as u32);
        Self { struct_size: struct_size::<Self>(), kind, job, resource, demand, capacity }
    }
}

fn fields_of(reason: Infeasibility) -> (u32, usize, usize, i64, i64) {
    use Infeasibility::*;
    match reason {
        JobFitsNoAgent { job } => (GAPFIT_INFEASIBILITY_JOB_FITS_NO_AGENT, job, 0, 0, 0),
        Shortage { resource, demand, capacity } => {
            (GAPFIT_INFEASIBILITY_SHORTAGE, 0, resource, demand, capacity)
        }
        TooManyJobs { jobs, room } => (GAPFIT_INFEASIBILITY_TOO_MANY_JOBS, 0, 0, jobs, room),
        TooFewAgents { job, agents } => {
            (GAPFIT_INFEASIBILITY_TOO_FEW_AGENTS, job, 0, 0, agents as i64)
        }
        TooCrowded { rule, set, jobs, room } => {
            let kind = match rule {
                Table::Apart => GAPFIT_INFEASIBILITY_NOT_APART,
                Table::AgentSpread => GAPFIT_INFEASIBILITY_CROWDED_AGENT,
                _ => GAPFIT_INFEASIBILITY_CROWDED_ZONE,
            };
            (kind, set, 0, jobs, room)
        }
        FloorsTooHigh { resource, agent, floor, available } => {
            let kind =
                resource.map_or(GAPFIT_INFEASIBILITY_MIN_JOBS, |_| GAPFIT_INFEASIBILITY_MIN_USE);
            (kind, agent.unwrap_or(NO_AGENT.into()), resource.unwrap_or(0), floor, available)
        }
        TooFewMoves { needed } => (GAPFIT_INFEASIBILITY_TOO_FEW_MOVES, 0, 0, needed as i64, 0),
        TooFewOpen { needed } => (GAPFIT_INFEASIBILITY_TOO_FEW_OPEN, 0, 0, needed as i64, 0),
        Conflict => (GAPFIT_INFEASIBILITY_CONFLICT, 0, 0, 0, 0),
        _ => (GAPFIT_INFEASIBILITY_SEARCH_EXHAUSTED, 0, 0, 0, 0),
    }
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
