//! Exact search that fills one agent after another.
//!
//! It walks the edges in a fixed order, and takes or skips each. Every choice that denies a job its
//! cheapest remaining edge, and every slack left behind, spends some of the graph's allowance.

use super::Verdict;
use super::symmetry::are_twin_places;
use crate::memory::layout;
use crate::methods::graph::{Graph, NONE};
use crate::numeric::sort::sort_by_key;
use crate::search::Search;

/// Steps per piece of work.
const STEPS: usize = 200;
/// Edges are tried in falling order of regret plus this share of their worth.
const SIZE_PRIORITY: f32 = 0.2;
/// The regret of a job's last edge: skipping it is never affordable.
const LAST_CHANCE: i64 = i64::MIN / 4;

#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct OrderedEdge {
    /// The edge's reduced cost less the least among its job's later edges.
    regret: i64,
    edge: u32,
    /// The job's only later edge, if it has just one.
    only_later_edge: u32,
}

#[derive(Default)]
pub(crate) struct Enumeration<'a> {
    /// The edges by place, in the order in which they are decided.
    order: &'a mut [OrderedEdge],
    /// Per decision: its position in `order`, shifted past the two flags.
    stack: &'a mut [u32],
    /// Per job, the edge that it has taken.
    taken: &'a mut [u32],
    /// `[place][row]`: the capacity that is left, and the demand of the edges that are still open.
    room: &'a mut [i64],
    open_demand: &'a mut [i64],
    /// Per row, the slack that the open places can leave in all, if each job needs its least.
    spare: &'a mut [i64],
    at: Position,
    /// From this turn on, all places are twins with equal capacities.
    twins_from: usize,
    spent: i64,
    /// The allowance less the limit, which is constant.
    capacity_worth: i64,
}

/// Where in the enumeration the search is.
#[derive(Clone, Copy, Default)]
struct Position {
    depth: usize,
    /// The next item, and the place that it belongs to, as an index into the graph's places.
    item: usize,
    turn: usize,
    retreating: bool,
}

/// An enumeration that is set aside, while the [`Enumeration`] and its graph serve others.
#[derive(Default)]
pub(super) struct SuspendedEnumeration<'a> {
    stack: &'a mut [u32],
    at: Position,
}

impl<'a> SuspendedEnumeration<'a> {
    layout!(|size| {
        stack: [u32; size.edges],
    });
}

const TOOK: u32 = 1;
const LAST_OPTION: u32 = 2;

impl<'a> Enumeration<'a> {
    layout!(|size| {
        order: [OrderedEdge; size.edges],
        stack: [u32; size.edges],
        taken: [u32; size.jobs],
        room: [i64; size.cells()],
        open_demand: [i64; size.cells()],
        spare: [i64; size.rows],
    });

    /// Sets the search aside in `suspended`, and takes up the one that was there.
    pub(super) fn swap(&mut self, suspended: &mut SuspendedEnumeration<'a>) {
        core::mem::swap(&mut self.stack, &mut suspended.stack);
        core::mem::swap(&mut self.at, &mut suspended.at);
    }

    /// Goes on with a search that was set aside, on a rebuilt copy of its graph.
    pub(super) fn resume(&mut self, search: &mut Search, graph: &Graph) {
        let at = self.at;
        self.begin(search, graph);
        for depth in 0..at.depth {
            let (entry, item) = (self.stack[depth], self.order[self.stack[depth] as usize >> 2]);
            while self.place(graph) != graph.place(item.edge as usize) {
                self.close_place(graph);
            }
            self.account(graph, item, entry & TOOK != 0, 1);
        }
        while self.at.turn < at.turn {
            self.close_place(graph);
        }
        self.at = at;
    }

