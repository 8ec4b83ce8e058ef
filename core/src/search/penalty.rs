//! Adaptive penalty weights: what a unit of overload costs, per place and row.
//!
//! The rule follows Yagiura, Iwasaki, Ibaraki and Glover (2004): weights grow where the search
//! ends overloaded, and shrink elsewhere once it finds feasible answers.

use super::{Model, State};
use crate::memory::layout;
use crate::numeric::excess::overload;

/// Weights stay in this range, so that their products with overloads stay finite and normal.
const LIGHTEST: f32 = 1e-15;
const HEAVIEST: f32 = 1e15;

/// The range of balanced weights, where 1 trades a typical job's demand for its spread of costs.
const BALANCE_FLOOR: f32 = 0.003;
const BALANCE_CEILING: f32 = 1000.0;

/// A typical job's worth of overload first costs this many typical spreads of cost.
const FIRST_WEIGHT: f32 = 4.0;

#[derive(Default)]
pub(crate) struct Penalty<'a> {
    /// `[place][row]`.
    weights: &'a mut [f32],
    pub(super) rows: usize,
}

impl<'a> Penalty<'a> {
    layout!(|size| { weights: [f32; size.cells()] });

    /// A place's weights, per row.
    pub fn weights(&self, place: usize) -> &[f32] {
        &self.weights[place * self.rows..][..self.rows]
    }

    /// Gives every row a weight at which a search heads for a feasible answer before a cheap one.
    pub fn reset(&mut self, model: &Model) {
        self.update(|_, row, _| {
            FIRST_WEIGHT * model.typical_cost_spread() / model.typical_demand(row)
        });
    }

    /// Room for a number per place and row. Before the search begins it must be left as zeros, and
    /// later a [`Penalty::reset`] must follow.
    pub fn as_scratch(&mut self) -> &mut [f32] {
        self.weights
    }

    /// Replaces each weight by `rule(place, row, weight)`.
    pub fn update(&mut self, mut rule: impl FnMut(usize, usize, f32) -> f32) {
        for (place, weights) in self.weights.chunks_mut(self.rows.max(1)).enumerate() {
            for (row, weight) in weights.iter_mut().enumerate() {
                *weight = rule(place, row, *weight).clamp(LIGHTEST, HEAVIEST);
            }
        }
    }

    /// Grows the weights of overloaded rows: by the fraction `step` for the one that is most
    /// overloaded relative to its capacity, and in proportion for the others.
    pub fn raise(&mut self, model: &Model, state: &State, step: f32) {
        let strain = |place: usize, row: usize| match state.slack(place)[row] {
            0.. => 0.0,
            slack => -(slack as f32) / state.capacity(model, row, place).max(1) as f32,
        };
        let mut worst = f32::MIN_POSITIVE;
        for place in 0..model.places() {
            worst = (0..self.rows).fold(worst, |worst, row| worst.max(strain(place, row)));
        }
        self.update(|place, row, weight| weight * (1.0 + step * (strain(place, row) / worst)));
    }

    /// Shrinks the weights of rows that are not overloaded by the fraction `step`.
    pub fn lower(&mut self, state: &State, step: f32) {
        self.update(
            |place, row, weight| {
                if state.slack(place)[row] >= 0 { weight * (1.0 - step) } else { weight }
            },
        );
    }

    /// Grows the weights of overloaded rows by the fraction `up`, and shrinks the others by
    /// `down`, so that each row is overloaded for about `down / up` of the time. Weights stay
    /// within reach of the costs, so that neither is ever ignored for long.
    pub fn balance(&mut self, model: &Model, state: &State, up: f32, down: f32) {
        let mut too_heavy = false;
        self.update(|place, row, weight| {
            let natural = model.typical_cost_spread() / model.typical_demand(row);
            if state.slack(place)[row] >= 0 {
                return (weight * (1.0 - down)).max(BALANCE_FLOOR * natural);
            }
            too_heavy |= weight > BALANCE_CEILING * natural;
            weight * (1.0 + up)
        });
        if too_heavy {
            self.weights.iter_mut().for_each(|weight| *weight = (0.5 * *weight).max(LIGHTEST));
        }
    }

    /// The weighted overload of one place.
    pub fn of_place(&self, state: &State, place: usize) -> f32 {
        let rows = self.weights(place).iter().zip(state.slack(place));
        rows.map(|(weight, &slack)| weight * overload(slack) as f32).sum()
    }

    /// The weighted overload of all places.
    pub fn total(&self, model: &Model, state: &State) -> f32 {
        (0..model.places()).map(|place| self.of_place(state, place)).sum()
    }
}
