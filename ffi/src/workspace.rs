//! The C workspace: a part of fixed size that holds the solver object, then the core's workspace.
//!
//! The fixed part has the same size on every target, so that equal workspaces give equal results.

use core::mem::MaybeUninit;
use core::slice;

use gapfit_core::{Algorithm, Dimensions, Options, Outcome, Problem, Solver, SolverBase, Stop};

use crate::arguments::{Buffer, check_pointer};
use crate::error::{
    GAPFIT_ERROR_NOT_SET_UP, GAPFIT_ERROR_OVERLAP, GAPFIT_ERROR_WORKSPACE_TOO_SMALL,
};
use crate::failure::Failure;
use crate::problem::{self, RulesRoom, gapfit_problem};

/// The bytes at the start of every workspace that hold the solver itself. All workspace sizes
/// include them.
pub const GAPFIT_SOLVER_SIZE: usize = 2576;
/// The same, for a problem with rules.
pub const GAPFIT_EXTENDED_SOLVER_SIZE: usize = 2944;

/// A workspace, and its size.
pub(crate) type Memory = (*mut u8, usize);

/// Where in the workspace the handle lies, whatever the algorithm.
const ALIGNMENT: usize = 16;

/// A solver. It lives in its workspace, and needs no clean-up.
pub struct gapfit_solver {
    /// Depends on the address, which exposes a workspace that was moved as well as a fresh one.
    seal: u64,
    solver: *mut dyn AnySolver,
}

#[repr(C)]
struct Slot<A: Algorithm> {
    handle: gapfit_solver,
    solver: Solver<'static, A>,
}

/// A [`Solver`] of any algorithm. The linker keeps only the algorithms that a program sets up, but
/// all of these methods for each, so whatever the [`SolverBase`] can do is left to it.
pub(crate) trait AnySolver {
    fn base(&mut self) -> &mut SolverBase<'static>;
    fn step(&mut self, work: u64) -> Option<Stop>;
    /// Runs up to where a stop callback is due, and interrupts the search there.
    fn run_to_callback(&mut self) -> Outcome;
}

impl<A: Algorithm> AnySolver for Solver<'static, A> {
    fn base(&mut self) -> &mut SolverBase<'static> {
        self.base()
    }

    fn step(&mut self, work: u64) -> Option<Stop> {
        self.step(work)
    }

    fn run_to_callback(&mut self) -> Outcome {
        self.solve_until(|_| true)
    }
}

/// The bytes of a workspace that come before the core's.
pub(crate) fn fixed_part(dimensions: Dimensions) -> usize {
    if dimensions.rules().is_some() { GAPFIT_EXTENDED_SOLVER_SIZE } else { GAPFIT_SOLVER_SIZE }
}

/// Builds a solver in place, as a firmware's stack has no room for a copy.
pub(crate) unsafe fn install<A: Algorithm>(
    (workspace, size): Memory,
    problem: *const gapfit_problem,
    algorithm: &A,
    options: &Options,
) -> Result<*mut gapfit_solver, Failure> {
    const {
        assert!(align_of::<Slot<A>>() <= ALIGNMENT);
        assert!(size_of::<Slot<A>>() + ALIGNMENT <= GAPFIT_SOLVER_SIZE, "use `Arena::place`");
    }
    let mut spare = RulesRoom::uninit();
    let problem = unsafe { admit((workspace, size), problem, &mut spare) }?;
    let fixed = fixed_part(problem.dimensions());
    let needed = algorithm.workspace(problem.dimensions()).minimum.saturating_add(fixed);
    if size < needed {
        return Err(too_small(needed, size));
    }
    let slot = aligned::<Slot<A>>(workspace);
    // SAFETY: the slot is aligned and within the fixed part, as asserted above.
    unsafe {
        let (handle, solver) = (&raw mut (*slot).handle, &raw mut (*slot).solver);
        let rest = zeroed(workspace.add(fixed), size - fixed);
        handle.write(gapfit_solver { seal: 0, solver });
        write_idle(&mut *solver.cast::<MaybeUninit<Solver<A>>>())
            .set_up_idle(&problem, algorithm, options, rest)?;
        (*handle).seal = seal_of(handle);
        Ok(handle)
    }
}

/// Checks a problem and a workspace against each other. The rules go into the workspace or, if that
/// is going to be refused, into `spare`.
#[inline(always)]
unsafe fn admit(
    (workspace, size): Memory,
    problem: *const gapfit_problem,
    spare: *mut RulesRoom<'static>,
) -> Result<Problem<'static>, Failure> {
    const {
        let room = GAPFIT_EXTENDED_SOLVER_SIZE - GAPFIT_SOLVER_SIZE;
        assert!(size_of::<RulesRoom>() + ALIGNMENT <= room && align_of::<RulesRoom>() <= ALIGNMENT);
    }
    let mut usable = check_pointer(workspace, "workspace")
        .and_then(|()| Buffer::new(workspace, size, "workspace").check());
    if unsafe { problem::overlaps(problem, workspace.addr(), size) } {
        usable = usable.and(Err(Failure::new(GAPFIT_ERROR_OVERLAP, "workspace")));
    }
    let has_room = usable.is_ok() && size >= GAPFIT_EXTENDED_SOLVER_SIZE;
    let room = if has_room { aligned(workspace.wrapping_add(GAPFIT_SOLVER_SIZE)) } else { spare };
    let view = unsafe { problem::view(problem, room) }?;
    usable.map(|()| view)
}

fn too_small(needed: usize, size: usize) -> Failure {
    Failure::new(GAPFIT_ERROR_WORKSPACE_TOO_SMALL, "workspace").with_sizes(needed, size)
}

/// Ends the solver that a workspace may hold, whose tables may since have changed. If a table of
/// `problem` lies where its handle would, this is no workspace, and may well be read-only.
pub(crate) unsafe fn unseal((workspace, size): Memory, problem: *const gapfit_problem) {
    let handle = aligned::<gapfit_solver>(workspace);
    if !workspace.is_null()
        && size >= ALIGNMENT + size_of::<u64>()
        && !unsafe { problem::overlaps(problem, handle.addr(), size_of::<u64>()) }
    {
        unsafe { (&raw mut (*handle).seal).write(0) };
    }
}

fn aligned<T>(start: *mut u8) -> *mut T {
    start.wrapping_add(start.addr().wrapping_neg() % ALIGNMENT).cast()
}

/// Rust may hold a slice only of bytes that are initialised.
unsafe fn zeroed<'a>(start: *mut u8, size: usize) -> &'a mut [u8] {
    unsafe {
        start.write_bytes(0, size);
        slice::from_raw_parts_mut(start, size)
    }
}

/// Kept apart, so that a temporary copy, should the compiler make one, is on the stack alone.
#[inline(never)]
fn write_idle<T: Default>(place: &mut MaybeUninit<T>) -> &mut T {
    place.write(T::default())
}

fn seal_of(handle: *const gapfit_solver) -> u64 {
    u64::from_be_bytes(*b"gapfit/1") ^ handle.addr() as u64
}

/// The solver behind a handle.
pub(crate) unsafe fn open<'a>(
    handle: *const gapfit_solver,
) -> Result<&'a mut (dyn AnySolver + 'static), Failure> {
    check_pointer(handle, "solver")?;
    if unsafe { (&raw const (*handle).seal).read() } != seal_of(handle) {
        return Err(Failure::new(GAPFIT_ERROR_NOT_SET_UP, "solver"));
    }
    Ok(unsafe { &mut *(*handle).solver })
}
