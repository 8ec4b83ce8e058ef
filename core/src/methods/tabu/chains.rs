//! Finds the best ejection chain from one job.
//!
//! The job leaves a hole, another job fills it and leaves a hole of its own, and so on. The chain
//! ends when the first job fills the last hole (a swap, or a longer cycle) or lands elsewhere (a
//! shift, or a longer path). Partial chains are valued at capacity prices, so a job that fills a
//! hole badly shows as a loss at once and is pruned.

use heapless::Vec;

use crate::memory::{Extent, layout};
use crate::methods::graph::{Graph, LANES, NONE};
use crate::numeric::excess::{overload, overload_growth};
use crate::numeric::vectors::each_lane;
use crate::search::Penalty;

/// The most holes that a chain fills. Longer chains are rarely the best, and cost a scan each.
pub(super) const DEPTH: usize = 5;
/// Per hole, how many ways of filling it are followed further. The tree narrows, so that a search
/// scans at most two dozen places.
const BREADTHS: [usize; DEPTH] = [3, 2, 1, 1, 0];

/// A chain, as the edges that its jobs move to.
#[derive(Clone)]
pub(super) struct Candidate {
    pub edges: Vec<u32, { DEPTH + 1 }>,
    /// What it adds to cost plus penalty.
    pub change: f32,
}

impl Default for Candidate {
    fn default() -> Self {
        Self { edges: Vec::new(), change: f32::MAX }
    }
}

/// The working assignment in floats, laid out for vector loops.
#[derive(Default)]
pub(super) struct ChainFinder<'a> {
    /// Per edge: its cost less its job's current reduced cost; infinite for the current edge.
    pub entry: &'a mut [f32],
    pub cost: &'a mut [f32],
    /// Per job: its current edge, and that edge's demands at their prices.
    pub chosen: &'a mut [u32],
    worth: &'a mut [f32],
    /// Per job, the iteration from which it may move again.
    pub frozen_until: &'a mut [u32],
    pub now: u32,
    /// `[place][row]`. A chain changes it while it is explored, and puts it back.
    pub slack: &'a mut [f32],
    /// Per place, the starting job's edge to it.
    start_edge_at: &'a mut [u32],
    /// Per place, its penalty: about the most that a chain can gain by ending there.
    pub place_penalty: &'a mut [f32],
}

/// A chain that is being explored.
struct PartialChain<'w> {
    graph: &'w Graph<'w>,
    penalty: &'w Penalty<'w>,
    start: usize,
    /// The starting job's best edge by itself, and what landing there adds.
    landing: (f32, usize),
    /// The edges that fill the holes so far.
    path: Vec<u32, DEPTH>,
    best: &'w mut Candidate,
    /// Space for a value per edge of a place.
    values: &'w mut [f32],
    work: usize,
}

/// The ways of filling one hole that are left to follow, the best last: value so far, and edge.
type Frontier = Vec<(f32, u32), { BREADTHS[0] }>;

impl<'a> ChainFinder<'a> {
    layout!(|size| {
        entry: [f32; size.edges + LANES as u64],
        cost: [f32; size.edges],
        worth: [f32; size.jobs],
        chosen: [u32; size.jobs],
        frozen_until: [u32; size.jobs],
        slack: [f32; size.cells()],
        place_penalty: [f32; size.places],
        start_edge_at: [u32; size.places],
    } then prepare);

    fn prepare(&mut self, _: Extent) {
        self.start_edge_at.fill(NONE);
    }

    /// Makes `edge` its job's current one.
    pub fn settle(&mut self, graph: &Graph, edge: usize) {
        let job = graph.job(edge);
        self.chosen[job] = edge as u32;
        self.worth[job] = graph.worth(edge) as f32 / graph.scale() as f32;
        for &other in graph.edges_of(job) {
            self.entry[other as usize] =
                self.cost[other as usize] - self.cost[edge] - self.worth[job];
        }
        self.entry[edge] = f32::INFINITY;
    }

