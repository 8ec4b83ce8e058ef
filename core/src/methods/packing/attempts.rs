//! How the rounds are driven. Most attempts fix an [`Aim`] and try to empty the pool. With optional
//! jobs, and now and then among agents of different charges, a round is instead judged by the value
//! that it ends at, and undone as in simulated annealing.

use super::aim::Aim;
use super::suitability::Goal;
use super::upheaval::Upheaval;
use super::weights::Pace;
use super::{Packing, Stage};
use crate::numeric::fast_math::log2;
use crate::search::Search;

/// A round that loses this part of an agent's profit, or of its charge, is kept half of the time.
const TOLERATED_LOSS: f32 = 0.006;
const TOLERATED_CHARGE: f32 = 0.02;

impl Packing<'_> {
    pub(super) fn begin_first_attempt(&mut self, search: &mut Search) -> Stage {
        let has_many_rivals = self.side.as_ref().is_some_and(|rules| rules.has_many_rivals());
        self.aim = Aim::new(match self.shape.main_row {
            _ if has_many_rivals => Pace::FOR_MANY_RIVALS,
            Some(_) => Pace::FOR_ONE_ROW,
            None => Pace::FOR_SEVERAL_ROWS,
        });
        self.known_value = search.record.value();
        // The first answer places the largest job first, which is a good start only for a peak.
        if self.shape.goal == Goal::Peak && self.known_value.is_some() {
            self.pool.save_record(search);
            self.aim.renew(search);
        }
        self.begin_attempt(search)
    }

    /// Goes on from the saved packing, or from a better answer that another method has found.
    pub(super) fn resume(&mut self, search: &mut Search) -> Stage {
        let is_overtaken = self.anneals || !search.record.is_improved_by(self.aim.value);
        if search.record.value() != self.known_value && is_overtaken {
            self.adopt_record(search);
        }
        if self.shape.goal == Goal::Profit || !self.aim.is_outdated(search) {
            return self.load(search, true);
        }
        self.aim.renew(search);
        self.begin_attempt(search)
    }

    fn adopt_record(&mut self, search: &mut Search) {
        self.pool.save_record(search);
        (self.known_value, self.saved_value) = (search.record.value(), search.record.value());
    }

    fn begin_attempt(&mut self, search: &mut Search) -> Stage {
        self.anneals = self.shape.goal == Goal::Profit;
        let Some(rules) = &mut self.side else { return self.load(search, false) };
        let may_trade = self.shape.goal == Goal::Opening && search.record.value().is_some();
        if may_trade && rules.has_classes() && self.aim.wants_change() {
            self.anneals = true;
            self.adopt_record(search);
            return self.load(search, true);
        }
        rules.begin_choice(search, &self.shape, &mut self.pool, self.aim.value);
        Stage::ChooseAgents
    }

    fn trades_agents(&self) -> bool {
        self.anneals && self.shape.goal == Goal::Opening
    }

    /// `is_settled` says that the saved packing ended a round under the same ceilings.
    pub(super) fn load(&mut self, search: &mut Search, is_settled: bool) -> Stage {
        self.pool.clear(search, self.aim.value);
        self.loading.begin(search, &self.pool, is_settled, self.trades_agents());
        Stage::Load
    }

    pub(super) fn end_loading(&mut self, search: &mut Search) -> Stage {
        if self.loading.is_settled && (self.pool.len > 0 || self.trades_agents()) {
            return self.begin_round(search);
        }
        self.rounds.begin_refill(&self.shape);
        Stage::Search
    }

    fn begin_round(&mut self, search: &mut Search) -> Stage {
        let pace = if self.anneals { Pace::FOR_ANNEALING } else { self.aim.pace() };
        let upheaval = if self.trades_agents() { Upheaval::Agents } else { Upheaval::Jobs };
        self.rounds.begin_round(search, &self.shape, &mut self.pool, pace, upheaval);
        Stage::Search
    }

    pub(super) fn end_round(&mut self, search: &mut Search) -> Stage {
        if search.state.is_complete() && search.keep_if_best() {
            self.known_value = search.record.value();
        }
        let is_kept = !self.anneals || self.keeps_round(search);
        if is_kept && self.anneals {
            self.saved_value =
                search.state.is_feasible().then(|| search.state.value(&search.model));
        }
        let is_over = self.ends_attempt(search) || search.work >= self.turn_ends;
        if is_kept && (is_over || self.anneals) {
            self.pool.save(search);
        }
        match (is_over, is_kept) {
            (true, _) => Stage::BetweenTurns,
            (false, true) => self.begin_round(search),
            (false, false) => self.load(search, true),
        }
    }

    fn keeps_round(&self, search: &mut Search) -> bool {
        let Some(saved_value) = self.saved_value else { return true };
        let part = if self.trades_agents() { TOLERATED_CHARGE } else { TOLERATED_LOSS };
        let per_agent =
            (saved_value - self.shape.base_cost).abs() as f32 / self.pool.open.max(1) as f32;
        let tolerated = (-part * per_agent * log2(1.0 - search.random.unit())).max(0.0);
        search.state.is_feasible()
            && (search.state.value(&search.model) - saved_value) as f32 <= tolerated
    }

    /// Whether the aim is reached, or has stopped coming closer.
    fn ends_attempt(&mut self, search: &mut Search) -> bool {
        let distance = match self.shape.goal {
            Goal::Profit => return false,
            _ if self.anneals => {
                (search.wanted_value() + 1 - search.record.bound().unwrap_or(0)) as f32
            }
            _ if self.pool.len == 0 => {
                self.aim.note_success();
                return true;
            }
            _ => {
                let waiting = self.pool.jobs[..self.pool.len].iter();
                waiting.map(|&job| 1.0 + self.shape.items[job as usize].bulk).sum()
            }
        };
        let is_promising = self.aim.is_promising(search, distance, self.search_work);
        if !is_promising {
            self.aim.note_miss(search);
        }
        !is_promising
    }
}
