//! The knapsack bound.
//!
//! Pay each job a reward, and let every agent pick the jobs that profit it most, whether or not
//! another agent picks them too. That is one knapsack per agent, on its most valuable row; the
//! other rows are priced. Whatever the rewards and prices, no assignment costs less than the
//! rewards less the profits. Profits round up and weights round down, so the bound is safe.

mod picking;

use super::domains::Domains;
use crate::memory::layout;
use crate::methods::graph::Graph;
use crate::search::Model;

/// The share of the last direction that the next keeps, which damps zigzags.
const MOMENTUM: f32 = 0.5;
/// The pull of an overused row on its price, beside that of a job picked twice on its reward.
const ROW_PULL: f32 = 0.8;

#[derive(Default)]
pub(super) struct Lagrangian<'a> {
    /// Per job.
    reward: &'a mut [i64],
    direction: &'a mut [f32],
    /// Per job, how many agents pick it, and the last edge by which one does.
    picks: &'a mut [u16],
    picked_edge: &'a mut [u32],
    /// `[place][row]`.
    price: &'a mut [i64],
    price_direction: &'a mut [f32],
    overuse: &'a mut [i64],
    /// Per place, its knapsack's row and that row's common divisor.
    knapsack_row: &'a mut [[u32; 2]],
    /// Per edge, a fading average of how often it is picked.
    pick_rate: &'a mut [f32],
    /// Per edge, its agent's best profit without it less the best profit with it.
    regret: &'a mut [i64],
    /// The agents' summed profits and refunds so far in this pass.
    profit: i64,
}

impl<'a> Lagrangian<'a> {
    layout!(|size| {
        reward: [i64; size.jobs],
        direction: [f32; size.jobs],
        picks: [u16; size.jobs],
        picked_edge: [u32; size.jobs],
        price: [i64; size.cells()],
        price_direction: [f32; size.cells()],
        overuse: [i64; size.cells()],
        knapsack_row: [[u32; 2]; size.places],
        pick_rate: [f32; size.edges],
        regret: [i64; size.edges],
    });

    /// Exchanges the rewards and prices for others.
    pub fn swap_multipliers(&mut self, reward: &mut &'a mut [i64], price: &mut &'a mut [i64]) {
        core::mem::swap(&mut self.reward, reward);
        core::mem::swap(&mut self.price, price);
    }

    /// Chooses each place's knapsack. Unless it is to `resume` with its multipliers, it starts from
    /// the capacity prices, where the bound equals the price bound or is better.
    pub fn begin(&mut self, model: &Model, graph: &Graph, table_cells: usize, resume: bool) {
        if !resume {
            self.reward.fill(0);
            self.price.copy_from_slice(graph.prices());
        }
        self.pick_rate[..graph.edges()].fill(0.0);
        for &place in graph.places() {
            let place = usize::from(place);
            let cells = place * graph.rows()..(place + 1) * graph.rows();
            let (prices, capacities) =
                (&graph.prices()[cells.clone()], &graph.capacities()[cells.clone()]);
            let mut best = (f32::NEG_INFINITY, None);
            for row in 0..graph.rows() {
                let typical = model.typical_demand(row);
                // Without prices, the tightest row is the best guess.
                let value = prices[row] as f32 * typical - capacities[row] as f32 / typical;
                best = if value > best.0 { (value, Some(row)) } else { best };
            }
            let Some(row) = best.1 else { continue };
            let divisor = graph.divisor(row, place);
            self.knapsack_row[place] = [row as u32, divisor as u32];
            let width = capacities[row] / i64::from(divisor);
            if !resume
                && picking::cell_size(width, graph.edges_at(place).len(), table_cells) == Some(1)
            {
                self.price[cells.start + row] = 0;
            }
        }
    }

    pub fn forget_direction(&mut self) {
        self.direction.fill(0.0);
        self.price_direction.fill(0.0);
    }

    pub fn begin_pass(&mut self, graph: &Graph) {
        self.profit = 0;
        graph.jobs().iter().for_each(|&job| self.picks[job as usize] = 0);
    }

    /// After a pass: the bound on the summed cost of all edges.
    pub fn bound(&self, graph: &Graph, domains: &Domains) -> i64 {
        let free = graph.jobs().iter().filter(|&&job| domains.taken(job as usize).is_none());
        domains.cost() + free.map(|&job| self.reward[job as usize]).sum::<i64>() - self.profit
    }

    /// After a pass: whether the picks are an assignment within the capacities and the limit.
    pub fn picks_are_an_answer(&self, graph: &Graph, domains: &Domains) -> bool {
        let placed =
            |&job: &u32| self.picks[job as usize] == 1 || domains.taken(job as usize).is_some();
        let fits = |&place: &u16| {
            self.overuse[usize::from(place) * graph.rows()..][..graph.rows()]
                .iter()
                .all(|&over| over <= 0)
        };
        let cost = |&job: &u32| graph.cost(self.edge_of(domains, job as usize));
        graph.jobs().iter().all(placed)
            && graph.places().iter().all(fits)
            && graph.jobs().iter().map(cost).sum::<i64>() <= graph.limit()
    }

    /// The edge that a job has taken, or else the one that picked it last.
    pub fn edge_of(&self, domains: &Domains, job: usize) -> usize {
        domains.taken(job).unwrap_or(self.picked_edge[job] as usize)
    }

    pub fn pick_rate(&self, edge: usize) -> f32 {
        self.pick_rate[edge]
    }

    pub fn regret(&self, edge: usize) -> i64 {
        self.regret[edge]
    }

    /// After a pass: moves rewards and prices far enough to raise the bound by `rise`, if it
    /// were linear (Polyak's step).
    pub fn climb(&mut self, model: &Model, graph: &Graph, domains: &Domains, rise: f32) {
        let mut squares = 1e-3;
        for &job in graph.jobs() {
            let job = job as usize;
            let pull = 1.0 - f32::from(self.picks[job]);
            let direction = if domains.taken(job).is_some() {
                0.0
            } else {
                pull + MOMENTUM * self.direction[job]
            };
            self.direction[job] = if direction.abs() < 1e-3 { 0.0 } else { direction };
            squares += direction * direction;
        }
        let rows = graph.rows();
        let cells = || {
            graph
                .places()
                .iter()
                .flat_map(|&place| (0..rows).map(move |row| (usize::from(place) * rows + row, row)))
        };
        for (cell, row) in cells() {
            let mut direction = 0.0;
            if self.price[cell] > 0 || self.overuse[cell] > 0 {
                let pull = ROW_PULL * self.overuse[cell] as f32 / model.typical_demand(row);
                direction = pull + MOMENTUM * self.price_direction[cell] + 1e-9;
            }
            self.price_direction[cell] = direction;
            squares += direction * direction;
        }
        let (step, ceiling) = ((rise / squares).min(graph.ceiling() as f32), graph.ceiling());
        for &job in graph.jobs() {
            let (reward, direction) =
                (&mut self.reward[job as usize], self.direction[job as usize]);
            if direction != 0.0 {
                *reward = reward.saturating_add((step * direction) as i64).clamp(-ceiling, ceiling);
            }
        }
        for (cell, row) in cells().filter(|&(cell, _)| self.price_direction[cell] != 0.0) {
            let change = step * ROW_PULL * self.price_direction[cell] / model.typical_demand(row);
            let highest = ceiling / i64::from(model.largest_demand(row).max(1));
            self.price[cell] = self.price[cell].saturating_add(change as i64).clamp(0, highest);
        }
    }
}
