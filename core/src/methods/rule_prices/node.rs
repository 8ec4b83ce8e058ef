//! The bound at a node of a tree. The tree counts each job where it is, or else where it costs least.

use super::ascent::{highest_count_price, highest_price};
use super::{Multiplier, RulePrices, TERM_RANGE};
use crate::search::Search;

/// A step aims past the value that would refute the node, by this part of a typical spread of costs
/// and of the distance, as the bound rises less than its gradient promises.
const OVERSHOOT_BY_SPREAD: f32 = 0.2;
const OVERSHOOT_FACTOR: f32 = 1.5;
/// The squared gradient counts as at least this, so that a node that almost fits takes no wild step.
const LEAST_SQUARES: f32 = 0.5;

impl RulePrices<'_> {
    /// Forgets what was counted.
    pub fn begin_pass(&mut self, is_at_node: bool) {
        self.multipliers().for_each(|multiplier| multiplier.used = 0);
        (self.total, self.is_at_node) = (0, is_at_node);
    }

    /// How far the pass's bound lies below refuting the node, in fixed point; negative if it does.
    pub fn margin(&self, search: &mut Search) -> i64 {
        search.charge(2 * self.crowds.len());
        let (aim, is_sum) = (search.wanted_value(), search.model.objective().is_sum());
        let limit = if is_sum { i128::from(aim) * i128::from(self.scale) } else { 0 };
        let value = self.dual_value(search, self.total - self.refunds(search), aim);
        (limit - value).clamp(-1, TERM_RANGE.into()) as i64
    }

    /// Moves the prices far enough to close the margin, if the bound were linear (Polyak's step).
    pub fn close(&mut self, search: &mut Search, margin: i64) {
        self.measure(search, search.wanted_value());
        let mut squares = 0.0;
        for multiplier in self.multipliers() {
            squares += multiplier.gradient * multiplier.gradient;
            multiplier.velocity = 0.0;
        }
        let model = &search.model;
        let overshoot = OVERSHOOT_BY_SPREAD * model.typical_cost_spread() * self.scale as f32;
        let step = (OVERSHOOT_FACTOR * margin as f32 + overshoot) / squares.max(LEAST_SQUARES);
        for (index, cell) in self.cells.iter_mut().enumerate() {
            let row = index % self.rows;
            cell.step(1.0, (step / model.typical_demand(row), 0.0), highest_price(model, row));
        }
        let (rows, highest) = (self.cells.len(), highest_count_price(model));
        self.multipliers().skip(rows).for_each(|count| count.step(1.0, (step, 0.0), highest));
        search.charge(30 * self.cells.len() + 6 * self.crowds.len());
    }

    fn multipliers(&mut self) -> impl Iterator<Item = &mut Multiplier> {
        self.cells.iter_mut().chain(&mut *self.crowds).chain([&mut self.moves, &mut self.open])
    }
}
