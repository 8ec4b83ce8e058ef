//! Depth-first branch and bound on the knapsack bound, with reduced-cost fixing, after Posta,
//! Ferland and Michelon (2012).
//!
//! A node improves the bound for some passes, rules out the edges whose regrets would lift it over
//! the limit, and then has one job take one edge. On the way back, that edge is ruled out.

use super::Verdict;
use super::domains::Domains;
use super::lagrangian::Lagrangian;
use super::symmetry::{are_twin_jobs, are_twin_places};
use crate::memory::layout;
use crate::methods::graph::{Graph, Scratch};
use crate::search::Search;

/// Passes at the root, whose bound serves the whole tree, and at any other node, which starts from
/// multipliers that are nearly right.
pub(crate) const ROOT_PASSES: u32 = 120;
const NODE_PASSES: u32 = 16;
/// Every so many passes, regrets are found and edges ruled out.
const FIXING_INTERVAL: u32 = 8;
/// After a pass that does not raise the bound, steps shrink by this factor.
const STEP_DECAY: f32 = 0.95;
/// Steps aim past the limit by this fraction of the root's allowance.
const OVERSHOOT: f32 = 0.05;
/// Branching multiplies a job's doubt by its size. Neither counts as less than these, so that the
/// other still decides among settled jobs, and among jobs without demands.
const LEAST_DOUBT: f32 = 0.05;
const LEAST_SIZE: f32 = 0.01;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Propagate,
    /// The next place to pick its jobs, as an index into the graph's places.
    Pick(usize),
    Backtrack,
}

#[derive(Default)]
pub(crate) struct Tree<'a> {
    domains: Domains<'a>,
    lagrangian: Lagrangian<'a>,
    /// Per decision, the edge taken and the trail's mark before it.
    stack: &'a mut [[u32; 2]],
    at: Position,
}

/// Where in the tree the search is.
#[derive(Clone, Copy, Default)]
struct Position {
    depth: usize,
    stage: Stage,
    passes_left: u32,
    step_factor: f32,
    overshoot: f32,
    node_bound: i64,
    root_bound: i64,
    nodes: u32,
}

/// A tree search that is set aside, while the [`Tree`] and its graph serve others.
#[derive(Default)]
pub(super) struct SuspendedTree<'a> {
    trail: &'a mut [u32],
    trail_length: usize,
    stack: &'a mut [[u32; 2]],
    reward: &'a mut [i64],
    price: &'a mut [i64],
    at: Position,
}

impl<'a> SuspendedTree<'a> {
    layout!(|size| {
        trail: [u32; size.edges + size.jobs],
        stack: [[u32; 2]; size.jobs],
        reward: [i64; size.jobs],
        price: [i64; size.cells()],
    });
}

impl<'a> Tree<'a> {
    layout!(|size| {
        domains: (Domains),
        lagrangian: (Lagrangian),
        stack: [[u32; 2]; size.jobs],
    });

    /// Sets the search aside in `suspended`, and takes up the one that was there.
    pub(super) fn swap(&mut self, suspended: &mut SuspendedTree<'a>) {
        self.domains.swap_trail(&mut suspended.trail, &mut suspended.trail_length);
        self.lagrangian.swap_multipliers(&mut suspended.reward, &mut suspended.price);
        core::mem::swap(&mut self.stack, &mut suspended.stack);
        core::mem::swap(&mut self.at, &mut suspended.at);
    }

    /// Goes on with a search that was set aside, on a rebuilt copy of its graph.
    pub(super) fn resume(&mut self, search: &mut Search, graph: &Graph, scratch: &Scratch) {
        self.domains.replay(graph);
        self.lagrangian.begin(&search.model, graph, scratch.table.len(), true);
        self.lagrangian.forget_direction();
        if self.at.stage != Stage::Backtrack {
            // Branching needs at least one pass to go by.
            (self.at.stage, self.at.passes_left) =
                (Stage::Propagate, self.at.passes_left.max(FIXING_INTERVAL));
        }
        search.charge_pairs(2 * graph.edges() + graph.places().len());
    }

