//! Climbs the smooth total at one temperature, by quasi-Newton steps that keep prices at or above
//! zero. Each step is judged by the pass that follows it, and cut back if it went too far.

use super::history::History;
use super::metric::Metric;
use super::{Slope, Total, Totals};
use crate::numeric::fast_math::within;
use crate::search::Flow;

/// At first, a price that moves alone changes a typical job's cost by at most this many
/// temperatures. The curvature says nothing about what lies further away.
const FIRST_REACH: f32 = 2.0;
const LONGEST_REACH: f32 = 1e6;
const SHORTEST_REACH: f32 = 0.5;
/// The reach doubles after a step that gains this share of what the slope promised.
const STRAIGHT: f32 = 0.7;
/// With the history's help, a step may go this many reaches.
const MOST_REACHES: f32 = 4.0;
/// A slope counts as at least this many typical demands, so that no step divides by zero.
const LEAST_SLOPE: f32 = 0.03;
/// A price is blocked if it comes to zero within this part of its step. The step is then chosen
/// again without it, up to so many times.
const BLOCKED_PART: f32 = 0.3;
const MOST_BLOCKINGS: u32 = 3;
/// A step that promised less than this share of a gain worth having failed through rounding.
const NOISE: f32 = 0.1;
/// Most climbs take about ten passes. One that takes this many leaves the rest to the next.
const MOST_PASSES: u32 = 60;

/// The tables of a climb, each with an entry per price.
pub(crate) struct Tables<'t> {
    pub prices: &'t mut [f32],
    /// A price's typical amount, and the most that the price may be.
    pub scale_of: &'t dyn Fn(usize) -> (f32, f32),
    /// So many prices in a row are those of one agent: see [`Metric`].
    pub block: usize,
    pub slopes: &'t mut [Slope],
    /// The step that led to the prices.
    pub step: &'t mut [f32],
    /// Any number of pairs of lines.
    pub history: &'t mut [f32],
}

#[derive(Default)]
pub(crate) struct Ascent {
    pub temperature: f32,
    pub passes: u32,
    /// See [`Metric`].
    pub overlap: f32,
    /// What this climb has added to the bound, which was `first_bound` at its start.
    pub progress: f32,
    first_bound: Total,
    history: History,
    reach: f32,
    /// The total before the step, and the gain that the slope there promised.
    before: Total,
    promise: f32,
    /// The gain of the last few steps, on average.
    pace: f32,
}

impl Ascent {
    pub fn begin(&mut self, temperature: f32) {
        (self.temperature, self.passes, self.reach) = (temperature, 0, FIRST_REACH);
        self.history.forget();
    }

    /// Takes in a pass, and moves the prices for the next. `Done` once a step would gain less than
    /// `enough` temperatures for each price that can move.
    pub fn advance(&mut self, mut tables: Tables, totals: Totals, enough: f32) -> Flow {
        let total = totals.smooth;
        self.passes += 1;
        self.first_bound = if self.passes == 1 { totals.plain } else { self.first_bound };
        let gain = total.less(self.before);
        let is_last = self.passes >= MOST_PASSES;
        if self.passes > 1 && gain < 0.0 {
            // Go back to the top of the parabola that fits what is known.
            let is_noise = self.promise < NOISE * enough * self.temperature;
            let kept = within(0.5 * self.promise / (self.promise - gain), 0.1, 0.5);
            let kept = if is_last || is_noise { 0.0 } else { kept };
            for (price, step) in tables.prices.iter_mut().zip(tables.step) {
                *price = (*price - (1.0 - kept) * *step).max(0.0);
                *step *= kept;
            }
            self.promise *= kept;
            self.reach = (0.5 * self.reach).max(SHORTEST_REACH);
            return if kept > 0.0 { Flow::Continue } else { Flow::Done };
        }
        if self.passes > 1 {
            self.history.close(tables.history, tables.step, tables.slopes);
            if gain > STRAIGHT * self.promise {
                self.reach = (2.0 * self.reach).min(LONGEST_REACH);
            }
        }
        (self.before, self.progress) = (total, totals.plain.less(self.first_bound));
        let free = self.choose_gains(&mut tables);
        self.choose_step(&mut tables);
        if self.promise <= 0.0 && !self.history.is_empty() {
            self.history.forget();
            self.choose_step(&mut tables);
        }
        self.pace = if self.passes > 1 { 0.5 * (self.pace + gain) } else { 0.0 };
        let is_flat = self.promise.max(self.pace) <= enough * self.temperature * free as f32;
        if is_last || is_flat || self.promise <= 0.0 {
            return Flow::Done;
        }
        self.history.open(tables.history, tables.slopes);
        tables.prices.iter_mut().zip(tables.step).for_each(|(price, step)| *price += *step);
        Flow::Continue
    }

    /// Replaces each variance by the root of the step per unit of slope that suits the price alone, or by 0 if
    /// the price must stay. Returns how many may move.
    fn choose_gains(&self, tables: &mut Tables) -> usize {
        let mut free = 0;
        for (cell, (slope, &price)) in tables.slopes.iter_mut().zip(&*tables.prices).enumerate() {
            let (demand, highest) = (tables.scale_of)(cell);
            let may_move =
                (slope.rise > 0.0 && price < highest) || (price > 0.0 && slope.rise < 0.0);
            let damping = (slope.rise.abs() + LEAST_SLOPE * demand) * demand / self.reach;
            let gain = self.temperature / (slope.variance.max(0.0) + damping);
            slope.variance = if may_move { libm::sqrtf(gain) } else { 0.0 };
            free += usize::from(may_move);
        }
        free
    }

    fn choose_step(&mut self, tables: &mut Tables) {
        let Tables { prices, scale_of, block, slopes, step, history } = tables;
        for _ in 0..MOST_BLOCKINGS {
            step.iter_mut().zip(&**slopes).for_each(|(step, slope)| *step = slope.rise);
            self.history.steer(
                history,
                step,
                &Metric { slopes, rows: *block, overlap: self.overlap },
            );
            // The other prices' steps count on each one's, so one that zero stops must stay out.
            let mut is_blocked = false;
            for ((slope, &step), &price) in slopes.iter_mut().zip(&**step).zip(&**prices) {
                if slope.variance > 0.0
                    && price < -BLOCKED_PART * step
                    && (price == 0.0 || slope.rise > 0.0)
                {
                    (slope.variance, is_blocked) = (0.0, true);
                }
            }
            if !is_blocked {
                break;
            }
        }
        self.promise = 0.0;
        for (cell, (step, slope)) in step.iter_mut().zip(&**slopes).enumerate() {
            let (price, (demand, highest)) = (prices[cell], scale_of(cell));
            let longest = MOST_REACHES * self.reach * self.temperature / demand;

            let wanted = if slope.variance > 0.0 { within(*step, -longest, longest) } else { 0.0 };
            *step = within(wanted, -price, (highest - price).max(0.0));
            self.promise += *step * slope.rise;
        }
    }
}
