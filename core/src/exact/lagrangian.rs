//! The knapsack bound.
//!
//! Pay each job a reward, and let every agent pick the jobs that profit it most, whether or not
//! another agent picks them too. That is one knapsack per agent, on its most valuable row; the
//! other rows are priced. Whatever the rewards and prices, no assignment costs less than the
//! rewards less the profits. Profits round up and weights round down, so the bound is safe.

use super::domains::Domains;
use super::knapsack::Knapsack;
use crate::graph::{Graph, Scratch};
use crate::model::Error;
use crate::search::Model;
use crate::workspace::{Arena, Footprint};

const MOMENTUM: f32 = 0.5;
/// How fast the record of which edges get picked forgets.
const FORGETTING: f32 = 0.15;
/// A knapsack wider than this is coarsened, to the second width.
const WIDEST_EXACT: f32 = 4096.0;
const COARSE_WIDTH: f32 = 120.0;
/// A knapsack with up to this many items is then solved for all rows, unless that takes too long.
const MOST_REFINED: f32 = 24.0;
const REFINING_STEPS: f32 = 300.0;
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
    popularity: &'a mut [f32],
    /// Per edge, its agent's best profit without it less the best profit with it.
    regret: &'a mut [i64],
    /// The agents' summed profits and refunds so far in this pass.
    profit: i64,
}

impl<'a> Lagrangian<'a> {
    pub const FOOTPRINT: Footprint =
        Footprint { slices: 10, job: 18, place: 8, cell: 20, edge: 12, ..Footprint::NONE };