    /// Starts on a new graph.
    pub fn begin(
        &mut self,
        search: &mut Search,
        graph: &Graph,
        scratch: &Scratch,
        root_passes: u32,
    ) {
        self.domains.begin(graph);
        self.lagrangian.begin(&search.model, graph, scratch.table.len(), false);
        graph.places().iter().for_each(|&place| self.domains.remove_oversized(graph, place.into()));
        (self.at.depth, self.at.nodes, self.at.root_bound) = (0, 0, i64::MIN);
        self.at.overshoot = OVERSHOOT * graph.allowance().max(0) as f32 + 1.0;
        self.open_node(root_passes);
        search.charge_pairs(graph.edges() + graph.places().len());
    }

    /// No assignment of the graph within its limit has a lower summed cost than this.
    pub fn root_bound(&self) -> i64 {
        self.at.root_bound
    }

    pub fn nodes(&self) -> u32 {
        self.at.nodes
    }

    pub fn advance(
        &mut self,
        search: &mut Search,
        graph: &Graph,
        scratch: &mut Scratch,
    ) -> Verdict {
        match self.at.stage {
            Stage::Propagate => self.propagate(search, graph),
            Stage::Pick(turn) => {
                let Some(&place) = graph.places().get(turn) else {
                    return self.end_pass(search, graph);
                };
                let regrets = self.is_fixing_pass();
                let work = search.vectors.run(
                    #[inline(always)]
                    || self.lagrangian.pick(graph, &self.domains, scratch, place.into(), regrets),
                );
                search.charge(work);
                self.at.stage = Stage::Pick(turn + 1);
                Verdict::Open
            }
            Stage::Backtrack => self.backtrack(search, graph),
        }
    }

    fn open_node(&mut self, passes: u32) {
        self.at.nodes = self.at.nodes.saturating_add(1);
        (self.at.passes_left, self.at.step_factor, self.at.node_bound) = (passes, 1.0, i64::MIN);
        self.lagrangian.forget_direction();
        self.at.stage = Stage::Propagate;
    }

    fn is_fixing_pass(&self) -> bool {
        self.at.passes_left.is_multiple_of(FIXING_INTERVAL)
    }

    fn begin_pass(&mut self, graph: &Graph) {
        self.at.passes_left = self.at.passes_left.saturating_sub(1);
        self.lagrangian.begin_pass(graph);
        self.at.stage = Stage::Pick(0);
    }

    fn propagate(&mut self, search: &mut Search, graph: &Graph) -> Verdict {
        let mark = self.domains.mark();
        let consistent = self.domains.propagate(graph);
        search.charge(3 * graph.jobs().len() + 20 * (self.domains.mark() - mark));
        self.at.stage = Stage::Backtrack;
        if consistent && self.domains.free_jobs() == 0 {
            if self.domains.cost() <= graph.limit() {
                return self.report(search, graph);
            }
        } else if consistent && self.at.passes_left == 0 {
            self.branch(search, graph);
        } else if consistent {
            self.begin_pass(graph);
        }
        Verdict::Open
    }

    fn report(&self, search: &mut Search, graph: &Graph) -> Verdict {
        graph.apply(search, |job| self.lagrangian.edge_of(&self.domains, job));
        Verdict::Found
    }

    fn end_pass(&mut self, search: &mut Search, graph: &Graph) -> Verdict {
        search.charge(50 + 4 * graph.jobs().len() + 6 * graph.places().len() * graph.rows());
        let bound = self.lagrangian.bound(graph, &self.domains);
        if self.at.nodes == 1 {
            self.at.root_bound = self.at.root_bound.max(bound);
        }
        if bound > graph.limit() {
            self.at.stage = Stage::Backtrack;
            return Verdict::Open;
        }
        let verdict = if self.lagrangian.picks_are_an_answer(graph, &self.domains) {
            self.report(search, graph)
        } else {
            Verdict::Open
        };
        if bound > self.at.node_bound {
            self.at.node_bound = bound;
        } else {
            self.at.step_factor *= STEP_DECAY;
        }
        let margin = graph.limit().saturating_sub(bound);
        let rise = self.at.step_factor * (margin as f32 + self.at.overshoot);
        self.lagrangian.climb(&search.model, graph, &self.domains, rise);
        if self.is_fixing_pass() {
            self.rule_out(search, graph, margin);
            self.at.stage = Stage::Propagate;
        } else {
            self.begin_pass(graph);
        }
        verdict
    }

