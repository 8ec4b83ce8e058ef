//! Finds the tables in sheets: where each is, which way round, and which of its rows are data.

mod aggregates;
mod block;
mod demand_columns;
mod header_faults;
mod headers;
mod helper_columns;
mod layout;
mod limit_rows;
mod orientation;
mod relations;
mod rows;
mod settings;
mod shapes;
mod totals;
mod unnamed_limits;

pub use block::Block;
pub use demand_columns::names_resource;
pub use helper_columns::set_helper_columns_aside;
pub use layout::{blocks, side_by_side};
pub use orientation::{orient, turned};
pub use relations::{Mentions, check_relations, drop_unrelated};
pub use rows::sort_rows;
pub use settings::Settings;
