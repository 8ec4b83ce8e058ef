//! The assignment that the search is at, and where it breaks limits.

use super::WalkSize;
use super::candidates::Candidates;
use super::penalties::Penalties;
use crate::memory::layout;
use crate::search::{IndexSet, PackedPair, Pair, Search};

/// Copying a new best answer takes a pass over the jobs, so it waits for this much work per job.
const WORK_BETWEEN_RECORDS: u64 = 2;
/// The first aim halves the gap, as a bisection would.
const FIRST_AMBITION: f32 = 0.5;

#[derive(Default)]
pub(super) struct Walk<'a> {
    /// Per job, its pair. Between turns, this is the only copy.
    held: &'a mut [PackedPair],
    /// Per place, the job that is next to be offered a move.
    next_offered: &'a mut [u32],
    /// The places that break a limit on a row.
    pub troubled: IndexSet<'a>,
    /// The jobs that have left their current agent.
    pub moved: IndexSet<'a>,
    pub penalties: Penalties<'a>,
    pub candidates: Candidates<'a>,
    /// Whether any answer would do. Trials then pass over the candidates, which may allow none.
    pub is_desperate: bool,
    pub temperature: f32,
    /// The chance, for each broken limit, that a trial starts from it.
    pub focus: f32,
    /// What such a trial multiplies the limit's weight by.
    pub raise: f32,
    /// What a sweep multiplies the weight of a counter's broken limit by.
    pub counter_raise: f32,
    /// Counts the moves that were made although they were for the worse.
    pub uphill_moves: u32,
    /// Under a peak objective, how far towards the bound the aim goes.
    pub ambition: f32,
    /// A closed place whose opening cost is waived for now.
    pub invited: Option<usize>,
    /// The work at which the next move of a family is tried.
    pub next_family: u64,
    last_record: u64,
}

impl<'a> Walk<'a> {
    layout!(|size: WalkSize| {
        held: [PackedPair; size.model.jobs],
        next_offered: [u32; size.model.places],
        troubled: (IndexSet, size.model.places),

        moved: (IndexSet, size.model.jobs),
        penalties: (Penalties),
    });

    pub fn begin(&mut self, search: &mut Search) {
        self.ambition = FIRST_AMBITION;
        self.adopt(search);
    }

    /// Goes on from the working assignment, which is complete.
    pub fn adopt(&mut self, search: &mut Search) {
        for job in 0..search.model.jobs() {
            if let Some(pair) = search.model.pair(search.state.place_of(job), job) {
                self.note(search, pair);
            }
        }
        search.charge_pairs(4 * search.model.jobs());
    }

    /// Takes the working assignment back from other methods.
    pub fn resume(&mut self, search: &mut Search) {
        let mut moved = 0;
        for job in 0..search.model.jobs() {
            let place = self.held(job).place;
            if search.state.place_of(job) != place {
                search.state.put(&search.model, job, place);
                moved += 1;
            }
        }
        search.charge(search.model.jobs());
        search.charge_pairs(10 * moved);
        self.renew_aim(search);
    }

    /// A peak objective falls only as far as its limits, so those go part of the way to the bound.
    pub fn renew_aim(&mut self, search: &mut Search) {
        let wanted = search.wanted_value();
        let gap =
            search.record.value().and(search.record.bound()).map_or(0, |bound| wanted - bound);
        self.penalties.aim_at(search, wanted - (self.ambition * gap.max(0) as f32) as i64);
        for place in 0..search.model.agents() {
            self.check(search, place);
        }
    }

    #[inline(always)]
    pub fn held(&self, job: usize) -> Pair {
        self.held[job].unpack(job)
    }

    /// Each of a place's jobs in turn.
    #[inline(always)]
    pub fn job_on(&mut self, search: &Search, place: usize) -> Option<usize> {
        let (state, next) = (&search.state, self.next_offered[place] as usize);
        let is_there = next < self.held.len() && state.place_of(next) == place;
        let job = if is_there { next } else { state.jobs_on(place).next()? };
        self.next_offered[place] = state.job_after(job);
        Some(job)
    }

    /// Moves a job. [`Walk::review`] must follow the last of a move's.
    pub fn shift(&mut self, search: &mut Search, pair: Pair) {
        let left = search.state.place_of(pair.job);
        search.state.put(&search.model, pair.job, pair.place);
        self.note(search, pair);
        self.check(search, left);
        self.check(search, pair.place);
        search.charge_pairs(10);
    }

    /// Records the assignment if it is a new best.
    pub fn review(&mut self, search: &mut Search) {
        if self.troubled.members().is_empty() && search.state.is_feasible() {
            self.record(search);
        }
    }

    pub fn record(&mut self, search: &mut Search) {
        if !search.model.objective().is_sum() {
            search.charge_pairs(4 * search.model.agents());
            if search.keep_if_best() || self.troubled.members().is_empty() {
                self.renew_aim(search);
            }
        } else if search.work > self.last_record + WORK_BETWEEN_RECORDS * search.model.jobs() as u64
            && search.keep_if_best()
        {
            self.last_record = search.work;
        }
    }

    fn note(&mut self, search: &Search, pair: Pair) {
        self.held[pair.job] = pair.pack();
        if search.model.problem().has_current_plan() {
            self.moved.set(pair.job, search.model.moves(pair.place, pair.job) > 0);
        }
    }

    fn check(&mut self, search: &Search, place: usize) {
        self.troubled.set(place, self.penalties.raise(search, place, 1.0) > 0);
    }
}
