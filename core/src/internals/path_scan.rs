//! The scan of the augmenting paths, for the benchmark.

use crate::methods::paths::scan::{UNREACHED, nearest, relax};
use crate::numeric::vectors::Vectors;

/// Scans each row of `costs` as one search would, and returns the sum of the nearest places.
/// The other three slices have the length of a row.
pub fn scan_rows(
    costs: &[i32],
    ranks: &[i64],
    labels: &mut [i64],
    via: &mut [u32],
    portable: bool,
) -> usize {
    let vectors = if portable { Vectors::default() } else { Vectors::detect() };
    labels.fill(UNREACHED);
    let scan = |(row, job)| {
        vectors.run(
            #[inline(always)]
            || {
                relax(row, 0, job, labels, via);
                nearest(labels, ranks).0
            },
        )
    };
    costs.chunks(ranks.len()).zip(0..).map(scan).sum()
}
