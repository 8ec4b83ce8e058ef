//! Capacity prices, and the bound that they give.

mod ascent;
mod bound;

pub(crate) use ascent::Ascent;
pub(crate) use bound::Prices;
