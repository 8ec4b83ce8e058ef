//! Arithmetic and ordering that give the same results on every target.

pub(crate) mod fast_math;
pub(crate) mod heap;
pub(crate) mod sort;
pub(crate) mod vectors;
