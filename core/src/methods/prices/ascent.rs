//! Finds good capacity prices by subgradient steps with momentum and a falling step size.
//!
//! While nothing feasible is known, it first looks for a proof that nothing is.

use super::Prices;
use crate::memory::layout;
use crate::methods::screening::Crowding;
use crate::numeric::fast_math::{exp2, log2};
use crate::problem::FORBIDDEN;
use crate::search::{Model, Search};

/// Jobs priced together. It sets the stack's depth and the loops' length, never the result.
const BLOCK: usize = if cfg!(target_os = "none") { 32 } else { 256 };

/// The first and last step, as fractions of the typical spread of a job's costs.
const FIRST_STEP: f32 = 0.1;
const LAST_STEP: f32 = 2e-5;
const MOMENTUM: f32 = 0.8;
/// Steps taken per square root of the number of prices.
const STEPS_PER_ROOT: f32 = 80.0;
const MOST_STEPS: f32 = 1200.0;
/// On a large problem, the steps are cut to about this many entries read, but no further than
/// the second number. More jobs make the gradient smoother.
const MOST_ENTRIES: f32 = 4e8;
const FEWEST_CUT_STEPS: f32 = 300.0;

#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    Crowding,
    Begin,
    Climb,
    Certify,
    Done,
}

#[derive(Default)]
pub(crate) struct Ascent<'a> {
    /// `[place][row]`: use less capacity when each job takes its cheapest place.
    gradient: &'a mut [f32],
    velocity: &'a mut [f32],
    fixed: &'a mut [i64],
    stage: Stage,
    crowding: Crowding,
    /// Whether this climb ignores costs, to show that the capacities cannot suffice.
    seeks_infeasibility: bool,
    steps_left: u32,
    step: f32,
    decay: f32,
}

impl<'a> Ascent<'a> {
    layout!(|size| {
        gradient: [f32; size.cells()],
        velocity: [f32; size.cells()],
        fixed: [i64; size.rows],
    });

    fn begin(&mut self, model: &Model, prices: &mut Prices) {
        prices.choose_scale(model);
        self.velocity.fill(0.0);
        for (index, price) in prices.values.iter_mut().enumerate() {
            let row = index % model.rows();
            let is_paid = (row == model.resources()) != self.seeks_infeasibility;
            *price =
                if is_paid { model.typical_cost_spread() / model.typical_demand(row) } else { 0.0 };
        }
        let count = prices.values.len() as f32;
        let affordable = (MOST_ENTRIES / ((count + model.places() as f32) * model.jobs() as f32))
            .max(FEWEST_CUT_STEPS);
        let steps = (STEPS_PER_ROOT * libm::sqrtf(count)).min(MOST_STEPS).min(affordable);
        self.steps_left = steps as u32;
        self.step = FIRST_STEP * model.typical_cost_spread();
        // The logarithm of the steps' ratio, spread over the steps.
        self.decay = exp2(log2(LAST_STEP / FIRST_STEP) / steps.max(1.0));
    }

    /// Takes one step or, after the last, records the bound. Returns false once that is done.
    pub fn advance(&mut self, search: &mut Search, prices: &mut Prices) -> bool {
        self.stage = match self.stage {
            Stage::Crowding => {
                if self.crowding.advance(search) {
                    return true;
                }
                self.seeks_infeasibility = search.record.value().is_none();
                Stage::Begin
            }
            Stage::Begin => {
                self.begin(&search.model, prices);
                Stage::Climb
            }
            Stage::Climb if self.steps_left > 0 => {
                self.take_step(search, prices);
                Stage::Climb
            }
            Stage::Climb => Stage::Certify,
            Stage::Certify => {
                prices.certify(search, self.fixed);
                if core::mem::take(&mut self.seeks_infeasibility) {
                    Stage::Begin
                } else {
                    prices.are_ready = true;
                    Stage::Done
                }
            }
            Stage::Done => return false,
        };
        true
    }

    fn take_step(&mut self, search: &mut Search, prices: &mut Prices) {
        self.steps_left -= 1;
        let model = &search.model;
        search.vectors.run(
            #[inline(always)]
            || self.measure_use(model, prices.values),
        );
        if !self.climb(model, prices) {
            self.steps_left = 0;
        }
        let (jobs, places, rows) = (model.jobs(), model.places(), model.rows());
        search.charge(jobs * places * (1 + rows) / 5 + (jobs + 12 * places) * (1 + rows));
    }

