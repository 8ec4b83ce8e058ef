//! One agent's part in a pass: it picks the jobs that profit it most.

use super::Lagrangian;
use crate::methods::exact::domains::Domains;
use crate::methods::exact::knapsack::Knapsack;
use crate::methods::graph::{Graph, Scratch};

/// How fast the record of which edges get picked forgets.
const FORGETTING: f32 = 0.15;
/// A knapsack wider than this is coarsened, to the second width.
const WIDEST_EXACT: i64 = 4096;
const COARSE_WIDTH: i64 = 120;
/// A knapsack with up to this many items is then solved for all rows, unless that takes too long.
const MOST_REFINED: usize = 24;
const REFINING_STEPS: usize = 300;

/// An agent's knapsack, before it is scaled to fit the table.
struct Candidates<'o> {
    place: usize,
    live: &'o [u32],
    /// The knapsack's row, what is left of it, and the demands' common divisor.
    row: usize,
    room: i64,
    divisor: i64,
    /// How many edges gain something, and their summed gains and demands.
    items: usize,
    gain: i64,
    demand: i64,
}

impl Lagrangian<'_> {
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
        let candidates = self.gather(graph, domains, scratch, place);
        let (rows, work) = (graph.rows(), 40 + candidates.live.len() * (4 + graph.rows()));
        let may_refine = rows > 1 && candidates.items <= MOST_REFINED;
        if rows > 0 && (candidates.demand > candidates.room || regrets || may_refine) {
            let width = if candidates.divisor > 1 {
                candidates.room / candidates.divisor
            } else {
                candidates.room
            };
            let unit = cell_size(width, candidates.items, scratch.table.len())
                .map(|size| size * candidates.divisor);
            if let Some(unit) = unit.and_then(|unit| i32::try_from(unit).ok()) {
                return work + self.pack(graph, scratch, &candidates, unit, regrets);
            }
        }
        // Everything fits, or the table is too small to tell. Taking it all is a bound either way.
        self.profit += candidates.gain;
        for (&gain, &edge) in scratch.wide.iter().zip(candidates.live) {
            self.regret[edge as usize] = -gain;
            if gain > 0 {
                self.note_pick(graph, edge as usize);
            }
        }
        work
    }

    /// Writes each live edge's gain to the wide column, and the position and demand of each that
    /// gains to the first and last narrow ones.
    fn gather<'o>(
        &mut self,
        graph: &Graph,
        domains: &'o Domains,
        scratch: &mut Scratch,
        place: usize,
    ) -> Candidates<'o> {
        let (live, rows) = (domains.live_at(graph, place), graph.rows());
        let (room, gains) =
            (&domains.room()[place * rows..][..rows], &mut scratch.wide[..live.len()]);
        for (gain, &edge) in gains.iter_mut().zip(live) {
            *gain = self.reward[graph.job(edge as usize)] - graph.cost(edge as usize);
            let pick_rate = &mut self.pick_rate[edge as usize];
            *pick_rate = *pick_rate * (1.0 - FORGETTING) + 1e-9;
        }
        for (row, (&price, &room)) in self.price[place * rows..].iter().zip(room).enumerate() {
            self.overuse[place * rows + row] = -room;
            if price != 0 {
                self.profit += price * room;
                for (gain, &edge) in gains.iter_mut().zip(live) {
                    *gain -= price * i64::from(graph.demand(row, edge as usize));
                }
            }
        }
        let [row, divisor] = self.knapsack_row[place];
        let (row, divisor) = (row as usize, divisor.into());
        let room = room.get(row).copied().unwrap_or(0);
        let mut candidates =
            Candidates { place, live, row, room, divisor, items: 0, gain: 0, demand: 0 };
        let [positions, _, demands] = &mut scratch.columns;
        for (at, (&gain, &edge)) in gains.iter().zip(live).enumerate() {
            let demand = if rows == 0 { 0 } else { graph.demand(row, edge as usize) };
            (positions[candidates.items], demands[candidates.items]) = (at as i32, demand);
            candidates.gain += gain.max(0);
            candidates.demand += if gain > 0 { demand.into() } else { 0 };
            candidates.items += usize::from(gain > 0);
        }
        candidates
    }

    /// Solves the knapsack with `unit` of demand to a cell. Returns the work done.
    #[inline(always)]
    fn pack(
        &mut self,
        graph: &Graph,
        scratch: &mut Scratch,
        candidates: &Candidates,
        unit: i32,
        regrets: bool,
    ) -> usize {
        let ([positions, profits, weights], gains) = (&mut scratch.columns, &*scratch.wide);
        let (profits, weights) =
            (&mut profits[..candidates.items], &mut weights[..candidates.items]);
        let cells_of = |demand: i32| if unit == 1 { demand } else { demand / unit };
        let shift = (64 - candidates.gain.leading_zeros()).saturating_sub(29);
        for ((profit, weight), &at) in profits.iter_mut().zip(&mut *weights).zip(&**positions) {
            *profit = (((gains[at as usize] - 1) >> shift) + 1) as i32;
            *weight = cells_of(*weight);
        }
        let capacity =
            (if unit == 1 { candidates.room } else { candidates.room / i64::from(unit) }) as usize;
        let mut knapsack = Knapsack { profits, weights, capacity, table: scratch.table };
        let (best, mut work) = (knapsack.solve(), knapsack.work());
        let edge_of = |item: usize| candidates.live[positions[item] as usize] as usize;

        let mut refined = None;
        if (graph.rows() > 1 || i64::from(unit) > candidates.divisor)
            && candidates.items <= MOST_REFINED
        {
            let overuse = &mut self.overuse[candidates.place * graph.rows()..][..graph.rows()];
            let mut steps = REFINING_STEPS;
            refined = knapsack
                .refine(&mut steps, |item, sign| add_use(overuse, graph, edge_of(item), sign));
            work += (REFINING_STEPS - steps) * (6 + 2 * graph.rows());
        }
        match refined {
            Some((_, chosen)) => (0..candidates.items)
                .filter(|item| chosen >> item & 1 != 0)
                .for_each(|item| self.note_pick(graph, edge_of(item))),
            None => knapsack.for_each_chosen(|item| self.note_pick(graph, edge_of(item))),
        }
        let overstated = refined.map_or(0, |(profit, _)| best - profit);
        self.profit += i64::from(best - overstated) << shift;

        if regrets {
            // What the table overstates comes off its regrets.
            let discounted = |regret: i32| {
                i64::from(regret.signum() * (regret.abs() - overstated).max(0)) << shift
            };
            for (&gain, &edge) in gains.iter().zip(candidates.live).filter(|&(&gain, _)| gain <= 0)
            {
                let weight = cells_of(graph.demand(candidates.row, edge as usize)) as usize;
                self.regret[edge as usize] =
                    discounted(best - knapsack.best_within(capacity - weight)) - gain;
            }
            knapsack
                .for_each_regret(|item, regret| self.regret[edge_of(item)] = discounted(regret));
            work += 3 * knapsack.work();
        }
        work
    }

    fn note_pick(&mut self, graph: &Graph, edge: usize) {
        let job = graph.job(edge);
        self.picks[job] += 1;
        self.picked_edge[job] = edge as u32;
        self.pick_rate[edge] += FORGETTING;
        add_use(
            &mut self.overuse[graph.place(edge) * graph.rows()..][..graph.rows()],
            graph,
            edge,
            1,
        );
    }
}

/// Adds (`sign` 1) or takes away (`sign` −1) an edge's demands. Returns whether all rows fit.
fn add_use(overuse: &mut [i64], graph: &Graph, edge: usize, sign: i64) -> bool {
    let mut fits = true;
    for (row, overuse) in overuse.iter_mut().enumerate() {
        *overuse += sign * i64::from(graph.demand(row, edge));
        fits &= *overuse <= 0;
    }
    fits
}

/// How many divisors one cell of a knapsack's table stands for; `None` if the table is too small.
pub(super) fn cell_size(width: i64, items: usize, table_cells: usize) -> Option<i64> {
    let widest = Knapsack::widest(table_cells, items)? as i64;
    if width <= widest.min(WIDEST_EXACT) {
        return Some(1);
    }
    Some(width / (widest.min(COARSE_WIDTH) + 1) + 1)
}
