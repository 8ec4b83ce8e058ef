//! A problem with pairs that are stated per job or listed, or with rules.
//!
//! `gapfit_problem` itself cannot grow: the tables that `gapfit convert` has written name each of
//! its fields by position, and compilers warn of any that is missing.

use gapfit_core::{Error, Objective, Problem, Table};

use super::base::{dimensions, gapfit_problem};
use super::rules::{
    RuleCode, gapfit_compact_rule_code, gapfit_rule_code, gapfit_rule_code_function, gapfit_rules,
    parts,
};
use crate::arguments::{Buffer, check_struct, checked_slice, code_of};
use crate::error::{GAPFIT_ERROR_NULL_POINTER, gapfit_error};
use crate::failure::Failure;

/// Pairs: `cost` is `[agent][job]`, as in a plain `gapfit_problem`.
pub const GAPFIT_PAIRS_DENSE: u32 = 0;
/// Pairs: `cost` is `[job]`, the same on every agent, or null if all costs are 0.
pub const GAPFIT_PAIRS_PER_JOB: u32 = 1;
/// Pairs: only those listed are allowed. `cost` is `[pair]`, and `demand` is `[resource][job]`.
pub const GAPFIT_PAIRS_LISTED: u32 = 2;
/// Pairs: as `GAPFIT_PAIRS_LISTED`, but `demand` is `[resource][pair]`.
pub const GAPFIT_PAIRS_LISTED_WITH_DEMANDS: u32 = 3;

/// A problem with another form of pairs, or with rules. Pass `&extended.base` to any call that
/// takes a `gapfit_problem`. Never copy `base` on its own.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct gapfit_extended_problem {
    /// Set its `struct_size` to the `sizeof` of the whole `gapfit_extended_problem`.
    pub base: gapfit_problem,
    /// One of `GAPFIT_PAIRS_*`.
    pub pairs: u32,
    /// Leave this at 0.
    pub reserved: u32,
    /// `[job + 1]`, for listed pairs: those of job j are the entries from `pair_starts[j]` up to
    /// `pair_starts[j + 1]`.
    pub pair_starts: *const u32,
    /// The entries in `pair_starts`.
    pub pair_starts_length: usize,
    /// `[pair]`, for listed pairs: the agent of each, rising within a job.
    pub pair_agents: *const u16,
    /// The entries in `pair_agents`.
    pub pair_agents_length: usize,
    /// The rules, or null. `gapfit_problem_attach_rules` sets this field and the next.
    pub rules: *const gapfit_rules,
    /// `gapfit_rule_code` or `gapfit_compact_rule_code`, if there are rules.
    pub rule_code: gapfit_rule_code_function,
}

/// Gives `problem` the `rules`, which it points to and does not copy. A program that never calls
/// this links none of the rules' code. They are checked wherever the problem is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_problem_attach_rules(
    problem: *mut gapfit_extended_problem,
    rules: *const gapfit_rules,
) -> gapfit_error {
    unsafe { attach(problem, rules, Some(gapfit_rule_code)) }
}

/// The same, in far less flash. It leaves out the prices, packing and branch and bound for
/// rules, which compact, local search and matching never use. Auto and exact then do without them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_problem_attach_compact_rules(
    problem: *mut gapfit_extended_problem,
    rules: *const gapfit_rules,
) -> gapfit_error {
    unsafe { attach(problem, rules, Some(gapfit_compact_rule_code)) }
}

unsafe fn attach(
    problem: *mut gapfit_extended_problem,
    rules: *const gapfit_rules,
    code: gapfit_rule_code_function,
) -> gapfit_error {
    code_of(|| unsafe {
        check_struct(problem, "problem")?;
        parts(rules)?;
        (*problem).rules = rules;
        (*problem).rule_code = code;
        Ok(())
    })
}

/// What an extended problem adds to its base.
#[derive(Default)]
pub(super) struct Extension {
    pairs: u32,
    reserved: u32,
    starts: (*const u32, usize),
    agents: (*const u16, usize),
    pub(super) rules: *const gapfit_rules,
    rule_code: gapfit_rule_code_function,
}

impl gapfit_extended_problem {
    pub(super) fn extension(&self) -> Extension {
        Extension {
            pairs: self.pairs,
            reserved: self.reserved,
            starts: (self.pair_starts, self.pair_starts_length),
            agents: (self.pair_agents, self.pair_agents_length),
            rules: self.rules,
            rule_code: self.rule_code,
        }
    }
}

impl Extension {
    pub(super) fn tables(&self) -> [Buffer; 2] {
        [
            Buffer::new(self.starts.0, self.starts.1, "pair_starts"),
            Buffer::new(self.agents.0, self.agents.1, "pair_agents"),
        ]
    }

    /// The code of the rules, if there are any.
    pub(super) fn rule_code(&self) -> Result<Option<&'static RuleCode>, Failure> {
        if self.rules.is_null() {
            return Ok(None);
        }
        let code = self.rule_code.ok_or(Failure::new(GAPFIT_ERROR_NULL_POINTER, "rule_code"))?;
        // SAFETY: the field holds one of those two functions.
        Ok(Some(unsafe { &*code().cast() }))
    }

    /// The tables must have passed their checks.
    #[inline(never)]
    pub(super) unsafe fn read_tables(
        &self,
        base: &gapfit_problem,
        objective: Objective,
        problem: &mut Problem,
    ) -> Result<(), Error> {
        let (size, has_list) =
            (dimensions(base.agents, base.jobs, 0), self.starts.1 | self.agents.1 != 0);
        let size = match self.pairs {
            _ if self.reserved != 0 => return Err(Error::InvalidParameter { name: "reserved" }),
            GAPFIT_PAIRS_DENSE if !has_list => size,
            GAPFIT_PAIRS_PER_JOB if !has_list => size.per_job(),
            GAPFIT_PAIRS_LISTED | GAPFIT_PAIRS_LISTED_WITH_DEMANDS => size.listed(self.agents.1),
            _ => return Err(Error::InvalidParameter { name: "pairs" }),
        };
        // Costs per job may be left out, so these would all count as 0 without a word.
        let is_forgotten = !base.cost.is_null() && base.cost_length == 0 && size.jobs > 0;
        if self.pairs == GAPFIT_PAIRS_PER_JOB && is_forgotten {
            return Err(Error::WrongLength { table: Table::Cost, expected: size.jobs, found: 0 });
        }
        unsafe {
            let starts = checked_slice(self.starts.0, self.starts.1);
            let list = (starts, checked_slice(self.agents.0, self.agents.1));
            problem.set_pairs(objective, size, list, checked_slice(base.cost, base.cost_length))?;
            base.complete(problem, self.pairs == GAPFIT_PAIRS_LISTED_WITH_DEMANDS)
        }
    }
}
