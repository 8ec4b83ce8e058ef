//! The dense loops of a pivot, for the benchmark.

use crate::bounds::simplex::kernel::{add_multiple, dot};
use crate::numeric::vectors::Vectors;

/// Does to a square `inverse` what a pivot does: adds a multiple of `line` to each of its lines, and
/// then works out a value from each. Returns the sum of the values.
pub fn update_inverse(inverse: &mut [f64], line: &[f64], portable: bool) -> f64 {
    let vectors = if portable { Vectors::default() } else { Vectors::detect() };
    vectors.run(
        #[inline(always)]
        || {
            let mut sum = 0.0;
            for other in inverse.chunks_exact_mut(line.len()) {
                add_multiple(other, 0.5, line);
                sum += dot(other, line);
            }
            sum
        },
    )
}

/// Moves the columns' priced costs a step along their drifts.
pub fn price_columns(priced: &mut [f64], drifts: &[f64], portable: bool) {
    let vectors = if portable { Vectors::default() } else { Vectors::detect() };
    vectors.run(
        #[inline(always)]
        || add_multiple(priced, 0.5, drifts),
    );
}
