//! Chooses how warm and how bold the next turn is, from how the last ones went.

use crate::methods::messages::Round;
use crate::methods::prices::Prices;
use crate::numeric::fast_math::{exp2, log2};
use crate::search::Search;

/// The temperature is this share of the best answer's excess per agent over the price bound.
const HEAT: f32 = 0.4;
/// A poor answer would keep itself poor, so the temperature is capped: at first, at this share of
/// what a typical job's demands are worth, over the jobs per agent, as more jobs fill an agent more
/// finely. Each round that ends overloaded lifts the cap by half.
const FIRST_CAP: f32 = 0.2;
/// Costs are whole numbers, so that worth counts as at least this.
const COARSEST_COST: f32 = 2.5;
/// Near the optimum the excess vanishes, so the temperature has a floor: this share of the same
/// worth, and this share of a unit of cost.
const FLOOR_BY_WORTH: f32 = 0.002;
const FLOOR_BY_UNIT: f32 = 0.08;
/// A round that ends overloaded was too cold, and one that does not may have been too warm.
const WARMTH_STEP: f32 = 0.15;
/// Rounds start fast, for an early answer. Later ones may be slower, down to the last pace.
const FIRST_PACE: f32 = 0.02;
const LAST_PACE: f32 = 0.003;
const PACE_DECAY: f32 = 0.8;
/// The share of rounds that stay near the best answer.
const LOYAL_ROUNDS: f32 = 0.6;
/// Each message counts for the number of rows to the minus some power, up to this.
const MOST_OVERLAP: f32 = 0.6;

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
        let jobs_per_agent = (model.jobs() as f32 / model.places() as f32).max(1.0);
        let floor = self.warmth * (FLOOR_BY_WORTH * worth).max(FLOOR_BY_UNIT);
        (self.warmth.min(1.3) * HEAT * excess)
            .min(self.cap * (worth / jobs_per_agent).max(COARSEST_COST))
            .max(floor)
    }

    /// No one setting suits all problems, and rounds that differ find more, so each is drawn anew.
    pub fn next_round(&mut self, search: &mut Search, prices: &Prices) -> Round {
        let temperature = self.temperature(search, prices);
        let random = &mut search.random;
        let is_loyal = search.record.value().is_some() && random.unit() < LOYAL_ROUNDS;
        let round = Round {
            temperature: temperature * random.between(0.6, 1.4),
            pace: exp2(random.between(log2(self.pace), log2(FIRST_PACE))),
            noise: random.between(0.4, 1.2),
            loyalty: if is_loyal { random.between(0.0, 3.0) } else { 0.0 },
            habit: random.between(0.0, 10.0),
            trust: exp2(
                -random.between(0.0, MOST_OVERLAP) * log2(search.model.rows().max(1) as f32),
            ),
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
        self.ambition = (self.ambition * if improved { 1.3 } else { 0.85 }).clamp(0.02, 1.0);
        wanted - ((wanted - bound) as f32 * self.ambition * search.random.between(0.3, 0.99)) as i64
    }

    /// Learns from the assignment that a round has left.
    pub fn learn(&mut self, search: &Search) {
        let overloaded = search.state.overload() > 0;
        self.warmth = (self.warmth
            * if overloaded { 1.0 + WARMTH_STEP } else { 1.0 - WARMTH_STEP })
        .clamp(0.7, 2.5);
        if overloaded {
            self.cap = (self.cap * 1.5).min(50.0);
        }
    }
}
