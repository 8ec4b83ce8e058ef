//! A size that is no sum of products, kept both as a function and as text for the C header. The
//! header's generator finds all other sizes by measuring the layouts.

use crate::problem::Dimensions;

/// An expression in `jobs`, `places`, `rows`, `dense_pairs` and `ruled_jobs`, with `min`, `max` and
/// named constants. `dense_pairs` is jobs × places for a dense table, `ruled_jobs` is the jobs if
/// rules are attached, and both are else 0.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Formula {
    pub text: &'static str,
    pub constants: &'static [(&'static str, u64)],
    pub value: fn(Dimensions) -> u64,
}

/// Defines the `const fn` called `$function`, and the [`Formula`] called `$name`.
macro_rules! formula {
    (
        $(#[$help:meta])*
        $name:ident, $function:ident($jobs:ident, $places:ident, $rows:ident, $dense_pairs:ident, $ruled_jobs:ident)
            using [$($constant:ident),*] = $expression:expr
    ) => {
        $(#[$help])*
        const fn $function(dimensions: $crate::Dimensions) -> u64 {
            const fn min(one: u64, other: u64) -> u64 {
                if one < other { one } else { other }
            }
            const fn max(one: u64, other: u64) -> u64 {
                if one < other { other } else { one }
            }
            let size = $crate::memory::Extent::of(dimensions);
            let ($jobs, $places, $rows) = (size.jobs, size.places, size.rows);
            let $dense_pairs = if dimensions.is_dense() { size.jobs * size.places } else { 0 };
            let $ruled_jobs = if dimensions.rules().is_some() { size.jobs } else { 0 };
            $expression
        }

        pub(super) const $name: $crate::memory::Formula = $crate::memory::Formula {
            text: stringify!($expression),
            constants: &[$((stringify!($constant), $constant)),*],
            value: $function,
        };
    };
}
pub(crate) use formula;
