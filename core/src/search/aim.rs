//! The peak objectives as ceilings that fall together: an answer is at least as good as some value
//! exactly when every row lies within these.

use super::{Measure, Model, Search};
use crate::memory::{Arena, NoRoom};
use crate::problem::{Feature, MILLION, Objective};

/// No use or load reaches this. A floor or ceiling beyond it is as good as it, and overflows nothing.
pub(crate) const UNREACHABLE_USE: i64 = 1 << 53;

impl Search<'_> {
    /// As [`Model::ceiling`], rounded down to a use that the row's demands can add up to.
    pub(crate) fn ceiling(&self, row: usize, agent: usize, aim: i64) -> i64 {
        let ceiling = self.model.ceiling(row, agent, aim);
        match self.state.tallies.as_ref().map_or(0, |tallies| i64::from(tallies.divisors[row])) {
            0 | 1 => ceiling,
            divisor => ceiling - ceiling.rem_euclid(divisor),
        }
    }
}

impl<'a> Model<'a> {
    /// The most that an agent's row holds in an answer whose value is at most `aim`.
    pub(crate) fn ceiling(&self, row: usize, agent: usize, aim: i64) -> i64 {
        if row >= self.resources() {
            return aim;
        }
        let counted = self.counters().and_then(|it| self.capacity_for(it.goal(), row, agent));
        let share = counted.map_or(i64::MAX, |capacity| share_of(capacity, aim));
        self.capacity(row, agent).min(share).min(UNREACHABLE_USE)
    }

    /// Whether the pair alone keeps its place's ceilings for an aim. A set-up only adds to them.
    pub(crate) fn fits_within(&self, pair: &super::Pair, aim: i64) -> bool {
        let is_too_large =
            |row| i64::from(self.demand_of(row, pair)) > self.ceiling(row, pair.place, aim);
        match self.objective() {
            _ if pair.place == self.agents() => true,
            Objective::MinMaxLoad | Objective::MinMaxUtilisation => {
                !(0..self.rows()).any(is_too_large)
            }
            _ => self.fits(pair),
        }
    }

    /// Whether a row's ceilings depend on the aim.
    pub(crate) fn tightens(&self, row: usize) -> bool {
        row >= self.resources() || self.counters().is_some_and(|it| self.counts_for(it.goal(), row))
    }

    fn counts_for(&self, goal: &Measure, row: usize) -> bool {
        goal.objective.as_built() == Objective::MinMaxUtilisation
            && row < self.stated_resources()
            && goal.resource.is_none_or(|resource| usize::from(resource) == row)
    }

    /// The capacity that a goal measures a row's use against, if it does.
    pub(crate) fn capacity_for(&self, goal: &Measure, row: usize, agent: usize) -> Option<i64> {
        let stated = self.counters().map_or(self.problem.capacities(), |it| it.stated_capacity);
        self.counts_for(goal, row).then(|| stated[row * self.agents() + agent])
    }

    /// Lowers the capacities to the utilisations that earlier goals allow.
    pub(super) fn keep_utilisations(
        &mut self,
        goals: &[Measure],
        arena: &mut Arena<'a>,
    ) -> Result<(), NoRoom> {
        let is_kept = |goal: &Measure| {
            goal.objective == Objective::MinMaxUtilisation && goal.allowed.is_some()
        };
        if !Feature::Goals.is_built() || !goals.iter().any(is_kept) {
            return Ok(());
        }
        let lowered = arena.take::<i64>(self.problem.capacities().len())?;
        for (cell, capacity) in lowered.iter_mut().enumerate() {
            let (row, agent) = (cell / self.agents(), cell % self.agents());
            let share = |goal: &Measure| {
                Some(share_of(self.capacity_for(goal, row, agent)?, goal.allowed?))
            };
            *capacity = goals.iter().filter_map(share).fold(self.capacity(row, agent), i64::min);
        }
        self.problem.replace_capacities(lowered);
        Ok(())
    }
}

/// So many millionths of a capacity, rounded down. No limit stays none.
fn share_of(capacity: i64, millionths: i64) -> i64 {
    let share = millionths.clamp(0, MILLION);
    if capacity == i64::MAX {
        capacity
    } else {
        capacity / MILLION * share + capacity % MILLION * share / MILLION
    }
}
