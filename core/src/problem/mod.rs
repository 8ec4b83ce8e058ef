//! The problem as the caller states it, and the exact value of any assignment.

mod checks;
mod dimensions;
mod editor;
mod error;
mod evaluation;
mod fixed;
mod infeasibility;
mod objective;
mod pairs;
mod rule_checks;
mod rule_evaluation;
mod rules;
mod setters;
mod view;

pub(crate) use checks::{check_length, check_range};
pub use dimensions::{Dimensions, MAX_AGENTS, MAX_ENTRIES, MAX_JOBS, MAX_RESOURCES, RuleCounts};
pub(crate) use editor::check_index;
pub use editor::{Editor, NEW_JOB, Shape};
pub use error::{Error, Table};
pub use evaluation::{Evaluation, Violation};
pub use fixed::FixedProblem;
pub use infeasibility::Infeasibility;
pub use objective::Objective;
pub(crate) use objective::{MILLION, utilisation};
pub(crate) use pairs::Entry;
pub use pairs::FORBIDDEN;
pub(crate) use rules::RuleCode;
pub use rules::{JobSets, Rules, Spread};
pub use view::{NO_AGENT, Problem};
