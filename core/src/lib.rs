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
//! # A tour of the layers
//!
//! Each layer uses only those above it.
//!
//! | folder | what it holds |
//! |---|---|
//! | `model` | [`Problem`], a borrowed view of the caller's tables; exact [`Evaluation`]; [`Error`] |
//! | `workspace`, `vectors` | typed slices from the caller's buffer; the choice of vector instructions |
//! | `search` | what every algorithm shares: the working assignment, penalty weights, the best answer |
//! | `moves` | shifts, swaps and ejection chains, evaluated incrementally |
//! | `construct` | first assignments |
//! | `relax` | capacity prices, bounds, reasons for infeasibility |
//! | `messages` | message passing and its vector kernel |
//! | `exact` | branch and bound |
//! | `drivers` | one per entry of [`algorithms`] |
//! | `solver` | [`Solver`]: set-up, [`Options`], slicing the work, the [`Outcome`] |

// Small functions with many callers are `inline(never)` on bare metal only. Even when it optimises
// for size the compiler would copy them into each caller, which costs kilobytes of flash.
#![no_std]

mod construct;
mod drivers;
mod exact;
mod fast_math;
mod graph;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod messages;
mod model;
mod moves;
mod relax;
mod search;
mod solver;
mod sort;
mod tabu;
mod vectors;
mod workspace;

pub use drivers::{Algorithm, algorithms};
pub use model::{
    Dimensions, Error, Evaluation, FORBIDDEN, MAX_AGENTS, MAX_ENTRIES, MAX_JOBS, MAX_RESOURCES,
    NO_AGENT, Objective, Problem, Table, Violation,
};
pub use relax::Infeasibility;
#[doc(hidden)]
pub use solver::SolverBase;
pub use solver::{Methods, Options, Outcome, Solver, Status, Stop};
pub use workspace::WorkspaceSize;
