//! What gapfit's tests and fuzzers share.
//!
//! [`Choices`] drive the generators, which make an [`Instance`]. A [`Run`] solves it with one of
//! the [`algorithms`], and [`Report::audit`] holds the result against the instance's own arithmetic
//! and the exhaustive [`optimum`]. Neither of those uses the solver's code.

pub mod algorithms;
mod audit;
mod choices;
pub mod fixed;
mod float_flags;
mod generate;
mod instance;
mod listing;
mod moves;
mod one_to_one;
mod oracle;
mod published;
mod ranks;
mod reasons;
mod rules;
mod run;
mod shares;
mod statement;
mod updates;
mod wishes;
mod working;

pub use choices::Choices;
pub use fixed::check_fixed_problem;
pub use float_flags::float_exceptions_of;
pub use generate::{Kind, Size};
pub use instance::Instance;
pub use listing::Front;
pub use moves::check_moves;
pub use one_to_one::check_one_to_one;
pub use oracle::optimum;
pub use rules::OwnedRules;
pub use run::{Report, Run};
pub use statement::{FlatSets, Form, List, Storage};
pub use updates::{any_previous_jobs, check_updates};
pub use wishes::{Bounds, FlatWishes, OwnedGoal, OwnedLimit, OwnedSetup};
pub use working::check_working_assignment;
