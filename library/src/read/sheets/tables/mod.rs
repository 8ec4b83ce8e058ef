//! Finds the tables in a sheet, which way round they are, and which of their rows are data.

mod numerals;
mod orientation;
mod rows;
mod settings;
mod split;
mod table;
mod totals;

pub use numerals::{Numerals, not_a_number};
pub use orientation::{orient, turned};
pub use rows::sort_rows;
pub use settings::Settings;
pub use split::{side_by_side, tables};
pub use table::{Column, Holds, Rows, Table};
pub use totals::{STRONG_BITS, TELLING_BITS, derived_column};
