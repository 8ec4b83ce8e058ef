//! A solver for the generalized assignment problem: put each job on one agent, within every
//! agent's capacities, at the least cost, the most profit or the lowest peak load.
//!
//! The crate is `no_std` and never allocates. Memory, time and the seed come from the caller.
//!
//! ```
//! use gapfit_core::algorithms::Auto;
//! use gapfit_core::{Dimensions, Objective, Options, Problem, Solver, Status};
//!
//! const SIZE: Dimensions = Dimensions::new(2, 3, 1);
//! let cost = [4, 1, 3, /* agent 1 */ 2, 5, 4];
//! let demand = [2, 2, 2]; // the same on both agents
//! let capacity = [2, 4];
//! let problem = Problem::new(Objective::MinCost, 2, 3, &cost)?
//!     .with_resources(1, &demand, &capacity)?;
//!
//! let mut workspace = [0; Auto::workspace_size(SIZE).recommended];
//! let mut solver = Solver::new(&problem, &Auto::default(), &Options::default(), &mut workspace)?;
//! while solver.step(10_000).is_none() {
//!     // Do other work here.
//! }
//! assert_eq!(solver.outcome().status, Status::Optimal);
//! assert_eq!(solver.assignment(), Some(&[1, 0, 1][..]));
//! # Ok::<(), gapfit_core::Error>(())
//! ```
//!
//! Items that this documentation hides serve the C ABI, and are no stable API.
//!
//! # A tour of the layers
//!
//! Each layer uses only those above it.
//!
//! | folder | what it holds |
//! |---|---|
//! | `numeric` | arithmetic, sorting and vector instructions that give the same results on every target |
//! | `problem` | [`Problem`], a borrowed view of the caller's pairs and [`Rules`]; exact [`Evaluation`]; [`Error`] |
//! | [`one_to_one`] | a matching in one call, which needs none of the layers below |
//! | `memory` | the arena over the caller's buffer, and the layouts that measure and carve it |
//! | `search` | what every algorithm shares: the model, the rules as counters, the working assignment, the best answer |
//! | `moves` | shifts, swaps and ejection chains, evaluated incrementally |
//! | `bounds` | linear programs on the counters: smoothing, the simplex method, the tree |
//! | `methods` | screening, construction, prices, paths and chains, packing, annealing, message passing, tabu search, proofs and patches |
//! | `drivers` | one per entry of [`algorithms`], with the papers' in `published` |
//! | `solver` | [`Solver`]: set-up, [`Options`], slicing the work, the [`Outcome`] |

// Small functions with many callers are `inline(never)` on bare metal only. Even when it optimises
// for size the compiler would copy them into each caller, which costs kilobytes of flash.
#![no_std]

mod bounds;
mod drivers;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod memory;
mod methods;
mod moves;
mod numeric;
pub mod one_to_one;
mod problem;

mod search;
mod solver;

#[doc(hidden)]
pub use drivers::parameters;
pub use drivers::{Algorithm, Methods, algorithms};
pub use memory::WorkspaceSize;
pub use problem::{
    Amount, ConflictingLimit, Dimensions, Error, Evaluation, FORBIDDEN, Feature, FixedProblem,
    Flaw, Goal, Infeasibility, JobSets, Limit, Limits, MAX_AGENTS, MAX_ENTRIES, MAX_GOALS,
    MAX_JOBS, MAX_RESOURCES, NEW_JOB, NO_AGENT, Objective, Problem, RuleCounts, Rules, Scope,
    Setups, Spread, Table, TieGoal, Uncounted, Violation,
};
pub use solver::{
    Checkpoint, GoalOutcome, Move, Options, Outcome, Solver, Status, Stop, Totals,
    WorkingAssignment,
};
#[doc(hidden)]
pub use {
    problem::{Editor, HeldSets, Shape},
    solver::{SolverBase, Stash},
};
