//! The hot loops over a job's row of costs. They are in whole numbers, so that vector instructions
//! change no result.

use core::hint::{black_box, select_unpredictable};

use crate::problem::FORBIDDEN;

/// The label of a place that no path has reached. Real labels and prices stay far below it.
pub(crate) const UNREACHED: i64 = 1 << 59;

/// Places that are tested together for the one that has the least key.
const GROUP: usize = 16;

#[inline(always)]
fn widen(cost: i32) -> i64 {
    if cost == FORBIDDEN { 2 * UNREACHED } else { cost.into() }
}

/// Lowers each place's label to `offset` plus the job's cost there, and notes the job where it does.
#[inline(always)]
pub(crate) fn relax(row: &[i32], offset: i64, job: u32, labels: &mut [i64], via: &mut [u32]) {
    // If the compiler saw that an entry may stay as it is, it would use masked stores, which take
    // several times as long on AMD processors.
    let unchanged = black_box(0);
    for ((&cost, label), via) in row.iter().zip(labels).zip(via) {
        let arrival = offset + widen(cost);
        *via = select_unpredictable(arrival < *label, job, *via | unchanged);
        *label = arrival.min(*label);
    }
}

/// The first place with the least of twice its label plus its rank, and that key.
#[inline(always)]
pub(crate) fn nearest(labels: &[i64], ranks: &[i64]) -> (usize, i64) {
    first_least(labels, ranks, |label| label)
}

/// As [`nearest`], with a job's costs for labels.
#[inline(always)]
pub(super) fn cheapest(row: &[i32], ranks: &[i64]) -> (usize, i64) {
    first_least(row, ranks, widen)
}

#[inline(always)]
fn first_least<T: Copy>(values: &[T], ranks: &[i64], label: impl Fn(T) -> i64) -> (usize, i64) {
    let key = |(&value, &rank): (&T, &i64)| 2 * label(value) + rank;
    let mut least = i64::MAX;
    for entry in values.iter().zip(ranks) {
        least = least.min(key(entry));
    }
    let mut place = 0;
    for (values, ranks) in values.chunks_exact(GROUP).zip(ranks.chunks_exact(GROUP)) {
        let mut has_least = false;
        for entry in values.iter().zip(ranks) {
            has_least |= key(entry) == least;
        }
        if has_least {
            break;
        }
        place += GROUP;
    }
    while key((&values[place], &ranks[place])) != least {
        place += 1;
    }
    (place, least)
}
