//! Tabu search over ejection chains on a graph, guided by adaptive penalties.
//!
//! Each iteration searches the chains that start from a sample of jobs. It makes the first that
//! lowers cost plus penalty or, failing that, the least bad one within a random tolerance. Moved
//! jobs stay put for a while.

mod chains;
mod counters;
mod plain;
mod turn;
mod weights;

pub(crate) use counters::{COUNTER_CODE, CounterCode};
pub(crate) use plain::PlainTabu;

use crate::memory::layout;
use crate::methods::graph::{Graph, Scratch};
use crate::moves::{Chain, Move, Shift};
use crate::numeric::fast_math::{log2, within};
use crate::search::Search;
use chains::{Candidate, ChainFinder, DEPTH};
use turn::Clock;
use weights::WeightControl;

/// Starting jobs tried before a move that does not improve is made, at most.
const SAMPLE: usize = 24;
/// While it closes in on a feasible answer, it tries fewer, all on overloaded places.
const CLOSING_SAMPLE: usize = 4;
/// A moved job stays put for up to this many iterations.
const LONGEST_TENURE: usize = 2;
/// With this many jobs, half of the starts come from overloaded places; with more jobs, more do.
const HALF_FOCUS_JOBS: usize = 250;
/// The tolerance moves by this fraction, towards where half of the iterations find a move.
const TOLERANCE_STEP: f32 = 0.05;
/// In typical spreads of cost: the tolerance starts low, so that a search begins as a descent, and
/// has a ceiling, so that it stays finite where no move exists.
const FIRST_TOLERANCE: f32 = 0.01;
const MOST_TOLERANCE: f32 = 1e4;
/// A smaller gain than this, in typical spreads of cost, may be a rounding error.
const LEAST_GAIN: f32 = 1e-5;
/// Recording and new weights take a pass over all places. A graph with more places than this makes
/// a move for each so many between two reviews, so that a move's work does not grow with it.
const PLACES_PER_MOVE: usize = 128;

#[derive(Default)]
pub(crate) struct ChainTabu<'a> {
    finder: ChainFinder<'a>,
    /// The places that are overloaded, on any row. Between reviews, some may no longer be.
    overloaded: &'a mut [u16],
    overloaded_count: usize,
    best: Candidate,
    tried: usize,
    moves_until_review: usize,
    /// Whether the search has met a local optimum since the last review.
    was_stuck: bool,
    /// The scale of the worsening that a move may bring.
    tolerance: f32,
    weights: WeightControl,
    /// The next starting job, as an index into the graph's jobs.
    turn: usize,
    clock: Clock,
    /// Under side rules, a driver sets this.
    pub counters: Option<&'static CounterCode>,
}

impl<'a> ChainTabu<'a> {
    layout!(|size| {
        overloaded: [u16; size.places],
        finder: (ChainFinder),
    });

    /// Starts from the working assignment, or as near to it as the graph allows.
    fn begin(&mut self, search: &mut Search, graph: &Graph) {
        self.weights.begin(search, graph);
        if let Some(code) = self.counters {
            (code.begin)(search, self.weights.difficulty());
        }
        let per_fixed = 1.0 / graph.scale() as f32;
        for (edge, cost) in self.finder.cost[..graph.edges()].iter_mut().enumerate() {
            *cost = graph.cost(edge) as f32 * per_fixed;
        }
        for &job in graph.jobs() {
            let edges = graph.edges_of(job as usize).iter().map(|&edge| edge as usize);
            let current = edges
                .clone()
                .find(|&edge| graph.place(edge) == search.state.place_of(job as usize));
            let edge = current.or_else(|| edges.min_by_key(|&edge| graph.reduced_cost(edge)));
            self.finder.settle(graph, edge.unwrap_or(0));
        }
        graph.apply(search, |job| self.finder.chosen[job] as usize);
        self.finder.frozen_until.fill(0);
        self.finder.now = 0;
        self.tolerance = FIRST_TOLERANCE * search.model.typical_cost_spread();
        self.turn = search.random.below(graph.jobs().len());
        self.review(search, graph);
        self.begin_sample(search);
        search.charge_pairs(graph.edges() + 2 * graph.jobs().len());
    }

    /// Searches the chains from one job, and perhaps makes a move. The graph has a free job.
    fn try_start(
        &mut self,
        search: &mut Search,
        graph: &Graph,
        scratch: &mut Scratch,
        is_closing: bool,
    ) {
        let values = bytemuck::cast_slice_mut(scratch.columns[0]);
        let job = self.starting_job(search, graph, is_closing);
        match self.counters {
            Some(code) => (code.search_from)(self, search, graph, job, values),
            None => self.search_chains(search, graph, job, values),
        }
        self.tried += 1;
        let improves = self.best.change < -LEAST_GAIN * search.model.typical_cost_spread();
        if !improves
            && self.tried < graph.jobs().len().min(if is_closing { CLOSING_SAMPLE } else { SAMPLE })
        {
            return;
        }
        self.make_best_move(search, graph);
        if !improves {
            let step = if self.best.edges.is_empty() { TOLERANCE_STEP } else { -TOLERANCE_STEP };
            let spread = search.model.typical_cost_spread();
            self.tolerance =
                within(self.tolerance * (1.0 + step), LEAST_GAIN * spread, MOST_TOLERANCE * spread);
            self.was_stuck = true;
        }
        if self.moves_until_review > 0 {
            self.moves_until_review -= 1;
        } else {
            if self.was_stuck {
                let (up, down) = self.weights.adapt(search, graph, is_closing);
                if let Some(code) = self.counters {
                    (code.adapt)(search, up, down);
                }
            }
            self.review(search, graph);
        }
        self.begin_sample(search);
    }