    pub fn begin(&mut self, search: &mut Search, graph: &Graph) {
        (self.at, self.spent) = (Position::default(), 0);
        self.capacity_worth = graph.allowance() - graph.limit();
        self.room.copy_from_slice(graph.capacities());
        self.open_demand.fill(0);
        for (row, spare) in self.spare.iter_mut().enumerate() {
            let capacity =
                |&place: &u16| graph.capacities()[usize::from(place) * graph.rows() + row];
            let least = |&job: &u32| {
                graph
                    .edges_of(job as usize)
                    .iter()
                    .map(|&edge| graph.demand(row, edge as usize))
                    .min()
                    .map_or(0, i64::from)
            };
            *spare = graph.places().iter().map(capacity).sum::<i64>()
                - graph.jobs().iter().map(least).sum::<i64>();
        }
        for &job in graph.jobs() {
            self.taken[job as usize] = NONE;
            let (mut least, mut later, mut last) = (-LAST_CHANCE, 0, NONE);
            for &edge in graph.edges_of(job as usize).iter().rev() {
                let reduced = graph.reduced_cost(edge as usize);
                let only_later_edge = if later == 1 { last } else { NONE };
                self.order[edge as usize] =
                    OrderedEdge { regret: reduced - least, edge, only_later_edge };
                (least, later, last) = (least.min(reduced), later + 1, edge);
            }
            self.spent += least;
        }
        for &place in graph.places() {
            sort_by_key(&mut self.order[graph.edges_at(place.into())], |item| {
                let edge = item.edge as usize;
                let demand = if graph.rows() > 0 { graph.demand(0, edge) } else { 0 };
                let size = graph.worth(edge) as f32 + demand as f32;
                -(item.regret.abs() as f32) - SIZE_PRIORITY * size
            });
        }
        let places = graph.places();
        let capacities = |turn: usize| {
            &graph.capacities()[usize::from(places[turn]) * graph.rows()..][..graph.rows()]
        };
        self.twins_from = places.len().saturating_sub(1);
        while let Some(turn) = self.twins_from.checked_sub(1)
            && capacities(turn) == capacities(turn + 1)
            && are_twin_places(&search.model, graph, places[turn].into(), places[turn + 1].into())
        {
            self.twins_from = turn;
        }
        self.open_place(graph);
        search.charge_pairs(10 * graph.edges());
    }

    pub fn advance(&mut self, search: &mut Search, graph: &Graph) -> Verdict {
        let allowance = graph.limit() + self.capacity_worth;
        search.charge(STEPS * (5 + 2 * graph.rows()));
        for _ in 0..STEPS {
            if self.at.retreating {
                if self.at.depth == 0 {
                    return Verdict::Exhausted;
                }
                self.retreat(graph, allowance);
            } else if self.at.turn < graph.places().len() {
                self.go_on(graph, allowance);
            } else {
                self.at.retreating = true;
                if self.spent <= allowance {
                    graph.apply(search, |job| self.taken[job] as usize);
                    return Verdict::Found;
                }
            }
        }
        Verdict::Open
    }

    fn place(&self, graph: &Graph) -> usize {
        graph.places()[self.at.turn].into()
    }

    fn close_place(&mut self, graph: &Graph) {
        self.account_for_slack(graph, 1);
        self.at.turn += 1;
        self.open_place(graph);
    }

    /// Charges (`sign` 1) or refunds (`sign` −1) the slack of the place whose turn it is.
    fn account_for_slack(&mut self, graph: &Graph, sign: i64) {
        let first = self.place(graph) * graph.rows();
        for (cell, spare) in (first..).zip(&mut *self.spare) {
            *spare -= sign * self.room[cell];
            self.spent += sign * self.room[cell] * graph.prices()[cell];
        }
    }

    /// Sums the demands that the place whose turn it is could still take on.
    fn open_place(&mut self, graph: &Graph) {
        let Some(&place) = graph.places().get(self.at.turn) else { return };
        let (place, rows) = (usize::from(place), graph.rows());
        self.at.item = graph.edges_at(place).start;
        for row in 0..rows {
            let open = graph.edges_at(place).filter(|&edge| self.taken[graph.job(edge)] == NONE);
            self.open_demand[place * rows + row] =
                open.map(|edge| i64::from(graph.demand(row, edge))).sum();
        }
    }

