//! The promising pairs of a problem, or of a part of it, copied into compact tables.
//!
//! An **edge** is a pair that is kept. Its **reduced cost** is its cost plus its priced demands,
//! less the least such sum of its job. An assignment's excess over the price bound is its summed
//! reduced costs plus its priced slack, so edges with large reduced costs are of no use.
//!
//! Whatever the objective, a graph asks one thing: choose an edge for each free job, within the
//! capacities, at a summed cost of at most [`Graph::limit`].

mod build;
mod scratch;
mod select;

use core::ops::Range;

pub(crate) use build::{Built, Reach, Scope};
pub(crate) use scratch::Scratch;

use crate::memory::layout;
pub(crate) use crate::numeric::vectors::LANES;
use crate::search::{Pair, Search};

/// No edge.
pub(crate) const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct Graph<'a> {
    rows: usize,
    stage: build::Stage,
    reach: Reach,
    /// Whether the costs of its edges include the prices of the counters.
    has_surcharges: bool,
    /// The places that take part.
    places: &'a mut [u16],
    place_count: usize,
    /// The jobs that have a choice.
    jobs: &'a mut [u32],
    job_count: usize,
    /// Per job without a choice, its place.
    home: &'a mut [u16],
    /// Edges are numbered by place. Per place, its first edge and the one past its last.
    place_span: &'a mut [[u32; 2]],
    /// Per job, where its edges start in `by_job`; they end where the next job's start.
    job_start: &'a mut [u32],
    by_job: &'a mut [u32],
    edge_job: &'a mut [u32],
    edge_place: &'a mut [u16],
    /// Fixed-point costs, less the least priced cost of the job.
    edge_cost: &'a mut [i64],
    /// `[row][edge]`.
    edge_demand: &'a mut [i32],
    /// `[place][row]`: what the jobs without a choice leave.
    capacity: &'a mut [i64],
    /// `[place][row]`, in fixed point.
    price: &'a mut [i64],
    /// Per place, the fixed-point weight of its costs.
    cost_weight: &'a mut [i64],
    /// The value that answers must not pass, and the summed edge cost that it comes to.
    cutoff: i64,
    limit: i64,
    scale: i64,
    ceiling: i64,
}

impl<'a> Graph<'a> {
    layout!(|size| {
        places: [u16; size.places],
        jobs: [u32; size.jobs],
        home: [u16; size.jobs],
        place_span: [[u32; 2]; size.places],
        job_start: [u32; size.jobs + 1],
        by_job: [u32; size.edges],
        edge_job: [u32; size.edges],
        edge_place: [u16; size.edges],
        edge_cost: [i64; size.edges],
        edge_demand: [i32; size.rows * size.edges + LANES as u64],
        capacity: [i64; size.cells()],
        price: [i64; size.cells()],
        cost_weight: [i64; size.places],
    });

    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of edges in use.
    pub fn edges(&self) -> usize {
        self.job_start[self.home.len()] as usize
    }

    /// The places that take part.
    pub fn places(&self) -> &[u16] {
        &self.places[..self.place_count]
    }

    /// The jobs that have a choice of edges.
    pub fn jobs(&self) -> &[u32] {
        &self.jobs[..self.job_count]
    }

    pub fn edges_at(&self, place: usize) -> Range<usize> {
        let [start, end] = self.place_span[place];
        start as usize..end as usize
    }

    /// The job of each edge.
    pub fn edge_jobs(&self) -> &[u32] {
        &self.edge_job[..self.edges()]
    }

    /// The job of each edge at a place.
    pub fn jobs_at(&self, place: usize) -> &[u32] {
        &self.edge_job[self.edges_at(place)]
    }

    pub fn edges_of(&self, job: usize) -> &[u32] {
        &self.by_job[self.job_start[job] as usize..self.job_start[job + 1] as usize]
    }

    pub fn job(&self, edge: usize) -> usize {
        self.edge_job[edge] as usize
    }

