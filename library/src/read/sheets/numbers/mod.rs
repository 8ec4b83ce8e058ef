//! Numbers as people and locales write them.

mod fractions;
mod notation;
mod numerals;
mod units;

pub use fractions::round_repeating_demands;
pub use notation::{Notation, as_shown, is_dash, is_mark, is_unlimited, plain_fraction};
pub use numerals::Numerals;
pub use units::{Unit, UnitCheck};
