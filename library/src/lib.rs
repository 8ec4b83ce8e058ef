//! Assigns jobs to agents within their capacities, with names and exact decimals.
//!
//! A [`Problem`] comes from any file that the `gapfit` command reads: a spreadsheet, JSON or
//! OR-Library text. Its [`Answer`] is checked on the original numbers. For whole numbers without a
//! heap, use `gapfit-core`.
//!
//! ```
//! use gapfit::{Options, Problem, Status};
//!
//! let problem = Problem::parse(
//!     "job,      hours, Ada, Ben
//!      audit,    5,     10,  14
//!      billing,  4.5,   8,   9.5
//!      capacity, ,      8,   8",
//! )?;
//! let answer = problem.solve(&Options::default())?;
//!
//! assert_eq!((answer.status(), answer.objective()), (Status::Optimal, Some(19.5)));
//! for (job, agent) in answer.plan() {
//!     println!("{job}: {}", agent.as_deref().unwrap_or("left out"));
//! }
//! # Ok::<(), anyhow::Error>(())
//! ```

// The hidden modules are open to the command, Python and the fuzzers. Any release may change them.
#[doc(hidden)]
pub mod algorithm;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod parameters;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod solve;
#[doc(hidden)]
pub mod translate;
#[doc(hidden)]
pub mod write;

mod api;

pub use api::{Answer, Options, Problem};
pub use solve::Status;

/// An error that is gapfit's own fault, and never the input's.
#[doc(hidden)]
#[derive(Debug)]
pub struct Bug(pub &'static str);

impl std::fmt::Display for Bug {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}, which is a bug in gapfit", self.0)
    }
}

impl std::error::Error for Bug {}
