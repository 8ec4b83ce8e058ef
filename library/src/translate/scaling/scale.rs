//! How a sum of the core's entries relates to the real one.

use super::whole::steps;
use crate::model::Number;

/// No sum of entries reaches this.
pub const BEYOND_ANY_SUM: i64 = 1 << 53;

/// A real sum is `offset`, plus each tier's steps times its unit, plus an error of rounding. The
/// core's is each tier's steps times its weight.
#[derive(Clone, Debug)]
pub struct Scale {
    /// From the highest down.
    pub(super) tiers: Vec<Rung>,
    /// What every plan has in common.
    pub offset: Number,
    /// The least and the most error.
    pub(super) error: [Number; 2],
    /// Whether the core's sums are in the order of the real ones, ties included.
    pub is_exact: bool,
}

/// One tier's place in a [`Scale`].
#[derive(Clone, Debug)]
pub(super) struct Rung {
    pub unit: Number,
    pub weight: Number,
    /// The fewest and the most steps in a sum. Only several tiers need them.
    pub range: [Number; 2],
}

impl Scale {
    /// The exact scale on which 1 stands for `unit`.
    pub fn linear(unit: Number) -> Self {
        let tiers = vec![Rung { unit, weight: 1.into(), range: Default::default() }];
        Self { tiers, offset: Number::ZERO, error: Default::default(), is_exact: true }
    }

    /// What 1 stands for, unless gaps between tiers are closed.
    pub fn unit(&self) -> Option<&Number> {
        (self.tiers.len() == 1).then(|| self.finest_unit())
    }

    /// What 1 stands for in the lowest tier.
    pub fn finest_unit(&self) -> &Number {
        &self.tiers[self.tiers.len() - 1].unit
    }

    /// The most by which rounding can hide or add to a sum.
    pub fn uncertainty(&self) -> Number {
        &self.error[1] - &self.error[0]
    }

    /// The least real sum for which the core has at least `core`.
    pub fn least(&self, core: i64) -> Number {
        let rounded = self.convert(core.into(), 1, |it| &it.weight, |it| &it.unit);
        &(&self.offset + &rounded) + &self.error[0]
    }

    /// The core's ceiling for a real one. Every real sum within it stays so, or else, if `is_safe`,
    /// none beyond it gets within.
    pub fn ceiling(&self, most: &Number, is_safe: bool) -> i64 {
        self.limit(most, &self.error[usize::from(is_safe)], -1)
    }

    /// As [`Scale::ceiling`], for a floor.
    pub fn floor(&self, least: &Number, is_safe: bool) -> i64 {
        self.limit(least, &self.error[usize::from(!is_safe)], 1)
    }

    /// On a linear scale, a ceiling that the core passes by no more than the real sum passes `most`.
    pub fn soft_ceiling(&self, most: &Number) -> i64 {
        self.limit(most, &self.error[0], 1)
    }

    /// As [`Scale::soft_ceiling`], for a floor.
    pub fn soft_floor(&self, least: &Number) -> i64 {
        self.limit(least, &self.error[1], -1)
    }

    /// A linear scale for the same terms with any signs.
    pub fn either_way(&self) -> Self {
        Self { error: [-&self.uncertainty(), self.uncertainty()], ..self.clone() }
    }

    /// Whether a linear scale has a number for `real`, and the core can count that far.
    pub(super) fn holds(&self, real: &Number) -> bool {
        let core = self.limit(real, &Number::ZERO, 1);
        core.abs() < BEYOND_ANY_SUM && self.finest_unit().times(core) == *real
    }

    fn limit(&self, real: &Number, error: &Number, sign: i64) -> i64 {
        let core =
            self.convert(&(real - &self.offset) - error, sign, |it| &it.unit, |it| &it.weight);
        let core = core.clamp((-BEYOND_ANY_SUM).into(), BEYOND_ANY_SUM.into());
        core.to_integer().unwrap_or(BEYOND_ANY_SUM)
    }

    /// The least sum in `to` of any steps that come to at least `amount` in `from`. With a `sign`
    /// of -1, the greatest of any that come to at most `amount`.
    fn convert(
        &self,
        amount: Number,
        sign: i64,
        from: fn(&Rung) -> &Number,
        to: fn(&Rung) -> &Number,
    ) -> Number {
        let end =
            |tier: &Rung, is_high: bool| tier.range[usize::from(is_high == (sign > 0))].times(sign);
        let (mut rest, mut total) = (amount.times(sign), Number::ZERO);
        for (index, tier) in self.tiers.iter().enumerate() {
            let below = self.tiers[index + 1..].iter().map(|it| from(it) * &end(it, true)).sum();
            let mut steps = steps(&(&rest - &below), from(tier));
            if self.tiers.len() > 1 {
                steps = steps.max(end(tier, false));
            }
            rest = &rest - &(from(tier) * &steps);
            total += &(to(tier) * &steps);
        }
        total.times(sign)
    }
}