    pub fn set_up(
        &mut self,
        model: &Model,
        edges: usize,
        arena: &mut Arena<'a>,
    ) -> Result<(), Error> {
        let (jobs, cells) = (model.jobs(), model.places() * model.rows());
        self.reward = arena.take(jobs)?;
        self.direction = arena.take(jobs)?;
        self.picks = arena.take(jobs)?;
        self.picked_edge = arena.take(jobs)?;
        self.price = arena.take(cells)?;
        self.price_direction = arena.take(cells)?;
        self.overuse = arena.take(cells)?;
        self.knapsack_row = arena.take(model.places())?;
        self.popularity = arena.take(edges)?;
        self.regret = arena.take(edges)?;
        Ok(())
    }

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
        self.popularity[..graph.edges()].fill(0.0);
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
            let grain = graph.grain(row, place);
            self.knapsack_row[place] = [row as u32, grain as u32];
            let width = capacities[row] / i64::from(grain);
            if !resume && cell_size(width, graph.edges_at(place).len(), table_cells) == Some(1) {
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

    /// Lets one agent pick its jobs and, if asked, finds its edges' regrets. Returns the work done.
    #[inline(always)]
    pub fn pick(
        &mut self,
        graph: &Graph,
        domains: &Domains,
        scratch: &mut Scratch,
        place: usize,
        regrets: bool,
    ) -> usize {
        let (live, rows) = (domains.live_at(graph, place), graph.rows());
        let cells = place * rows..(place + 1) * rows;
        let (room, gains) = (&domains.room()[cells.clone()], &mut scratch.wide[..live.len()]);
        for (gain, &edge) in gains.iter_mut().zip(live) {
            *gain = self.reward[graph.job(edge as usize)] - graph.cost(edge as usize);
            self.popularity[edge as usize] =
                self.popularity[edge as usize] * (1.0 - FORGETTING) + 1e-9;
        }
        for (row, &price) in self.price[cells.clone()].iter().enumerate() {
            self.overuse[cells.start + row] = -room[row];
            if price != 0 {
                self.profit += price * room[row];
                for (gain, &edge) in gains.iter_mut().zip(live) {
                    *gain -= price * i64::from(graph.demand(row, edge as usize));
                }
            }
        }

        let [row, grain] = self.knapsack_row[place].map(|entry| entry as usize);
        let demand = |edge: u32| if rows == 0 { 0 } else { graph.demand(row, edge as usize) };
        let [items, profits, weights] = &mut scratch.columns;
        let (mut count, mut total_gain, mut total_demand) = (0, 0, 0);
        for (at, (&gain, &edge)) in gains.iter().zip(live).enumerate() {
            (items[count], weights[count]) = (at as i32, demand(edge));
            let wanted = gain > 0;
            total_gain += gain.max(0);
            total_demand += if wanted { i64::from(weights[count]) } else { 0 };
            count += usize::from(wanted);
        }
        let mut work = 40 + live.len() * (4 + rows);
        let room = room.get(row).copied().unwrap_or(0);
        let all_fit = rows == 0
            || (total_demand <= room && !regrets && (rows == 1 || count > MOST_REFINED as usize));
        let width = if grain > 1 { room / grain as i64 } else { room };
        let size = if all_fit { None } else { cell_size(width, count, scratch.table.len()) };
        let Some(unit) = size.and_then(|size| i32::try_from(size.checked_mul(grain as i64)?).ok())
        else {
            self.profit += total_gain;
            for (&gain, &edge) in gains.iter().zip(live) {
                self.regret[edge as usize] = -gain;
                if gain > 0 {
                    self.note_pick(graph, edge as usize);
                }
            }
            return work;
        };

        let cells_of = |demand: i32| if unit == 1 { demand } else { demand / unit };
        let shift = (64 - total_gain.leading_zeros()).saturating_sub(29);
        for ((profit, weight), &at) in profits.iter_mut().zip(&mut weights[..count]).zip(&**items) {
            *profit = (((gains[at as usize] - 1) >> shift) + 1) as i32;
            *weight = cells_of(*weight);
        }
        let capacity = (if unit == 1 { room } else { room / i64::from(unit) }) as usize;
        let mut knapsack = Knapsack {
            profits: &profits[..count],
            weights: &weights[..count],
            capacity,
            table: scratch.table,
        };
        let best = knapsack.solve();
        work += knapsack.work();
        let edge_of = |item: usize| live[items[item] as usize] as usize;
        let mut refined = None;
        if (rows > 1 || unit > grain as i32) && count <= MOST_REFINED as usize {
            let (overuse, mut steps) = (&mut self.overuse[cells], REFINING_STEPS as usize);
            refined = knapsack.refine(
                &mut steps,
                #[inline(always)]
                |item, sign| {
                    let mut fits = true;
                    for (row, overuse) in overuse.iter_mut().enumerate() {
                        *overuse += sign * i64::from(graph.demand(row, edge_of(item)));
                        fits &= *overuse <= 0;
                    }
                    fits
                },
            );
            work += (REFINING_STEPS as usize - steps) * (6 + 2 * rows);
            //T crate::count(6 + refined.is_some() as usize);
        }
        match refined {
            Some((_, chosen)) => (0..count)
                .filter(|item| chosen >> item & 1 != 0)
                .for_each(|item| self.note_pick(graph, edge_of(item))),
            None => knapsack.for_each_chosen(
                #[inline(always)]
                |item| self.note_pick(graph, edge_of(item)),
            ),
        }
        // What the table overstates comes off its regrets.
        let overstated = refined.map_or(0, |(profit, _)| best - profit);
        self.profit += i64::from(best - overstated) << shift;
        if regrets {
            let discounted = |regret: i64| {
                regret.signum() * (regret.abs() - (i64::from(overstated) << shift)).max(0)
            };
            for (&gain, &edge) in gains.iter().zip(live).filter(|&(&gain, _)| gain <= 0) {
                let displaced =
                    best - knapsack.best_within(capacity - cells_of(demand(edge)) as usize);
                self.regret[edge as usize] = discounted(i64::from(displaced) << shift) - gain;
            }
            knapsack.for_each_regret(
                #[inline(always)]
                |item, regret| self.regret[edge_of(item)] = discounted(i64::from(regret) << shift),
            );
            work += 3 * knapsack.work();
        }
        work
    }

    #[inline(always)]
    fn note_pick(&mut self, graph: &Graph, edge: usize) {
        let job = graph.job(edge);
        self.picks[job] += 1;
        self.picked_edge[job] = edge as u32;
        self.popularity[edge] += FORGETTING;
        for row in 0..graph.rows() {
            self.overuse[graph.place(edge) * graph.rows() + row] +=
                i64::from(graph.demand(row, edge));
        }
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

    pub fn popularity(&self, edge: usize) -> f32 {
        self.popularity[edge]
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

/// How many grains one cell of a knapsack's table stands for; `None` if the table is too small.
#[inline(always)]
fn cell_size(width: i64, items: usize, table_cells: usize) -> Option<i64> {
    let widest = Knapsack::widest(table_cells, items)? as i64;
    if width <= widest.min(WIDEST_EXACT as i64) {
        return Some(1);
    }
    Some(width / (widest.min(COARSE_WIDTH as i64) + 1) + 1)
}