    /// Replaces `best` by any better chain from the job `start`. Returns the work done.
    #[inline(always)]
    pub fn search_from(
        &mut self,
        graph: &Graph,
        penalty: &Penalty,
        start: usize,
        best: &mut Candidate,
        values: &mut [f32],
    ) -> usize {
        if self.frozen_until[start] > self.now {
            return 10;
        }
        let (own, edges) = (self.chosen[start] as usize, graph.edges_of(start));
        let work = 30 + edges.len() * (4 + graph.rows());
        let mut chain = PartialChain {
            graph,
            penalty,
            start,
            landing: (f32::INFINITY, own),
            path: Vec::new(),
            best,
            values,
            work,
        };
        for &edge in edges {
            self.start_edge_at[graph.place(edge as usize)] = edge;
            let landing =
                self.entry[edge as usize] + self.penalty_change(&chain, None, Some(edge as usize));
            chain.landing =
                if landing < chain.landing.0 { (landing, edge as usize) } else { chain.landing };
        }
        self.close(&mut chain, 0.0, own);

        let mut frontiers = Vec::<Frontier, DEPTH>::new();
        _ = frontiers.push(self.fill_hole(&mut chain, 0.0, own));
        while let Some(frontier) = frontiers.last_mut() {
            match frontier.pop() {
                Some((value, edge)) if value + chain.landing.0.min(0.0) < chain.best.change => {
                    self.extend(&mut chain, edge as usize);
                    let hole = self.chosen[graph.job(edge as usize)] as usize;
                    _ = frontiers.push(self.fill_hole(&mut chain, value, hole));
                }
                _ => {
                    frontiers.pop();
                    self.retract(&mut chain);
                }
            }
        }
        edges.iter().for_each(|&edge| self.start_edge_at[graph.place(edge as usize)] = NONE);
        chain.work
    }

    /// The edge whose hole the next link fills.
    fn hole(&self, chain: &PartialChain) -> usize {
        self.chosen[chain.path.last().map_or(chain.start, |&edge| chain.graph.job(edge as usize))]
            as usize
    }

    fn extend(&mut self, chain: &mut PartialChain, edge: usize) {
        self.exchange(chain.graph, self.hole(chain), edge);
        _ = chain.path.push(edge as u32);
    }

    fn retract(&mut self, chain: &mut PartialChain) {
        if let Some(edge) = chain.path.pop() {
            self.exchange(chain.graph, edge as usize, self.hole(chain));
        }
    }

    fn exchange(&mut self, graph: &Graph, leaving: usize, arriving: usize) {
        for (row, slack) in
            self.slack[graph.place(leaving) * graph.rows()..][..graph.rows()].iter_mut().enumerate()
        {
            *slack += (graph.demand(row, leaving) - graph.demand(row, arriving)) as f32;
        }
    }

    /// The change in one place's penalty when one of its edges is left, one is taken, or both.
    fn penalty_change(
        &self,
        chain: &PartialChain,
        leaving: Option<usize>,
        arriving: Option<usize>,
    ) -> f32 {
        let graph = chain.graph;
        let place = graph.place(leaving.or(arriving).unwrap_or(0));
        let slacks = &self.slack[place * graph.rows()..][..graph.rows()];
        let mut change = 0.0;
        for (row, (&slack, &weight)) in slacks.iter().zip(chain.penalty.weights(place)).enumerate()
        {
            let demand = |edge: Option<usize>| edge.map_or(0, |edge| graph.demand(row, edge));
            change += weight * overload_growth(slack, (demand(arriving) - demand(leaving)) as f32);
        }
        change
    }

    /// Whether either ending could beat the best chain, even with the whole penalty gone.
    fn may_close(&self, chain: &PartialChain, value: f32, hole: usize) -> bool {
        let graph = chain.graph;
        let back = self.entry.get(self.start_edge_at[graph.place(hole)] as usize);
        let ending = back.map_or(chain.landing.0, |&back| {
            if back < chain.landing.0 { back } else { chain.landing.0 }
        });
        value + self.worth[graph.job(hole)] + ending - self.place_penalty[graph.place(hole)]
            < chain.best.change
    }

