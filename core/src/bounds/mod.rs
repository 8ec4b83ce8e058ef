//! Bounds that know every counter, and the exact search on them. Floats suggest prices, and every
//! conclusion is drawn from those in integers.

mod book;
pub(crate) mod climb;
mod keys;
mod pooled;
mod program;
mod rows;
pub(crate) mod simplex;
mod smoothing;
mod tree;

pub(crate) use book::{Book, BookSize, Certificate, Offers};
pub(crate) use pooled::PooledBound;
pub(crate) use program::{Full, Program, Room};
pub(crate) use smoothing::Smoothing;
pub(crate) use tree::{Finding, Mirrors, Tree};
