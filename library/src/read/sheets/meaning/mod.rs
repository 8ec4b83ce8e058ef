//! From sorted tables to a problem: the names, the role of each column, and then every cell.

mod amounts;
mod facts;
mod job_sets;
mod limit_columns;
mod limits;
mod lone_resource;
mod names;
mod record;
mod resources;
mod roles;
mod slips;
mod unread_columns;

pub use facts::Facts;
pub use names::{agent_names, job_names};
pub use resources::Resources;
pub use roles::Vocabulary;
pub use slips::warn_of_slips;
