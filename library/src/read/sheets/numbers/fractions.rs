//! Demands such as ⅔ or 0:20, which no decimal holds. Rounded to the nearest, three times ⅔ would
//! not fit in 2.

use bigdecimal::{BigDecimal, RoundingMode};

use crate::model::{Number, Resource};

/// A decimal this long that agrees with a simple fraction does not do so by chance.
const TELLING_DECIMALS: i64 = 7;
/// Every divisor up to this is tried, and that of the seconds in an hour.
const LARGEST_DIVISOR: u32 = 64;
/// The solver takes numbers of this many digits exactly.
const EXACT_DIGITS: i64 = 9;

/// If all the long demands of a resource stand for simple fractions, rounds them down to what the
/// solver takes exactly. Whatever fits in exact fractions then still fits. Returns the first such
/// demand, before and after.
pub fn round_repeating_demands(resource: &mut Resource) -> Option<(Number, Number)> {
    let is_short = |(_, decimals): (&[i32], u32)| i64::from(decimals) < TELLING_DECIMALS;
    let mut repeating = Vec::new();
    if !resource.demand.as_counts().is_some_and(is_short) {
        for (at, demand) in resource.demand.iter().enumerate() {
            if let Some(demand) = demand.filter(is_long) {
                repeating.push((at, as_fraction(&demand)?, demand));
            }
        }
    }
    let (_, first_fraction, first) = repeating.first()?.clone();
    let largest = resource.demand.iter().flatten().max()?;
    let decimals = EXACT_DIGITS - 1 - largest.to_big().order_of_magnitude().max(0);
    let floor = |it: &BigDecimal| Number::from(it.with_scale_round(decimals, RoundingMode::Floor));
    if decimals < 4 {
        return None;
    }
    let mut demands = Vec::from_iter(resource.demand.iter());
    repeating.iter().for_each(|(at, fraction, _)| demands[*at] = Some(floor(fraction)));
    resource.demand = demands.into_iter().collect();
    for capacity in resource.capacity.iter_mut().flatten().filter(|it| is_long(it)) {
        *capacity = as_fraction(capacity).map_or(capacity.clone(), |fraction| floor(&fraction));
    }
    // A floor comes down by all that the demands lost.
    let lost = Number::from(BigDecimal::new(repeating.len().min(1000).into(), decimals));
    resource.min_use.iter_mut().for_each(|least| *least = (&*least - &lost).max(Number::ZERO));
    Some((first, floor(&first_fraction)))
}

fn decimals(number: &Number) -> i64 {
    number.to_big().normalized().fractional_digit_count()
}

fn is_long(number: &Number) -> bool {
    number.to_integer().is_none() && decimals(number) >= TELLING_DECIMALS
}

/// The simple fraction that a long decimal was cut from, unless it is that fraction exactly.
fn as_fraction(number: &Number) -> Option<BigDecimal> {
    let value = number.to_f64();
    let last_digit = libm::exp10(-decimals(number) as f64).max(value * 1e-14);
    let divisors = (3..=LARGEST_DIVISOR).chain((last_digit < 1e-11).then_some(3600));
    let mut nearest = divisors.map(|divisor| ((value * f64::from(divisor)).round(), divisor));
    let (dividend, divisor) = nearest
        .find(|&(dividend, divisor)| (dividend / f64::from(divisor) - value).abs() < last_digit)?;
    let fraction = BigDecimal::from(dividend as i64) / BigDecimal::from(divisor);
    (fraction.digits() > 60).then_some(fraction)
}
