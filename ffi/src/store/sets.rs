//! A store's sets of jobs, which it shows in the caller's rules.

use core::ptr;

use gapfit_core::{Editor, Error, HeldSets, JobSets, Spread, Table};

use super::{gapfit_store, open};
use crate::arguments::{Buffer, choice, code_of};
use crate::error::{GAPFIT_ERROR_OVERLAP, gapfit_error};
use crate::failure::Failure;
use crate::problem::{
    check_rules, gapfit_extended_rules, gapfit_job_sets, gapfit_rules, gapfit_spread,
};

/// The rule of a store's set: `apart`.
pub const GAPFIT_SET_APART: u32 = 0;
/// The rule of a store's set: `together`.
pub const GAPFIT_SET_TOGETHER: u32 = 1;
/// The rule of a store's set: `agent_spread`.
pub const GAPFIT_SET_AGENT_SPREAD: u32 = 2;
/// The rule of a store's set: `zone_spread`.
pub const GAPFIT_SET_ZONE_SPREAD: u32 = 3;
/// The rule of a store's set: `limits`, of extended rules.
pub const GAPFIT_SET_LIMITS: u32 = 4;
/// The rule of a store's set: `setups`, of extended rules.
pub const GAPFIT_SET_SETUPS: u32 = 5;

const RULES: [Table; 6] = [
    Table::Apart,
    Table::Together,
    Table::AgentSpread,
    Table::ZoneSpread,
    Table::Limits,
    Table::Setups,
];
const OF_PLAIN_RULES: usize = 4;

/// Makes the store hold the sets of `rules`, which must have none yet: it writes them, and the
/// limits of the spreads, whenever they change. All else in the struct stays yours to set. Keep it in
/// place, and attach it to the problem that the store fills.
///
/// Call this once. The store's buffer needs `GAPFIT_STORE_SIZE_WITH_SETS` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_hold_sets(
    store: *mut gapfit_store,
    rules: *mut gapfit_rules,
    most_sets: u32,
    most_members: u32,
) -> gapfit_error {
    code_of(|| unsafe {
        let (editor, memory, spare) = (open(store)?, (*store).memory, (*store).spare);
        let has_members = |sets: &gapfit_job_sets| sets.jobs_length > 0;
        let has_sets = extension(rules)?
            .is_some_and(|it| [it.limits.sets, it.setups.sets].iter().any(has_members));
        let gapfit_rules { apart, together, agent_spread, zone_spread, .. } = *rules;
        let has_sets = has_sets
            || [apart, together, agent_spread.sets, zone_spread.sets].iter().any(has_members);
        if has_sets || !(*store).rules.is_null() {
            return Err(Failure::invalid("rules"));
        }
        if Buffer::new(rules, 1, "").overlaps(memory.start.addr(), memory.size) {
            return Err(Failure::new(GAPFIT_ERROR_OVERLAP, "rules"));
        }
        let (sets, members) = (most_sets.into(), most_members.into());
        spare.require(HeldSets::buffer_size(sets, members).try_into().unwrap_or(usize::MAX))?;
        editor.sets = HeldSets::in_buffer(sets, members, spare.zeroed())?;
        (*store).rules = rules;
        change_sets(store, &|_| Ok(()))
    })
}

/// Puts a job into a set, or gives `GAPFIT_ERROR_FULL`. `rule` is one of `GAPFIT_SET_*`. Each rule
/// numbers its sets from 0. A set keeps its number, even while it is empty, and all those below it
/// count towards `most_sets`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_join(
    store: *mut gapfit_store,
    rule: u32,
    set: u32,
    job: u32,
) -> gapfit_error {
    unsafe {
        change_rule(store, rule, |editor, rule| editor.join(rule, set as usize, job as usize))
    }
}

/// Takes a job out of a set, if it is in it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_leave(
    store: *mut gapfit_store,
    rule: u32,
    set: u32,
    job: u32,
) -> gapfit_error {
    unsafe {
        change_rule(store, rule, |editor, rule| editor.leave(rule, set as usize, job as usize))
    }
}

/// Makes a set exist before any job joins it, for a limit or a set-up that names it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_open_set(
    store: *mut gapfit_store,
    rule: u32,
    set: u32,
) -> gapfit_error {
    unsafe { change_rule(store, rule, |editor, rule| editor.open_set(rule, set as usize)) }
}

/// Sets the most jobs of a spread's set that one agent or zone takes, which is 1 at first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_set_spread_max(
    store: *mut gapfit_store,
    rule: u32,
    set: u32,
    max: u32,
) -> gapfit_error {
    unsafe {
        change_rule(store, rule, |editor, rule| editor.set_spread_max(rule, set as usize, max))
    }
}

unsafe fn change_rule(
    store: *mut gapfit_store,
    rule: u32,
    change: impl Fn(&mut Editor, Table) -> Result<(), Error>,
) -> gapfit_error {
    code_of(|| unsafe {
        open(store)?;
        let is_extended = extension((*store).rules).is_ok_and(|it| it.is_some());
        let known = if is_extended { &RULES } else { &RULES[..OF_PLAIN_RULES] };
        let rule = choice(rule, known, "rule")?;
        change_sets(store, &|editor| change(editor, rule))
    })
}

/// The whole of the rules, if they are extended.
unsafe fn extension<'a>(
    rules: *mut gapfit_rules,
) -> Result<Option<&'a mut gapfit_extended_rules>, Failure> {
    unsafe { Ok(check_rules(rules)?.then(|| &mut *rules.cast())) }
}

/// Makes a change that may move the sets, and shows them anew.
pub(super) unsafe fn change_sets(
    store: *mut gapfit_store,
    change: &dyn Fn(&mut Editor) -> Result<(), Error>,
) -> Result<(), Failure> {
    let (editor, rules) = unsafe { (open(store)?, (*store).rules) };
    change(editor)?;
    if !rules.is_null() {
        let held = editor.sets.rules(&editor.shape.sets);
        unsafe {
            (*rules).apart = sets_of(held.apart);
            (*rules).together = sets_of(held.together);
            (*rules).agent_spread = spread_of(held.agent_spread);
            (*rules).zone_spread = spread_of(held.zone_spread);
            if let Ok(Some(extended)) = extension(rules) {
                extended.limits.sets = sets_of(held.limits.sets);
                extended.setups.sets = sets_of(held.setups.sets);
            }
        }
    }
    Ok(())
}

fn sets_of(JobSets { starts, jobs }: JobSets) -> gapfit_job_sets {
    let (starts_length, jobs_length) = (starts.len(), jobs.len());
    gapfit_job_sets { starts: address(starts), starts_length, jobs: address(jobs), jobs_length }
}

fn spread_of(Spread { sets, max }: Spread) -> gapfit_spread {
    gapfit_spread { sets: sets_of(sets), max: address(max), max_length: max.len() }
}

/// A table that is left out has no pointer.
fn address(table: &[u32]) -> *const u32 {
    if table.is_empty() { ptr::null() } else { table.as_ptr() }
}
