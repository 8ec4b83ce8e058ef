//! What one cell's text can mean as a number.

mod notation;
mod units;

pub use notation::{
    Notation, as_shown, is_dash, is_mark, is_unlimited, iso_seconds, plain_fraction,
};
pub use units::Unit;
