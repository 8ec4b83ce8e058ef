//! Packing, for agents that are alike. There costs and prices say nothing about where a job should
//! go, and all that counts is to fill the agents well.
//!
//! One search, [`rounds`], fits jobs into some agents under some ceilings. The [`Goal`] decides how
//! it is driven: with ever lower ceilings, with ever cheaper agents, or for the most profit.

mod aim;
mod attempts;
mod bounds;
mod exchange;
mod loading;
mod offer;
mod pool;
mod rounds;
mod shape;
mod side_rules;
mod suitability;
mod upheaval;
mod weights;

use super::prices::Prices;
use super::{Method, Turn};
use crate::memory::{Arena, Resident};
use crate::problem::Feature;
use crate::search::{Flow, Search};
use aim::Aim;
use bounds::Bounds;
use loading::Loading;
use pool::Pool;
use rounds::Rounds;
use shape::Shape;
use side_rules::Side;
use suitability::Goal;

/// Other methods have little to go by if the agents are exactly alike.
const SHARE_IF_EQUAL: f32 = 4.0;
/// The search ignores floors, so only some of its answers keep them.
const SHARE_WITH_FLOORS: f32 = 0.3;
/// Annealing evens out several rows at once sooner than a pool empties under their ceilings.
const SHARE_FOR_SEVERAL_PEAKS: f32 = 0.4;
/// A turn waits this long for its round to end. Only a very large pool takes longer.
const LONGEST_OVERRUN: u64 = 4_000_000;
/// The share has fallen to a quarter after this much work times the fourth power of the jobs: by
/// then there is little left to find, and the proof needs the time.
const USEFUL_WORK: f32 = 30.0;
/// With so few pairs, the proof counts on nearly all the memory. Packing then takes one part in this
/// many at most, and otherwise half.
const FEW_PAIRS: u64 = 160;
const PART_IF_FEW_PAIRS: u64 = 32;
/// While bounds can still rise, the search gets this many times their work.
const SEARCH_PER_BOUND: u64 = 2;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Measure,
    BetweenTurns,
    Bound,
    ChooseAgents,
    Load,
    Search,
}

#[derive(Default)]
pub(crate) struct Packing<'a> {
    shape: Shape<'a>,
    pool: Pool<'a>,
    loading: Loading<'a>,
    rounds: Rounds<'a>,
    bounds: Bounds<'a>,
    side: Side<'a>,
    aim: Aim,
    stage: Stage,
    /// Whether rounds are judged by their value: see [`attempts`].
    anneals: bool,
    /// The record's value when the saved packing last took it into account.
    known_value: Option<i64>,
    /// While it anneals, the value of the saved packing, if that is feasible.
    saved_value: Option<i64>,
    turn_ends: u64,
    search_work: u64,
    bound_work: u64,
}

impl Resident for Packing<'_> {
    const BYTES: u64 = 1400;
}

