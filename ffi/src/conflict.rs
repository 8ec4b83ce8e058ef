//! The limits that cannot all be kept.

use gapfit_core::{ConflictingLimit, Table};

use crate::arguments::{code_of, fill_list};
use crate::error::gapfit_error;
use crate::handle::{gapfit_solver, open};

/// In a conflict: the capacity of resource `index`.
pub const GAPFIT_RULE_CAPACITY: u32 = 1;
/// In a conflict: `max_jobs`.
pub const GAPFIT_RULE_MAX_JOBS: u32 = 2;
/// In a conflict: `min_jobs`.
pub const GAPFIT_RULE_MIN_JOBS: u32 = 3;
/// In a conflict: `min_use` of resource `index`.
pub const GAPFIT_RULE_MIN_USE: u32 = 4;
/// In a conflict: `max_open`.
pub const GAPFIT_RULE_MAX_OPEN: u32 = 5;
/// In a conflict: `max_moves`.
pub const GAPFIT_RULE_MAX_MOVES: u32 = 6;
/// In a conflict: the `apart` set number `index`.
pub const GAPFIT_RULE_APART: u32 = 7;
/// In a conflict: the `agent_spread` set number `index`.
pub const GAPFIT_RULE_AGENT_SPREAD: u32 = 8;
/// In a conflict: the `zone_spread` set number `index`.
pub const GAPFIT_RULE_ZONE_SPREAD: u32 = 9;
/// In a conflict: that the copies of job `index` have different agents.
pub const GAPFIT_RULE_COPIES: u32 = 10;
/// In a conflict: the limit number `index`.
pub const GAPFIT_RULE_LIMIT: u32 = 11;
/// In a conflict: the set-up number `index`.
pub const GAPFIT_RULE_SETUP: u32 = 12;
/// In a conflict: that an agent with a job is open.
pub const GAPFIT_RULE_OPENING: u32 = 13;

/// One of the limits in a conflict. It comes in arrays, so it has no `struct_size` and will never grow.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct gapfit_conflicting_limit {
    /// One of `GAPFIT_RULE_*`.
    pub rule: u32,
    /// Which of that kind; 0 if there is only one.
    pub index: u32,
    /// The agent or the zone that it holds for; 0 for the whole plan.
    pub scope: u32,
}

/// Lists the limits that a `GAPFIT_INFEASIBILITY_CONFLICT` is about; for any other kind, none.
///
/// `count` receives how many there are. `limits` receives as many as fit, and may be empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_solver_conflicting_limits(
    solver: *const gapfit_solver,
    limits: *mut gapfit_conflicting_limit,
    limits_length: usize,
    count: *mut usize,
) -> gapfit_error {
    code_of(|| unsafe {
        let solver = open(solver)?.base();
        let found = (0..).map_while(|rank| solver.conflicting_limit(rank));
        fill_list((limits, limits_length), "limits", count, found)
    })
}

impl From<ConflictingLimit> for gapfit_conflicting_limit {
    fn from(limit: ConflictingLimit) -> Self {
        let rule = match limit.rule {
            Table::Capacity => GAPFIT_RULE_CAPACITY,
            Table::MaxJobs => GAPFIT_RULE_MAX_JOBS,
            Table::MinJobs => GAPFIT_RULE_MIN_JOBS,
            Table::MinUse => GAPFIT_RULE_MIN_USE,
            Table::MaxOpen => GAPFIT_RULE_MAX_OPEN,
            Table::MaxMoves => GAPFIT_RULE_MAX_MOVES,
            Table::Apart => GAPFIT_RULE_APART,
            Table::AgentSpread => GAPFIT_RULE_AGENT_SPREAD,
            Table::ZoneSpread => GAPFIT_RULE_ZONE_SPREAD,
            Table::Copies => GAPFIT_RULE_COPIES,
            Table::Limits => GAPFIT_RULE_LIMIT,
            Table::Setups => GAPFIT_RULE_SETUP,
            Table::OpeningCost => GAPFIT_RULE_OPENING,
            _ => 0,
        };
        Self { rule, index: limit.index as u32, scope: limit.scope as u32 }
    }
}
