//! Whole numbers of any size, for the tables that do not fit 32 bits as they are.

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, One, ToPrimitive, Zero};
use num_integer::Integer;

use crate::model::Number;

/// The largest entry of a table that has to be rounded.
pub const ROUNDED_RANGE: i32 = 1_000_000_000;

/// A power of ten of which some numbers are whole multiples.
#[derive(Clone, Copy)]
pub struct Precision {
    decimals: i64,
}

impl Precision {
    pub fn of(numbers: impl IntoIterator<Item = Number>) -> Self {
        let decimals = numbers.into_iter().map(|it| it.to_big().fractional_digit_count());
        Self { decimals: decimals.max().unwrap_or(0).max(0) }
    }

    /// How many of this power of ten a number holds, rounded toward zero.
    pub fn count(self, number: &Number) -> BigInt {
        number.to_big().with_scale(self.decimals).into_bigint_and_scale().0
    }

    pub fn amount(self, count: BigInt) -> Number {
        BigDecimal::new(count, self.decimals).into()
    }
}

/// The greatest common factor, and 1 if all are 0.
pub fn common_factor(counts: impl Iterator<Item = BigInt>) -> BigInt {
    let mut factor = BigInt::zero();
    for count in counts {
        if factor.is_zero() || !count.is_multiple_of(&factor) {
            factor = factor.gcd(&count);
        }
        if factor.is_one() {
            break;
        }
    }
    factor.max(BigInt::one())
}

/// Whether `largest` fits the core as a multiple of `unit`, with room for one more.
pub fn fits(largest: &BigInt, unit: &BigInt) -> bool {
    largest / unit < i32::MAX.into()
}

/// The smallest power of ten that brings `largest` into range. Short decimals stay exact with it.
pub fn rounding_unit(largest: &BigInt) -> BigInt {
    let mut unit = BigInt::one();
    while largest / &unit >= ROUNDED_RANGE.into() {
        unit *= 10;
    }
    unit
}

/// A count that is not negative, capped at the core's largest entry.
pub fn narrow(count: &BigInt) -> i32 {
    count.to_i32().unwrap_or(i32::MAX)
}
