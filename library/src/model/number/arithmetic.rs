//! Exact sums and comparisons.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use super::{Form, Number};

impl Add<&Number> for &Number {
    type Output = Number;

    #[inline]
    fn add(self, other: &Number) -> Number {
        self.align(other)
            .and_then(|(a, b, decimals)| Some(Number::from_parts(a.checked_add(b)?, decimals)))
            .unwrap_or_else(|| (self.to_big() + other.to_big()).into())
    }
}

impl AddAssign<&Number> for Number {
    fn add_assign(&mut self, other: &Number) {
        *self = &*self + other;
    }
}

impl Sub<&Number> for &Number {
    type Output = Number;

    fn sub(self, other: &Number) -> Number {
        self + &-other
    }
}

impl Mul<&Number> for &Number {
    type Output = Number;

    fn mul(self, other: &Number) -> Number {
        match other.to_integer() {
            Some(whole) => self.times(whole),
            None => (self.to_big() * other.to_big()).into(),
        }
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        match self.0 {
            Form::Short { units, decimals } if units != i64::MIN => {
                Number::from_parts(-units, decimals)
            }
            _ => (-self.to_big()).into(),
        }
    }
}

impl Sum for Number {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |total, term| &total + &term)
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        match self.align(other) {
            Some((a, b, _)) => a.cmp(&b),
            None => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}