impl<'a> Packing<'a> {
    /// The method, if the agents are alike and there is memory to spare.
    pub fn enlist(search: &mut Search, arena: &mut Arena<'a>) -> Option<&'a mut Self> {
        if !Feature::Specialists.is_built() {
            return None;
        }
        let size = search.model.extent();
        let tables = Shape::bytes(size) + Pool::bytes(size) + Loading::bytes(size);
        let has_few_pairs = size.jobs * size.places <= FEW_PAIRS;
        let part = if has_few_pairs { PART_IF_FEW_PAIRS } else { 2 };
        let has_room = Self::BYTES + tables + Rounds::bytes(size) <= arena.free() as u64 / part;
        let goal = suitability::goal(search).filter(|_| has_room)?;
        let packing = arena.place::<Self>().ok()?;
        packing.shape.carve(size, arena).ok()?;
        packing.pool.carve(size, arena).ok()?;
        packing.loading.carve(size, arena).ok()?;
        packing.rounds.carve(size, arena).ok()?;
        let is_frugal = goal == Goal::Fit || (has_few_pairs && search.model.has_side_rules());
        packing.bounds.reserve(&search.model, is_frugal, arena);
        (packing.shape.goal, packing.shape.rows) = (goal, search.model.rows());
        packing.pool.open_all(search.model.agents());
        Some(packing)
    }

    /// The same for a problem with side rules.
    pub fn enlist_with_rules(search: &mut Search, arena: &mut Arena<'a>) -> Option<&'a mut Self> {
        let packing = Self::enlist(search, arena)?;
        packing.side = Some(side_rules::enlist(search, arena)?);
        Some(packing)
    }

    /// For tests: raises the bounds, and looks for no answer.
    #[cfg(feature = "internals")]
    pub fn advance_bounds_alone(&mut self, search: &mut Search) -> Flow {
        match self.shape.advance(search) {
            Flow::Continue => Flow::Continue,
            Flow::Done => self.bounds.advance(search, &self.shape, &mut self.side),
        }
    }

    fn begin_turn(&mut self, search: &mut Search) -> Stage {
        self.turn_ends = search.work + search.turn_length();
        // An answer that is hard to improve may well be optimal.
        let ratio = if self.anneals || self.aim.is_stalled() { 1 } else { SEARCH_PER_BOUND };
        if self.stage == Stage::Measure {
            self.begin_first_attempt(search)
        } else if !self.bounds.are_final() && self.bound_work * ratio <= self.search_work {
            Stage::Bound
        } else {
            self.resume(search)
        }
    }

    fn is_finished(&self, search: &Search) -> bool {
        let is_fitted = self.shape.goal == Goal::Fit && search.record.value().is_some();
        is_fitted || (self.stage != Stage::Measure && self.aim.is_exhausted(search))
    }

    fn next_stage(&mut self, search: &mut Search<'a>) -> Stage {
        let Self { shape, pool, side, .. } = self;
        let flow = match self.stage {
            Stage::Measure => shape.advance(search),
            Stage::BetweenTurns => return self.begin_turn(search),
            Stage::Bound if search.work >= self.turn_ends => Flow::Done,
            Stage::Bound => self.bounds.advance(search, shape, side),
            Stage::ChooseAgents => {
                side.as_mut().map_or(Flow::Done, |rules| rules.advance_choice(search, shape, pool))
            }
            Stage::Load => self.loading.advance(search, shape, pool, side),
            Stage::Search if search.work >= self.turn_ends + LONGEST_OVERRUN => Flow::Done,
            Stage::Search => self.rounds.advance(search, shape, pool, side),
        };
        match self.stage {
            stage if flow == Flow::Continue => stage,
            Stage::Measure => self.begin_turn(search),
            Stage::ChooseAgents => self.load(search, false),
            Stage::Load => self.end_loading(search),
            Stage::Search => self.end_round(search),
            Stage::Bound | Stage::BetweenTurns => Stage::BetweenTurns,
        }
    }
}

impl<'a> Method<'a> for Packing<'a> {
    fn share(&self, search: &Search<'a>, _: &Prices, _: usize) -> f32 {
        let squared = search.model.jobs() as f32 * search.model.jobs() as f32;
        let fatigue = 1.0 + self.search_work as f32 / (USEFUL_WORK * squared * squared);
        let share = if self.is_finished(search) {
            0.0
        } else if search.model.counters().is_some_and(|counters| counters.has_floors) {
            SHARE_WITH_FLOORS
        } else if self.shape.goal == Goal::Peak && self.shape.main_row.is_none() {
            SHARE_FOR_SEVERAL_PEAKS
        } else if self.shape.agents_differ {
            1.0
        } else {
            SHARE_IF_EQUAL
        };
        share / (fatigue * fatigue)
    }

    fn advance(&mut self, search: &mut Search<'a>, _: &Prices, _: usize) -> Turn {
        let (before, stage) = (search.work, self.stage);
        self.stage = self.next_stage(search);
        let work = 8 + search.work - before;
        if stage == Stage::Bound {
            self.bound_work += work;
        } else {
            self.search_work += work;
        }
        if self.stage == Stage::BetweenTurns { Turn::Over } else { Turn::Continue }
    }
}
