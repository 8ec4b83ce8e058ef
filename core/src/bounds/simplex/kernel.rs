//! The inverse of the basis, and the hot loops of a pivot. Sums run in eight lanes on every target.

use crate::memory::layout;
use crate::numeric::vectors::{LANES, each_lane};

/// An entry that is smaller than this is a rounding error.
pub(super) const TINY: f64 = 1e-11;

/// A dense table, with a line per basic column and an entry per tight row.
#[derive(Default)]
pub(super) struct Inverse<'a> {
    table: &'a mut [f64],
    /// An entry per line or per tight row, for the next operation.
    pub factors: &'a mut [f64],
    pub size: usize,
}

impl<'a> Inverse<'a> {
    layout!(|most: u64| { table: [f64; most * most], factors: [f64; most] });

    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn line(&self, slot: usize) -> &[f64] {
        &self.table[slot * self.factors.len()..][..self.size]
    }

    /// Adds `factor` times one line to another.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn add_line(&mut self, to: usize, factor: f64, from: usize) {
        let stride = self.factors.len();
        let (low, high) = self.table.split_at_mut(to.max(from) * stride);
        let (sum, terms) = if to < from {
            (&mut low[to * stride..], high)
        } else {
            (high, &mut low[from * stride..])
        };
        add_multiple(&mut sum[..self.size], factor, terms);
    }

    pub fn scale_line(&mut self, slot: usize, factor: f64) {
        let line = &mut self.table[slot * self.factors.len()..][..self.size];
        line.iter_mut().for_each(|entry| *entry *= factor);
    }

    /// Adds `factor` times the entries for one tight row to `factors`.
    pub fn add_entries(&mut self, factor: f64, tight: usize) {
        let entries = self.table[tight..].iter().step_by(self.factors.len());
        for (sum, entry) in self.factors[..self.size].iter_mut().zip(entries) {
            *sum += factor * entry;
        }
    }

    /// Writes the line that a row's slack would have past the last. `factors` has the basic columns'
    /// amounts in that row. Returns how many lines that took.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn draft_line(&mut self) -> usize {
        let (last, mut lines) = (self.size, 2);
        self.table[last * self.factors.len()..][..last].fill(0.0);
        for slot in 0..last {
            if self.factors[slot] != 0.0 {
                self.add_line(last, -self.factors[slot], slot);
                lines += 1;
            }
        }
        lines
    }

    /// The squared length of that line, and how many lines it took.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn squared_length(&mut self) -> (f64, usize) {
        let lines = self.draft_line();
        (1.0 + dot(self.line(self.size), self.line(self.size)), lines)
    }

    /// Adds that line, and its row as a tight one. Returns the work done.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn grow(&mut self) -> usize {
        let (stride, last, lines) = (self.factors.len(), self.size, self.draft_line());
        (0..last).for_each(|slot| self.table[slot * stride + last] = 0.0);
        (self.table[last * stride + last], self.size) = (1.0, last + 1);
        last + lines * (3 + last / 6)
    }

    /// Drops a tight row, and the line of its slack. The last of each take their places.
    pub fn shrink(&mut self, slot: usize, tight: usize) {
        let (stride, last) = (self.factors.len(), self.size - 1);
        self.table.copy_within(last * stride..last * stride + last + 1, slot * stride);
        for line in 0..last {
            self.table[line * stride + tight] = self.table[line * stride + last];
        }
        self.size = last;
    }

    /// Replaces a line's column by the one whose entries are `factors`. Returns the work done.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn exchange(&mut self, slot: usize) -> usize {
        self.scale_line(slot, 1.0 / self.factors[slot]);
        let mut lines = 4;
        for other in 0..self.size {
            if other != slot && self.factors[other].abs() > TINY {
                self.add_line(other, -self.factors[other], slot);
                lines += 1;
            }
        }
        lines * (3 + self.size / 6)
    }
}

#[cfg_attr(not(target_os = "none"), inline(always))]
#[cfg_attr(target_os = "none", inline(never))]
pub(crate) fn add_multiple(sums: &mut [f64], factor: f64, terms: &[f64]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

#[cfg_attr(not(target_os = "none"), inline(always))]
#[cfg_attr(target_os = "none", inline(never))]
pub(crate) fn dot(one: &[f64], other: &[f64]) -> f64 {
    let ((ones, one_rest), (others, other_rest)) =
        (one.as_chunks::<LANES>(), other[..one.len()].as_chunks::<LANES>());
    let mut lanes = [0.0; LANES];
    for (one, other) in ones.iter().zip(others) {
        lanes = each_lane!(|lane| lanes[lane] + one[lane] * other[lane]);
    }
    let [a, b, c, d, e, f, g, h] = lanes;
    let rest: f64 = one_rest.iter().zip(other_rest).map(|(one, other)| one * other).sum();
    ((a + e) + (b + f)) + ((c + g) + (d + h)) + rest
}

/// Adds `factor` times a sparse line.
#[cfg_attr(not(target_os = "none"), inline(always))]
#[cfg_attr(target_os = "none", inline(never))]
pub(super) fn scatter(sums: &mut [f64], factor: f64, terms: impl Iterator<Item = (usize, i64)>) {
    terms.for_each(|(index, amount)| sums[index] += factor * amount as f64);
}
