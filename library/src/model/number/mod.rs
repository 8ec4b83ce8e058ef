//! Exact decimal numbers. The usual ones need no heap.

mod arithmetic;
mod float;

use std::fmt;
use std::str::FromStr;

use anyhow::{Result, bail, ensure};
use bigdecimal::{BigDecimal, ToPrimitive};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::quoted;

/// The most significant digits in a number that is read.
const MAX_DIGITS: u64 = 60;
/// The largest power of ten, either way, in a number that is read. Every `f64` is within it.
const MAX_EXPONENT: i64 = 330;
/// Any number with this many digits fits an `i64`.
const SHORT_DIGITS: u32 = 18;

/// An exact decimal number of any size.
#[derive(Clone, Debug)]
pub struct Number(Form);

#[derive(Clone, Debug)]
enum Form {
    /// `units` × 10^-`decimals`, with at most [`SHORT_DIGITS`] decimals.
    Short {
        units: i64,
        decimals: u32,
    },
    Long(Box<BigDecimal>),
}

impl Number {
    /// Zero.
    pub const ZERO: Self = Self::from_parts(0, 0);

    pub(super) const fn from_parts(units: i64, decimals: u32) -> Self {
        Self(Form::Short { units, decimals })
    }

    /// The number as a count of 10^-`decimals`, with the fewest decimals, if that is short.
    #[inline]
    pub(super) fn parts(&self) -> Option<(i64, u32)> {
        let Form::Short { mut units, mut decimals } = self.0 else { return None };
        while decimals > 0 && units % 10 == 0 {
            (units, decimals) = (units / 10, decimals - 1);
        }
        Some((units, decimals))
    }

    /// Reads digits with an optional sign and decimal point, if they are few enough.
    #[inline]
    pub fn parse_short(text: &[u8]) -> Option<Self> {
        let digits = text.strip_prefix(b"-").unwrap_or(text);
        // There is room for the 17 digits in which programs print a float, after "0.0".
        if digits.len() > SHORT_DIGITS as usize + 2 || !digits.last()?.is_ascii_digit() {
            return None;
        }
        let (mut units, mut decimals) = (0_i64, 0);
        for (position, &byte) in digits.iter().enumerate() {
            match byte {
                b'0'..=b'9' => units = units.checked_mul(10)?.checked_add((byte - b'0').into())?,
                b'.' if decimals == 0 => decimals = (digits.len() - position - 1) as u32,
                _ => return None,
            }
        }
        let units = if digits.len() < text.len() { -units } else { units };
        (decimals <= SHORT_DIGITS).then_some(Self::from_parts(units, decimals))
    }

    /// Reads a fraction, such as 0.01, or a percentage, such as 1%.
    pub fn parse_share(text: &str) -> Result<Self> {
        match text.trim().strip_suffix('%') {
            Some(percent) => Ok(&percent.trim().parse()? * &Self::from_parts(1, 2)),
            None => text.trim().parse(),
        }
    }

    /// The number in a form that has all of arithmetic.
    pub fn to_big(&self) -> BigDecimal {
        match &self.0 {
            Form::Short { units, decimals } => BigDecimal::new((*units).into(), (*decimals).into()),
            Form::Long(long) => (**long).clone(),
        }
    }

    /// The number, if it is a whole one that fits.
    pub fn to_integer(&self) -> Option<i64> {
        self.parts().and_then(|(units, decimals)| (decimals == 0).then_some(units))
    }

    /// The number as a count of 10^-`decimals`, if it is short and that is a whole one that fits.
    #[inline]
    pub fn to_count(&self, decimals: u32) -> Option<i128> {
        let (units, own) = self.parts()?;
        i128::from(units).checked_mul(10_i128.checked_pow(decimals.checked_sub(own)?)?)
    }

    /// How many decimals it takes to write the number, or more.
    pub fn decimals(&self) -> i64 {
        match &self.0 {
            Form::Short { decimals, .. } => (*decimals).into(),
            Form::Long(long) => long.fractional_digit_count().max(0),
        }
    }

