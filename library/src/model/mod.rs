//! A problem in the user's own terms, with names and exact decimals, and the exact check of a plan.

mod assessment;
mod assignment;
mod choice;
mod consistency;
mod instance;
mod limits;
mod names;
mod number;
mod objective;
mod pairs;
mod table;
mod violations;
mod words;

pub use assessment::Assessment;
pub use assignment::{Assignment, Place};
pub use choice::Choice;
pub(crate) use choice::choice;
pub use instance::{Instance, Resource, Scope, Spread};
pub use limits::{
    MAX_ENTRIES, check_counts, check_dimensions, check_entries, check_not_negative, whole_count,
};
pub use names::{Kind, Names};
pub use number::Number;
pub use objective::Objective;
pub use pairs::{PairList, Pairs};
pub use table::Table;
pub use violations::{Finding, Violation};
pub use words::{closest, count, fold, list, percent, printable, quoted, unknown};
