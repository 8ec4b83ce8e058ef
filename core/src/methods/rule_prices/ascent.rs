//! Moves the prices by subgradient steps with momentum, in rounds of falling step size.

use super::{Multiplier, RulePrices, TERM_RANGE};
use crate::numeric::fast_math::{exp2, log2};
use crate::search::{Limits, Model, Search};

/// A run of passes with ever shorter steps.
#[derive(Clone, Copy)]
pub(super) struct Round {
    /// The round waits until the search has done the work of this many passes.
    pub due_after: u64,
    passes: u32,
    /// In typical spreads of a job's costs.
    first_step: f32,
    last_step: f32,
}

/// The first round pays for itself by guiding the search. The last only polishes the bound.
const ROUNDS: [Round; 3] = [
    Round { due_after: 30, passes: 60, first_step: 0.05, last_step: 1e-3 },
    Round { due_after: 600, passes: 300, first_step: 0.02, last_step: 2e-4 },
    Round { due_after: 20_000, passes: 1500, first_step: 0.005, last_step: 3e-5 },
];
/// A price that is a typical spread of costs takes steps this much longer. Under a peak objective a
/// few prices may have to dwarf the others.
const GROWTH: f32 = 10.0;
const MOMENTUM: f32 = 0.8;

#[derive(Default)]
pub(super) struct Schedule {
    rounds: usize,
    passes_left: u32,
    /// In fixed point, per typical job.
    step: f32,
    decay: f32,
}

impl Schedule {
    pub fn is_between_rounds(&self) -> bool {
        self.passes_left == 0
    }

    pub fn next_round(&self) -> Option<Round> {
        ROUNDS.get(self.rounds).copied()
    }
}

impl Multiplier {
    /// Works out the gradient from the pass's use, and forgets that. Returns its square.
    fn measure(&mut self, Limits { floor, ceiling }: Limits, typical_use: f32, most: f32) -> f32 {
        let used = core::mem::take(&mut self.used);
        let limit = match self.price.signum() {
            1 => ceiling,
            -1 => floor,
            _ => used.min(ceiling).max(floor),
        };
        self.gradient = ((used - limit) as f32 / typical_use).clamp(-most, most);
        self.gradient * self.gradient
    }

    /// A price stops at zero on its way from one side to the other.
    pub(super) fn step(&mut self, pull: f32, (step, growth): (f32, f32), highest: i64) {
        let step = step + growth * self.price.abs() as f32;
        self.velocity = MOMENTUM * self.velocity + pull * self.gradient;
        let moved =
            self.price.saturating_add((step * self.velocity) as i64).clamp(-highest, highest);
        if moved.signum() == self.price.signum()
            || (self.price == 0 && self.gradient * self.velocity > 0.0)
        {
            self.price = moved;
        } else {
            (self.price, self.velocity) = (0, 0.0);
        }
    }
}

