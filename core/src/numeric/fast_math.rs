//! Base-2 exponential and logarithm, good to about four digits.
//!
//! Unlike `libm`'s they have no branches, so loops over them vectorise.

use core::f32::consts::LN_2;

/// Two to the power `x`, with `x` held within ±100 so that the result is finite and normal.
pub(crate) fn exp2(x: f32) -> f32 {
    unbounded_exp2(within(x, -100.0, 100.0))
}

/// As [`exp2`], for an `x` of at most zero. The result times any 32-bit number is below 2⁻³².
#[inline(always)]
pub(crate) fn exp2_falling(x: f32) -> f32 {
    unbounded_exp2(if x > -64.0 { x } else { -64.0 })
}

#[inline(always)]
fn unbounded_exp2(x: f32) -> f32 {
    // Adding this rounds to a whole number, which lands in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let rounded = x + ROUNDER;
    let rest = x - (rounded - ROUNDER);
    let series = 1.0 + rest * (LN_2 + rest * (0.240_226 + rest * (0.055_9 + rest * 0.009_67)));
    f32::from_bits(series.to_bits().wrapping_add(rounded.to_bits() << 23))
}

/// The base-2 logarithm of a positive, normal `x`.
pub(crate) fn log2(x: f32) -> f32 {
    const HALF_ROOT_TWO: i32 = 0x3F35_04F3;
    let exponent = (x.to_bits() as i32).wrapping_sub(HALF_ROOT_TWO) >> 23;
    let mantissa = f32::from_bits(x.to_bits().wrapping_sub((exponent << 23) as u32));
    // Two terms of the series for the inverse hyperbolic tangent.
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    exponent as f32 + ratio * (2.885_39 + 0.977 * ratio * ratio)
}

/// Clamps with plain comparisons, which are single instructions. Not-a-number becomes `low`.
#[inline(always)]
pub(crate) fn within(x: f32, low: f32, high: f32) -> f32 {
    let x = if x > low { x } else { low };
    if x < high { x } else { high }
}

#[cfg(test)]
mod tests {
    use super::{exp2, log2};

    #[test]
    fn both_agree_with_libm_to_four_digits() {
        for step in -990..990 {
            let x = step as f32 * 0.1003;
            assert!((exp2(x) / libm::exp2f(x) - 1.0).abs() < 1e-4, "exp2({x})");
            assert!((log2(libm::exp2f(x)) - x).abs() < 1e-4, "log2 at 2^{x}");
        }
    }
}
