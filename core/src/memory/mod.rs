//! The caller's buffer: how much of it each component needs, and how it is handed out.

mod arena;
mod editor;
mod formula;
mod layout;
mod size;

pub(crate) use arena::{Arena, NoRoom, Renewable, Resident};
pub use formula::Formula;
pub(crate) use formula::formula;
pub(crate) use layout::{Extent, layout, slice_bytes};
pub use size::WorkspaceSize;
