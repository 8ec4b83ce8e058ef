//! What every algorithm shares: the model, the working assignment, penalty weights, the best
//! answer so far, random numbers and the count of work.

mod aim;
mod bundles;
mod candidates;
pub(crate) mod counters;
mod crossover;
mod index_set;
mod job_deck;
mod magnitudes;
mod model;
mod pairs;
mod penalty;
mod random;
mod record;
mod rule_code;
mod state;
mod valuation;

pub(crate) use aim::UNREACHABLE_USE;
pub(crate) use crossover::Crossover;
pub(crate) use index_set::IndexSet;
pub(crate) use job_deck::JobDeck;
pub(crate) use model::Model;
pub(crate) use pairs::{PackedPair, Pair};
pub(crate) use penalty::Penalty;
pub(crate) use random::Random;
pub(crate) use record::Record;
pub(crate) use rule_code::{Link, PLAIN_SEARCH_CODE, SEARCH_CODE, SearchCode};
pub(crate) use state::State;
pub(crate) use valuation::{Measure, Valuation};

use crate::memory::{Arena, Extent, NoRoom};
use crate::numeric::vectors::Vectors;
use crate::problem::{Dimensions, Error, Feature, Problem};
use magnitudes::Magnitudes;

/// Whether a resumable task has more to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// It did a piece, and wants to be called again.
    Continue,
    /// It has nothing more to do.
    Done,
}

/// The shared context that a driver works on.
#[derive(Default)]
pub struct Search<'a> {
    pub(crate) model: Model<'a>,
    pub(crate) state: State<'a>,
    pub(crate) penalty: Penalty<'a>,
    pub(crate) record: Record<'a>,
    pub(crate) crossover: Crossover<'a>,
    pub(crate) random: Random,
    pub(crate) vectors: Vectors,
    /// Work done so far. A unit takes 1 to 2 ns on a desktop core.
    pub(crate) work: u64,
    /// The work at which the search for this goal began.
    pub(crate) began: u64,
    /// The age at the end of the last turn that found a better answer.
    pub(crate) last_news: f32,
}

impl<'a> Search<'a> {
    /// The workspace that [`Search::set_up`] takes, alignment included.
    pub(crate) const fn bytes(dimensions: Dimensions) -> u64 {
        let size = Extent::of(dimensions);
        Arena::RESERVED
            + Magnitudes::bytes(size)
            + State::bytes(size)
            + Penalty::bytes(size)
            + Record::bytes(size)
            + rule_code::workspace(dimensions)
    }

    /// Starts from the default state, for the last of `goals` or else the problem's objective.
    /// [`Search::set_up_record`] must follow.
    pub(crate) fn set_up(
        &mut self,
        problem: &Problem<'a>,
        goals: &[Measure],
        arena: &mut Arena<'a>,
    ) -> Result<(), Error> {
        problem.check_complete()?;
        self.model.read(problem);
        self.model.rule_code = problem.rule_code().and_then(|code| code.layers[0].downcast_ref());
        if let Some(code) = self.model.rule_code {
            (code.set_up)(self, goals, arena)?;
        }
        let size = self.model.extent();
        self.model.magnitudes.carve(size, arena)?;
        self.state.carve(size, arena)?;
        self.penalty.carve(size, arena)?;
        self.penalty.rows = self.model.rows();
        self.state.begin(&self.model);
        Ok(())
    }

    /// It comes apart and last, because until then an update keeps the old plan in that room.
    pub(crate) fn set_up_record(&mut self, arena: &mut Arena<'a>) -> Result<(), NoRoom> {
        // The record is in the callers' terms.
        self.record.carve(Extent::of(self.model.problem().dimensions()), arena)
    }

    /// The work since the search for this goal began, which methods pace themselves by.
    pub(crate) fn age(&self) -> u64 {
        self.work - Feature::Goals.or_default(self.began)
    }

    /// The work that a method's turn should take: short at first, so that every method is heard
    /// before a short deadline, and then long enough for its start not to matter.
    pub(crate) fn turn_length(&self) -> u64 {
        const PARTS_OF_WORK_SO_FAR: u64 = 8;
        const LEAST_PER_JOB: u64 = 500;
        const MOST_PER_JOB: u64 = 100_000;
        let jobs = self.model.jobs() as u64;
        (self.age() / PARTS_OF_WORK_SO_FAR).clamp(LEAST_PER_JOB * jobs, MOST_PER_JOB * jobs)
    }

    /// The share of the work so far that has brought no better answer since.
    pub(crate) fn staleness(&self) -> f32 {
        1.0 - self.last_news / (self.age() + 1) as f32
    }

    /// Counts `work` units.
    pub(crate) fn charge(&mut self, work: usize) {
        self.work += work as u64;
    }

    /// Counts the work that keeping the counters has taken.
    pub(crate) fn charge_counters(&mut self) {
        if let Some(tallies) = &mut self.state.tallies {
            self.work += core::mem::take(&mut tallies.work);
        }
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
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn wanted_value(&self) -> i64 {
        self.record.value().map_or(self.model.highest_value(), |best| best - 1)
    }

    /// Makes the recorded assignment the working one.
    pub(crate) fn restore_best(&mut self) {
        self.state.load(&self.model, self.record.assignment());
        self.charge_pairs(self.model.jobs());
    }
}
