//! The search's insides, for this project's tests and fuzzers. **Not a stable API.**

mod one_strategy;
mod packing_alone;
mod path_scan;
mod pivot;
mod pricing;

pub use one_strategy::OneStrategy;
pub use packing_alone::PackingAlone;
pub use path_scan::scan_rows;
pub use pivot::{price_columns, update_inverse};
pub use pricing::price_pairs;

use crate::drivers::Algorithm;
use crate::memory::Arena;
use crate::methods::messages::kernel::blend;
use crate::moves::{Chain, Ejection, Move, Shift, Swap};
use crate::numeric::vectors::Vectors;
use crate::problem::{Dimensions, Error, Problem};
use crate::search::Search;
use crate::solver::Solver;

/// All the work that a solver has done, with what its last piece overran.
pub fn work_done<A: Algorithm>(solver: &Solver<A>) -> u64 {
    solver.search().work
}

/// Runs the message kernel `passes` times, back and forth between two rows of equal length.
pub fn blend_rows(rows: [&mut [f32]; 2], shift: usize, chance: f32, passes: usize, portable: bool) {
    let vectors = if portable { Vectors::default() } else { Vectors::detect() };
    let [mut row, mut next] = rows;
    for _ in 0..passes {
        vectors.run(
            #[inline(always)]
            || blend(&mut next[shift..], &row[shift..], 1.0 - chance, row, chance),
        );
        core::mem::swap(&mut row, &mut next);
    }
}

/// A move of placed jobs. A place is an agent or, after the last agent, being left out.
#[derive(Clone, Copy, Debug)]
pub enum AnyMove<'a> {
    /// A job and its new place.
    Shift(usize, usize),
    /// Two jobs that exchange places.
    Swap(usize, usize),
    /// A job, another place for it, and perhaps a job from elsewhere that takes its place.
    Ejection(usize, usize, Option<usize>),
    /// Jobs and their new places. The chain ends before the first link that it refuses.
    Chain(&'a [(usize, usize)]),
}

/// The running totals of a working assignment, or what a move is predicted to add to them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Totals {
    /// The summed cost, with profits negated.
    pub cost: i64,
    /// The summed overload of the resources.
    pub overload: i64,
    /// The weighted overload of the resources and the load.
    pub penalty: f32,
}

/// A working assignment with its penalty weights, moved by hand instead of by an algorithm.
pub struct Workbench<'a>(Search<'a>);

impl<'a> Workbench<'a> {
    /// The bytes that [`Workbench::new`] needs.
    pub fn workspace_size(dimensions: Dimensions) -> usize {
        Search::bytes(dimensions) as usize
    }

    /// Starts with no job placed.
    ///
    /// # Errors
    /// If the workspace is too small.
    pub fn new(problem: &Problem<'a>, workspace: &'a mut [u8]) -> Result<Self, Error> {
        let mut search = Search::default();
        search.set_up(problem, &[], &mut Arena::new(workspace))?;
        Ok(Self(search))
    }

    /// Replaces the working assignment. Jobs that `assignment` misplaces stay unplaced.
    pub fn load(&mut self, assignment: &[u16]) {
        self.0.state.load(&self.0.model, assignment);
    }

    /// Puts a job on a place that is allowed to it.
    pub fn put(&mut self, job: usize, place: usize) {
        self.0.state.put(&self.0.model, job, place);
    }

    /// Takes a job off its place.
    pub fn remove(&mut self, job: usize) {
        self.0.state.remove(&self.0.model, job);
    }

    /// Sets the load above which the peak-load objective is penalised.
    pub fn set_load_cap(&mut self, load_cap: i64) {
        self.0.state.set_load_cap(&self.0.model, load_cap);
    }

    /// Sets each penalty weight to `weight(place, row)`.
    pub fn set_weights(&mut self, mut weight: impl FnMut(usize, usize) -> f32) {
        self.0.penalty.update(|place, row, _| weight(place, row));
    }

    /// Raises the weights of overloaded rows, and lowers the others, by the fraction `step`.
    pub fn adapt_weights(&mut self, step: f32) {
        let Search { model, state, penalty, .. } = &mut self.0;
        penalty.raise(model, state, step);
        penalty.lower(state, step);
    }

    /// Makes a move and returns its predicted change, or `None` if it needs a forbidden pair.
    pub fn make(&mut self, wanted: AnyMove) -> Option<Totals> {
        match wanted {
            AnyMove::Shift(job, to) => self.predict_and_make(&Shift { job, to }),
            AnyMove::Swap(job, other) => self.predict_and_make(&Swap(job, other)),
            AnyMove::Ejection(job, to, refill) => {
                self.predict_and_make(&Ejection { job, to, refill })
            }
            AnyMove::Chain(links) => {
                let mut chain = Chain::default();
                links.iter().all(|&(job, to)| chain.push(Shift { job, to }));
                self.predict_and_make(&chain)
            }
        }
    }

    /// Bypasses [`Move::apply`] and its assertion, so that the caller's check is the one on trial.
    fn predict_and_make(&mut self, candidate: &impl Move) -> Option<Totals> {
        let change = candidate.evaluate(&self.0)?;
        candidate.relocate(&mut self.0);
        Some(Totals { cost: change.cost, overload: change.overload, penalty: change.penalty })
    }

    /// The totals as they are kept.
    pub fn totals(&self) -> Totals {
        let Search { model, state, penalty, .. } = &self.0;
        let penalty = penalty.total(model, state);
        Totals { cost: state.cost(), overload: state.overload(), penalty }
    }

    /// The objective to minimise, if every job is placed and nothing is overloaded.
    pub fn feasible_value(&self) -> Option<i64> {
        self.0.state.is_feasible().then(|| self.0.state.value(&self.0.model))
    }

    /// Whether a floor, a set of jobs or a budget is violated.
    pub fn breaks_side_rule(&self) -> bool {
        self.0.state.rule_violation() != 0
    }

    /// A job's place, if it has one.
    pub fn place_of(&self, job: usize) -> Option<usize> {
        self.0.state.is_placed(job).then(|| self.0.state.place_of(job))
    }

    /// The jobs on a place.
    pub fn jobs_on(&self, place: usize) -> impl Iterator<Item = usize> {
        self.0.state.jobs_on(place)
    }

    /// A place's capacity less its use, per resource and then for the load.
    pub fn slack(&self, place: usize) -> &[i64] {
        self.0.state.slack(place)
    }

    /// A place's penalty weights, in the order of [`Workbench::slack`].
    pub fn weights(&self, place: usize) -> &[f32] {
        self.0.penalty.weights(place)
    }
}
