//! Relaxations: easier problems whose answers bound the real one, or prove it infeasible.

mod ascent;
mod crowding;
mod prices;
mod screening;
mod shortage;

pub(crate) use ascent::Ascent;
pub(crate) use prices::Prices;
pub(crate) use screening::Screening;
pub use shortage::Infeasibility;
pub(crate) use shortage::is_confined;