    #[inline(never)]
    fn search_chains(
        &mut self,
        search: &mut Search,
        graph: &Graph,
        job: usize,
        values: &mut [f32],
    ) {
        let work = search.vectors.run(
            #[inline(always)]
            || self.finder.search_from(graph, &search.penalty, job, &mut self.best, values),
        );
        search.charge(work);
    }

    fn starting_job(&mut self, search: &mut Search, graph: &Graph, is_closing: bool) -> usize {
        let (jobs, broken) = (graph.jobs().len(), search.state.broken().len());
        if let Some(code) = self.counters.filter(|_| broken > 0)
            && search.random.below(broken + self.overloaded_count + usize::from(!is_closing))
                < broken
            && let Some(job) = (code.starting_job)(search, graph)
        {
            return job;
        }
        if self.overloaded_count > 0
            && (is_closing || search.random.below(jobs + HALF_FOCUS_JOBS) < jobs)
        {
            let drawn = search.random.below(self.overloaded_count);
            let place = self.overloaded[drawn];
            if self.finder.place_penalty[usize::from(place)] == 0.0 {
                self.overloaded_count -= 1;
                self.overloaded[drawn] = self.overloaded[self.overloaded_count];
            }
            let span = graph.edges_at(place.into());
            let start = span.start + search.random.below(span.len());
            let mut edges = (start..span.end).chain(span.start..start);
            if let Some(edge) =
                edges.find(|&edge| self.finder.chosen[graph.job(edge)] == edge as u32)
            {
                return graph.job(edge);
            }
        }
        self.turn = if self.turn + 1 < jobs { self.turn + 1 } else { 0 };
        graph.jobs()[self.turn] as usize
    }

    fn make_best_move(&mut self, search: &mut Search, graph: &Graph) {
        let (mut chain, mut vacated) = (Chain::default(), [0; DEPTH + 1]);
        self.finder.now = self.finder.now.wrapping_add(1);
        for (&edge, vacated) in self.best.edges.iter().zip(&mut vacated) {
            let (edge, job) = (edge as usize, graph.job(edge as usize));
            *vacated = search.state.place_of(job);
            chain.push(Shift { job, to: graph.place(edge) });
            self.finder.settle(graph, edge);
            let tenure = (1 + search.random.below(LONGEST_TENURE)).min(graph.jobs().len() / 4);
            self.finder.frozen_until[job] = self.finder.now.wrapping_add(tenure as u32);
        }
        chain.apply(search);
        search.charge_pairs(8 * self.best.edges.len());
        if self.moves_until_review > 0 {
            for (link, &vacated) in vacated.iter().enumerate().take(self.best.edges.len()) {
                self.read_place(search, vacated);
                self.read_place(search, graph.place(self.best.edges[link] as usize));
            }
        }
    }

    fn begin_sample(&mut self, search: &mut Search) {
        (self.tried, self.best) = (0, Candidate::default());
        self.best.change = self.tolerance * -log2(search.random.unit() + 1e-6);
    }

    /// Records the assignment if it is the best, and reads all slacks and weights anew.
    fn review(&mut self, search: &mut Search, graph: &Graph) {
        search.keep_if_best();
        search.state.set_load_cap(&search.model, search.wanted_value().min(graph.cutoff()));
        self.weights.observe(search);
        (self.overloaded_count, self.was_stuck) = (0, false);
        self.moves_until_review = graph.places().len() / PLACES_PER_MOVE;
        for &place in graph.places() {
            self.finder.place_penalty[usize::from(place)] = 0.0;
            self.read_place(search, place.into());
        }
        search.charge(40 + graph.places().len() * (4 + graph.rows()));
    }

    #[inline]
    fn read_place(&mut self, search: &Search, place: usize) {
        let (exact, mut overloaded) = (search.state.slack(place), false);
        for (slack, &exact) in self.finder.slack[place * exact.len()..].iter_mut().zip(exact) {
            *slack = exact as f32;
            overloaded |= exact < 0;
        }
        let penalty = &mut self.finder.place_penalty[place];
        if overloaded
            && *penalty == 0.0
            && let Some(slot) = self.overloaded.get_mut(self.overloaded_count)
        {
            *slot = place as u16;
            self.overloaded_count += 1;
        }
        *penalty = if overloaded { search.penalty.of_place(&search.state, place) } else { 0.0 };
    }
}
