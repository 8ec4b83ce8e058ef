//! Whole numbers of any size, for the tables that do not fit 32 bits as they are.

use std::iter::Sum;

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, Signed, ToPrimitive};
use num_integer::Integer;

use crate::model::Number;

/// The largest entry of a table that has to be rounded.
pub const ROUNDED_RANGE: i32 = 1_000_000_000;

/// `BigInt`, or the far quicker `i128` where the numbers allow it.
pub trait Whole: Integer + Signed + Clone + Sum + From<i32> + Into<BigInt> + ToPrimitive {
    /// As [`Precision::count`], if that leaves this type room for sums over all jobs.
    fn count(precision: Precision, number: &Number) -> Option<Self>;
}

impl Whole for BigInt {
    fn count(precision: Precision, number: &Number) -> Option<Self> {
        Some(precision.count(number))
    }
}

impl Whole for i128 {
    #[inline]
    fn count(precision: Precision, number: &Number) -> Option<Self> {
        // Differences are summed over 2^21 jobs and charges, or multiplied by 2^30.
        const MOST: u128 = 1 << 92;
        let short = number.to_count(precision.decimals.try_into().ok()?);
        short.or_else(|| precision.count(number).to_i128()).filter(|it| it.unsigned_abs() < MOST)
    }
}

/// A power of ten of which some numbers are all whole multiples.
#[derive(Clone, Copy)]
pub struct Precision {
    decimals: i64,
}

impl Precision {
    pub fn of(numbers: impl IntoIterator<Item = Number>) -> Self {
        Self { decimals: numbers.into_iter().map(|it| it.decimals()).max().unwrap_or(0) }
    }

    /// How many of this power of ten a number holds, rounded toward zero.
    pub fn count(self, number: &Number) -> BigInt {
        number.to_big().with_scale(self.decimals).into_bigint_and_scale().0
    }

    pub fn amount(self, count: impl Into<BigInt>) -> Number {
        BigDecimal::new(count.into(), self.decimals).into()
    }
}

/// The greatest common factor, and 1 if all are 0.
pub fn common_factor<W: Whole>(counts: impl Iterator<Item = W>) -> W {
    let mut factor = W::zero();
    for count in counts {
        if factor.is_zero() || !count.is_multiple_of(&factor) {
            factor = factor.gcd(&count);
        }
        if factor.is_one() {
            break;
        }
    }
    factor.max(W::one())
}

/// Whether `largest` fits the core as a multiple of `unit`, with room for one more.
pub fn fits<W: Whole>(largest: &W, unit: &W) -> bool {
    largest.div_floor(unit) < i32::MAX.into()
}

/// The smallest power of ten that brings `largest` into range. Short decimals stay exact with it.
pub fn rounding_unit<W: Whole>(largest: &W) -> W {
    let mut unit = W::one();
    while largest.div_floor(&unit) >= ROUNDED_RANGE.into() {
        unit = unit * 10.into();
    }
    unit
}

/// A count that is not negative, capped at the core's largest entry.
pub fn narrow(count: &impl Whole) -> i32 {
    count.to_i32().unwrap_or(i32::MAX)
}
