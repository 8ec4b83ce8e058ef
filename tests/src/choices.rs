//! The source of every random decision, so that one generator serves tests and fuzzers alike.

use std::ops::RangeInclusive;

use rand_core::{RngCore, SeedableRng};
use rand_xoshiro::Xoshiro128PlusPlus;

/// Decisions read from a fuzzer's bytes while they last, and from a seeded generator after that.
/// A short input can thus describe a large problem.
pub struct Choices<'a> {
    bytes: &'a [u8],
    random: Xoshiro128PlusPlus,
}

impl<'a> Choices<'a> {
    /// Pseudo-random decisions.
    pub fn from_seed(seed: u64) -> Self {
        Self { bytes: &[], random: Xoshiro128PlusPlus::seed_from_u64(seed) }
    }

    /// Decisions dictated by `bytes`, of which the first two seed those that follow the last.
    pub fn from_bytes(bytes: &'a [u8]) -> Self {
        let (seed, bytes) = bytes.split_first_chunk().unwrap_or((&[0; 2], &[]));
        Self { bytes, ..Self::from_seed(u16::from_le_bytes(*seed).into()) }
    }

    /// Whether any dictated bytes are left.
    pub fn has_bytes(&self) -> bool {
        !self.bytes.is_empty()
    }

    /// A number in `range`. It takes as few bytes as can hold the range.
    pub fn number(&mut self, range: RangeInclusive<i64>) -> i64 {
        let span = range.end().abs_diff(*range.start());
        let width = (u64::BITS - span.leading_zeros()).div_ceil(8) as usize;
        let raw = match self.bytes.split_off(..width) {
            Some(bytes) => bytes.iter().fold(0, |raw, &byte| raw << 8 | u64::from(byte)),
            None => {
                self.bytes = &[];
                self.random.next_u64()
            }
        };
        range.start().wrapping_add_unsigned(span.checked_add(1).map_or(raw, |count| raw % count))
    }

    /// A count or index in `range`.
    pub fn count(&mut self, range: RangeInclusive<usize>) -> usize {
        self.number(*range.start() as i64..=*range.end() as i64) as usize
    }

    /// An index below `length`, which must not be zero.
    pub fn index(&mut self, length: usize) -> usize {
        self.count(0..=length - 1)
    }

    /// One of `options`.
    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.index(options.len())].clone()
    }

    /// True in `percent` cases of a hundred. A certain outcome takes no byte.
    pub fn chance(&mut self, percent: i64) -> bool {
        percent >= 100 || (percent > 0 && self.number(0..=99) >= 100 - percent)
    }

    /// A number below 2^`bits`, with every order of magnitude about equally likely.
    pub fn magnitude(&mut self, bits: u32) -> u64 {
        let kept = self.number(0..=bits.into()) as u32;
        let largest = u64::MAX.checked_shr(u64::BITS - kept).unwrap_or(0);
        match i64::try_from(largest) {
            Ok(largest) => self.number(0..=largest) as u64,
            Err(_) => self.number(i64::MIN..=i64::MAX) as u64,
        }
    }
}
