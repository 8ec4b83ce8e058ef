//! The problem, as C states it.

mod base;

mod sets;

mod limits;

mod rules;

mod extended;

pub use base::*;
pub use extended::*;
pub use limits::*;
pub use rules::*;
pub use sets::*;

use core::mem::MaybeUninit;

use gapfit_core::{Objective, Problem, Rules};

use crate::arguments::{Buffer, check_pointer, check_struct, choice, code_and_detail_of};
use crate::error::{gapfit_error, gapfit_error_detail};
use crate::failure::Failure;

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
    let (base, extension) = unsafe { parts(problem) }?;
    let code = extension.rule_code()?;
    let objective = choice(base.objective, &OBJECTIVES, "objective")?;
    Buffer::check_all(&base.tables())?;
    Buffer::check_all(&extension.tables())?;
    unsafe {
        extension.read_tables(base, objective, view)?;
        code.map_or(Ok(()), |code| (code.attach)(view, extension.rules, room))?;
        base.read_plans(view)?;
    }
    Ok(view.check_complete()?)
}

/// Whether one of the problem's tables shares a byte with `size` bytes at `address`. The problem
/// need not be sound.
#[inline(never)]
pub(crate) unsafe fn overlaps(problem: *const gapfit_problem, address: usize, size: usize) -> bool {
    let Ok((base, extension)) = (unsafe { parts(problem) }) else { return false };
    let in_rules = |code: &RuleCode| unsafe { (code.overlaps)(extension.rules, address, size) };
    Buffer::any_overlaps(&base.tables(), address, size)
        || Buffer::any_overlaps(&extension.tables(), address, size)
        || extension.rule_code().is_ok_and(|code| code.is_some_and(in_rules))
}

/// Checks that the `struct_size` is that of either kind of problem, reading nothing else.
pub(crate) unsafe fn check_plain_or_extended(
    problem: *const gapfit_problem,
) -> Result<(), Failure> {
    unsafe {
        check_struct(problem.cast::<gapfit_extended_problem>(), "problem")
            .or_else(|_| check_struct(problem, "problem"))
    }
}

/// A problem that is not extended gets an extension that adds nothing.
unsafe fn parts<'a>(
    problem: *const gapfit_problem,
) -> Result<(&'a gapfit_problem, Extension), Failure> {
    check_pointer(problem, "problem")?;
    unsafe {
        let extended = problem.cast::<gapfit_extended_problem>();
        if check_struct(extended, "problem").is_ok() {
            return Ok((&*problem, (*extended).extension()));
        }
        check_struct(problem, "problem").map(|()| (&*problem, Extension::default()))
    }
}
