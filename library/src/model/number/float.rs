//! Floats as the shortest decimals that give them back, which is how they print.

use std::hint::select_unpredictable;

use bigdecimal::BigDecimal;
use serde::Serialize;

use super::{Number, SHORT_DIGITS};

/// All that fit 64 bits.
const POWERS_OF_FIVE: [u64; 28] = {
    let (mut powers, mut exponent) = ([1; 28], 1);
    while exponent < powers.len() {
        powers[exponent] = 5 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

impl Number {
    /// The decimal that a float prints as; `None` for NaN and infinity.
    #[inline]
    pub fn from_f64(float: f64) -> Option<Self> {
        let (exponent, fraction) =
            (float.to_bits() >> 52 & 0x7ff, float.to_bits() & ((1 << 52) - 1));
        match float == 0.0 {
            true => Some(Self::ZERO),
            false => shortest(float < 0.0, fraction | 1 << 52, 1075 - exponent as i32)
                .or_else(|| printed(float)),
        }
    }

    /// As [`Self::from_f64`], so that the `f32` nearest to 0.1 is 0.1.
    #[inline]
    pub fn from_f32(float: f32) -> Option<Self> {
        let (exponent, fraction) =
            (float.to_bits() >> 23 & 0xff, float.to_bits() & ((1 << 23) - 1));
        match float == 0.0 {
            true => Some(Self::ZERO),
            false => shortest(float < 0.0, (fraction | 1 << 23).into(), 150 - exponent as i32)
                .or_else(|| printed(float)),
        }
    }
}

/// Of two decimals that are as short and as near, serde_json prints the even one, as Python does.
#[cold]
fn printed(float: impl Serialize) -> Option<Number> {
    serde_json::to_string(&float).ok()?.parse().ok()
}

/// The float `mantissa` / 2^`halvings`, if it is of an everyday size.
///
/// It is counted in the power of ten at which floats lie between 1 and 10 apart. So at most one
/// multiple of ten rounds to it, which is then the shortest. If none does, the nearest count is.
#[inline]
fn shortest(is_negative: bool, mantissa: u64, halvings: i32) -> Option<Number> {
    // Times log10(2), rounded up.
    let decimals = ((u32::try_from(halvings - 1).ok()? + 1) * 1233).div_ceil(4096);
    // A count of 1 is 2^shift, and the next float is `spacing` away.
    let (spacing, shift) = (*POWERS_OF_FIVE.get(decimals as usize)?, halvings as u32 - decimals);
    let exact = u128::from(mantissa) * u128::from(spacing);
    let count = (exact >> shift) as u64;
    let rest = exact as u64 & ((1 << shift) - 1);
    let (last_digit, is_odd) = (count % 10, count % 2);
    let below = (u128::from(last_digit) << shift) + u128::from(rest);
    let above = (10 << shift) - below;
    // Below a power of two, the next float is half as far.
    let is_uneven = mantissa.is_power_of_two();
    let has_ten_below = below << (1 + u8::from(is_uneven)) < spacing.into();
    let has_ten_above = 2 * above < spacing.into();
    let has_ten = has_ten_below | has_ten_above;
    if is_uneven && !has_ten {
        return None;
    }
    let ten = count - last_digit + 10 * u64::from(has_ten_above);
    let nearest = count + u64::from(2 * rest + is_odd > 1 << shift);
    let (units, decimals) = trimmed(select_unpredictable(has_ten, ten, nearest), decimals);
    let units = select_unpredictable(is_negative, -(units as i64), units as i64);
    Some(match decimals <= SHORT_DIGITS {
        true => Number::from_parts(units, decimals),
        false => BigDecimal::new(units.into(), decimals.into()).into(),
    })
}

/// Drops a long run of zeros at the end, in few steps that each divide by a constant.
#[inline(always)]
fn trimmed(units: u64, decimals: u32) -> (u64, u32) {
    #[inline(always)]
    fn without<const ZEROS: u32>((units, decimals): (u64, u32)) -> (u64, u32) {
        let power = const { 10_u64.pow(ZEROS) };
        let has_them = (decimals >= ZEROS) & units.is_multiple_of(power);
        select_unpredictable(
            has_them,
            (units / power, decimals.wrapping_sub(ZEROS)),
            (units, decimals),
        )
    }
    if !units.is_multiple_of(1000) {
        return (units, decimals);
    }
    without::<1>(without::<2>(without::<4>(without::<8>(without::<8>((units, decimals))))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_float_is_the_decimal_that_it_prints_as() {
        let mut bits = 1_u64;
        for round in 0..100_000 {
            bits = bits.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let short = (bits as i64 >> (11 + round % 53)) as f64;
            let floats = [short / 2_f64.powi(round % 97), short / 10_f64.powi(round % 23)];
            for float in floats.into_iter().filter(|it| (1e-11..1e15).contains(&it.abs())) {
                assert_eq!(Number::from_f64(float), printed(float), "{float:e}");
                assert_eq!(Number::from_f32(float as f32), printed(float as f32), "{float:e}");
            }
        }
        let extremes = [-0.0, 5e-324, -1e300, f64::INFINITY, f64::NAN].map(Number::from_f64);
        assert_eq!(extremes, ["0", "5e-324", "-1e300", "", ""].map(|text| text.parse().ok()));
    }
}
