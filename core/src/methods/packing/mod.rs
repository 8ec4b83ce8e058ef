//! Packing, for agents that are alike. There costs and prices say nothing about where a job should
//! go, and all that counts is to fill the agents well.
//!
//! One search, [`rounds`], fits jobs into some agents under some ceilings. The [`Goal`] decides how
//! it is driven: with ever lower ceilings, with ever cheaper agents, or for the most profit.

mod aim;
mod bounds;
mod exchange;
mod loading;
mod offer;
mod pool;
mod rounds;
mod shape;
mod side_rules;
mod suitability;
mod weights;

use super::prices::Prices;
use super::{Method, Turn};
use crate::memory::{Arena, Resident};
use crate::numeric::fast_math::log2;
use crate::search::{Flow, Search};
use aim::Aim;
use bounds::Bounds;
use loading::Loading;
use pool::Pool;
use rounds::Rounds;
use shape::Shape;
use side_rules::Side;
use suitability::Goal;
use weights::Pace;

/// Other methods have little to go by if the agents are exactly alike.
const SHARE_IF_EQUAL: f32 = 4.0;
/// The search ignores floors, so only some of its answers keep them.
const SHARE_WITH_FLOORS: f32 = 0.3;
/// The share has fallen to a quarter after this much work times the fourth power of the jobs: by
/// then there is little left to find, and the proof needs the time.
const USEFUL_WORK: f32 = 30.0;
/// With so few pairs, the proof counts on nearly all the memory. Packing then takes one part in this
/// many at most, and otherwise half.
const FEW_PAIRS: u64 = 160;
const PART_IF_FEW_PAIRS: u64 = 32;
/// While they can still rise, bounds get one part in this many of the work.
const BOUND_PART: u64 = 3;
/// A round that loses this part of an agent's profit is kept half of the time.
const TOLERATED_LOSS: f32 = 0.005;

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
    /// The best value that the saved packing has taken into account. `None` before the first.
    known_value: Option<Option<i64>>,
    /// With optional jobs, the cost of the saved packing, if it is complete.
    saved_cost: Option<i64>,
    /// Whether the saved packing ends a round, so that loading it needs no refill.
    is_settled: bool,
    turn_ends: u64,
    /// The work of the round so far, of all rounds, and of the bounds.
    round_work: u64,
    search_work: u64,
    bound_work: u64,
}

impl Resident for Packing<'_> {
    const BYTES: u64 = 1400;
}

