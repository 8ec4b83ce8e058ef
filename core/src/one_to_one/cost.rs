//! The number types of a matching.

use core::ops::{Add, Sub};

use bytemuck::Pod;

use crate::problem::FORBIDDEN;

/// A type of cost: `i32`, `f32` or `f64`.
///
/// [`FORBIDDEN`] forbids a pair of `i32`. Infinity and NaN forbid one of floats.
pub trait Cost: Copy + PartialOrd + Summand {}

/// What the search needs of a [`Cost`]. It cannot be named outside the crate.
pub trait Summand {
    /// Holds the length of any path.
    type Sum: Pod + PartialOrd + Add<Output = Self::Sum> + Sub<Output = Self::Sum>;
    /// No cost is greater.
    const DEAREST: Self;
    /// Longer than any path.
    const UNREACHED: Self::Sum;
    /// No sum that has this in it is less than [`Self::UNREACHED`].
    const BARRED: Self::Sum;
    /// Shorter than any path of finite costs.
    const BOTTOMLESS: Self::Sum;

    /// Whether this is a mark for a forbidden pair that does not compare or add as one by itself.
    fn is_marked(&self) -> bool {
        false
    }

    /// The cost as a sum, which if it is forbidden acts as [`Self::BARRED`].
    fn widen(self) -> Self::Sum;
}

impl Cost for i32 {}

impl Summand for i32 {
    type Sum = i64;
    const DEAREST: i32 = i32::MAX;
    const UNREACHED: i64 = 1 << 60;
    const BARRED: i64 = 1 << 61;
    const BOTTOMLESS: i64 = i64::MIN;

    #[inline(always)]
    fn is_marked(&self) -> bool {
        *self == FORBIDDEN
    }

    #[inline(always)]
    fn widen(self) -> i64 {
        if self.is_marked() { Self::BARRED } else { self.into() }
    }
}

macro_rules! float_costs {
    ($($float:ty),*) => {$(
        impl Cost for $float {}

        impl Summand for $float {
            type Sum = Self;
            const DEAREST: Self = Self::MAX;
            const UNREACHED: Self = Self::INFINITY;
            const BARRED: Self = Self::INFINITY;
            const BOTTOMLESS: Self = Self::NEG_INFINITY;

            #[inline(always)]
            fn widen(self) -> Self {
                self
            }
        }
    )*};
}
float_costs!(f32, f64);
