//! A problem in the user's own terms, with names and exact decimals, and the exact check of a plan.

mod amounts;
mod assessment;
mod assignment;
mod breaches;
mod choice;
mod consistency;
mod goal;
mod instance;
mod limit;
mod names;
mod number;
mod objective;
mod pairs;
mod placement;
mod setup;
mod sizes;
mod table;
mod ties;
mod violations;
mod words;

pub use amounts::Amounts;
pub use assessment::{Assessment, Move, Spending};
pub use assignment::{Assignment, Place};
pub use breaches::Breach;
pub use choice::Choice;
pub(crate) use choice::choice;
pub use goal::Goal;
pub use instance::{Instance, Resource, Scope, Spread};
pub use limit::{Limit, Measure, Per};
pub use names::{Kind, MAX_NAME_BYTES, Names};
pub use number::Number;
pub use objective::Objective;
pub use pairs::{PairList, Pairs};
pub use placement::Placement;
pub use setup::Setup;
pub use sizes::{
    MAX_ENTRIES, check_counts, check_dimensions, check_entries, check_not_negative, whole_count,
};
pub use table::Table;
pub use ties::{Charge, TieBreaker};
pub use violations::{Finding, Violation};
pub use words::{closest, count, fold, list, percent, printable, quoted, unknown};
