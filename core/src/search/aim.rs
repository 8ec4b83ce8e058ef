//! The peak objectives as limits that tighten: an answer is at least as good as some value
//! exactly when every row lies within these.

use super::{Model, Search};
use crate::problem::{MILLION, Objective};

/// No use or load reaches this. A floor or ceiling beyond it is as good as it, and overflows nothing.
pub(crate) const UNREACHABLE_USE: i64 = 1 << 52;

/// The uses that a row allows.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub floor: i64,
    pub ceiling: i64,
}

impl Search<'_> {
    /// As [`Model::limits`], rounded inwards to the uses that the row's demands can add up to.
    pub(crate) fn limits(&self, row: usize, agent: usize, aim: i64) -> Limits {
        let Limits { floor, ceiling } = self.model.limits(row, agent, aim);
        match self.state.rules.as_ref().map_or(0, |rules| i64::from(rules.divisors[row])) {
            0 | 1 => Limits { floor, ceiling },
            divisor => Limits {
                floor: floor + (-floor).rem_euclid(divisor),
                ceiling: ceiling - ceiling.rem_euclid(divisor),
            },
        }
    }
}

impl Model<'_> {
    /// The limits of an agent's row in an answer whose value is at most `aim`.
    pub(crate) fn limits(&self, row: usize, agent: usize, aim: i64) -> Limits {
        if row >= self.resources() {
            return match self.objective() {
                Objective::MaxMinLoad => Limits { floor: -aim, ceiling: UNREACHABLE_USE },
                _ => Limits { floor: 0, ceiling: aim },
            };
        }
        let mut ceiling = self.capacity(row, agent);
        if self.tightens(row) && ceiling != i64::MAX {
            let aim = aim.clamp(0, MILLION);
            ceiling = ceiling / MILLION * aim + ceiling % MILLION * aim / MILLION;
        }
        Limits {
            floor: self.floor(row, agent).min(UNREACHABLE_USE),
            ceiling: ceiling.min(UNREACHABLE_USE),
        }
    }

    /// Whether a row's limits depend on the aim.
    pub(crate) fn tightens(&self, row: usize) -> bool {
        row >= self.resources()
            || (self.objective() == Objective::MinMaxUtilisation && row < self.stated_resources())
    }
}
