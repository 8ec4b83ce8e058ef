//! The hot loop of message passing.

use crate::numeric::vectors::LANES;
use crate::numeric::vectors::each_lane;

/// `next[y] = keep × row[y] + add × shifted[y]`, for as many whole lanes as `next` holds.
#[inline(always)]
pub(crate) fn blend(next: &mut [f32], row: &[f32], keep: f32, shifted: &[f32], add: f32) {
    let sources = row.as_chunks::<LANES>().0.iter().zip(shifted.as_chunks::<LANES>().0);
    for (next, (row, shifted)) in next.as_chunks_mut::<LANES>().0.iter_mut().zip(sources) {
        *next = each_lane!(|lane| keep * row[lane] + add * shifted[lane]);
    }
}
