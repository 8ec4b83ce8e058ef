//! The choices that are left at a node of the search tree, and the trail that undoes them.

use bytemuck::{Pod, Zeroable};

use super::terms::Terms;
use crate::memory::layout;
use crate::search::Search;

pub(super) const UNDECIDED: u8 = 0;
pub(super) const OPEN: u8 = 1;
pub(super) const CLOSED: u8 = 2;
pub(super) const NOWHERE: u16 = u16::MAX;

/// A pair, among those of its place.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Edge {
    pub job: u32,
    pub cost: i32,
    pub demand: i32,
    /// The summed weight of the relaxed answers that have used it.
    pub usage: f32,
}

/// A decision, or with `JOB`, `STATUS` and `EDGES` a change that a decision or a bound made.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Change {
    pub kind: u8,
    /// Nonzero if the opposite decision is still to be searched.
    pub is_branch: u8,
    pub place: u16,
    /// The edge of a `JOB`. Otherwise its job is the new status, or the old count of edges.
    pub edge: Edge,
}

pub(super) const JOB: u8 = 0;
pub(super) const STATUS: u8 = 1;
const EDGES: u8 = 2;

#[derive(Default)]
pub(super) struct Node<'a> {
    /// Each place's edges begin at its `start`, with the `alive` ones first.
    pub edges: &'a mut [Edge],
    pub start: &'a mut [u32],
    pub alive: &'a mut [u32],
    pub status: &'a mut [u8],
    /// Per place: its scaled charge, and its capacity less the jobs that are fixed there.
    pub charge: &'a mut [i64],
    pub room: &'a mut [i64],
    /// Per place, as [`Terms::most_unused`].
    pub most_unused: &'a mut [i64],
    /// Per job, the place that it is fixed to, or `NOWHERE`.
    pub fixed: &'a mut [u16],
    pub least_demand: &'a mut [i32],
    pub fixed_cost: i64,
    trail: &'a mut [Change],
    changes: usize,
}

impl<'a> Node<'a> {
    layout!(|size| {
        edges: [Edge; size.pairs],
        start: [u32; size.places],
        alive: [u32; size.places],
        status: [u8; size.places],
        charge: [i64; size.places],
        room: [i64; size.places],
        most_unused: [i64; size.places],
        fixed: [u16; size.jobs],
        least_demand: [i32; size.jobs],
        trail: [Change; 3 * size.jobs + 24 * size.places],
    });

    /// Becomes the root. `None` if the pairs are too many, as they can be with copies.
    pub fn build(&mut self, search: &mut Search, terms: &Terms) -> Option<()> {
        let model = &search.model;
        for place in 0..model.places() {
            self.status[place] = if terms.is_always_open(search, place) { OPEN } else { UNDECIDED };
            self.charge[place] = terms.scaled(search.model.opening_charge(place));
            self.room[place] = terms.capacity(model, place);
            self.most_unused[place] = terms.most_unused(model, place);
        }
        self.fixed.fill(NOWHERE);
        self.least_demand.fill(i32::MAX);
        // The first pass counts each place's edges.
        for is_counted in [false, true] {
            let mut total = 0;
            for (start, alive) in self.start.iter_mut().zip(&mut *self.alive) {
                *start = total;
                total += core::mem::take(alive);
            }
            self.edges.get(..total as usize)?;
            for job in 0..model.jobs() {
                for pair in model.pairs_of(job).filter(|pair| model.fits_alone(pair.place, job)) {
                    let (place, demand) = (pair.place, terms.demand(model, &pair));
                    if is_counted {
                        let edge =
                            Edge { job: job as u32, cost: terms.cost(&pair), demand, usage: 0.0 };
                        self.edges[(self.start[place] + self.alive[place]) as usize] = edge;
                    }
                    self.alive[place] += 1;
                    self.least_demand[job] = self.least_demand[job].min(demand);
                }
            }
        }
        search.charge_pairs(3 * self.edges.len());
        Some(())
    }

    pub fn edges_of(&mut self, place: usize) -> &mut [Edge] {
        let alive = if self.status[place] == CLOSED { 0 } else { self.alive[place] };
        &mut self.edges[self.start[place] as usize..][..alive as usize]
    }

    /// Whether the trail can take a change for each place, and this many more.
    pub fn has_room_for(&self, changes: usize) -> bool {
        self.changes + changes + self.status.len() <= self.trail.len()
    }

    pub fn apply(&mut self, change: Change) {
        let place = usize::from(change.place);
        if change.kind == STATUS {
            self.status[place] = change.edge.job as u8;
        } else if change.kind == JOB {
            self.fixed[change.edge.job as usize] = change.place;
            self.account(&change, 1);
        }
        self.trail[self.changes] = change;
        self.changes += 1;
    }

    /// Drops those of a place's edges that `keeps` does not.
    pub fn retain(&mut self, place: usize, keeps: impl Fn(&Edge, &[u16]) -> bool) {
        let before = self.alive[place];
        let edges = &mut self.edges[self.start[place] as usize..][..before as usize];
        self.alive[place] = partition(edges, |edge| keeps(edge, self.fixed)) as u32;
        if self.alive[place] < before {
            self.apply(Change::about(EDGES, place, before));
        }
    }

    /// Undoes changes up to the last branch, and takes its other side. `None` if there is no branch.
    pub fn backtrack(&mut self) -> Option<()> {
        loop {
            self.changes = self.changes.checked_sub(1)?;
            let change = self.trail[self.changes];
            let (place, value) = (usize::from(change.place), change.edge.job);
            match change.kind {
                STATUS => self.status[place] = UNDECIDED,
                EDGES => self.alive[place] = value,
                _ => {
                    self.fixed[value as usize] = NOWHERE;
                    self.account(&change, -1);
                }
            }
            if change.is_branch != 0 {
                if change.kind == STATUS {
                    self.apply(Change::about(STATUS, place, u32::from(OPEN + CLOSED) - value));
                } else {
                    self.retain(place, |edge, _| edge.job != value);
                }
                return Some(());
            }
        }
    }

    fn account(&mut self, change: &Change, sign: i64) {
        self.fixed_cost += sign * i64::from(change.edge.cost);
        self.room[usize::from(change.place)] -= sign * i64::from(change.edge.demand);
    }
}

impl Change {
    pub fn about(kind: u8, place: usize, value: u32) -> Self {
        Self {
            kind,
            is_branch: 0,
            place: place as u16,
            edge: Edge { job: value, ..Edge::default() },
        }
    }
}

/// Moves the edges that pass a test to the front, and counts them.
#[inline]
pub(super) fn partition(edges: &mut [Edge], mut passes: impl FnMut(&mut Edge) -> bool) -> usize {
    let mut count = 0;
    for at in 0..edges.len() {
        if passes(&mut edges[at]) {
            edges.swap(count, at);
            count += 1;
        }
    }
    count
}
