//! Simulated annealing over shifts, swaps and ejections, under penalty weights that adapt.
//!
//! It is the one search that knows every kind of rule, and it works on every form of pairs: a
//! trial reads a few pairs, and no table is larger than jobs + agents. A peak objective becomes a
//! limit just under the best answer, which the search then tries to keep like any other.

mod candidates;
mod cycles;
mod penalties;
mod start;
mod trial;
mod walk;

use super::prices::Prices;
use super::rule_prices::{PooledBound, RulePrices};
use super::{Method, Turn};
use crate::memory::{Arena, Extent, NoRoom, Resident};
use crate::problem::Dimensions;
use crate::rules::CrowdSize;
use crate::search::{Flow, Model, Search};
use candidates::Candidates;
use cycles::Cycles;
use start::Start;
use walk::Walk;

/// The trials in one piece of work.
const TRIALS_PER_PIECE: u32 = 64;

#[derive(Clone, Copy)]
pub(crate) struct WalkSize {
    pub model: Extent,
    pub sets: u64,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Start,
    Pool,
    BetweenTurns,
    Anneal,
    Price,
    /// Ranks the pairs of this job, and then of those after it.
    Rank(usize),
}

#[derive(Default)]
pub(crate) struct RuleAnnealing<'a> {
    start: Start<'a>,
    pooled: PooledBound,
    walk: Walk<'a>,
    cycles: Cycles,
    prices: Option<&'a mut RulePrices<'a>>,
    /// The stages that need prices. A program that never adds them links none of their code.
    advance_prices: Option<fn(&mut Self, &mut Search) -> Stage>,
    stage: Stage,
    turn_ends: u64,
}

impl Resident for RuleAnnealing<'_> {
    const BYTES: u64 = 608;
}

impl<'a> RuleAnnealing<'a> {
    /// What it takes without prices.
    pub const fn least_bytes(dimensions: Dimensions) -> u64 {
        let size = WalkSize { model: Extent::of(dimensions), sets: CrowdSize::of(dimensions).sets };
        Self::BYTES + Start::bytes(size.model) + Walk::bytes(size)
    }

    /// The search alone.
    pub fn enlist(model: &Model, arena: &mut Arena<'a>) -> Result<&'a mut Self, NoRoom> {
        let sets = CrowdSize::of(model.problem().dimensions()).sets;
        let annealing = arena.place::<Self>()?;
        annealing.start.carve(model.extent(), arena)?;
        annealing.walk.carve(WalkSize { model: model.extent(), sets }, arena)?;
        Ok(annealing)
    }

    /// Adds prices, if they fit. They give a bound, and tell the search which pairs to try.
    pub fn add_prices(&mut self, search: &Search, arena: &mut Arena<'a>) {
        let size = search.model.extent();
        if !search.model.is_per_job() && Candidates::bytes(size) <= arena.free() as u64 / 2 {
            _ = self.walk.candidates.carve(size, arena);
        }
        self.prices = RulePrices::enlist(search, arena);
        self.advance_prices = Some(|annealing, search| match annealing.stage {
            Stage::Rank(job) => annealing.rank(search, job),
            _ => annealing.price(search),
        });
    }

    fn begin_turn(&mut self, search: &mut Search) -> Stage {
        let wants_prices = self.prices.as_ref().is_some_and(|prices| prices.is_due(search));
        if wants_prices && self.cycles.is_between_cycles() {
            return Stage::Price;
        }
        // Until the first prices, the cheapest pairs are a far better guess than random ones.
        if self.prices.is_some()
            && self.walk.candidates.is_unranked()
            && search.model.objective().is_sum()
        {
            return Stage::Rank(0);
        }
        if self.cycles.is_between_cycles() {
            self.cycles.begin_cycle(search, &mut self.walk);
        }
        self.walk.resume(search);
        self.turn_ends = search.work + search.turn_length();
        Stage::Anneal
    }

    fn anneal(&mut self, search: &mut Search) -> Stage {
        for _ in 0..TRIALS_PER_PIECE {
            self.walk.try_move(search);
        }
        if self.cycles.advance(search, &mut self.walk, TRIALS_PER_PIECE) == Flow::Continue
            && search.work < self.turn_ends
        {
            return Stage::Anneal;
        }
        search.keep_if_best();
        Stage::BetweenTurns
    }

    fn price(&mut self, search: &mut Search) -> Stage {
        let Some(prices) = &mut self.prices else { return Stage::BetweenTurns };
        if prices.advance(search) == Flow::Continue {
            return Stage::Price;
        }
        self.walk.penalties.follow(&search.model, |place, row| prices.price(place, row));
        Stage::Rank(0)
    }

    fn rank(&mut self, search: &mut Search, job: usize) -> Stage {
        match &self.prices {
            Some(prices) if self.walk.candidates.rank(search, job, prices) == Flow::Continue => {
                Stage::Rank(job + 1)
            }
            _ => Stage::BetweenTurns,
        }
    }
}

impl<'a> Method<'a> for RuleAnnealing<'a> {
    fn share(&self, _: &Search<'a>, _: &Prices) -> f32 {
        1.0
    }

    fn advance(&mut self, search: &mut Search<'a>, _: &Prices) -> Turn {
        self.stage = match self.stage {
            Stage::Start if self.start.advance(search) == Flow::Continue => Stage::Start,
            Stage::Start => {
                search.keep_if_best();
                Stage::Pool
            }
            Stage::Pool if self.pooled.advance(search) == Flow::Continue => Stage::Pool,
            Stage::Pool => {
                self.walk.begin(search);
                Stage::BetweenTurns
            }
            Stage::BetweenTurns => self.begin_turn(search),
            Stage::Anneal => self.anneal(search),
            Stage::Price | Stage::Rank(_) => {
                self.advance_prices.map_or(Stage::BetweenTurns, |advance| advance(self, search))
            }
        };
        if self.stage == Stage::BetweenTurns { Turn::Over } else { Turn::Continue }
    }
}
