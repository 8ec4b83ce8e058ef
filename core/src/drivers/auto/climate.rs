//! Chooses the temperature and pace of each round of message passing from how the last ones went.

use crate::messages::{Round, exp2, log2};
use crate::relax::Prices;
use crate::search::Search;

/// The temperature is this share of the best answer's excess per agent over the price bound.
const HEAT: f32 = 0.4;
/// A poor answer would keep itself poor, so the temperature is capped: at first, at this share of
/// what a typical job's demands are worth.
const FIRST_CAP: f32 = 0.015;
const LOWEST: f32 = 0.002;
/// A round that ends overloaded was too cold, and one that does not may have been too warm.
const WARMING: f32 = 0.15;
const COOLING: f32 = 0.15;
const CAP_WARMING: f32 = 1.5;
const SPREAD: f32 = 0.4;
const FIRST_PACE: f32 = 0.02;
const LAST_PACE: f32 = 0.003;
const PACE_DECAY: f32 = 0.8;
const LEAST_NOISE: f32 = 0.4;
const MOST_NOISE: f32 = 1.2;
const LOYAL_ROUNDS: f32 = 0.6;
const MOST_LOYALTY: f32 = 3.0;
const HABIT: f32 = 10.0;
const AMBITION_UP: f32 = 1.3;
const AMBITION_DOWN: f32 = 0.85;
const LEAST_AMBITION: f32 = 0.02;
const FIXED_T: f32 = 0.0;

pub(super) struct Climate {
    warmth: f32,
    cap: f32,
    pace: f32,
    ambition: f32,
}

impl Default for Climate {
    fn default() -> Self {
        Self { warmth: 1.0, cap: FIRST_CAP, pace: FIRST_PACE, ambition: 1.0 }
    }
}

impl Climate {
    /// The scale of the reduced costs that good answers are made of.
    pub fn temperature(&self, search: &Search, prices: &Prices) -> f32 {
        let model = &search.model;
        let worth = prices.typical_worth(model).max(0.1 * model.typical_cost_spread());
        let excess = prices.excess(model, search.wanted_value() + 1) / model.agents().max(1) as f32;
        if FIXED_T > 0.0 {
            return FIXED_T;
        }
        (self.warmth * (HEAT * excess).max(LOWEST * worth)).min(self.cap * worth)
    }

    pub fn next_round(&mut self, search: &mut Search, prices: &Prices) -> Round {
        let crowd = search.random.unit();
        let temperature =
            self.temperature(search, prices) * search.random.between(1.0 - SPREAD, 1.0 + SPREAD);
        let random = &mut search.random;
        let is_loyal = search.record.value().is_some() && random.unit() < LOYAL_ROUNDS;
        let round = Round {
            temperature,
            pace: exp2(random.between(log2(self.pace), log2(FIRST_PACE))),
            noise: random.between(LEAST_NOISE, MOST_NOISE),
            loyalty: if is_loyal { random.between(0.0, MOST_LOYALTY) } else { 0.0 },
            habit: HABIT * crowd,
        };
        self.pace = (self.pace * PACE_DECAY).max(LAST_PACE);
        round
    }

    /// The value for the next turn to aim at. For a summed cost, any aim leads downhill. A peak
    /// load falls only as far as its cap, so the cap goes part of the way to the bound: further
    /// while the turns bring news, and less far when they do not.
    pub fn next_aim(&mut self, search: &mut Search, improved: bool) -> i64 {
        let wanted = search.wanted_value();
        let Some(bound) = search
            .record
            .bound()
            .filter(|_| search.model.is_peak_load() && search.record.value().is_some())
        else {
            return wanted;
        };
        self.ambition = (self.ambition * if improved { AMBITION_UP } else { AMBITION_DOWN })
            .clamp(LEAST_AMBITION, 1.0);
        wanted - ((wanted - bound) as f32 * self.ambition * search.random.between(0.3, 0.99)) as i64
    }

    /// Learns from the assignment that a round has left.
    pub fn learn(&mut self, search: &Search) {
        let overloaded = search.state.overload() > 0;
        self.warmth = (self.warmth * if overloaded { 1.0 + WARMING } else { 1.0 - COOLING })
            .clamp(0.7, MOST_WARMTH);
        if overloaded {
            self.cap = (self.cap * CAP_WARMING).min(1.0);
        }
    }
}
const MOST_WARMTH: f32 = 1.5;
