//! The core's algorithms behind one dynamic interface, so that the rest is compiled once.

use gapfit_core::algorithms::{
    Annealing, Auto, Bees, ChainedShift, Compact, Descent, Exact, IteratedTabu, LocalSearch,
    Matching, Mth, Tabu,
};
use gapfit_core::{
    Algorithm, ConflictingLimit, Dimensions, Error, GoalOutcome, Infeasibility, Options, Outcome,
    Problem, Solver, Stop, WorkspaceSize,
};

/// An algorithm with its parameters.
pub trait Engine: Sync {
    /// The workspace that it wants for a problem of this size.
    fn workspace_size(&self, dimensions: Dimensions) -> WorkspaceSize;

    /// Sets up one search, from the assignment `start` if there is one. It does the proving for
    /// `proves_for` threads, as they would otherwise all repeat the same proof.
    fn begin<'a>(
        &self,
        proves_for: usize,
        problem: &Problem<'a>,
        options: &Options,
        start: Option<&[u16]>,
        workspace: &'a mut [u8],
    ) -> Result<Box<dyn Search + 'a>, Error>;
}

/// A [`Solver`] of any algorithm.
pub trait Search: Send {
    /// See [`Solver::step`].
    fn step(&mut self, work: u64) -> Option<Stop>;
    /// See [`Solver::offer`].
    fn offer(&mut self, assignment: &[u16]) -> Result<bool, Error>;
    /// See [`Solver::outcome`].
    fn outcome(&self) -> Outcome;
    /// See [`Solver::goal`].
    fn goal(&self, index: usize) -> Option<GoalOutcome>;
    /// See [`Solver::assignment`].
    fn assignment(&self) -> Option<&[u16]>;
    /// See [`Solver::least_overloaded`].
    fn least_overloaded(&self) -> Option<&[u16]>;
    /// Why a problem of this size is infeasible, once that is proved.
    fn proof(&self, dimensions: Dimensions) -> Option<Proof>;
}

/// A reason for infeasibility, with what it is about.
#[derive(Clone, Debug)]
pub struct Proof {
    /// The kind of reason.
    pub reason: Infeasibility,
    /// The agents that are short.
    pub agents: Vec<usize>,
    /// The limits of a conflict.
    pub limits: Vec<ConflictingLimit>,
}

impl Proof {
    /// No more limits are asked for, as each takes a pass over all.
    pub const MOST_LIMITS: usize = 1000;
}

/// How an algorithm's threads differ, beyond their seeds.
pub trait Threaded: Algorithm {
    /// The parameters of a thread that does the proving for `threads` threads.
    fn proving_for(&self, _threads: usize) -> Self {
        self.clone()
    }
}

impl Threaded for Auto {
    fn proving_for(&self, threads: usize) -> Self {
        let mut auto = *self;
        auto.proof_effort = auto.proof_effort.saturating_mul(threads as u32);
        auto
    }
}

impl Threaded for Annealing {}
impl Threaded for Bees {}
impl Threaded for ChainedShift {}
impl Threaded for Compact {}
impl Threaded for Descent {}
impl Threaded for Exact {}
impl Threaded for IteratedTabu {}
impl Threaded for LocalSearch {}
impl Threaded for Matching {}
impl Threaded for Mth {}
impl Threaded for Tabu {}

impl<A: Threaded> Engine for A {
    fn workspace_size(&self, dimensions: Dimensions) -> WorkspaceSize {
        self.workspace(dimensions)
    }

    fn begin<'a>(
        &self,
        proves_for: usize,
        problem: &Problem<'a>,
        options: &Options,
        start: Option<&[u16]>,
        workspace: &'a mut [u8],
    ) -> Result<Box<dyn Search + 'a>, Error> {
        let algorithm = self.proving_for(proves_for);
        let mut solver = Box::new(Solver::new(problem, &algorithm, options, workspace)?);
        if let Some(assignment) = start {
            solver.start_from(assignment)?;
        }
        Ok(solver)
    }
}

impl<A: Algorithm> Search for Solver<'_, A> {
    fn step(&mut self, work: u64) -> Option<Stop> {
        Solver::step(self, work)
    }

    fn offer(&mut self, assignment: &[u16]) -> Result<bool, Error> {
        Solver::offer(self, assignment)
    }

    fn outcome(&self) -> Outcome {
        Solver::outcome(self)
    }

    fn goal(&self, index: usize) -> Option<GoalOutcome> {
        Solver::goal(self, index)
    }

    fn assignment(&self) -> Option<&[u16]> {
        Solver::assignment(self)
    }

    fn least_overloaded(&self) -> Option<&[u16]> {
        Solver::least_overloaded(self)
    }

    fn proof(&self, dimensions: Dimensions) -> Option<Proof> {
        Some(Proof {
            reason: self.infeasibility()?,
            agents: (0..dimensions.agents).filter(|&at| self.shortage_includes_agent(at)).collect(),
            limits: (0..Proof::MOST_LIMITS)
                .map_while(|rank| self.conflicting_limit(rank))
                .collect(),
        })
    }
}
