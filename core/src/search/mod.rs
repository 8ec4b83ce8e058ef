//! What every algorithm shares: the model, the working assignment, penalty weights, the best
//! answer so far, random numbers and the count of work.

pub(crate) mod heap;
mod job_deck;
mod model;
mod penalty;
mod random;
mod record;
mod state;

pub(crate) use job_deck::JobDeck;
pub(crate) use model::Model;
pub(crate) use penalty::Penalty;
pub(crate) use random::Random;
pub(crate) use record::Record;
pub(crate) use state::State;

use crate::model::{Dimensions, Problem};
use crate::vectors::Vectors;
use crate::workspace::{Arena, NoRoom};

/// The shared context that a driver works on.
#[derive(Default)]
pub struct Search<'a> {
    pub(crate) model: Model<'a>,
    pub(crate) state: State<'a>,
    pub(crate) penalty: Penalty<'a>,
    pub(crate) record: Record<'a>,
    pub(crate) random: Random,
    pub(crate) vectors: Vectors,
    /// Work done so far. A unit takes 1 to 2 ns on a desktop core.
    pub(crate) work: u64,
}

impl<'a> Search<'a> {
    /// The workspace that [`Search::set_up`] takes, alignment included.
    pub(crate) const fn bytes(dimensions: Dimensions) -> u64 {
        let (jobs, places, rows) = dimensions.model_extent();
        96 + 12 * jobs + 5 * places + 12 * places * rows + 8 * rows
    }

    pub(crate) fn set_up(
        &mut self,
        problem: &Problem<'a>,
        arena: &mut Arena<'a>,
    ) -> Result<(), NoRoom> {
        self.model.set_up(problem, arena)?;
        self.state.set_up(&self.model, arena)?;
        self.penalty.set_up(&self.model, arena)?;
        self.record.set_up(&self.model, arena)?;
        self.work = 0;
        Ok(())
    }

    /// Counts `work` units.
    pub(crate) fn charge(&mut self, work: usize) {
        self.work += work as u64;
    }

    /// Counts `visits` to a pair, each of which reads its cost and all of its demands.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn charge_pairs(&mut self, visits: usize) {
        self.work += visits as u64 * (3 + 2 * self.model.rows() as u64);
    }

    /// Records the working assignment if it is the best so far, and says whether it is a new best
    /// feasible one. Every job that has a place to go must be placed.
    pub(crate) fn keep_if_best(&mut self) -> bool {
        self.record.consider(&self.model, &self.state, &mut self.work)
    }

    /// The highest value that would be news: just under the best, or else any at all.
    pub(crate) fn wanted_value(&self) -> i64 {
        let highest = self.model.jobs() as i64 * i64::from(self.model.largest_cost());
        self.record.value().map_or(highest, |best| best - 1)
    }

    /// Makes the recorded assignment the working one.
    pub(crate) fn restore_best(&mut self) {
        self.state.load(&self.model, self.record.assignment());
        self.charge_pairs(self.model.jobs());
    }
}
