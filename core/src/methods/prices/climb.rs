//! What the climb needs to know of capacities and loads.

use super::Prices;
use super::classes::Classes;
use super::table::useful_capacity;
use crate::bounds::climb::{Ascent, Slope, Tables, Totals};
use crate::numeric::fast_math::within;
use crate::search::{Flow, Model};

/// No price makes a typical job cost more than this many times the spread of costs. Prices that
/// would grow without end show that nothing is feasible.
const HIGHEST_PRICE: f32 = 1e5;

#[derive(Default)]
pub(super) struct Climb {
    pub ascent: Ascent,
    /// For the peak load, the peak at which the load row's prices average 1.
    pub peak: f32,
}

impl Climb {
    /// As [`Ascent::advance`], with the slopes, the step and the history, and a pass's totals.
    pub fn advance(
        &mut self,
        model: &Model,
        classes: &Classes,
        prices: &mut Prices,
        (slopes, step, history): (&mut [Slope], &mut [f32], &mut [f32]),
        mut totals: Totals,
        enough: f32,
    ) -> Flow {
        self.refund(model, classes, prices, slopes, &mut totals);
        let scale_of = &|cell: usize| {
            let demand = model.typical_demand(cell % model.rows());
            (demand, HIGHEST_PRICE * model.typical_cost_spread() / demand)
        };
        let tables =
            Tables { prices: prices.values, scale_of, block: model.rows(), slopes, step, history };
        self.ascent.advance(tables, totals, enough)
    }

    /// Takes the capacities off the slopes, and their worth off the total.
    ///
    /// The load row has no capacity. Half the square of its prices' sum stands in for one, which
    /// keeps their scale without changing their best proportions.
    fn refund(
        &self,
        model: &Model,
        classes: &Classes,
        prices: &Prices,
        slopes: &mut [Slope],
        totals: &mut Totals,
    ) {
        let rows = model.rows();
        let load = self.peak * mean_load_price(model, classes, prices);
        for place in 0..model.agents() {
            for row in 0..rows {
                let cell = classes.leader_of(place) * rows + row;
                let is_load = row == model.resources();
                let capacity =
                    if is_load { load } else { useful_capacity(model, row, place) as f32 };
                slopes[cell].rise -= capacity;
                let worth = prices.values[cell] * if is_load { 0.5 * load } else { capacity };
                totals.add(-worth);
            }
        }
    }

    /// Gives every agent its leader's prices, and brings the load row's to a mean of 1.
    pub fn settle(&mut self, model: &Model, classes: &Classes, prices: &mut Prices) {
        let rows = model.rows();
        let mean = mean_load_price(model, classes, prices);
        for place in 0..model.places() {
            for row in 0..rows {
                prices.values[place * rows + row] =
                    prices.values[classes.leader_of(place) * rows + row];
            }
        }
        if mean > 0.0 {
            let mean = within(mean, 0.1, 100.0);
            prices.values.iter_mut().for_each(|price| *price /= mean);
            self.peak *= mean;
        }
    }
}

/// Zero unless the objective is the peak load.
fn mean_load_price(model: &Model, classes: &Classes, prices: &Prices) -> f32 {
    let agents = 0..if model.is_peak_load() { model.agents() } else { 0 };
    let price = |agent| prices.values[(classes.leader_of(agent) + 1) * model.rows() - 1];
    agents.map(price).sum::<f32>() / model.agents().max(1) as f32
}
