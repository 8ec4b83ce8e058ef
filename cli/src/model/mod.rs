//! A problem in the user's own terms: names, exact decimals, and rules that the core lacks.

mod assessment;
mod instance;
mod names;
mod number;
mod table;

pub use assessment::{Assessment, Finding, Violation};
pub use instance::{
    Instance, MAX_ENTRIES, Objective, Place, Resource, check_dimensions, check_not_negative,
};
pub use names::{Kind, Names, closest, count, fold, list, printable, quoted, unknown};
pub use number::Number;
pub use table::Table;
