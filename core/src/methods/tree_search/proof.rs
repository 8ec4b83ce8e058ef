//! The tree on the whole problem, on the pairs that the prices leave possible.
//!
//! An attempt looks for anything better than the best answer. If its end is out of sight, the next
//! ones aim lower, which leaves fewer pairs, and so raise the bound step by step.

use super::copies_from;
use crate::bounds::{Book, Certificate, Finding, Full, Offers, Room, Tree};
use crate::memory::{Arena, Resident};
use crate::methods::prices::Prices;
use crate::methods::{Method, Turn};
use crate::problem::Infeasibility;
use crate::search::Search;

/// Its share grows as better answers get rare. Until then, it has a poor one to prune by.
const LEAST_SHARE: f32 = 0.15;
const STALE_SHARE: f32 = 2.0;
const LONG_STALE_SHARE: f32 = 6.0;
/// Each attempt that is given up leaves this much of the share, down to the second number.
const DISCOURAGEMENT: f32 = 0.7;
const LEAST_HOPE: f32 = 0.5;
const CUT_ROUNDS: u32 = 12;
/// The work of the first attempt, beside that of its root, and its growth with each one given up.
const FIRST_PATIENCE: u64 = 8_000_000;
const PATIENCE_GROWTH: f32 = 2.0;
/// Every attempt solves its root anew, so it is also granted this many times that work.
const ROOTS: u64 = 3;
/// An attempt goes on past its patience, up to this many times, while it has covered enough to end by then.
const OVERTIME: f32 = 30.0;
/// An attempt starts anew once better answers have cut its gap to this share.
const OUTDATED: f32 = 0.6;
/// After an attempt that is given up, the next goes this share as far past the bound.
const RETREAT: f32 = 0.4;
const LEAST_DEPTH: f32 = 0.1;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    BetweenAttempts,
    /// Looks for the twin of this place, and then of those after it.
    Mirror(usize),
    Build(usize),
    Search,
}

#[derive(Default)]
pub(super) struct Proof<'a> {
    pub tree: Tree<'a>,
    pub offers: Offers<'a>,
    book: Option<&'a Book<'a>>,
    effort: f32,
    hope: f32,
    stage: Stage,
    /// The share of the gap that an attempt covers.
    depth: f32,
    /// The attempt's first aim, its work so far and at the root, and how much more it may take.
    first_aim: i64,
    spent: u64,
    root_work: u64,
    patience: u64,
    /// The work of the last attempt that came to its end.
    last_spent: u64,
    /// The lowest aim whose program did not fit.
    too_high: Option<i64>,
    /// The most reduced cost that an answer within the first aim can have.
    margin: i128,
    turn_ends: Option<u64>,
}

impl Resident for Proof<'_> {
    const BYTES: u64 = 1344;
}

impl<'a> Proof<'a> {
    pub fn enlist(
        &'a mut self,
        book: &'a Book<'a>,
        effort: f32,
        room: Room,
        arena: &mut Arena<'a>,
    ) -> Option<&'a mut dyn Method<'a>> {
        self.tree.carve(room, arena).ok()?;
        (self.hope, self.stage) = (1.0, Stage::Mirror(0));
        (self.book, self.effort, self.depth, self.patience) =
            (Some(book), effort, 1.0, FIRST_PATIENCE);
        Some(self)
    }

    fn begin_attempt(&mut self, search: &mut Search) -> Stage {
        let (bound, wanted) = (search.record.bound().unwrap_or(0), search.wanted_value());
        let highest =
            self.too_high.map_or(wanted, |too_high| wanted.min(bound + (too_high - bound) / 2));
        let is_partial = self.depth < 1.0 && search.record.value().is_some();
        self.first_aim = if is_partial {
            highest.min(bound + (self.depth * (wanted - bound) as f32) as i64)
        } else {
            highest
        };
        search.state.clear(&search.model);
        self.tree.program.begin(search, self.first_aim);
        (self.spent, self.root_work) = (0, 0);

        Stage::Build(0)
    }

    fn build(&mut self, search: &mut Search, job: usize) -> Result<Stage, Full> {
        let (book, program) = (self.book.ok_or(Full)?, &mut self.tree.program);
        if job == search.model.jobs() {
            program.add_untouched(search, false)?;
            program.finish(search, &|_| false)?;
            self.tree.begin(search, CUT_ROUNDS);
            return Ok(Stage::Search);
        }
        let need = copies_from(&search.model, job, |_| true);
        if job == 0 {
            self.margin = book.margin(search, self.first_aim).unwrap_or(i128::MAX);
        }
        if self.margin < 0
            || !self.offers.read(
                search,
                book,
                (job, need),
                self.first_aim,
                &mut Certificate::default(),
            )
        {
            return Ok(self.conclude(search));
        }
        program.add_group(job, need)?;
        for (rank, _) in self.offers.reduced().filter(|offer| i128::from(offer.1) <= self.margin) {
            let pair = search.model.nth_pair(job, rank).ok_or(Full)?;
            program.add_pair(search, &pair)?;
        }
        Ok(Stage::Build(job + need))
    }

