//! Depth-first branch and bound: first on which places open, and then on where jobs go.

use super::ascent::{Ascent, Effort};
use super::node::{CLOSED, Change, JOB, NOWHERE, Node, OPEN, STATUS, UNDECIDED};
use super::relaxation::IMPOSSIBLE;
use super::terms::Terms;
use crate::memory::layout;
use crate::search::{Flow, Search};

/// A node starts from good prices, and branching gains more than further steps would.
const NODE_EFFORT: Effort = Effort { patience: 4, halvings: 4 };
/// Steps aim past the limit by this share of its distance from the root's bound.
const OVERSHOOT: f32 = 0.3;
/// A job is branched on where its share is nearest to this: in doubt, but likely.
const BEST_SHARE: f32 = 0.6;
/// A place is branched on first, if at least this share of the relaxed answers dissent.
const LEAST_DOUBT: f32 = 0.03;

/// The branches nearest the root keep their prices for their other side.
const SAVED_DEPTH: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Event {
    Ascending,
    /// A node was searched, and others remain.
    Branched,
    /// No answer below the cutoff is left in the tree.
    Exhausted,
    /// The trail is full.
    TooDeep,
}

#[derive(Default)]
pub(super) struct Tree<'a> {
    pub node: Node<'a>,
    pub ascent: Ascent<'a>,
    /// `[depth][job]`.
    saved_prices: &'a mut [f32],
    /// Per job, the places that it can still go to.
    options: &'a mut [u16],
    /// The branches whose other side is still to be searched.
    depth: usize,
    nodes: u64,
    root_bound: i64,
}

impl<'a> Tree<'a> {
    layout!(|size| {
        node: (Node),
        ascent: (Ascent),
        saved_prices: [f32; SAVED_DEPTH as u64 * size.jobs],
        options: [u16; size.jobs],
    });

    /// Starts at the node as it was built, from the ascent's best prices.
    pub fn begin(&mut self, search: &mut Search, terms: &Terms, effort: Effort) {
        let relaxation = &mut self.ascent.relaxation;
        (relaxation.most_open, relaxation.agents) = (terms.most_open, search.model.agents());
        (self.depth, self.nodes) = (0, 0);
        self.ascent.begin(&mut self.node, effort, &mut search.work);
    }

    /// Takes one step in the search for answers below `cutoff`.
    pub fn advance(&mut self, search: &mut Search, terms: &Terms, cutoff: i64) -> Event {
        let limit = terms.scaled(cutoff - 1).min(IMPOSSIBLE / 2);
        // Steps that aimed just at the limit would never pass it.
        let spread = if self.nodes == 0 { 0 } else { limit - self.root_bound };
        let overshoot = OVERSHOOT * spread.max(0) as f32 + terms.scaled(1).max(1) as f32;
        if self.ascent.step(&mut self.node, limit, overshoot, &mut search.work) == Flow::Continue {
            return Event::Ascending;
        }
        if self.nodes == 0 {
            self.root_bound = self.ascent.bound;
        }
        self.nodes += 1;
        if self.ascent.is_assignment {
            self.record(search);
        }
        let limit = limit.min(terms.scaled(search.wanted_value()));
        if !self.node.has_room_for(2) {
            return Event::TooDeep;
        }
        let branch = if self.ascent.bound > limit {
            None
        } else {
            self.tighten(search, limit);
            self.choose_branch(search)
        };
        let (jobs, prices) = (self.options.len(), &mut *self.ascent.best_price);
        if let Some(change) = branch {
            if let Some(saved) = self.saved_prices.chunks_mut(jobs).nth(self.depth) {
                saved.copy_from_slice(prices);
            }
            self.depth += usize::from(change.is_branch);
            self.node.apply(change);
        } else if self.node.backtrack().is_some() {
            self.depth -= 1;
            if let Some(saved) = self.saved_prices.chunks(jobs).nth(self.depth) {
                prices.copy_from_slice(saved);
            }
        } else {
            return Event::Exhausted;
        }
        self.ascent.begin(&mut self.node, NODE_EFFORT, &mut search.work);
        Event::Branched
    }

