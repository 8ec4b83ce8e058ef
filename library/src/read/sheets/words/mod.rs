//! What headings and labels say.
//!
//! A [`Term`] is part of the format, and decides by itself, as does a role that the user states. A
//! [`Sense`] is what a word usually means in some language: one sign, which needs a second.

mod labels;
mod senses;
mod terms;

pub use labels::{Label, Roles};
pub use senses::{MEASURES, Sense, Senses, stem, words};
pub use terms::Term;
