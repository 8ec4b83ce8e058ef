//! Capacity prices, and the bound that they give.
//!
//! Charge each job for what it uses, refund the capacities, and let every job take its cheapest
//! place: no feasible assignment costs less. The best prices reach the linear program's bound.
//!
//! That total has a kink wherever a job changes places, so it is smoothed: each job spreads over
//! its places by a soft minimum at some temperature. A quasi-Newton method climbs the smooth total
//! in stages, each colder than the last. See `docs/methods.md`.

mod certificate;
mod classes;
mod climb;
mod cooling;

mod list;
mod loan;

mod pass;
mod stages;
mod table;
mod tile;

pub(crate) use loan::loan_bytes;
pub(crate) use stages::{Pricing, Progress};
pub(crate) use table::Prices;
