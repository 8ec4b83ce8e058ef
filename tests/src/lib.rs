//! What gapfit's tests and fuzzers share.
//!
//! [`Choices`] drive the generators, which make an [`Instance`]. A [`Run`] solves it with one of
//! the [`algorithms`], and [`Report::audit`] holds the result against the instance's own arithmetic
//! and the exhaustive [`optimum`]. Neither of those uses the solver's code.

pub mod algorithms;
mod audit;
mod choices;
mod generate;
mod instance;
mod moves;
mod oracle;
mod published;
mod reasons;
mod rules;
mod run;
mod statement;

pub use choices::Choices;
pub use generate::{Kind, Size};
pub use instance::Instance;
pub use moves::check_moves;
pub use oracle::optimum;
pub use rules::OwnedRules;
pub use run::{Report, Run};
pub use statement::{Form, Storage};
