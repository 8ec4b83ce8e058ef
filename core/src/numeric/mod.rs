//! Arithmetic and ordering that give the same results on every target.

pub(crate) mod excess;
pub(crate) mod fast_math;
pub(crate) mod heap;
pub(crate) mod sort;
pub(crate) mod vectors;

/// The greatest common divisor; 0 only if both are.
pub(crate) fn gcd(mut one: u32, mut other: u32) -> u32 {
    while other != 0 {
        (one, other) = (other, one % other);
    }
    one
}
