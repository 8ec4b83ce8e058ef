//! A problem with pairs that are stated per job or listed, or with rules.
//!
//! `gapfit_problem` itself cannot grow: the tables that `gapfit convert` has written name each of
//! its fields by position, and compilers warn of any that is missing.

use gapfit_core::{Dimensions, Error, Feature, Objective, Problem, Table};

use super::base::{dimensions, gapfit_problem};
use super::rules::{
    RuleCode, check_rules, gapfit_compact_extended_rule_code, gapfit_compact_rule_code,
    gapfit_max_jobs_rule_code, gapfit_rule_code, gapfit_rule_code_function, gapfit_rules,
};
use super::tables::{TableField, table_fields};
use crate::arguments::{check_struct, checked_slice, code_of};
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
    /// `gapfit_rule_code` or one of its like, if there are rules.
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
/// It also leaves out what `gapfit_extended_rules` adds, the goals that settle ties, and the counts
/// that show why rules cannot be kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_problem_attach_compact_rules(
    problem: *mut gapfit_extended_problem,
    rules: *const gapfit_rules,
) -> gapfit_error {
    unsafe { attach(problem, rules, Some(gapfit_compact_rule_code)) }
}

/// As `gapfit_problem_attach_compact_rules`, with limits, set-ups, goals and those counts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_problem_attach_compact_extended_rules(
    problem: *mut gapfit_extended_problem,
    rules: *const gapfit_rules,
) -> gapfit_error {
    unsafe { attach(problem, rules, Some(gapfit_compact_extended_rule_code)) }
}

/// The same for rules that have only `max_jobs`, in next to no flash. Any other rule gives
/// `GAPFIT_ERROR_UNSUPPORTED_RULE` wherever the problem is checked.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_problem_attach_max_jobs(
    problem: *mut gapfit_extended_problem,
    rules: *const gapfit_rules,
) -> gapfit_error {
    unsafe { attach(problem, rules, Some(gapfit_max_jobs_rule_code)) }
}

unsafe fn attach(
    problem: *mut gapfit_extended_problem,
    rules: *const gapfit_rules,
    code: gapfit_rule_code_function,
) -> gapfit_error {
    code_of(|| unsafe {
        check_struct(problem, "problem")?;
        check_rules(rules)?;
        (*problem).rules = rules;
        (*problem).rule_code = code;
        Ok(())
    })
}

pub(super) const TABLES: &[TableField] = table_fields!(gapfit_extended_problem:
    base.cost "cost",
    base.demand "demand",
    base.capacity "capacity",
    base.unassigned_cost "unassigned_cost",
    base.pins "pins",
    base.current_plan "current_plan",
    pair_starts "pair_starts",
    pair_agents "pair_agents",
);

impl gapfit_extended_problem {
    /// The code of the rules, if there are any.
    pub(super) fn rule_code(&self) -> Result<Option<&'static RuleCode>, Failure> {
        if self.rules.is_null() {
            return Ok(None);
        }
        let code = self.rule_code.ok_or(Failure::new(GAPFIT_ERROR_NULL_POINTER, "rule_code"))?;
        // SAFETY: the field holds one of those functions.
        Ok(Some(unsafe { &*code().cast() }))
    }

    /// The problem's size, in its form of pairs.
    fn dimensions(&self, dense: Dimensions) -> Result<Dimensions, Error> {
        let Self { base, pairs, .. } = self;
        let has_list = self.pair_starts_length | self.pair_agents_length != 0;
        if self.reserved != 0 {
            return Err(Error::InvalidParameter { name: "reserved" });
        }
        Feature::PairForms.admit(*pairs != GAPFIT_PAIRS_DENSE)?;
        // Costs per job may be left out, so these would all count as 0 without a word.
        let is_forgotten = !base.cost.is_null() && base.cost_length == 0 && dense.jobs > 0;
        match *pairs {
            GAPFIT_PAIRS_DENSE if !has_list => Ok(dense),
            GAPFIT_PAIRS_PER_JOB if is_forgotten => {
                Err(Error::WrongLength { table: Table::Cost, expected: dense.jobs, found: 0 })
            }
            GAPFIT_PAIRS_PER_JOB if !has_list => Ok(dense.per_job()),
            GAPFIT_PAIRS_LISTED | GAPFIT_PAIRS_LISTED_WITH_DEMANDS => {
                Ok(dense.listed(self.pair_agents_length))
            }
            _ => Err(Error::InvalidParameter { name: "pairs" }),
        }
    }
}

/// Reads all that comes before the rules. The tables must have passed their checks.
#[inline(never)]
pub(super) unsafe fn read_tables(
    (base, extended): (&gapfit_problem, Option<&gapfit_extended_problem>),
    objective: Objective,
    problem: &mut Problem,
) -> Result<(), Error> {
    let mut size = dimensions(base.agents, base.jobs, 0);
    let (mut list, mut pairs_have_demands) = Default::default();
    unsafe {
        if let Some(given) = extended {
            size = given.dimensions(size)?;
            let starts = checked_slice(given.pair_starts, given.pair_starts_length);
            list = (starts, checked_slice(given.pair_agents, given.pair_agents_length));
            pairs_have_demands = given.pairs == GAPFIT_PAIRS_LISTED_WITH_DEMANDS;
        }
        problem.set_pairs(objective, size, list, checked_slice(base.cost, base.cost_length))?;
        base.complete(problem, pairs_have_demands)
    }
}