    fn search(&mut self, search: &mut Search) -> Stage {
        self.tree.lower_aim(search, search.wanted_value());
        match self.tree.advance(search) {
            Finding::Nothing => {}
            Finding::Bound(bound) => {
                search.record.raise_bound(bound);
                self.root_work = self.spent;
            }
            Finding::Answer => _ = search.keep_if_best(),
            Finding::Exhausted => return self.conclude(search),
        }
        Stage::Search
    }

    /// Records that nothing meets the program's aim.
    fn conclude(&mut self, search: &mut Search) -> Stage {
        let aim = self.tree.program.aim();
        search.record.raise_bound(aim + 1);
        if search.record.value().is_none() && aim >= search.wanted_value() {
            search.record.infeasibility = Some(Infeasibility::SearchExhausted);
        }
        // The next step starts from a higher bound, and may take several times the work.
        self.hope = (self.hope / DISCOURAGEMENT).min(1.0);
        let last = core::mem::replace(&mut self.last_spent, self.spent);
        let is_easy = self.spent < (self.root_work + self.patience / 4).max(2 * last);
        self.depth = (self.depth * if is_easy { 2.0 } else { 1.0 }).min(1.0);
        Stage::BetweenAttempts
    }

    /// Whether the attempt in hand had better make way for a new one.
    fn gives_up(&mut self, search: &Search) -> bool {
        // With no answer to aim below, the next attempt would have to solve the same root.
        if self.root_work == 0 && search.record.value().is_none() {
            return false;
        }
        let bound = search.record.bound().unwrap_or(0);
        let patiences =
            (self.spent - self.root_work) as f32 / (self.patience + ROOTS * self.root_work) as f32;
        if patiences > 1.0 && patiences > OVERTIME * self.tree.covered {
            self.patience = (PATIENCE_GROWTH * self.patience as f32) as u64;
            self.hope = (DISCOURAGEMENT * self.hope).max(LEAST_HOPE);
            let can_retreat = self.depth > LEAST_DEPTH && self.tree.program.aim() > bound;
            self.depth = if can_retreat { RETREAT * self.depth } else { 1.0 };
            return true;
        }
        let is_outdated =
            ((search.wanted_value() - bound) as f32) < OUTDATED * (self.first_aim - bound) as f32;
        (is_outdated && self.tree.covered < 0.2) || self.tree.program.aim() < bound
    }
}

impl<'a> Method<'a> for Proof<'a> {
    fn share(&self, search: &Search<'a>, _: &Prices, _: usize) -> f32 {
        let is_stalled = self.too_high.is_some() && self.too_high <= search.record.bound();
        if is_stalled {
            0.0
        } else {
            let stale = search.staleness();
            let earned = stale * (STALE_SHARE + LONG_STALE_SHARE * stale * stale);
            self.effort * self.hope * (LEAST_SHARE + earned)
        }
    }

    fn advance(&mut self, search: &mut Search<'a>, _: &Prices, _: usize) -> Turn {
        let began = search.work;
        if self.turn_ends.is_none() {
            self.turn_ends = Some(began + search.turn_length());
            if self.stage == Stage::Search && self.gives_up(search) {
                self.stage = Stage::BetweenAttempts;
            }
        }
        self.stage = match self.stage {
            Stage::Mirror(place) if place < search.model.places() => {
                self.tree.mirrors.find_twin(search, place);
                Stage::Mirror(place + 1)
            }
            Stage::Mirror(_) | Stage::BetweenAttempts => self.begin_attempt(search),
            Stage::Build(job) => self.build(search, job).unwrap_or_else(|Full| {
                self.too_high = Some(self.first_aim);
                Stage::BetweenAttempts
            }),
            Stage::Search => self.search(search),
        };
        self.spent += 8 + search.work - began;
        match self.stage {
            Stage::Mirror(_) | Stage::Build(_) => Turn::Continue,
            Stage::Search if Some(search.work) < self.turn_ends => Turn::Continue,
            _ => {
                self.turn_ends = None;
                Turn::Over
            }
        }
    }
}
