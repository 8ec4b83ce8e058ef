//! The five kinds of rule. Every rule that a user states is one of them, and methods know only
//! the kinds.
//!
//! | kind | what it is | the rules that it carries |
//! |---|---|---|
//! | `row` | a sum on each agent, between a floor and a ceiling | capacities, `min_use`, `min_jobs`, `max_jobs`, the peak objectives |
//! | `crowd` | at most so many of some jobs on one agent or in one zone | `apart`, both spreads, the distinct agents of `copies` |
//! | `budget` | one count over the whole plan | `max_moves`, `max_open` |
//! | `opening` | a charge on an agent's first job, before which its floors do not apply | `opening_cost` |
//! | `bundle` | jobs that move as one | `together` |

mod budget;
mod bundle;
mod crowd;
mod opening;
mod row;

pub(crate) use budget::Budget;
pub(crate) use bundle::{BundleTables, Bundles};
pub(crate) use crowd::{CrowdSize, Crowds, for_members};
pub(crate) use opening::Opening;
pub(crate) use row::{Row, added_overload, overload, overload_growth};
