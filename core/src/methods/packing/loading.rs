//! Builds the working packing: jobs go back to their saved agents, the largest first, as far as
//! they fit; each of the rest takes the first agent with room, which a tree finds.

use super::pool::{Pool, put};
use super::shape::Shape;
use super::side_rules::Side;
use crate::memory::layout;
use crate::search::{Flow, Search};

/// The tree only knows each agent's scarcest row. So many agents in all may turn out not to fit.
const MOST_MISSES: usize = 1 << 20;
/// But every job may try this many.
const LEAST_MISSES_PER_JOB: usize = 16;
/// Covers the rounding of floats.
pub(super) const LEEWAY: f32 = 1.000_01;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Pass {
    #[default]
    Pinned,
    Saved,
    Rest,
}

#[derive(Default)]
pub(super) struct Loading<'a> {
    /// A binary tree of maxima whose leaves are the open agents' rooms, in their order.
    tree: &'a mut [f32],
    /// Per agent, 1 if it is open.
    is_open: &'a mut [u8],
    pass: Pass,
    rank: usize,
    /// If so, the rest go straight to the pool.
    pub is_settled: bool,
    /// The last position that took a job after all the misses that it was allowed.
    frontier: usize,
}

impl<'a> Loading<'a> {
    layout!(|size| {
        tree: [f32; 2 * size.places.next_power_of_two()],
        is_open: [u8; size.places],
    });

    /// The pool must have been cleared. With `opens_all`, closed agents get their jobs back too.
    pub fn begin(&mut self, search: &Search, pool: &Pool, is_settled: bool, opens_all: bool) {
        self.is_open.fill(opens_all.into());
        pool.agents[..pool.open].iter().for_each(|&agent| self.is_open[usize::from(agent)] = 1);
        self.pass = if search.model.problem().has_pins() { Pass::Pinned } else { Pass::Saved };
        (self.rank, self.frontier, self.is_settled) = (0, 0, is_settled);
    }

    /// Deals with one job.
    pub fn advance(
        &mut self,
        search: &mut Search,
        shape: &Shape,
        pool: &mut Pool,
        side: &mut Side,
    ) -> Flow {
        if self.rank == shape.items.len() {
            self.rank = 0;
            self.pass = match self.pass {
                Pass::Pinned => Pass::Saved,
                Pass::Saved => Pass::Rest,
                Pass::Rest => return Flow::Done,
            };
            if self.pass == Pass::Rest && !self.is_settled {
                self.tree.fill(-1.0);
                (0..pool.open).for_each(|position| self.update(search, shape, pool, position));
            }
        }
        let job = shape.job_at(self.rank);
        let (item, saved) = (&shape.items[job], usize::from(pool.saved[job]));
        self.rank += 1;
        match self.pass {
            _ if search.state.is_placed(job) => {}
            Pass::Pinned if item.pin > 0 => put(search, job, item.pin as usize - 1),
            Pass::Pinned => {}
            Pass::Saved => {
                // Any part of a saved packing keeps the crowds.
                if self.is_open.get(saved) == Some(&1) && pool.fits(search, job, saved) {
                    put(search, job, saved);
                }
            }
            Pass::Rest => {
                if !self.is_settled && item.profit > 0 {
                    self.fit_first(search, shape, pool, side, job);
                }
                if !search.state.is_placed(job) {
                    pool.add(search, shape, job);
                }
            }
        }
        Flow::Continue
    }

    fn fit_first(
        &mut self,
        search: &mut Search,
        shape: &Shape,
        pool: &Pool,
        side: &mut Side,
        job: usize,
    ) {
        let need = scarcest(shape, &|row| shape.sizes(job)[row] as f32);
        let allowed = (MOST_MISSES / shape.items.len()).max(LEAST_MISSES_PER_JOB);
        let (mut from, mut misses) = (0, 0);
        while let Some(position) = self.first_with_room(from, need) {
            let agent = pool.agents[position].into();
            search.charge(25 + 4 * shape.rows);
            if pool.fits(search, job, agent)
                && side.as_mut().is_none_or(|rules| rules.admits(search, job, agent))
            {
                put(search, job, agent);
                self.frontier = if misses >= allowed { position } else { self.frontier };
                return self.update(search, shape, pool, position);
            }
            (from, misses) = (position + 1, misses + 1);
            if misses == allowed {
                from = from.max(self.frontier.saturating_sub(allowed));
            } else if misses > 3 * allowed {
                self.frontier = from;
                return;
            }
        }
    }

    fn first_with_room(&self, from: usize, need: f32) -> Option<usize> {
        let leaves = self.tree.len() / 2;
        let mut node = leaves + from;
        while *self.tree.get(node)? < need {
            // On to the largest subtree that starts just after this one.
            node += 1;
            node >>= node.trailing_zeros();
            if node == 1 {
                return None;
            }
        }
        while node < leaves {
            node = 2 * node + usize::from(self.tree[2 * node] < need);
        }
        Some(node - leaves)
    }

    fn update(&mut self, search: &mut Search, shape: &Shape, pool: &Pool, position: usize) {
        let agent = pool.agents[position].into();
        let room = |row| pool.room(search, agent, row) as f32 * shape.speed(agent, row) * LEEWAY;
        let mut node = self.tree.len() / 2 + position;
        self.tree[node] = scarcest(shape, &room);
        while node > 1 {
            self.tree[node / 2] = self.tree[node].max(self.tree[node ^ 1]);
            node /= 2;
        }
        search.charge(20 + 4 * shape.rows);
    }
}

/// The least of some amounts, one per row, each as a part of its row's total.
fn scarcest(shape: &Shape, amount: &dyn Fn(usize) -> f32) -> f32 {
    let used_rows = shape.totals.iter().enumerate().filter(|&(_, &total)| total > 0);
    used_rows.map(|(row, &total)| amount(row) / total as f32).fold(1.0, f32::min)
}
