//! The rules that a problem may have beside its capacities.

use core::ffi::c_void;
use core::mem::MaybeUninit;

use gapfit_core::{Dimensions, Error, Limits, Problem, Rules, Setups};

use super::limits::{gapfit_goal, gapfit_limits, gapfit_setups};
use super::sets::{gapfit_job_sets, gapfit_spread};
use super::tables::{TableField, Tables, table_fields};
use crate::arguments::{check_extensible, checked_slice, switched};
use crate::failure::Failure;

/// A problem's rules. Leave at zero those that you do not need. For limits, set-ups and goals, see
/// `gapfit_extended_rules`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct gapfit_rules {
    /// Set this to the struct's `sizeof`.
    pub struct_size: u32,
    /// 1 if `max_open` applies; else both are 0.
    pub has_max_open: u32,
    /// The most agents that have any job.
    pub max_open: u32,
    /// 1 if `max_moves` applies; else both are 0.
    pub has_max_moves: u32,
    /// The most jobs, or copies, that move from `current_plan`.
    pub max_moves: u32,
    /// Leave this at 0.
    pub reserved: u32,
    /// `[agent]`: the fewest jobs that it takes.
    pub min_jobs: *const u32,
    /// The entries in `min_jobs`.
    pub min_jobs_length: usize,
    /// `[agent]`: the most jobs that it takes; `UINT32_MAX` is no limit.
    pub max_jobs: *const u32,
    /// The entries in `max_jobs`.
    pub max_jobs_length: usize,
    /// `[resource][agent]`: the least that the agent's jobs use.
    pub min_use: *const i64,
    /// The entries in `min_use`.
    pub min_use_length: usize,
    /// `[agent]`: what is added to a cost, or taken from a profit, if the agent has any job;
    /// `GAPFIT_FORBIDDEN` is none. An agent that has one, even 0, may stay empty whatever its floors.
    pub opening_cost: *const i32,
    /// The entries in `opening_cost`.
    pub opening_cost_length: usize,
    /// `[agent]`: its rack or site, as a number below the number of agents.
    pub zone: *const u16,
    /// The entries in `zone`.
    pub zone_length: usize,
    /// `[job]`: how many different agents take it. An assignment then has that many entries for each
    /// job, in job order. So have `pins` and `current_plan`, in any order within a job.
    pub copies: *const u16,
    /// The entries in `copies`.
    pub copies_length: usize,
    /// Sets of jobs of which no agent takes two.
    pub apart: gapfit_job_sets,
    /// Sets of jobs that share one agent, or are all left out.
    pub together: gapfit_job_sets,
    /// Sets of jobs of which no agent takes more than some number.
    pub agent_spread: gapfit_spread,
    /// Sets of jobs of which no zone takes more than some number.
    pub zone_spread: gapfit_spread,
}

/// Rules with limits, set-ups, goals or a move cost per job. Pass `&extended.base` wherever a
/// `gapfit_rules` is taken. Never copy `base` on its own.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct gapfit_extended_rules {
    /// Set its `struct_size` to the `sizeof` of the whole `gapfit_extended_rules`.
    pub base: gapfit_rules,
    /// Floors and ceilings on sums, hard or at a price.
    pub limits: gapfit_limits,
    /// What an agent pays once for a family of jobs.
    pub setups: gapfit_setups,
    /// Ranked goals, of which the first is the problem's objective. Soft limits beside a peak
    /// objective need them.
    pub goals: *const gapfit_goal,
    /// The entries in `goals`.
    pub goals_length: usize,
    /// `[job]`: what each of its moves costs on top of the problem's `move_cost`. Not negative.
    pub move_cost: *const i32,
    /// The entries in `move_cost`.
    pub move_cost_length: usize,
}

/// The type of `gapfit_rule_code`.
pub type gapfit_rule_code_function = Option<unsafe extern "C" fn() -> *const c_void>;

/// Stands for the code of the rules. Name it in a constant `gapfit_extended_problem`, in place of a
/// call of `gapfit_problem_attach_rules`. There is no need to call it.
#[unsafe(no_mangle)]
pub extern "C" fn gapfit_rule_code() -> *const c_void {
    static CODE: RuleCode = RuleCode {
        attach: |problem, given, room| unsafe { attach(problem, given, room, Problem::with_rules) },
        overlaps,
    };
    (&raw const CODE).cast()
}

/// The same, for `gapfit_problem_attach_compact_rules`.
#[unsafe(no_mangle)]
pub extern "C" fn gapfit_compact_rule_code() -> *const c_void {
    static CODE: RuleCode = RuleCode {
        attach: |problem, given, room| unsafe {
            attach(problem, given, room, Problem::with_compact_rules)
        },
        overlaps,
    };
    (&raw const CODE).cast()
}

/// The same, for `gapfit_problem_attach_compact_extended_rules`.
#[unsafe(no_mangle)]
pub extern "C" fn gapfit_compact_extended_rule_code() -> *const c_void {
    static CODE: RuleCode = RuleCode {
        attach: |problem, given, room| unsafe {
            attach(problem, given, room, Problem::with_compact_extended_rules)
        },
        overlaps,
    };
    (&raw const CODE).cast()
}

/// The same, for `gapfit_problem_attach_max_jobs`.
#[unsafe(no_mangle)]
pub extern "C" fn gapfit_max_jobs_rule_code() -> *const c_void {
    static CODE: RuleCode = RuleCode {
        attach: |problem, given, room| unsafe {
            attach(problem, given, room, Problem::with_max_jobs_alone)
        },
        overlaps,
    };
    (&raw const CODE).cast()
}

