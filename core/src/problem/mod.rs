//! The problem as the caller states it, and the exact value of any assignment.

mod checks;
mod dimensions;
mod error;
mod evaluation;
mod infeasibility;
mod objective;
mod pairs;
mod rule_checks;
mod rule_evaluation;
mod rules;
mod view;

pub use dimensions::{Dimensions, MAX_AGENTS, MAX_ENTRIES, MAX_JOBS, MAX_RESOURCES, RuleCounts};
pub use error::{Error, Table};
pub use evaluation::{Evaluation, Violation};
pub use infeasibility::Infeasibility;
pub use objective::Objective;
pub(crate) use objective::{MILLION, utilisation};
pub(crate) use pairs::Entry;
pub use pairs::FORBIDDEN;
pub(crate) use rules::RuleCode;
pub use rules::{JobSets, Rules, Spread};
pub use view::{NO_AGENT, Problem};
