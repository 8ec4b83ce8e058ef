//! The ways in which an assignment can break a rule.

use gapfit_core::{Table, Violation};

/// Violation: a compulsory job is left out.
pub const GAPFIT_VIOLATION_UNASSIGNED: u32 = 1;
/// Violation: a job is on an agent that is forbidden to it.
pub const GAPFIT_VIOLATION_FORBIDDEN: u32 = 2;
/// Violation: a pinned job is not on its agent.
pub const GAPFIT_VIOLATION_PIN_BROKEN: u32 = 3;
/// Violation: an agent uses more of a resource than it has.
pub const GAPFIT_VIOLATION_OVERLOAD: u32 = 4;
/// Violation: `agent` has more jobs than its `max_jobs`.
pub const GAPFIT_VIOLATION_TOO_MANY_JOBS: u32 = 5;
/// Violation: `agent` has fewer jobs than its `min_jobs`.
pub const GAPFIT_VIOLATION_TOO_FEW_JOBS: u32 = 6;
/// Violation: `agent` uses less of `resource` than its `min_use`.
pub const GAPFIT_VIOLATION_UNDERUSE: u32 = 7;
/// Violation: more agents have a job than `max_open`.
pub const GAPFIT_VIOLATION_TOO_MANY_OPEN: u32 = 8;
/// Violation: more jobs have left their agent than `max_moves`.
pub const GAPFIT_VIOLATION_TOO_MANY_MOVES: u32 = 9;
/// Violation: the jobs of a `together` set do not share their place.
pub const GAPFIT_VIOLATION_SEPARATED: u32 = 10;
/// Violation: an agent has several jobs of an `apart` set.
pub const GAPFIT_VIOLATION_NOT_APART: u32 = 11;
/// Violation: an agent has too many jobs of an `agent_spread` set.
pub const GAPFIT_VIOLATION_CROWDED_AGENT: u32 = 12;
/// Violation: a zone has too many jobs of a `zone_spread` set.
pub const GAPFIT_VIOLATION_CROWDED_ZONE: u32 = 13;
/// Violation: two copies of `job` are on `agent`.
pub const GAPFIT_VIOLATION_SHARED_AGENT: u32 = 14;
/// Violation: the limit number `job` is above its ceiling. `agent` is the agent or the zone, or 0.
pub const GAPFIT_VIOLATION_ABOVE_LIMIT: u32 = 15;
/// Violation: the same, below its floor.
pub const GAPFIT_VIOLATION_BELOW_LIMIT: u32 = 16;

/// One way in which an assignment breaks a problem's rules. Fields that do not apply to the kind
/// are 0. It comes in arrays, so it has no `struct_size` and will never grow.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct gapfit_violation {
    /// One of `GAPFIT_VIOLATION_*`.
    pub kind: u32,
    /// The job at fault or, for a set of jobs or a limit, its position in that rule.
    pub job: u32,
    /// The agent at fault, or the zone of a limit.
    pub agent: u32,
    /// The resource that is overloaded or underused.
    pub resource: u32,
    /// By how much a limit is passed or a floor is missed, in units of the resource or as a count.
    pub excess: i64,
}

impl From<Violation> for gapfit_violation {
    fn from(violation: Violation) -> Self {
        use Violation::*;
        let (kind, job, agent, resource, excess) = match violation {
            Unassigned { job } => (GAPFIT_VIOLATION_UNASSIGNED, job, 0, 0, 0),
            Forbidden { job, agent } => (GAPFIT_VIOLATION_FORBIDDEN, job, agent, 0, 0),
            PinBroken { job } => (GAPFIT_VIOLATION_PIN_BROKEN, job, 0, 0, 0),
            Overload { agent, resource, excess } => {
                (GAPFIT_VIOLATION_OVERLOAD, 0, agent, resource, excess)
            }
            TooManyJobs { agent, excess } => (GAPFIT_VIOLATION_TOO_MANY_JOBS, 0, agent, 0, excess),
            TooFewJobs { agent, shortfall } => {
                (GAPFIT_VIOLATION_TOO_FEW_JOBS, 0, agent, 0, shortfall)
            }
            Underuse { agent, resource, shortfall } => {
                (GAPFIT_VIOLATION_UNDERUSE, 0, agent, resource, shortfall)
            }
            TooManyOpen { excess } => (GAPFIT_VIOLATION_TOO_MANY_OPEN, 0, 0, 0, excess),
            TooManyMoves { excess } => (GAPFIT_VIOLATION_TOO_MANY_MOVES, 0, 0, 0, excess),
            Separated { set } => (GAPFIT_VIOLATION_SEPARATED, set, 0, 0, 0),
            Crowded { rule, set, excess } => (crowd_kind(rule), set, 0, 0, excess),
            SharedAgent { job, agent } => (GAPFIT_VIOLATION_SHARED_AGENT, job, agent, 0, 0),
            AboveLimit { limit, scope, excess } => {
                (GAPFIT_VIOLATION_ABOVE_LIMIT, limit, scope, 0, excess)
            }
            BelowLimit { limit, scope, shortfall } => {
                (GAPFIT_VIOLATION_BELOW_LIMIT, limit, scope, 0, shortfall)
            }
            _ => return Self::default(),
        };
        Self { kind, job: job as u32, agent: agent as u32, resource: resource as u32, excess }
    }
}

fn crowd_kind(rule: Table) -> u32 {
    match rule {
        Table::Apart => GAPFIT_VIOLATION_NOT_APART,
        Table::AgentSpread => GAPFIT_VIOLATION_CROWDED_AGENT,
        _ => GAPFIT_VIOLATION_CROWDED_ZONE,
    }
}
