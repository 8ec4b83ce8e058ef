//! Tabu search inside an iterated local search, straight on the problem's tables.
//!
//! It needs no prices and no graph, only a byte per job. Each iteration tries the shifts,
//! swaps and ejections of a sample of jobs, and makes the first improving move, or else the least
//! bad one. After a long time without news it goes back to the best assignment, perturbed.

use super::LEAST_GAIN;
use crate::memory::layout;
use crate::methods::construct::place_greedily;
use crate::moves::{Ejection, Move};
use crate::search::{Flow, Search};

/// Jobs tried before a move that does not improve is made, at most.
const SAMPLE: usize = 30;
/// Partners tried per job, at most.
const PARTNERS: usize = 64;
/// A moved job stays put for up to this many iterations.
const LONGEST_TENURE: u8 = 6;
/// The fraction by which an overloaded row's weight grows.
const RAISE_STEP: f32 = 0.2;
/// Iterations per job without a new best answer, before the search goes back to it.
const PATIENCE: usize = 20;
/// The jobs that are then moved at random: too many for one move to undo.
const PERTURBED_JOBS: usize = 4;
/// For the peak load, the summed load only breaks ties in favour of more slack.
const SUMMED_LOAD_WEIGHT: f32 = 0.25;

#[derive(Default)]
pub(crate) struct PlainTabu<'a> {
    /// Per job, the iteration from which it may move again. The count wraps, which now and
    /// then freezes a job for no reason, and does no harm.
    frozen_until: &'a mut [u8],
    now: u8,
    since_improvement: usize,
    placed: usize,
    turn: usize,
    tried: usize,
    best: Option<(f32, Ejection)>,
}

impl<'a> PlainTabu<'a> {
    layout!(|size| { frozen_until: [u8; size.jobs] });

    /// Places one more job of the first assignment. It is `Done` if none was left.
    pub fn construct(&mut self, search: &mut Search) -> Flow {
        if self.placed == search.model.jobs() {
            return Flow::Done;
        }
        place_greedily(search, self.placed);
        self.placed += 1;
        if self.placed == search.model.jobs() {
            search.penalty.reset(&search.model);
            self.note_progress(search);
        }
        Flow::Continue
    }

    /// Starts from the record, which holds an assignment, in place of [`PlainTabu::construct`].
    pub fn resume(&mut self, search: &mut Search) {
        search.restore_best();
        search.penalty.reset(&search.model);
        self.best = None;
        self.note_progress(search);
    }

    /// Tries the moves of one job, and perhaps makes a move. The problem has a job.
    pub fn advance(&mut self, search: &mut Search) {
        let jobs = search.model.jobs();
        self.turn = (self.turn + 1) % jobs;
        if !self.is_frozen(self.turn) {
            self.try_moves(search, self.turn);
        }
        self.tried += 1;
        let improves = self
            .best
            .as_ref()
            .is_some_and(|best| best.0 < -LEAST_GAIN * search.model.typical_cost_spread());
        if !improves && self.tried < jobs.min(SAMPLE) {
            return;
        }
        (self.tried, self.now) = (0, self.now.wrapping_add(1));
        if let Some((_, best)) = self.best.take() {
            self.make(search, best);
        }
        if !improves {
            let cells = (search.model.agents() * search.model.rows()).max(1) as f32;
            let down = RAISE_STEP / cells;
            search.penalty.balance(&search.model, &search.state, RAISE_STEP, down);
            search.charge_pairs(search.model.places());
        }
        self.note_progress(search);
        if self.since_improvement > PATIENCE * jobs {
            self.perturb(search);
        }
    }

    fn note_progress(&mut self, search: &mut Search) {
        self.since_improvement = if search.keep_if_best() { 0 } else { self.since_improvement + 1 };
        search.state.set_load_cap(&search.model, search.wanted_value());
    }

    fn is_frozen(&self, job: usize) -> bool {
        (1..=LONGEST_TENURE).contains(&self.frozen_until[job].wrapping_sub(self.now))
    }

    /// Makes a move, and freezes its jobs.
    fn make(&mut self, search: &mut Search, chosen: Ejection) {
        chosen.apply(search);
        if let Some(other) = chosen.refill {
            self.freeze(search, other);
        }
        self.freeze(search, chosen.job);
    }

    fn freeze(&mut self, search: &mut Search, job: usize) {
        let longest = usize::from(LONGEST_TENURE).min(search.model.jobs() / 4);
        self.frozen_until[job] = self.now.wrapping_add(1 + search.random.below(longest) as u8);
    }

    /// Goes back to the best assignment, and sends a few jobs to random places.
    fn perturb(&mut self, search: &mut Search) {
        self.since_improvement = 0;
        search.restore_best();
        for _ in 0..PERTURBED_JOBS {
            let job = search.random.below(search.model.jobs());
            let to = search.random.below(search.model.places());
            if search.model.cost(to, job).is_some() {
                search.state.put(&search.model, job, to);
                self.freeze(search, job);
            }
        }
    }

    fn try_moves(&mut self, search: &mut Search, job: usize) {
        let (jobs, from) = (search.model.jobs(), search.state.place_of(job));
        let mut landing = (f32::INFINITY, from);
        let (start, mut visits) = (search.model.window_start(&mut search.random), 0);
        for to in
            search.model.candidates(job, start).map(|pair| pair.place).filter(|&to| to != from)
        {
            visits += 3;
            let value = self.consider(search, Ejection { job, to, refill: None });
            landing = if value < landing.0 { (value, to) } else { landing };
        }
        let first = search.random.below(jobs);
        for other in first..first + jobs.min(PARTNERS) {
            let other = if other < jobs { other } else { other - jobs };
            let to = search.state.place_of(other);
            if to == from || self.is_frozen(other) {
                continue;
            }
            self.consider(search, Ejection { job, to, refill: Some(other) });
            // The other job may also eject this one to the place that suits it best.
            if landing.1 != from && landing.1 != to {
                self.consider(search, Ejection { job, to: landing.1, refill: Some(other) });
            }
        }
        search.charge_pairs(visits + 16 * jobs.min(PARTNERS));
    }

    /// Keeps the move if it is the best of this iteration. Returns its value, which is infinite if
    /// it is not allowed.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn consider(&mut self, search: &Search, candidate: Ejection) -> f32 {
        let Some(change) = candidate.evaluate(search) else { return f32::INFINITY };
        let cost_weight = if search.model.is_peak_load() { SUMMED_LOAD_WEIGHT } else { 1.0 };
        let value = cost_weight * change.cost as f32 + change.penalty;
        if self.best.as_ref().is_none_or(|best| value < best.0) {
            self.best = Some((value, candidate));
        }
        value
    }
}