impl RulePrices<'_> {
    pub(super) fn begin_round(&mut self, model: &Model) {
        self.begin_pass(false);
        let round = self.schedule.rounds.min(ROUNDS.len() - 1);
        let Round { passes, first_step, last_step, .. } = ROUNDS[round];
        let unit = model.typical_cost_spread() * self.scale as f32;
        let decay = exp2(log2(last_step / first_step) / passes as f32);
        self.schedule =
            Schedule { rounds: round + 1, passes_left: passes, step: first_step * unit, decay };
        let sign = if model.objective().sign() < 0 { -1.0 } else { 1.0 };
        for (index, cell) in self.cells.iter_mut().enumerate().take(model.agents() * self.rows) {
            let row = index % self.rows;
            if round == 0 && model.tightens(row) {
                let highest = highest_price(model, row);
                cell.price =
                    ((sign * unit / model.typical_demand(row)) as i64).clamp(-highest, highest);
            }
        }
    }

    /// Takes a step from the pass that has just ended.
    pub(super) fn climb(&mut self, search: &mut Search) {
        let aim = search.record.bound().unwrap_or(0);
        let pull = (1.0 - MOMENTUM)
            / libm::sqrtf(self.measure(search, aim) / search.model.agents().max(1) as f32).max(0.5);
        let (model, step) = (&search.model, self.schedule.step);
        let unit = model.typical_cost_spread() * self.scale as f32;
        let growth = if model.objective().is_sum() { 0.0 } else { GROWTH * step / unit };
        let mut peak_worth = 0.0;
        for (index, cell) in self.cells.iter_mut().enumerate() {
            let (row, typical) = (index % self.rows, model.typical_demand(index % self.rows));
            cell.step(pull, (step / typical, growth), highest_price(model, row));
            peak_worth += if model.tightens(row) { cell.price.abs() as f32 * typical } else { 0.0 };
        }
        let highest = highest_count_price(model);
        for crowd in &mut *self.crowds {
            crowd.step(pull, (step, growth), highest);
        }
        // One price alone has no others to be weighed against, so it goes by its gradient's sign.
        for budget in [&mut self.moves, &mut self.open] {
            budget.step(1.0 - MOMENTUM, (step, GROWTH * step / unit), highest);
        }
        // Without costs only the prices' proportions matter, so the step follows their size.
        if !model.objective().is_sum() && peak_worth > 0.0 {
            let factor = (unit * model.agents() as f32 / peak_worth).clamp(0.5, 2.0);
            let rescale = |count: &mut Multiplier, highest: i64| {
                count.price = ((count.price as f32 * factor) as i64).clamp(-highest, highest)
            };
            self.cells
                .iter_mut()
                .enumerate()
                .for_each(|(index, cell)| rescale(cell, highest_price(model, index % self.rows)));
            self.crowds
                .iter_mut()
                .chain([&mut self.moves, &mut self.open])
                .for_each(|count| rescale(count, highest));
        }
        self.schedule.step *= self.schedule.decay;
        self.schedule.passes_left -= 1;
        search.charge(30 * self.cells.len() + 4 * self.crowds.len());
    }

    /// Sets every gradient. Returns the sum of the rows' squared ones.
    pub(super) fn measure(&mut self, search: &Search, aim: i64) -> f32 {
        let (model, Some(rules)) = (&search.model, &search.state.rules) else { return 0.0 };
        let most = model.jobs() as f32;
        let mut squares = 0.0;
        for agent in 0..model.agents() {
            let is_open = self.open_value(search, agent, aim).is_some();
            self.open.used += i64::from(is_open);
            for (row, cell) in self.cells[agent * self.rows..][..self.rows].iter_mut().enumerate() {
                let limits = if is_open {
                    search.limits(row, agent, aim)
                } else {
                    Limits { floor: 0, ceiling: 0 }
                };
                squares += cell.measure(limits, model.typical_demand(row), most);
            }
        }
        let at_most = |ceiling| Limits { floor: 0, ceiling };
        for (set, scopes) in self.crowds.chunks_mut(model.agents().max(1)).enumerate() {
            for scope in scopes {
                scope.measure(at_most(rules.crowds.max(set).into()), 1.0, most);
            }
        }
        self.moves.measure(at_most(rules.moves.limit), 1.0, 1.0);
        self.open.measure(at_most(rules.open.limit), 1.0, 1.0);
        squares
    }
}

pub(super) fn highest_count_price(model: &Model) -> i64 {
    // A job may be in every set, and a bundle may hold every job.
    let dimensions = model.problem().dimensions();
    let terms =
        dimensions.rules().map_or(0, |counts| counts.members) + dimensions.jobs + dimensions.agents;
    TERM_RANGE.min((1 << 60) / terms as i64)
}

pub(super) fn highest_price(model: &Model, row: usize) -> i64 {
    // A move may make a load negative, and by as much as any cost.
    let largest =
        if row < model.resources() { model.largest_demand(row) } else { model.largest_cost() };
    TERM_RANGE / i64::from(largest).max(1)
}
