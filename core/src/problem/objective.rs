//! What to optimise.

/// What to optimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Objective {
    /// The least sum of the chosen pairs' costs.
    #[default]
    MinCost,
    /// The greatest sum; the cost table holds profits.
    MaxProfit,
    /// The least largest sum on any one agent; the cost table holds loads, which are not negative.
    MinMaxLoad,
    /// The greatest smallest sum on any one agent; the cost table holds loads, which are not
    /// negative. It needs [`Problem::with_rules`](crate::Problem::with_rules).
    MaxMinLoad,
    /// The least largest use ÷ capacity over agents and resources, in millionths, rounded up.
    /// Capacities still hold; those of 0 or `i64::MAX` do not count. Costs only forbid pairs. It
    /// needs [`Problem::with_rules`](crate::Problem::with_rules).
    MinMaxUtilisation,
    /// The fewest moves from the current plan. It needs [`Problem::with_rules`](crate::Problem::with_rules).
    MinMoves,
    /// The least that the soft limits charge. It needs [`Problem::with_rules`](crate::Problem::with_rules).
    MinPenalty,
}

impl Objective {
    /// In the order of their codes.
    #[doc(hidden)]
    pub const ALL: [Self; 7] = [
        Self::MinCost,
        Self::MaxProfit,
        Self::MinMaxLoad,
        Self::MaxMinLoad,
        Self::MinMaxUtilisation,
        Self::MinMoves,
        Self::MinPenalty,
    ];

    /// The factor that turns the objective into one to minimise.
    pub(crate) fn sign(self) -> i32 {
        if matches!(self.as_built(), Self::MaxProfit | Self::MaxMinLoad) { -1 } else { 1 }
    }

    pub(crate) fn is_sum(self) -> bool {
        matches!(self.as_built(), Self::MinCost | Self::MaxProfit)
    }

    /// A peak is lowest with every job left out.
    pub(crate) fn allows_optional_jobs(self) -> bool {
        !matches!(self.as_built(), Self::MinMaxLoad | Self::MinMaxUtilisation)
    }

    /// Whether the cost table holds loads.
    pub(crate) fn has_loads(self) -> bool {
        matches!(self.as_built(), Self::MinMaxLoad | Self::MaxMinLoad)
    }

    /// Whether its code comes with that of the rules.
    pub(crate) fn needs_rules(self) -> bool {
        !matches!(self.as_built(), Self::MinCost | Self::MaxProfit | Self::MinMaxLoad)
    }
}

/// The utilisation of a full resource.
pub(crate) const MILLION: i64 = 1_000_000;

/// `used / capacity` in millionths, rounded up; 0 where the capacity does not count.
pub(crate) fn utilisation(used: i64, capacity: i64) -> i64 {
    if capacity == 0 || capacity == i64::MAX {
        return 0;
    }
    let (used, capacity) = (used.unsigned_abs(), capacity.unsigned_abs());
    if let Some(scaled) = used.checked_mul(MILLION as u64) {
        return scaled.div_ceil(capacity).try_into().unwrap_or(i64::MAX);
    }
    // Long multiplication, as dividing 128 bits would take a kilobyte of flash.
    let (mut share, mut rest) = (0_u32, 0);
    for bit in (0..=MILLION.ilog2()).rev() {
        (share, rest) = (2 * share, 2 * rest);
        carry(&mut share, &mut rest, capacity);
        rest += if MILLION >> bit & 1 == 1 { used % capacity } else { 0 };
        carry(&mut share, &mut rest, capacity);
    }
    let whole = (used / capacity).min(i64::MAX as u64 / MILLION as u64 - 1) as i64;
    whole * MILLION + i64::from(share + u32::from(rest > 0))
}

#[inline(never)]
fn carry(share: &mut u32, rest: &mut u64, capacity: u64) {
    if *rest >= capacity {
        (*share, *rest) = (*share + 1, *rest - capacity);
    }
}

#[cfg(test)]
mod tests {
    use super::{MILLION, utilisation};

    #[test]
    fn huge_uses_give_the_exact_utilisation() {
        for used in [1 << 45, (1 << 53) - 1, 999_999_999_999_999_999] {
            for capacity in [1 << 20, 3 << 44, used, used + 1, used / 3, i64::MAX - 1] {
                let exact = (used as u128 * MILLION as u128).div_ceil(capacity as u128);
                assert_eq!(utilisation(used, capacity) as u128, exact, "{used} of {capacity}");
            }
        }
    }
}