    pub fn place(&self, edge: usize) -> usize {
        self.edge_place[edge].into()
    }

    pub fn cost(&self, edge: usize) -> i64 {
        self.edge_cost[edge]
    }

    pub fn demand(&self, row: usize, edge: usize) -> i32 {
        self.edge_demand[row * self.by_job.len() + edge]
    }

    /// A row's demands, from `edge` on, with at least [`LANES`] entries past the last edge.
    pub fn demands_from(&self, row: usize, edge: usize) -> &[i32] {
        &self.edge_demand[row * self.by_job.len() + edge..]
    }

    /// `[place][row]`.
    pub fn capacities(&self) -> &[i64] {
        self.capacity
    }

    /// `[place][row]`.
    pub fn prices(&self) -> &[i64] {
        self.price
    }

    /// An edge's demands at their prices.
    pub fn worth(&self, edge: usize) -> i64 {
        let prices = self.price[self.place(edge) * self.rows..][..self.rows].iter();
        prices.enumerate().map(|(row, price)| price * i64::from(self.demand(row, edge))).sum()
    }

    pub fn reduced_cost(&self, edge: usize) -> i64 {
        self.cost(edge) + self.worth(edge)
    }

    /// The most that the chosen edges may cost together.
    pub fn limit(&self) -> i64 {
        self.limit
    }

    /// The most that reduced costs and priced slack may come to.
    pub fn allowance(&self) -> i64 {
        let cells = self.places().iter().flat_map(|&place| {
            usize::from(place) * self.rows..(usize::from(place) + 1) * self.rows
        });
        self.limit + cells.map(|cell| self.price[cell] * self.capacity[cell]).sum::<i64>()
    }

    /// The value that an answer must not pass.
    pub fn cutoff(&self) -> i64 {
        self.cutoff
    }

    /// Asks for a lower summed cost. A lower peak load changes capacities, and needs a new graph.
    pub fn lower_cutoff(&mut self, cutoff: i64) {
        let cutoff = cutoff.min(self.cutoff);
        self.limit -= (self.cutoff - cutoff) * self.scale;
        self.cutoff = cutoff;
    }

    /// The bound on the summed cost that follows from one on the chosen edges' costs, if it says
    /// more than the obvious. Not for the peak load.
    pub fn least_value(&self, edge_cost: i64) -> Option<i64> {
        let margin = self.limit.checked_sub(edge_cost).filter(|_| edge_cost > i64::MIN)?;
        Some(self.cutoff - margin.div_euclid(self.scale).max(-1))
    }

    /// What the prices of the counters add to a pair's cost here.
    #[inline]
    pub fn surcharge(&self, search: &Search, pair: &Pair) -> i64 {
        let tallies = search.state.tallies.as_ref().filter(|_| self.has_surcharges);
        tallies.and_then(|it| it.surcharges).map_or(0, |it| it.of_pair(search, pair, self.scale))
    }

    /// A unit of cost in fixed point.
    pub fn scale(&self) -> i64 {
        self.scale
    }

    /// The most that a multiplier may add to an edge's cost.
    pub fn ceiling(&self) -> i64 {
        self.ceiling
    }

    /// Where no job has a choice, offers the one assignment that is left to the record.
    pub fn record_only_answer(&self, search: &mut Search) {
        self.apply(search, |_| 0);
        search.keep_if_best();
    }

    /// Makes the working assignment the one in which each free job takes `edge_of(job)`.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn apply(&self, search: &mut Search, edge_of: impl Fn(usize) -> usize) {
        let Search { model, state, .. } = search;
        let mut moved = 0;
        for (job, &home) in self.home.iter().enumerate() {
            let place =
                if self.edges_of(job).is_empty() { home.into() } else { self.place(edge_of(job)) };
            if state.place_of(job) != place {
                state.put(model, job, place);
                moved += 1;
            }
        }
        search.charge(3 * self.home.len());
        search.charge_pairs(4 * moved);
    }
}