    /// Tries both endings of the chain whose value so far is `value` and whose last hole is `hole`.
    fn close(&self, chain: &mut PartialChain, value: f32, hole: usize) {
        let graph = chain.graph;
        let (place, vacated) = (graph.place(hole), value + self.worth[graph.job(hole)]);
        let mut best = (chain.best.change, NONE);
        let back = self.start_edge_at[place];
        if back != NONE && vacated + self.entry[back as usize] - self.place_penalty[place] < best.0
        {
            let change = vacated
                + self.entry[back as usize]
                + self.penalty_change(chain, Some(hole), Some(back as usize));
            best = if change < best.0 { (change, back) } else { best };
            chain.work += 3 + graph.rows();
        }
        let (landing, edge) = chain.landing;
        if vacated + landing - self.place_penalty[place] < best.0 && graph.place(edge) != place {
            let change = vacated
                + self.penalty_change(chain, Some(hole), None)
                + self.entry[edge]
                + self.penalty_change(chain, None, Some(edge));
            best = if change < best.0 { (change, edge as u32) } else { best };
            chain.work += 5 + 2 * graph.rows();
        }
        if best.1 != NONE {
            chain.best.change = best.0;
            chain.best.edges.clear();
            _ = chain.best.edges.extend_from_slice(&chain.path);
            _ = chain.best.edges.push(best.1);
        }
    }

    /// Values every way of filling `hole`, tries to end the chain after each promising one, and
    /// returns the best few to follow.
    #[inline(always)]
    fn fill_hole(&mut self, chain: &mut PartialChain, value: f32, hole: usize) -> Frontier {
        let (graph, depth) = (chain.graph, chain.path.len());
        let (place, rows) = (graph.place(hole), graph.rows());
        let breadth = BREADTHS.get(depth).copied().unwrap_or(0);
        let weights = chain.penalty.weights(place);
        let mut base = value + self.worth[graph.job(hole)];
        for (&slack, &weight) in self.slack[place * rows..].iter().zip(weights) {
            base -= weight * overload(slack);
        }
        let landing_gain = -chain.landing.0.min(0.0);
        let (span, mut frontier) = (graph.edges_at(place), Frontier::new());
        let chunks = span.len().div_ceil(LANES);
        chain.work += 25 + chunks * (2 + rows);
        let values = &mut chain.values[..chunks * LANES];
        for (value, entry) in values.iter_mut().zip(&self.entry[span.start..]) {
            *value = entry + base;
        }
        for (row, (&slack, &weight)) in self.slack[place * rows..].iter().zip(weights).enumerate() {
            let room = slack + graph.demand(row, hole) as f32;
            for (value, &demand) in values.iter_mut().zip(graph.demands_from(row, span.start)) {
                *value += weight * overload(room - demand as f32);
            }
        }
        for first in (0..span.len()).step_by(LANES) {
            let (values, threshold) =
                (lanes(&chain.values[first..]), chain.best.change + landing_gain);
            let [a, b, c, d, e, f, g, h] =
                each_lane!(|lane| u32::from(values[lane] < threshold) << lane);
            let mut promising = a | b | c | d | e | f | g | h;
            while promising != 0 {
                let at = first + promising.trailing_zeros() as usize;
                promising &= promising - 1;
                let (edge, value) = (span.start + at, chain.values[at]);
                if edge >= span.end || !self.may_join(chain, graph.job(edge)) {
                    continue;
                }
                chain.work += 25;
                let next_hole = self.chosen[graph.job(edge)] as usize;
                if self.may_close(chain, value, next_hole) {
                    chain.work += 4 * rows;
                    self.extend(chain, edge);
                    self.close(chain, value, next_hole);
                    self.retract(chain);
                }
                keep_best(&mut frontier, breadth, (value, edge as u32));
            }
        }
        frontier
    }

    fn may_join(&self, chain: &PartialChain, job: usize) -> bool {
        job != chain.start
            && self.frozen_until[job] <= self.now
            && chain.path.iter().all(|&edge| chain.graph.job(edge as usize) != job)
    }
}

fn keep_best(frontier: &mut Frontier, breadth: usize, entry: (f32, u32)) {
    if frontier.len() < breadth {
        _ = frontier.push(entry);
        for at in (1..frontier.len()).rev() {
            if frontier[at - 1].0 < frontier[at].0 {
                frontier.swap(at - 1, at);
            }
        }
    } else if let Some(worst) = frontier.first_mut().filter(|worst| entry.0 < worst.0) {
        *worst = entry;
        for at in 1..frontier.len() {
            if frontier[at - 1].0 < frontier[at].0 {
                frontier.swap(at - 1, at);
            }
        }
    }
}

#[inline(always)]
fn lanes<T: Copy + Default>(table: &[T]) -> [T; LANES] {
    table.first_chunk().copied().unwrap_or_default()
}