    /// Sums, into `gradient`, the use of each row when each job takes its cheapest place.
    #[inline(always)]
    fn measure_use(&mut self, model: &Model, prices: &[f32]) {
        let rows = model.rows();
        self.gradient.fill(0.0);
        for first in (0..model.jobs()).step_by(BLOCK) {
            let length = BLOCK.min(model.jobs() - first);
            let (mut priced, mut least) = ([0.0; BLOCK], [f32::INFINITY; BLOCK]);
            let mut cheapest = [0_u32; BLOCK];
            for place in 0..model.places() {
                let priced = &mut priced[..length];
                let prices = &prices[place * rows..][..rows];
                let weight = if self.seeks_infeasibility {
                    0.0
                } else {
                    prices.get(model.resources()).copied().unwrap_or(1.0)
                };
                price_block(model, place, first, weight, prices, priced);
                for ((&cost, least), cheapest) in priced.iter().zip(&mut least).zip(&mut cheapest) {
                    *cheapest = if cost < *least { place as u32 } else { *cheapest };
                    *least = if cost < *least { cost } else { *least };
                }
            }
            for (job, &place) in (first..first + length).zip(&cheapest) {
                for (row, used) in
                    self.gradient[place as usize * rows..][..rows].iter_mut().enumerate()
                {
                    *used += model.demand(row, place as usize, job) as f32;
                }
            }
        }
    }

    /// Moves the prices along the gradient. Returns false if they are already the best.
    fn climb(&mut self, model: &Model, prices: &mut Prices) -> bool {
        let (rows, resources) = (model.rows(), model.resources());
        let load_row_mean = |table: &[f32]| {
            table.iter().skip(resources).step_by(rows).sum::<f32>() / model.agents() as f32
        };
        let weighs_loads = model.is_peak_load() && !self.seeks_infeasibility;
        let mean_load = if weighs_loads { load_row_mean(self.gradient) } else { f32::MAX };
        let mut squares = 0.0;
        for (index, (gradient, &price)) in self.gradient.iter_mut().zip(&*prices.values).enumerate()
        {
            let (place, row) = (index / rows, index % rows);
            let capacity =
                if row < resources { model.capacity(row, place) as f32 } else { mean_load };
            let excess = (*gradient - capacity) / model.typical_demand(row);
            *gradient =
                if price > 0.0 || excess > 0.0 { excess.max(-(model.jobs() as f32)) } else { 0.0 };
            squares += *gradient * *gradient;
        }
        if squares == 0.0 {
            return false;
        }
        let pull = (1.0 - MOMENTUM) / libm::sqrtf(squares / model.places() as f32);
        for (index, (price, velocity)) in
            prices.values.iter_mut().zip(&mut *self.velocity).enumerate()
        {
            *velocity = MOMENTUM * *velocity + pull * self.gradient[index];
            *price += self.step * *velocity / model.typical_demand(index % rows);
            if *price <= 0.0 {
                (*price, *velocity) = (0.0, 0.0);
            }
        }
        // Without a cost to weigh against, only the prices' proportions matter: hold their scale.
        if weighs_loads || self.seeks_infeasibility {
            let worth = prices.typical_worth(model)
                / (resources.max(1) as f32 * model.typical_cost_spread());
            let size = if weighs_loads { load_row_mean(prices.values) } else { worth };
            prices.values.iter_mut().for_each(|price| *price /= size.max(0.5));
        }
        self.step *= self.decay;
        true
    }
}

/// The weighted cost plus the priced demands of the jobs from `first` on; infinite where forbidden.
#[inline(always)]
fn price_block(
    model: &Model,
    place: usize,
    first: usize,
    weight: f32,
    prices: &[f32],
    priced: &mut [f32],
) {
    if let Some(costs) = model.cost_slice(place) {
        let weight = weight * model.cost_factor() as f32;
        for (priced, &cost) in priced.iter_mut().zip(&costs[first..]) {
            *priced = if cost == FORBIDDEN { f32::INFINITY } else { weight * cost as f32 };
        }
    } else {
        for (job, priced) in (first..).zip(&mut *priced) {
            *priced = model.cost(place, job).map_or(f32::INFINITY, |cost| weight * cost as f32);
        }
    }
    for (row, &price) in prices[..model.resources()].iter().enumerate() {
        if price <= 0.0 {
            continue;
        }
        if let Some(demands) = model.demand_slice(row, place) {
            for (priced, &demand) in priced.iter_mut().zip(&demands[first..]) {
                *priced += price * demand as f32;
            }
        } else {
            for (job, priced) in (first..).zip(&mut *priced) {
                *priced += price * model.demand(row, place, job) as f32;
            }
        }
    }
}
