//! Whole numbers of any size, for the tables that do not fit 32 bits as they are.

use std::iter::Sum;

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, Signed, ToPrimitive};
use num_integer::Integer;

use crate::model::Number;

/// `BigInt`, or the far quicker `i128` where the numbers allow it.
pub trait Whole: Integer + Signed + Clone + Sum + From<i64> + Into<BigInt> + ToPrimitive {
    /// As [`Precision::count`], if `times` such numbers leave this type room to spare.
    fn count(precision: Precision, number: &Number, times: u128) -> Option<Self>;

    /// The binary digits of its magnitude.
    fn bits(&self) -> usize;
}

impl Whole for BigInt {
    fn count(precision: Precision, number: &Number, _: u128) -> Option<Self> {
        Some(precision.count(number))
    }

    fn bits(&self) -> usize {
        BigInt::bits(self) as usize
    }
}

impl Whole for i128 {
    #[inline]
    fn count(precision: Precision, number: &Number, times: u128) -> Option<Self> {
        let short = number.to_count(precision.decimals.try_into().ok()?);
        let count = short.or_else(|| precision.count(number).to_i128())?;
        (count.unsigned_abs().leading_zeros() + times.leading_zeros() > 128 + 12).then_some(count)
    }

    #[inline]
    fn bits(&self) -> usize {
        128 - self.unsigned_abs().leading_zeros() as usize
    }
}

/// A power of ten of which some numbers are all whole multiples.
#[derive(Clone, Copy)]
pub struct Precision {
    decimals: i64,
}

impl Precision {
    pub fn new(decimals: u32) -> Self {
        Self { decimals: decimals.into() }
    }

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

/// The fewest whole `unit`s, which is positive, that come to at least `amount`.
pub fn steps(amount: &Number, unit: &Number) -> Number {
    if let Some((amount, unit)) = amount.to_integer().zip(unit.to_integer()) {
        return Integer::div_ceil(&amount, &unit).into();
    }
    let precision = Precision::of([amount.clone(), unit.clone()]);
    BigDecimal::from(precision.count(amount).div_ceil(&precision.count(unit))).into()
}

/// The greatest common factor, and 1 if all are 0.
pub fn common_factor<'a, W: Whole + 'a>(counts: impl IntoIterator<Item = &'a W>) -> W {
    let mut factor = W::zero();
    for count in counts {
        if factor.is_zero() || !count.is_multiple_of(&factor) {
            factor = factor.gcd(count);
        }
        if factor.is_one() {
            break;
        }
    }
    factor.max(W::one())
}

/// The largest magnitude.
pub fn largest<W: Whole>(counts: &[W]) -> W {
    counts.iter().map(W::abs).fold(W::zero(), W::max)
}

/// 1, `base`, its square, and so on.
pub fn powers<W: Whole>(base: i64) -> impl Iterator<Item = W> {
    std::iter::successors(Some(W::one()), move |power| Some(power.clone() * base.into()))
}