/// All that this crate does with rules, so that the linker can leave it out.
pub(super) struct RuleCode {
    pub attach: Attach,
    pub overlaps: unsafe fn(*const gapfit_rules, usize, usize) -> bool,
}

type Attach = for<'a> unsafe fn(
    &mut Problem<'a>,
    *const gapfit_rules,
    *mut MaybeUninit<Rules<'a>>,
) -> Result<(), Failure>;

unsafe fn attach<'a>(
    problem: &mut Problem<'a>,
    given: *const gapfit_rules,
    room: *mut MaybeUninit<Rules<'a>>,
    with: impl FnOnce(Problem<'a>, &'a Rules<'a>) -> Result<Problem<'a>, Error>,
) -> Result<(), Failure> {
    *problem = with(*problem, unsafe { read(problem.dimensions(), given, room) }?)?;
    Ok(())
}

#[inline(never)]
unsafe fn read<'a>(
    Dimensions { agents, jobs, resources, .. }: Dimensions,
    given: *const gapfit_rules,
    room: *mut MaybeUninit<Rules<'a>>,
) -> Result<&'a Rules<'a>, Failure> {
    let is_extended = unsafe { check_rules(given) }?;
    let (pointer, given) = (given, unsafe { &*given });
    if given.reserved != 0 {
        return Err(Failure::invalid("reserved"));
    }
    // The starts of sets have an entry even for no set. Their jobs and limits may well be empty.
    let lengths = [agents, agents, resources * agents, agents, agents, jobs, 1, 1, 1, 1];
    unsafe { Tables::new(pointer, TABLES) }.check(&lengths)?;
    let rules = unsafe { &mut *room }.write(Rules::default());
    rules.max_open = switched((given.has_max_open, given.max_open), "has_max_open")?;
    rules.max_moves = switched((given.has_max_moves, given.max_moves), "has_max_moves")?;
    unsafe {
        rules.min_jobs = checked_slice(given.min_jobs, given.min_jobs_length);
        rules.max_jobs = checked_slice(given.max_jobs, given.max_jobs_length);
        rules.min_use = checked_slice(given.min_use, given.min_use_length);
        rules.opening_cost = checked_slice(given.opening_cost, given.opening_cost_length);
        rules.zone = checked_slice(given.zone, given.zone_length);
        rules.copies = checked_slice(given.copies, given.copies_length);
        (rules.apart, rules.together) = (given.apart.view(), given.together.view());
        (rules.agent_spread, rules.zone_spread) =
            (given.agent_spread.view(), given.zone_spread.view());
        if is_extended {
            (*pointer.cast::<gapfit_extended_rules>()).read((jobs, resources), rules)?;
        }
    }
    Ok(rules)
}

unsafe fn overlaps(given: *const gapfit_rules, address: usize, size: usize) -> bool {
    let overlap = |fields| unsafe { Tables::new(given, fields) }.overlap(address, size);
    unsafe { check_rules(given) }.is_ok() && (overlap(TABLES) || overlap(FURTHER_TABLES))
}

/// Checks the `struct_size`, and says whether the rules are extended.
pub(crate) unsafe fn check_rules(given: *const gapfit_rules) -> Result<bool, Failure> {
    unsafe { check_extensible::<_, gapfit_extended_rules>(given, "rules") }
}

const TABLES: &[TableField] = table_fields!(gapfit_rules:
    min_jobs "min_jobs",
    max_jobs "max_jobs",
    min_use "min_use",
    opening_cost "opening_cost",
    zone "zone",
    copies "copies",
    apart.starts "apart",
    together.starts "together",
    agent_spread.sets.starts "agent_spread",
    zone_spread.sets.starts "zone_spread",
    apart.jobs "apart",
    together.jobs "together",
    agent_spread.sets.jobs "agent_spread",
    zone_spread.sets.jobs "zone_spread",
    agent_spread.max "agent_spread",
    zone_spread.max "zone_spread",
);

const FURTHER_TABLES: &[TableField] = table_fields!(gapfit_extended_rules:
    limits.each "limits",
    limits.sets.starts "limits",
    setups.sets.starts "setups",
    goals "goals",
    move_cost "move_cost",
    setups.cost "setups",
    setups.demand "setups",
    setups.sets.jobs "setups",
    limits.sets.jobs "limits",
    limits.lists "limits",
);

impl gapfit_extended_rules {
    unsafe fn read(
        &self,
        (jobs, resources): (usize, usize),
        rules: &mut Rules,
    ) -> Result<(), Failure> {
        let Self { limits, setups, .. } = self;
        let families = setups.sets.starts_length.saturating_sub(1);
        let lengths = [1, 1, 1, 1, jobs, families, families.saturating_mul(resources)];
        unsafe {
            Tables::new(self, FURTHER_TABLES).check(&lengths)?;
            rules.limits = Limits {
                each: checked_slice(limits.each.cast(), limits.each_length),
                sets: limits.sets.view(),
                lists: checked_slice(limits.lists, limits.lists_length),
            };
            rules.setups = Setups {
                sets: setups.sets.view(),
                cost: checked_slice(setups.cost, setups.cost_length),
                demand: checked_slice(setups.demand, setups.demand_length),
            };
            rules.goals = checked_slice(self.goals.cast(), self.goals_length);
            rules.move_cost = checked_slice(self.move_cost, self.move_cost_length);
        }
        Ok(())
    }
}
