//! A solver of any algorithm, behind one type of handle.

use core::mem::MaybeUninit;
use core::ops::Range;

use gapfit_core::{
    Algorithm, Dimensions, Error, Options, Outcome, Problem, Solver, SolverBase, Stash, Stop,
};

use crate::failure::Failure;
use crate::problem::{RulesRoom, gapfit_problem};
use crate::workspace::{GAPFIT_SOLVER_SIZE, Memory, Sealed, fixed_part};

/// The start of a workspace that holds a solver.
#[repr(C)]
pub struct gapfit_solver {
    seal: u64,
    solver: *mut dyn AnySolver,
    pub(crate) memory: Memory,
    pub(crate) object_size: usize,
}

impl Sealed for gapfit_solver {
    const TAG: [u8; 8] = *b"gapfit/1";
    const NAME: &str = "solver";
}

#[repr(C)]
struct Slot<A: Algorithm> {
    handle: gapfit_solver,
    running: Running<A>,
}

/// The solver is initialised by `restart`, before the handle is sealed.
struct Running<A: Algorithm> {
    algorithm: A,
    solver: MaybeUninit<Solver<'static, A>>,
}

/// The linker keeps only the algorithms that a program sets up, but all of these methods for each,
/// so whatever the [`SolverBase`] can do is left to it.
pub(crate) trait AnySolver {
    fn minimum(&self, dimensions: Dimensions) -> usize;
    fn restart(
        &mut self,
        problem: &Problem<'static>,
        options: &Options,
        workspace: &'static mut [u8],
        stash: Option<&Stash>,
    ) -> Result<(), Error>;
    fn base(&mut self) -> &mut SolverBase<'static>;
    fn step(&mut self, work: u64) -> Option<Stop>;
    /// Runs up to where a stop callback is due, and interrupts the search there.
    fn run_to_callback(&mut self) -> Outcome;
    fn price_addresses(&mut self) -> Range<usize>;
}

impl<A: Algorithm> Running<A> {
    fn solver(&mut self) -> &mut Solver<'static, A> {
        // SAFETY: only a sealed handle leads here.
        unsafe { self.solver.assume_init_mut() }
    }
}

impl<A: Algorithm> AnySolver for Running<A> {
    #[inline(never)]
    fn minimum(&self, dimensions: Dimensions) -> usize {
        self.algorithm.workspace(dimensions).minimum
    }

    #[inline(never)]
    fn restart(
        &mut self,
        problem: &Problem<'static>,
        options: &Options,
        workspace: &'static mut [u8],
        stash: Option<&Stash>,
    ) -> Result<(), Error> {
        let solver = Solver::idle_in(&mut self.solver);
        solver.set_up_idle(problem, &self.algorithm, options, workspace, stash)
    }

    fn base(&mut self) -> &mut SolverBase<'static> {
        self.solver().base()
    }

    fn step(&mut self, work: u64) -> Option<Stop> {
        self.solver().step(work)
    }

    fn run_to_callback(&mut self) -> Outcome {
        self.solver().solve_until(|_| true)
    }

    fn price_addresses(&mut self) -> Range<usize> {
        self.solver().price_addresses()
    }
}

/// Builds a solver in place, as a firmware's stack has no room for a copy.
pub(crate) unsafe fn install<A: Algorithm, const SIZE: usize>(
    memory: Memory,
    problem: *const gapfit_problem,
    algorithm: A,
    options: &Options,
) -> Result<*mut gapfit_solver, Failure> {
    const { assert!(SIZE <= GAPFIT_SOLVER_SIZE && SIZE.is_multiple_of(16)) };
    let (mut spare, mut view) = (RulesRoom::uninit(), Problem::default());
    unsafe { memory.admit(SIZE, problem, &mut spare, &mut view) }?;
    let fixed = fixed_part(SIZE, view.dimensions());
    memory.require(algorithm.workspace(view.dimensions()).minimum.saturating_add(fixed))?;
    let slot = memory.object::<Slot<A>, SIZE>();
    // SAFETY: the slot is aligned and within the fixed part.
    unsafe {
        let (handle, running) = (&raw mut (*slot).handle, &raw mut (*slot).running);
        handle.write(gapfit_solver { seal: 0, solver: running, memory, object_size: SIZE });
        (&raw mut (*running).algorithm).write(algorithm);
        (*running).restart(&view, options, memory.after(fixed).zeroed(), None)?;
        Ok(handle)
    }
}

/// The solver behind a handle.
pub(crate) unsafe fn open<'a>(
    handle: *const gapfit_solver,
) -> Result<&'a mut (dyn AnySolver + 'static), Failure> {
    unsafe { Sealed::check(handle).map(|()| &mut *(*handle).solver) }
}
