//! The problem as the caller states it, and the exact value of any assignment.

mod checks;
mod dimensions;
mod editor;
mod error;
mod evaluation;
mod feature;
mod fixed;
mod flaw;
mod goal_evaluation;
mod goals;
mod held_sets;
mod infeasibility;
mod limit_checks;
mod limit_evaluation;
mod limits;
mod objective;
mod pairs;
mod rule_checks;
mod rule_evaluation;
mod rules;
mod setters;
mod setups;
mod view;

pub(crate) use checks::{check_length, check_range};
pub(crate) use dimensions::MOST_IMPLIED_PAIRS;
pub use dimensions::{
    Dimensions, MAX_AGENTS, MAX_ENTRIES, MAX_GOALS, MAX_JOBS, MAX_RESOURCES, RuleCounts,
};
pub(crate) use editor::check_index;
pub use editor::{Editor, NEW_JOB, Shape};
pub use error::{Error, Table};
pub use evaluation::{Evaluation, Violation};
pub use feature::Feature;
pub use fixed::FixedProblem;
pub use flaw::Flaw;
pub(crate) use goals::GoalRule;
pub use goals::{Goal, TieGoal, Uncounted};
pub use held_sets::HeldSets;
pub use infeasibility::{ConflictingLimit, Infeasibility};
pub(crate) use limits::LimitRule;
pub use limits::{Amount, Limit, Limits, Scope};
pub use objective::Objective;
pub(crate) use objective::{MILLION, utilisation};
pub(crate) use pairs::Entry;
pub use pairs::FORBIDDEN;
pub use rules::{JobSets, Rules, Spread};
pub(crate) use rules::{RuleCode, agent_among_pins};
pub(crate) use setups::SetupRule;
pub use setups::Setups;
pub use view::{NO_AGENT, Problem};
