//! The problem as the caller states it, and the exact value of any assignment.

mod dimensions;
mod error;
mod evaluation;
mod problem;

pub use dimensions::{Dimensions, MAX_AGENTS, MAX_ENTRIES, MAX_JOBS, MAX_RESOURCES};
pub use error::{Error, Table};
pub use evaluation::{Evaluation, Violation};
pub use problem::{FORBIDDEN, NO_AGENT, Objective, Problem};
