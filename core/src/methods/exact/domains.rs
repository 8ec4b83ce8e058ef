//! The edges that are still possible at a node of the tree, with a trail to undo changes.

use crate::memory::layout;
use crate::methods::graph::{Graph, NONE};

/// On the trail, marks an edge that was taken rather than removed.
const TAKEN: u32 = 1 << 31;

#[derive(Default)]
pub(super) struct Domains<'a> {
    /// Each place's edges, the live ones first, and each edge's position in that order.
    order: &'a mut [u32],
    position: &'a mut [u32],
    /// Per place, where its live edges end in `order`.
    live_end: &'a mut [u32],
    /// Per job, its number of live edges.
    degree: &'a mut [u16],
    /// Per job, the edge that it has taken.
    taken: &'a mut [u32],
    /// `[place][row]`: the capacity that taken edges leave.
    room: &'a mut [i64],
    trail: &'a mut [u32],
    trail_length: usize,
    cost: i64,
    free_jobs: usize,
}

impl<'a> Domains<'a> {
    layout!(|size| {
        order: [u32; size.edges],
        position: [u32; size.edges],
        live_end: [u32; size.places],
        degree: [u16; size.jobs],
        taken: [u32; size.jobs],
        room: [i64; size.cells()],
        trail: [u32; size.edges + size.jobs],
    });

    pub fn begin(&mut self, graph: &Graph) {
        for edge in 0..graph.edges() {
            (self.order[edge], self.position[edge]) = (edge as u32, edge as u32);
        }
        for &place in graph.places() {
            self.live_end[usize::from(place)] = graph.edges_at(place.into()).end as u32;
        }
        for &job in graph.jobs() {
            self.degree[job as usize] = graph.edges_of(job as usize).len() as u16;
            self.taken[job as usize] = NONE;
        }
        self.room.copy_from_slice(graph.capacities());
        (self.trail_length, self.cost, self.free_jobs) = (0, 0, graph.jobs().len());
    }

    /// Exchanges the trail for another. [`Domains::replay`] must follow before any other use.
    pub fn swap_trail(&mut self, trail: &mut &'a mut [u32], length: &mut usize) {
        core::mem::swap(&mut self.trail, trail);
        core::mem::swap(&mut self.trail_length, length);
    }

    /// Returns to the end of the trail, on a graph like the one that it was made on.
    pub fn replay(&mut self, graph: &Graph) {
        let length = self.trail_length;
        self.begin(graph);
        for at in 0..length {
            match self.trail[at] {
                edge @ ..TAKEN => self.remove(graph, edge as usize),
                entry => self.note_taken(graph, (entry & !TAKEN) as usize),
            }
        }
    }

    pub fn live_at(&self, graph: &Graph, place: usize) -> &[u32] {
        &self.order[graph.edges_at(place).start..self.live_end[place] as usize]
    }

    pub fn is_live(&self, graph: &Graph, edge: usize) -> bool {
        self.position[edge] < self.live_end[graph.place(edge)]
    }

    pub fn taken(&self, job: usize) -> Option<usize> {
        (self.taken[job] != NONE).then_some(self.taken[job] as usize)
    }

    /// `[place][row]`.
    pub fn room(&self) -> &[i64] {
        self.room
    }

    /// The summed cost of the taken edges.
    pub fn cost(&self) -> i64 {
        self.cost
    }

    pub fn free_jobs(&self) -> usize {
        self.free_jobs
    }

    /// A point that [`Domains::undo`] can return to.
    pub fn mark(&self) -> usize {
        self.trail_length
    }

    /// Rules an edge out, if it is live.
    pub fn remove(&mut self, graph: &Graph, edge: usize) {
        if !self.is_live(graph, edge) {
            return;
        }
        let end = &mut self.live_end[graph.place(edge)];
        *end -= 1;
        let (at, last) = (self.position[edge], self.order[*end as usize]);
        self.order.swap(at as usize, *end as usize);
        (self.position[last as usize], self.position[edge]) = (at, *end);
        self.degree[graph.job(edge)] -= 1;
        self.push(edge as u32);
    }

    /// Gives a job a live edge, and rules out what no longer fits beside it.
    pub fn take(&mut self, graph: &Graph, edge: usize) {
        for &sibling in graph.edges_of(graph.job(edge)) {
            self.remove(graph, sibling as usize);
        }
        self.note_taken(graph, edge);
        self.remove_oversized(graph, graph.place(edge));
    }

    fn note_taken(&mut self, graph: &Graph, edge: usize) {
        self.taken[graph.job(edge)] = edge as u32;
        self.free_jobs -= 1;
        self.account(graph, edge, 1);
        self.push(edge as u32 | TAKEN);
    }

    pub fn remove_oversized(&mut self, graph: &Graph, place: usize) {
        for row in 0..graph.rows() {
            let room = self.room[place * graph.rows() + row];
            for at in (graph.edges_at(place).start..self.live_end[place] as usize).rev() {
                let edge = self.order[at] as usize;
                if i64::from(graph.demand(row, edge)) > room {
                    self.remove(graph, edge);
                }
            }
        }
    }

    /// Gives each job with one live edge that edge. Returns false if some job has none.
    pub fn propagate(&mut self, graph: &Graph) -> bool {
        loop {
            let before = self.free_jobs;
            for &job in graph.jobs() {
                if self.degree[job as usize] > 1 || self.taken[job as usize] != NONE {
                    continue;
                }
                match graph
                    .edges_of(job as usize)
                    .iter()
                    .find(|&&edge| self.is_live(graph, edge as usize))
                {
                    Some(&edge) => self.take(graph, edge as usize),
                    None => return false,
                }
            }
            if self.free_jobs == before {
                return true;
            }
        }
    }

    pub fn undo(&mut self, graph: &Graph, mark: usize) {
        while self.trail_length > mark {
            self.trail_length -= 1;
            let entry = self.trail[self.trail_length];
            let edge = (entry & !TAKEN) as usize;
            if entry & TAKEN == 0 {
                // Changes are undone in reverse, so the edge lies just past the live ones.
                self.live_end[graph.place(edge)] += 1;
                self.degree[graph.job(edge)] += 1;
            } else {
                self.taken[graph.job(edge)] = NONE;
                self.free_jobs += 1;
                self.account(graph, edge, -1);
            }
        }
    }

    fn account(&mut self, graph: &Graph, edge: usize, sign: i64) {
        self.cost += sign * graph.cost(edge);
        for row in 0..graph.rows() {
            self.room[graph.place(edge) * graph.rows() + row] -=
                sign * i64::from(graph.demand(row, edge));
        }
    }

    fn push(&mut self, entry: u32) {
        self.trail[self.trail_length] = entry;
        self.trail_length += 1;
    }
}