    /// Whether the slack that a place is left with, even if it takes every open edge, is too much.
    fn wastes_too_much(&self, graph: &Graph, place: usize, allowance: i64) -> bool {
        let (mut spent, mut overdrawn) = (self.spent, false);
        for (cell, &spare) in (place * graph.rows()..).zip(&*self.spare) {
            let slack = (self.room[cell] - self.open_demand[cell]).max(0);
            spent += slack * graph.prices()[cell];
            overdrawn |= slack > spare;
        }
        overdrawn || spent > allowance
    }

    fn go_on(&mut self, graph: &Graph, allowance: i64) {
        let place = self.place(graph);
        let span = graph.edges_at(place);
        while self.at.item < span.end
            && self.taken[graph.job(self.order[self.at.item].edge as usize)] != NONE
        {
            self.at.item += 1;
        }
        if self.at.item == span.end {
            self.at.retreating = self.wastes_too_much(graph, place, allowance);
            if !self.at.retreating {
                self.close_place(graph);
            }
            return;
        }
        // Among twins, one must take this job, and it may as well be the first.
        let is_first =
            self.at.depth == 0 || !span.contains(&(self.stack[self.at.depth - 1] as usize >> 2));
        let forced = is_first && self.at.turn >= self.twins_from;
        let take = forced || self.order[self.at.item].regret <= 0;
        self.at.retreating = !(self.choose(graph, allowance, take, forced)
            || (!forced && self.choose(graph, allowance, !take, true)));
    }

    fn retreat(&mut self, graph: &Graph, allowance: i64) {
        self.at.depth -= 1;
        let entry = self.stack[self.at.depth];
        self.at.item = entry as usize >> 2;
        let item = self.order[self.at.item];
        while self.at.turn == graph.places().len()
            || self.place(graph) != graph.place(item.edge as usize)
        {
            self.at.turn -= 1;
            self.account_for_slack(graph, -1);
        }
        let took = entry & TOOK != 0;
        self.account(graph, item, took, -1);
        if entry & LAST_OPTION == 0 {
            self.at.retreating = !self.choose(graph, allowance, !took, true);
        }
    }

    /// Takes or skips the edge at the current position, if that can still lead to an answer.
    fn choose(&mut self, graph: &Graph, allowance: i64, take: bool, last_option: bool) -> bool {
        let item = self.order[self.at.item];
        if self.spent + cost_of(item, take) > allowance {
            return false;
        }
        let fits = self.account(graph, item, take, 1);
        if !fits || self.wastes_too_much(graph, graph.place(item.edge as usize), allowance) {
            self.account(graph, item, take, -1);
            return false;
        }
        let flags = if take { TOOK } else { 0 } | if last_option { LAST_OPTION } else { 0 };
        self.stack[self.at.depth] = (self.at.item as u32) << 2 | flags;
        self.at.depth += 1;
        self.at.item += 1;
        true
    }

    /// Makes (`sign` 1) or undoes (`sign` −1) a choice. Returns whether capacities hold.
    fn account(&mut self, graph: &Graph, item: OrderedEdge, take: bool, sign: i64) -> bool {
        let (edge, rows) = (item.edge as usize, graph.rows());
        self.spent += sign * cost_of(item, take);
        for (row, open) in
            self.open_demand[graph.place(edge) * rows..][..rows].iter_mut().enumerate()
        {
            *open -= sign * i64::from(graph.demand(row, edge));
        }
        let landing = if take { item.edge } else { item.only_later_edge };
        if landing == NONE {
            return true;
        }
        self.taken[graph.job(edge)] = if sign > 0 { landing } else { NONE };
        let mut fits = true;
        for (row, room) in
            self.room[graph.place(landing as usize) * rows..][..rows].iter_mut().enumerate()
        {
            *room -= sign * i64::from(graph.demand(row, landing as usize));
            fits &= *room >= 0;
        }
        fits
    }
}

fn cost_of(item: OrderedEdge, take: bool) -> i64 {
    if take { item.regret.max(0) } else { (-item.regret).max(0) }
}