impl<'a> Packing<'a> {
    /// The method, if the agents are alike and there is memory to spare.
    pub fn enlist(search: &mut Search, arena: &mut Arena<'a>) -> Option<&'a mut Self> {
        let size = search.model.extent();
        let tables = Shape::bytes(size) + Pool::bytes(size) + Loading::bytes(size);
        let part = if size.jobs * size.places <= FEW_PAIRS { PART_IF_FEW_PAIRS } else { 2 };
        let has_room = Self::BYTES + tables + Rounds::bytes(size) <= arena.free() as u64 / part;
        let goal = suitability::goal(search).filter(|_| has_room)?;
        let packing = arena.place::<Self>().ok()?;
        packing.shape.carve(size, arena).ok()?;
        packing.pool.carve(size, arena).ok()?;
        packing.loading.carve(size, arena).ok()?;
        packing.rounds.carve(size, arena).ok()?;
        packing.bounds.reserve(&search.model, arena);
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

    fn begin_turn(&mut self, search: &mut Search) -> Stage {
        self.turn_ends = search.work + search.turn_length();
        let has_crowds = self.side.as_ref().is_some_and(|rules| rules.has_crowds());
        let Some(known_value) = self.known_value else {
            self.aim = Aim::new(self.shape.main_row.is_some() && !has_crowds);
            self.known_value = Some(search.record.value());
            if self.shape.goal != Goal::Peak || search.record.value().is_none() {
                return self.begin_attempt(search);
            }
            self.pool.save_record(search);
            return self.aim_anew(search);
        };
        if !self.bounds.are_final() && self.bound_work * (BOUND_PART - 1) <= self.search_work {
            return Stage::Bound;
        }
        let is_overtaken =
            self.shape.goal == Goal::Profit || !search.record.is_improved_by(self.aim.value);
        if search.record.value() != known_value && is_overtaken {
            self.pool.save_record(search);
            (self.known_value, self.saved_cost) =
                (Some(search.record.value()), search.record.value());
        }
        if self.shape.goal != Goal::Profit && self.aim.is_outdated(search) {
            return self.aim_anew(search);
        }
        self.load(search, true)
    }

    fn aim_anew(&mut self, search: &mut Search) -> Stage {
        self.aim.renew(search);
        self.begin_attempt(search)
    }

    fn begin_attempt(&mut self, search: &mut Search) -> Stage {
        match &mut self.side {
            Some(rules) => {
                rules.begin_choice(search, &self.shape, &mut self.pool, self.aim.value);
                Stage::ChooseAgents
            }
            None => self.load(search, false),
        }
    }

    fn load(&mut self, search: &mut Search, is_settled: bool) -> Stage {
        self.pool.clear(search, self.aim.value);
        self.loading.begin(search, &self.pool, !is_settled);
        self.is_settled = is_settled;
        Stage::Load
    }

    fn end_loading(&mut self, search: &mut Search) -> Stage {
        if self.is_settled && self.pool.len > 0 {
            return self.begin_round(search);
        }
        self.rounds.begin_refill(&self.shape);
        Stage::Search
    }

    fn begin_round(&mut self, search: &mut Search) -> Stage {
        let pace = if self.shape.goal == Goal::Profit { Pace::FOR_PROFIT } else { self.aim.pace() };
        self.rounds.begin_round(search, &self.shape, &mut self.pool, pace);
        Stage::Search
    }

    fn end_round(&mut self, search: &mut Search) -> Stage {
        if search.state.is_complete() && search.keep_if_best() {
            self.known_value = Some(search.record.value());
        }
        let is_turn_over = search.work >= self.turn_ends;
        if self.shape.goal == Goal::Profit {
            if !self.keeps_round(search) {
                return if is_turn_over { Stage::BetweenTurns } else { self.load(search, true) };
            }
            self.saved_cost = search.state.is_complete().then(|| search.state.cost());
            self.pool.save(search);
        } else if let Some(stage) = self.end_attempt(search) {
            return stage;
        } else if is_turn_over {
            self.pool.save(search);
        }
        if is_turn_over { Stage::BetweenTurns } else { self.begin_round(search) }
    }

    /// With optional jobs, decides as simulated annealing does.
    fn keeps_round(&self, search: &mut Search) -> bool {
        let Some(saved_cost) = self.saved_cost else { return true };
        let profit_per_agent =
            (self.shape.base_cost - saved_cost) as f32 / self.pool.open.max(1) as f32;
        let tolerated = -TOLERATED_LOSS * profit_per_agent * log2(1.0 - search.random.unit());
        search.state.is_complete()
            && (search.state.cost() - saved_cost) as f32 <= tolerated.max(0.0)
    }

    /// Moves on to the next aim if the pool is empty, or has stopped shrinking.
    fn end_attempt(&mut self, search: &mut Search) -> Option<Stage> {
        let waiting = self.pool.jobs[..self.pool.len].iter();
        let bulk = waiting.map(|&job| 1.0 + self.shape.items[job as usize].bulk).sum();
        if self.pool.len == 0 {
            self.aim.note_success();
        } else if self.aim.is_promising(search, bulk, core::mem::take(&mut self.round_work)) {
            return None;
        } else {
            self.aim.note_miss(search);
        }
        self.pool.save(search);
        Some(Stage::BetweenTurns)
    }

    fn is_finished(&self, search: &Search) -> bool {
        let is_fitted = self.shape.goal == Goal::Fit && search.record.value().is_some();
        is_fitted || (self.known_value.is_some() && self.aim.is_exhausted(search))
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
    fn share(&self, search: &Search<'a>, _: &Prices) -> f32 {
        let squared = search.model.jobs() as f32 * search.model.jobs() as f32;
        let fatigue = 1.0 + self.search_work as f32 / (USEFUL_WORK * squared * squared);
        let share = if self.is_finished(search) {
            0.0
        } else if search.state.rules.as_ref().is_some_and(|rules| rules.has_floors) {
            SHARE_WITH_FLOORS
        } else if self.shape.agents_differ {
            1.0
        } else {
            SHARE_IF_EQUAL
        };
        share / (fatigue * fatigue)
    }

    fn advance(&mut self, search: &mut Search<'a>, _: &Prices) -> Turn {
        let (before, stage) = (search.work, self.stage);
        self.stage = self.next_stage(search);
        let work = 8 + search.work - before;
        if stage == Stage::Bound {
            self.bound_work += work;
        } else {
            (self.search_work, self.round_work) = (self.search_work + work, self.round_work + work);
        }
        if self.stage == Stage::BetweenTurns { Turn::Over } else { Turn::Continue }
    }
}
