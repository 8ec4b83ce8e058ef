//! Works out what each column holds, and reads the cells into a problem.

mod amounts;
mod columns;
mod facts;
mod job_sets;
mod names;
mod record;
mod resources;
mod slips;
mod values;

pub use columns::{assign_roles, settle_open_columns};
pub use facts::Facts;
pub use names::{agent_names, job_names};
pub use record::record;
pub use resources::Resources;
pub use slips::warn_of_slips;
