//! Random numbers that are the same on every target.

use rand_core::{RngCore, SeedableRng};
use rand_xoshiro::Xoshiro128PlusPlus;

pub(crate) struct Random(Xoshiro128PlusPlus);

impl Default for Random {
    fn default() -> Self {
        Self::new(0)
    }
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro128PlusPlus::seed_from_u64(seed))
    }

    /// A number in `0..count`, or 0 if `count` is 0. `count` must fit 32 bits.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.0.next_u32()) * u64::from(count as u32)) >> 32) as usize
    }

    /// A number in `[0, 1)`.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn unit(&mut self) -> f32 {
        (self.0.next_u32() >> 8) as f32 / (1 << 24) as f32
    }

    /// A number between `low` and `high`.
    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.unit()
    }
}
