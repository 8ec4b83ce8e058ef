//! What headings and labels say.
//!
//! A [`Keyword`] is part of the format, and decides by itself. A [`Sense`] is what a word usually
//! means in some language, and counts only beside evidence from the table's shape and numbers.

mod keywords;
mod limits;
mod senses;

pub use keywords::{Keyword, names_capacity};
pub use limits::{Certainty, Limit, LimitName};
pub use senses::{Sense, Senses, are_siblings, words};