    /// Removes each edge whose job would lift the bound by more than `margin` in taking it.
    fn rule_out(&mut self, search: &mut Search, graph: &Graph, margin: i64) {
        let mark = self.domains.mark();
        for &job in graph.jobs() {
            if self.domains.taken(job as usize).is_some() {
                continue;
            }
            let edges = graph.edges_of(job as usize).iter().map(|&edge| edge as usize);
            let live = edges.clone().filter(|&edge| self.domains.is_live(graph, edge));
            let all_give_up: i64 = live.map(|edge| (-self.lagrangian.regret(edge)).max(0)).sum();
            for edge in edges {
                if all_give_up.saturating_add(self.lagrangian.regret(edge)) > margin {
                    self.domains.remove(graph, edge);
                }
            }
            search.charge(4 * graph.edges_of(job as usize).len());
        }
        search.charge(8 * (self.domains.mark() - mark));
    }

    /// Has the job that is largest and least settled take its most often picked edge.
    fn branch(&mut self, search: &mut Search, graph: &Graph) {
        let mut best = (f32::NEG_INFINITY, 0);
        for &job in graph.jobs().iter().filter(|&&job| self.domains.taken(job as usize).is_none()) {
            let (mut favourite, mut total) = ((f32::NEG_INFINITY, 0), 1e-3);
            for &edge in graph.edges_of(job as usize) {
                if self.domains.is_live(graph, edge as usize) {
                    let pick_rate = self.lagrangian.pick_rate(edge as usize);
                    total += pick_rate;
                    favourite = if pick_rate > favourite.0 {
                        (pick_rate, edge as usize)
                    } else {
                        favourite
                    };
                }
            }
            let doubt = 1.0 + LEAST_DOUBT - favourite.0 / total;
            let size: f32 = (0..graph.rows())
                .map(|row| graph.demand(row, favourite.1) as f32 / search.model.typical_demand(row))
                .sum();
            let score = doubt * (size + LEAST_SIZE);
            best = if score > best.0 { (score, favourite.1) } else { best };
        }
        self.stack[self.at.depth] = [best.1 as u32, self.domains.mark() as u32];
        self.at.depth += 1;
        self.domains.take(graph, best.1);
        self.open_node(NODE_PASSES);
        search.charge(50 + 25 * self.domains.free_jobs() + graph.jobs().len());
    }

    fn backtrack(&mut self, search: &mut Search, graph: &Graph) -> Verdict {
        if self.at.depth == 0 {
            return Verdict::Exhausted;
        }
        self.at.depth -= 1;
        let [edge, mark] = self.stack[self.at.depth].map(|entry| entry as usize);
        search
            .charge(5 * (self.domains.mark() - mark) + 3 * graph.edges_at(graph.place(edge)).len());
        self.domains.undo(graph, mark);
        self.domains.remove(graph, edge);
        self.remove_mirror_images(search, graph, edge);
        self.open_node(NODE_PASSES);
        Verdict::Open
    }

    /// The decisions so far plus `edge` are refuted, and so is any edge that mirrors it: its job on
    /// a twin agent that the decisions leave as much room, or a twin job on its agent.
    fn remove_mirror_images(&mut self, search: &mut Search, graph: &Graph, edge: usize) {
        let (job, place, model) = (graph.job(edge), graph.place(edge), &search.model);
        let mut twins = 0;
        for &other in graph.edges_of(job) {
            let other = other as usize;
            let same_room = |row| {
                self.decided_room(graph, row, place)
                    == self.decided_room(graph, row, graph.place(other))
            };
            if self.domains.is_live(graph, other)
                && are_twin_places(model, graph, place, graph.place(other))
                && (0..graph.rows()).all(same_room)
            {
                self.domains.remove(graph, other);
                twins += 1;
            }
        }
        for other in graph.edges_at(place) {
            let alike = graph.cost(other) == graph.cost(edge) && self.domains.is_live(graph, other);
            if alike && are_twin_jobs(model, graph, job, graph.job(other)) {
                self.domains.remove(graph, other);
            }
        }
        search.charge_pairs(2 * graph.edges_of(job).len() + twins * graph.jobs().len());
    }

    /// The capacity that the decisions leave, not counting what they imply.
    fn decided_room(&self, graph: &Graph, row: usize, place: usize) -> i64 {
        let edges = self.stack[..self.at.depth].iter().map(|&[edge, _]| edge as usize);
        let used = edges
            .filter(|&edge| graph.place(edge) == place)
            .map(|edge| i64::from(graph.demand(row, edge)));
        graph.capacities()[place * graph.rows() + row] - used.sum::<i64>()
    }
}