    fn record(&self, search: &mut Search) {
        for (job, &place) in self.ascent.place_of.iter().enumerate() {
            search.state.put(&search.model, job, place.into());
        }
        search.charge_pairs(4 * search.model.jobs());
        search.keep_if_best();
    }

    /// Decides the places, and drops the edges, whose other choice would lift the bound past the limit.
    fn tighten(&mut self, search: &mut Search, limit: i64) {
        let (node, work) = (&mut self.node, &mut search.work);
        if !node.has_room_for(node.status.len() + node.fixed.len()) {
            return;
        }
        self.ascent.return_to_best(node, work);
        let relaxation = &mut self.ascent.relaxation;
        for place in 0..node.status.len() {
            let mut if_open = self.ascent.bound;
            if node.status[place] == UNDECIDED {
                // A place that the relaxed answers agree on is tried the other way.
                let is_wanted = self.ascent.picks[place] > 0.5 * self.ascent.weight;
                node.status[place] = if is_wanted { CLOSED } else { OPEN };
                let otherwise = relaxation.pick(node, work);
                node.status[place] = UNDECIDED;
                if otherwise > limit {
                    node.apply(Change::about(
                        STATUS,
                        place,
                        (if is_wanted { OPEN } else { CLOSED }).into(),
                    ));
                } else if !is_wanted {
                    if_open = if_open.max(otherwise);
                }
            }
            if node.status[place] != CLOSED {
                let (reach, room) =
                    (limit - if_open + relaxation.floor_cost[place], node.room[place]);
                *work += 2 * u64::from(node.alive[place]);
                node.retain(place, |edge, fixed| {
                    fixed[edge.job as usize] == NOWHERE
                        && i64::from(edge.demand) <= room
                        && i64::from(edge.cost - relaxation.price[edge.job as usize]) <= reach
                });
            }
        }
    }

    /// The decision that the relaxed answers disagree on most. `None` if some job has no place
    /// left, or all are fixed.
    fn choose_branch(&mut self, search: &mut Search) -> Option<Change> {
        let (node, ascent) = (&mut self.node, &self.ascent);
        let mut best = (f32::MIN, None);
        self.options.fill(0);
        for place in 0..node.status.len() {
            let (status, room) = (node.status[place], node.room[place]);
            let edges = node.edges_of(place).len();
            search.charge(4 + 3 * edges);
            for edge in &node.edges[node.start[place] as usize..][..edges] {
                if node.fixed[edge.job as usize] != NOWHERE || i64::from(edge.demand) > room {
                    continue;
                }
                self.options[edge.job as usize] += 1;
                let share = edge.usage / ascent.weight;
                let score = (share * (2.0 * BEST_SHARE - share)) * (1.0 + edge.demand as f32);
                if score > best.0 {
                    // A job goes only to a place that is open.
                    let fix = Change { edge: *edge, ..Change::about(JOB, place, 0) };
                    best = (
                        score,
                        Some(if status == OPEN {
                            fix
                        } else {
                            Change::about(STATUS, place, OPEN.into())
                        }),
                    );
                }
            }
        }
        if node
            .fixed
            .iter()
            .zip(&*self.options)
            .any(|(&place, &options)| place == NOWHERE && options == 0)
        {
            return None;
        }
        let mut most_doubt = 0.0;
        for place in (0..node.status.len()).filter(|&place| node.status[place] == UNDECIDED) {
            let share = ascent.picks[place] / ascent.weight;
            let doubt = share.min(1.0 - share) * (1.0 + node.room[place] as f32);
            if share.min(1.0 - share) > LEAST_DOUBT && doubt > most_doubt && best.1.is_some() {
                most_doubt = doubt;
                best.1 = Some(Change::about(
                    STATUS,
                    place,
                    (if share > 0.5 { OPEN } else { CLOSED }).into(),
                ));
            }
        }
        best.1.map(|change| Change { is_branch: 1, ..change })
    }
}
