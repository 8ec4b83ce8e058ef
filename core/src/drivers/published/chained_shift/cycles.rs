//! Procedure SCS of section 3.3: the restricted dynamic program (6) looks for a negative cycle in
//! the improvement graph, from each job in turn.

use super::graph::ImprovementGraph;
use super::{DescentRun, Finding};
use crate::memory::{Extent, layout};
use crate::moves::{Estimates, OpenChain};
use crate::numeric::heap;
use crate::search::{JobDeck, Search};

/// Paths are extended in pieces of about this much work, which keeps steps short.
const WORK_PER_PIECE: usize = 1000;

#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    Rooting,
    Building {
        job: usize,
    },
    /// Follows the arcs from the ends of the paths, of which `left` remain.
    Extending {
        left: usize,
    },
    /// Tries the negative cycles, of which `left` remain.
    Closing {
        left: usize,
    },
}

#[derive(Default)]
pub(super) struct Cycles<'a> {
    graph: ImprovementGraph<'a>,
    roots: JobDeck<'a>,
    chain: OpenChain<'a>,
    stage: Stage,
    root: usize,
    /// The arcs in the paths so far (l), and the most that they may have.
    length: usize,
    longest: usize,
    /// The last jobs of the paths, keyed by the paths' weights.
    ends: &'a mut [u64],
    end_count: usize,
    /// Per job, the weight of the lightest path to it that is one arc longer, or 0 for none.
    lightest: &'a mut [f32],
    /// The jobs that have such a path.
    reached: &'a mut [u32],
    reached_count: usize,
    /// `[length - 1][job]`: the job before it on its path.
    previous: &'a mut [u32],
    /// The ends whose paths close to negative cycles, as a heap.
    closing: &'a mut [u64],
}

impl<'a> Cycles<'a> {
    layout!(|size| {
        ends: [u64; size.jobs],
        lightest: [f32; size.jobs],
        reached: [u32; size.jobs],
        previous: [u32; size.jobs * size.places],
        closing: [u64; size.jobs],
        roots: (JobDeck),
        chain: (OpenChain),
        graph: (ImprovementGraph),
    } then prepare);

    fn prepare(&mut self, size: Extent) {
        self.longest = size.places.min(size.jobs).saturating_sub(1) as usize;
    }

    /// Step 1, for the working assignment and weights as they are now.
    pub fn begin(&mut self) {
        self.stage = Stage::Building { job: 0 };
        self.roots.gather();
    }

    pub fn advance(
        &mut self,
        search: &mut Search,
        estimates: &Estimates,
        run: &mut DescentRun,
    ) -> Finding {
        match self.stage {
            Stage::Building { job } if job < search.model.jobs() => {
                self.graph.build_vertex(search, estimates, job);
                self.stage = Stage::Building { job: job + 1 };
            }
            Stage::Building { .. } | Stage::Rooting => {
                let Some(root) = self.roots.deal(&mut search.random) else { return Finding::None };
                (self.root, self.length) = (root, 0);
                (self.ends[0], self.end_count) = (heap::key(0.0, root), 1);
                self.lengthen();
            }
            Stage::Extending { left: 0 } => self.find_cycles(search, estimates),
            Stage::Extending { left } => self.extend(search, left),
            Stage::Closing { left } => match heap::pop(&mut self.closing[..left]) {
                None => self.lengthen(),
                Some(end) if self.try_cycle(search, run, heap::index(end)) => {
                    return Finding::Improved;
                }
                Some(_) => self.stage = Stage::Closing { left: left - 1 },
            },
        }
        Finding::Pending
    }

    /// Step 5.
    fn lengthen(&mut self) {
        let goes_on = self.length < self.longest && self.end_count > 0;
        self.stage =
            if goes_on { Stage::Extending { left: self.end_count } } else { Stage::Rooting };
    }

    /// Step 3, for as many ends as make a piece: only paths that stay negative go on.
    fn extend(&mut self, search: &mut Search, mut left: usize) {
        let jobs = self.lightest.len();
        let previous = &mut self.previous[self.length * jobs..][..jobs];
        let mut work = 0;
        while left > 0 && work < WORK_PER_PIECE {
            left -= 1;
            let (end, weight) = (heap::index(self.ends[left]), heap::value(self.ends[left]));
            work += self.graph.visit_arcs_below(end, -weight, |job, arc| {
                if weight + arc < self.lightest[job] {
                    if self.lightest[job] == 0.0 {
                        self.reached[self.reached_count] = job as u32;
                        self.reached_count += 1;
                    }
                    (self.lightest[job], previous[job]) = (weight + arc, end as u32);
                }
            });
        }
        search.charge(work);
        self.stage = Stage::Extending { left };
    }

    /// Step 4: orders the paths that the arc back to the root closes to a negative cycle.
    fn find_cycles(&mut self, search: &mut Search, estimates: &Estimates) {
        self.length += 1;
        self.end_count = core::mem::take(&mut self.reached_count);
        let mut cycles = 0;
        for (end, &job) in self.ends.iter_mut().zip(&self.reached[..self.end_count]) {
            let job = job as usize;
            let weight = core::mem::take(&mut self.lightest[job]);
            *end = heap::key(weight, job);
            let closed =
                self.graph.arc(&search.model, estimates, job, self.root).map(|arc| weight + arc);
            if let Some(total) = closed.filter(|&total| total < 0.0) {
                self.closing[cycles] = heap::key(total, job);
                cycles += 1;
            }
        }
        heap::build(&mut self.closing[..cycles]);
        search.charge_pairs(2 * self.end_count);
        self.stage = Stage::Closing { left: cycles };
    }

    /// A cycle that meets an agent twice may not gain what its arcs promise, and one that meets a
    /// job twice is no move at all.
    fn try_cycle(&mut self, search: &mut Search, run: &mut DescentRun, end: usize) -> bool {
        let jobs = self.lightest.len();
        search.charge_pairs(4 * self.length);
        // `reached` is free between two lengths.
        let path = &mut self.reached[..self.length];
        let mut job = end as u32;
        for (step, slot) in path.iter_mut().enumerate().rev() {
            *slot = job;
            job = self.previous[step * jobs + job as usize];
        }
        self.chain.begin(search, self.root);
        path.iter().all(|&job| self.chain.extend(search, job as usize))
            && run.try_move(search, &self.chain.closed_at(self.chain.vacancy()))
    }
}
