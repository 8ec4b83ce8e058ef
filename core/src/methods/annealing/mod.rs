//! Simulated annealing over shifts, swaps and ejections, under penalty weights that adapt.
//!
//! It works on every counter, objective and form of pairs: a trial reads a few pairs, and no table is
//! larger than the jobs, the agents and the counters. A peak objective becomes a limit just under the
//! best answer, which the search then tries to keep like any other.

mod candidates;
mod cycles;
mod family;
mod penalties;
mod start;
mod trial;
mod walk;

use super::prices::Prices;

use super::{Method, Turn};
use crate::bounds::PooledBound;
use crate::memory::{Arena, Extent, NoRoom, Resident};
use crate::problem::Dimensions;
use crate::search::counters::CounterSize;
use crate::search::{Flow, Model, Search};
use candidates::Candidates;
use cycles::Cycles;
use start::Start;
use walk::Walk;

const SHARE: f32 = 1.5;
/// It is the surest way to a first answer under side rules.
const FIRST_ANSWER_SHARE: f32 = 3.0;
/// The trials in one piece of work.
const TRIALS_PER_PIECE: u32 = 64;

#[derive(Clone, Copy)]
pub(crate) struct WalkSize {
    pub model: Extent,
    pub slots: u64,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Start,
    Pool,
    BetweenTurns,
    Anneal,
    /// Ranks the pairs of this job, and then of those after it.
    Rank(usize),
}

/// Unless it `IS_FULL`, it links no candidates and no moves of families.
#[derive(Default)]
pub(crate) struct RuleAnnealing<'a, const IS_FULL: bool = true> {
    start: Start<'a>,
    pooled: PooledBound,
    walk: Walk<'a>,
    cycles: Cycles,
    /// The edition of the prices that the candidates and the weights go by.
    followed: u8,
    stage: Stage,
    turn_ends: u64,
}

impl<const IS_FULL: bool> Resident for RuleAnnealing<'_, IS_FULL> {
    const BYTES: u64 = 640;
}

impl<'a, const IS_FULL: bool> RuleAnnealing<'a, IS_FULL> {
    /// What it takes without candidates.
    pub const fn least_bytes(dimensions: Dimensions) -> u64 {
        let size =
            WalkSize { model: Extent::of(dimensions), slots: CounterSize::of(dimensions).slots };
        Self::BYTES + Start::bytes(size.model) + Walk::bytes(size)
    }

    pub fn enlist(model: &Model, arena: &mut Arena<'a>) -> Result<&'a mut Self, NoRoom> {
        let slots = model.counters().map_or(0, |counters| counters.slots() as u64);
        let annealing = arena.place::<Self>()?;
        annealing.start.carve(model.extent(), arena)?;
        annealing.walk.carve(WalkSize { model: model.extent(), slots }, arena)?;
        Ok(annealing)
    }

    /// Adds the room to note which pairs are worth trying, if that fits.
    pub fn add_candidates(&mut self, model: &Model, arena: &mut Arena<'a>) {
        if !model.is_per_job() && Candidates::bytes(model.extent()) <= arena.free() as u64 / 2 {
            _ = self.walk.candidates.carve(model.extent(), arena);
        }
    }

    fn begin_turn(&mut self, search: &mut Search, prices: &Prices) -> Stage {
        if self.followed != prices.edition {
            self.followed = prices.edition;
            self.walk.penalties.follow(&search.model, prices.values());
            return Stage::Rank(0);
        }
        // Until the first prices, the cheapest pairs are a far better guess than random ones.
        if IS_FULL && self.walk.candidates.is_unranked() && search.model.objective().is_sum() {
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
            self.walk.try_move::<IS_FULL>(search);
        }
        if IS_FULL {
            self.walk.try_family(search, self.start.order);
        }
        search.charge_counters();
        if self.cycles.advance(search, &mut self.walk, TRIALS_PER_PIECE) == Flow::Continue
            && search.work < self.turn_ends
        {
            return Stage::Anneal;
        }
        search.keep_if_best();
        Stage::BetweenTurns
    }
}

impl<'a, const IS_FULL: bool> Method<'a> for RuleAnnealing<'a, IS_FULL> {
    fn share(&self, search: &Search<'a>, _: &Prices, _: usize) -> f32 {
        if search.record.value().is_some() { SHARE } else { FIRST_ANSWER_SHARE }
    }

    fn advance(&mut self, search: &mut Search<'a>, prices: &Prices, _: usize) -> Turn {
        self.stage = match self.stage {
            Stage::Start
                if self.start.advance::<IS_FULL>(search, &mut self.walk.penalties)
                    == Flow::Continue =>
            {
                Stage::Start
            }
            Stage::Start => {
                search.keep_if_best();
                Stage::Pool
            }
            Stage::Pool if self.pooled.advance::<IS_FULL>(search) == Flow::Continue => Stage::Pool,
            Stage::Pool => {
                self.walk.begin(search);
                Stage::BetweenTurns
            }
            Stage::BetweenTurns => self.begin_turn(search, prices),
            Stage::Anneal => self.anneal(search),
            Stage::Rank(_) if !IS_FULL => Stage::BetweenTurns,
            Stage::Rank(job) => match self.walk.candidates.rank(search, job, prices) {
                Flow::Continue => Stage::Rank(job + 1),
                Flow::Done => Stage::BetweenTurns,
            },
        };
        if self.stage == Stage::BetweenTurns { Turn::Over } else { Turn::Continue }
    }
}
