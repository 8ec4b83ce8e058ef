//! The problem, as C states it.

mod base;

mod sets;

mod limits;

mod rules;

mod extended;

mod tables;

pub use base::*;
pub use extended::*;
pub use limits::*;
pub use rules::*;
pub use sets::*;

use core::mem::MaybeUninit;

use gapfit_core::{Objective, Problem, Rules};

use crate::arguments::{check_extensible, choice, code_and_detail_of};
use crate::error::{gapfit_error, gapfit_error_detail};
use crate::failure::Failure;
use tables::Tables;

/// In the order of their codes.
pub(crate) const OBJECTIVES: [Objective; 7] = Objective::ALL;

/// Where the core's form of the rules is kept, for as long as a problem refers to it.
pub(crate) type RulesRoom<'a> = MaybeUninit<Rules<'a>>;

/// Checks a problem, as every call that takes one does. `detail`, which may be null, receives the
/// field and the entry at fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_problem_check(
    problem: *const gapfit_problem,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    unsafe { code_and_detail_of(detail, || view(problem, &mut RulesRoom::uninit()).map(drop)) }
}

/// The core's view of the tables. `room` is written only if the problem has rules.
#[inline(always)]
pub(crate) unsafe fn view<'a>(
    problem: *const gapfit_problem,
    room: *mut RulesRoom<'a>,
) -> Result<Problem<'a>, Failure> {
    let mut view = Problem::default();
    unsafe { read(problem, room, &mut view) }.map(|()| view)
}

/// As [`view`], in place of the default problem.
#[inline(never)]
pub(crate) unsafe fn read<'a>(
    problem: *const gapfit_problem,
    room: *mut RulesRoom<'a>,
    view: &mut Problem<'a>,
) -> Result<(), Failure> {
    let (base, extended) = unsafe { parts(problem) }?;
    let code = extended.map_or(Ok(None), gapfit_extended_problem::rule_code)?;
    let objective = choice(base.objective, &OBJECTIVES, "objective")?;
    unsafe {
        Tables::new(problem, TABLES).check(&[])?;
        read_tables((base, extended), objective, view)?;
        if let Some((code, extended)) = code.zip(extended) {
            (code.attach)(view, extended.rules, room)?;
        }
        base.read_plans(view)?;
    }
    Ok(view.check_complete()?)
}

/// Whether one of the problem's tables shares a byte with `size` bytes at `address`. The problem
/// need not be sound.
#[inline(never)]
pub(crate) unsafe fn overlaps(problem: *const gapfit_problem, address: usize, size: usize) -> bool {
    let Ok((_, extended)) = (unsafe { parts(problem) }) else { return false };
    let in_rules = |given: &gapfit_extended_problem| match given.rule_code() {
        Ok(Some(code)) => unsafe { (code.overlaps)(given.rules, address, size) },
        _ => false,
    };
    unsafe { Tables::new(problem, TABLES) }.overlap(address, size) || extended.is_some_and(in_rules)
}

/// Checks that the `struct_size` is that of either kind of problem, reading nothing else. Says
/// whether it is extended.
pub(crate) unsafe fn check_plain_or_extended(
    problem: *const gapfit_problem,
) -> Result<bool, Failure> {
    unsafe { check_extensible::<_, gapfit_extended_problem>(problem, "problem") }
}

unsafe fn parts<'a>(
    problem: *const gapfit_problem,
) -> Result<(&'a gapfit_problem, Option<&'a gapfit_extended_problem>), Failure> {
    unsafe {
        let is_extended = check_plain_or_extended(problem)?;
        Ok((&*problem, is_extended.then(|| &*problem.cast())))
    }
}