    /// The number times a whole one.
    pub fn times(&self, factor: i64) -> Self {
        let short = |(units, decimals): (i64, u32)| {
            Some(Self::from_parts(units.checked_mul(factor)?, decimals))
        };
        self.parts()
            .and_then(short)
            .unwrap_or_else(|| (self.to_big() * BigDecimal::from(factor)).into())
    }

    /// The nearest float, for drawing.
    pub fn to_f64(&self) -> f64 {
        match self.0 {
            Form::Short { units, decimals } => units as f64 / 10_i64.pow(decimals) as f64,
            Form::Long(ref long) => long.to_f64().unwrap_or(f64::NAN),
        }
    }

    /// The number's share of `whole`, for drawing and percentages. A `whole` of 0 counts as 1.
    pub fn share_of(&self, whole: &Self) -> f64 {
        if let Some((part, whole @ 1.., _)) = self.align(whole) {
            return (part as f64 / whole as f64).abs();
        }
        let divisor = if *whole == Self::ZERO { 1.into() } else { whole.to_big() };
        let share = (self.to_big() / divisor).abs().with_prec(17).to_f64();
        share.unwrap_or(f64::MAX).min(f64::MAX)
    }

    /// Whether the number is below zero.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match self.0 {
            Form::Short { units, .. } => units < 0,
            Form::Long(_) => *self < Self::ZERO,
        }
    }

    /// Both numbers as counts of one power of ten, if those are short.
    #[inline]
    fn align(&self, other: &Self) -> Option<(i64, i64, u32)> {
        let (Form::Short { units: a, decimals: p }, Form::Short { units: b, decimals: q }) =
            (&self.0, &other.0)
        else {
            return None;
        };
        if p == q {
            return Some((*a, *b, *p));
        }
        let decimals = *p.max(q);
        let widen = |units: i64, from: u32| units.checked_mul(10_i64.pow(decimals - from));
        Some((widen(*a, *p)?, widen(*b, *q)?, decimals))
    }
}

impl FromStr for Number {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Some(short) = Self::parse_short(text.as_bytes()) {
            return Ok(short);
        }
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let digits = mantissa.replacen('.', "", 1);
        let are_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        ensure!(
            are_digits(&digits)
                && are_digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent)),
            "{} is not a number",
            quoted(text)
        );
        if digits.len() < 1000 && exponent.parse::<i16>().is_ok() {
            let long = BigDecimal::from_str(text)?.normalized();
            if long.digits() <= MAX_DIGITS && long.order_of_magnitude().abs() <= MAX_EXPONENT {
                return Ok(long.into());
            }
        }
        bail!(
            "{} is out of range: a number has at most {MAX_DIGITS} significant digits, and lies \
             between 1e-{MAX_EXPONENT} and 1e{MAX_EXPONENT} unless it is 0",
            quoted(text)
        )
    }
}

impl From<i64> for Number {
    fn from(whole: i64) -> Self {
        Self::from_parts(whole, 0)
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<BigDecimal> for Number {
    fn from(long: BigDecimal) -> Self {
        let long = long.normalized();
        let decimals = long.fractional_digit_count().max(0);
        match long.with_scale(decimals).as_bigint_and_scale().0.to_i64() {
            Some(units) if decimals <= SHORT_DIGITS.into() => {
                Self::from_parts(units, decimals as u32)
            }
            _ => Self(Form::Long(Box::new(long))),
        }
    }
}

/// Every digit, without an exponent or trailing zeros.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_integer() {
            Some(whole) => whole.fmt(f),
            None => f.pad(&self.to_big().normalized().to_plain_string()),
        }
    }
}

/// A JSON number with every digit.
impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(whole) = self.to_integer() {
            return serializer.serialize_i64(whole);
        }
        let raw = RawValue::from_string(self.to_string()).map_err(serde::ser::Error::custom)?;
        raw.serialize(serializer)
    }
}
