//! Steers the penalty weights, so that the search keeps crossing the border of feasibility.

use crate::methods::graph::Graph;
use crate::search::Search;

/// A first weight is this multiple of its price, where overloads just fail to pay, plus this share
/// of the trade between a typical demand and a typical spread of costs.
const PRICE_MULTIPLE: f32 = 1.8;
const BASE_WEIGHT: f32 = 0.05;
/// The fraction by which an overloaded row's weight grows.
const RAISE_STEP: f32 = 0.1;
/// To close in on a feasible answer, overloaded rows' weights grow by the first fraction and all
/// others by the second. Raising only the former would chase an overload from agent to agent.
const CLOSING_STEPS: (f32, f32) = (0.45, 0.3);
/// Weights settle where about this many rows are overloaded at a time.
const OVERLOADS_TOLERATED: f32 = 2.5;
/// After this many updates without getting within the capacities, half as many are tolerated.
const PATIENCE: f32 = 60.0;
const MOST_DIFFICULTY: f32 = 1000.0;

#[derive(Default)]
pub(super) struct WeightControl {
    /// Weight updates since no resource was overloaded.
    overloaded_for: f32,
    /// Doubles with each search that fails to get within the capacities, and halves with each
    /// other. It scales the first weights, until feasibility comes before all else.
    difficulty: f32,
    met_capacities: bool,
}

impl WeightControl {
    pub fn difficulty(&self) -> f32 {
        self.difficulty.max(1.0)
    }

    /// Sets the weights for a new search.
    pub fn begin(&mut self, search: &mut Search, graph: &Graph) {
        let change = if self.met_capacities { 0.5 } else { 2.0 };
        self.difficulty = (self.difficulty * change).clamp(1.0, MOST_DIFFICULTY);
        (self.met_capacities, self.overloaded_for) = (false, 0.0);
        let Search { model, penalty, .. } = search;
        let base = self.difficulty * BASE_WEIGHT * model.typical_cost_spread()
            / graph.rows().max(1) as f32;
        penalty.update(|place, row, _| {
            let price = graph.prices()[place * graph.rows() + row] as f32 / graph.scale() as f32;
            PRICE_MULTIPLE * price + base / model.typical_demand(row)
        });
    }

    /// Notes that the search could not get back within the capacities.
    pub fn note_failure(&mut self) {
        self.met_capacities = false;
    }

    /// Takes note of the working assignment.
    pub fn observe(&mut self, search: &Search) {
        self.met_capacities |= search.state.keeps_all_limits();
    }

    /// Adapts the weights to the working assignment, at a local optimum. Returns the
    /// fractions by which they grew and shrank.
    pub fn adapt(&mut self, search: &mut Search, graph: &Graph, is_closing: bool) -> (f32, f32) {
        let Search { model, state, penalty, .. } = search;
        let cells = graph.places().len() * graph.rows();
        self.overloaded_for =
            if state.keeps_all_limits() { 0.0 } else { self.overloaded_for + 1.0 };
        let tolerated = OVERLOADS_TOLERATED / (1.0 + self.overloaded_for / PATIENCE);
        let down = RAISE_STEP * (tolerated / cells.max(1) as f32).min(1.0);
        let (up, down) =
            if is_closing { (CLOSING_STEPS.0, -CLOSING_STEPS.1) } else { (RAISE_STEP, down) };
        penalty.balance(model, state, up, down);
        search.charge(3 * cells);
        (up, down)
    }
}
