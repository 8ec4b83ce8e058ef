//! The Lagrangian bound: jobs earn a price wherever they go, and need not go to exactly one place.
//!
//! Each place then fills its own knapsack, which gives it a value. The places are picked by their
//! values, so that they are few enough, or have room for all the jobs together.

use super::cover::{Cover, Item};
use super::node::{Edge, NOWHERE, Node, OPEN, UNDECIDED, partition};
use super::terms::HIGHEST_COST;
use crate::memory::layout;
use crate::numeric::sort::sort_by_key;

/// The price of a fixed job, at which no place wants it.
pub(super) const NO_PRICE: i32 = -8 * HIGHEST_COST;
/// The value of a place that cannot be opened, and the bound where nothing is feasible.
pub(super) const IMPOSSIBLE: i64 = 1 << 60;
/// Marks the job of an edge that a cover has chosen.
const CHOSEN: u32 = 1 << 31;

#[derive(Default)]
pub(super) struct Relaxation<'a> {
    /// Per job.
    pub price: &'a mut [i32],
    /// Per place: its charge and the reduced costs of its jobs, which are its first `taken` edges.
    value: &'a mut [i64],
    pub taken: &'a mut [u32],
    /// Per place, what reaching its floor added to its value.
    pub floor_cost: &'a mut [i64],
    pub is_picked: &'a mut [u8],
    items: &'a mut [Item],
    cover: Cover<'a>,
    /// The costs of the fixed jobs and the prices of the others, and the least that those need.
    base: i64,
    pub demand: i64,
    pub most_open: usize,
    pub agents: usize,
}

impl<'a> Relaxation<'a> {
    layout!(|size| {
        price: [i32; size.jobs],
        value: [i64; size.places],
        taken: [u32; size.places],
        floor_cost: [i64; size.places],
        is_picked: [u8; size.places],
        items: [Item; size.jobs + size.places],
        cover: (Cover),
    });

    /// The bound at the present prices.
    pub fn solve(&mut self, node: &mut Node, free_jobs: &[u32], work: &mut u64) -> i64 {
        (self.base, self.demand) = (node.fixed_cost, 0);
        for &job in free_jobs {
            self.base += i64::from(self.price[job as usize]);
            self.demand += i64::from(node.least_demand[job as usize]);
        }
        for place in 0..node.status.len() {
            let filled = self.fill(node, place, work);
            self.value[place] = filled.map_or(IMPOSSIBLE, |value| value + node.charge[place]);
        }
        self.pick(node, work)
    }

    /// Takes every job that pays, and then drops or adds the cheapest set that makes them fit.
    fn fill(&mut self, node: &mut Node, place: usize, work: &mut u64) -> Option<i64> {
        let (room, most_unused) = (node.room[place], node.most_unused[place]);
        let (edges, price) = (node.edges_of(place), &*self.price);
        let reduced = |edge: &Edge| i64::from(edge.cost - price[edge.job as usize]);
        let fits = |edge: &Edge| i64::from(edge.demand) <= room;
        let paying = partition(edges, |edge| reduced(edge) < 0 && fits(edge));
        let (mut value, mut unused) = (0, room);
        for edge in &edges[..paying] {
            (value, unused) = (value + reduced(edge), unused - i64::from(edge.demand));
        }
        *work += (8 + edges.len() + 3 * paying) as u64;
        (self.taken[place], self.floor_cost[place]) = (paying as u32, 0);
        if (0..=most_unused).contains(&unused) {
            return Some(value);
        }
        let is_over = unused < 0;
        let (edges, need) = if is_over {
            (&mut edges[..paying], -unused)
        } else {
            (&mut edges[paying..], unused.saturating_sub(most_unused))
        };
        let mut count = 0;
        for (index, edge) in edges.iter().enumerate() {
            if edge.demand > 0 && fits(edge) && price[edge.job as usize] != NO_PRICE {
                self.items[count] = Item::new(reduced(edge).abs(), edge.demand.into(), index);
                count += 1;
            }
        }
        let cost = self.cover.solve(&mut self.items[..count], need, work)?;
        for item in self.items[..count].iter().filter(|item| item.is_chosen != 0) {
            edges[item.index as usize].job |= CHOSEN;
        }
        let taken = partition(edges, |edge| {
            let is_chosen = edge.job & CHOSEN != 0;
            edge.job &= !CHOSEN;
            is_chosen != is_over
        });
        self.taken[place] = (if is_over { taken } else { paying + taken }) as u32;
        self.floor_cost[place] = if is_over { 0 } else { cost };
        Some(value + cost)
    }

    /// Picks the places by the values of the last [`Relaxation::solve`], and returns the bound.
    pub fn pick(&mut self, node: &Node, work: &mut u64) -> i64 {
        let (mut bound, mut need, mut slots) = (self.base, self.demand, self.most_open);
        let (mut gaining, mut losing) = (0, self.items.len());
        *work += 5 * self.value.len() as u64;
        for (place, &value) in self.value.iter().enumerate() {
            let (status, room) = (node.status[place], node.room[place].min(self.demand));
            let is_gain = status == UNDECIDED && value < 0;
            self.is_picked[place] = u8::from(status == OPEN || is_gain);
            if status == OPEN {
                if value == IMPOSSIBLE || (place < self.agents && slots == 0) {
                    return IMPOSSIBLE;
                }
                slots -= usize::from(place < self.agents);
            } else if is_gain {
                self.items[gaining] = Item::new(value, room, place);
                gaining += 1;
            } else if status == UNDECIDED && room > 0 && value != IMPOSSIBLE {
                losing -= 1;
                self.items[losing] = Item::new(value, room, place);
            }
            if self.is_picked[place] != 0 {
                (bound, need) = (bound + value, (need - room).max(0));
            }
        }
        if gaining >= slots {
            sort_by_key(&mut self.items[..gaining], |item| item.cost);
            *work += 15 * gaining as u64;
            for item in &self.items[slots..gaining] {
                bound -= item.cost;
                self.is_picked[item.index as usize] = 0;
            }
            // With no slot at all, the open places must have the room.
            return if slots == 0 && gaining == 0 && need > 0 { IMPOSSIBLE } else { bound };
        }
        if need > 0 {
            let Some(cost) = self.cover.solve(&mut self.items[losing..], need, work) else {
                return IMPOSSIBLE;
            };
            bound += cost;
            for item in &self.items[losing..] {
                self.is_picked[item.index as usize] = item.is_chosen as u8;
            }
        }
        bound
    }

    /// Notes how many places take each job in the relaxed answer, and which if it is one. Adds
    /// `weight` to the usage of its edges.
    pub fn tally(&self, node: &mut Node, place_of: &mut [u16], takers: &mut [i16], weight: f32) {
        place_of.copy_from_slice(node.fixed);
        takers.fill(0);
        for place in (0..self.value.len()).filter(|&place| self.is_picked[place] != 0) {
            for edge in &mut node.edges_of(place)[..self.taken[place] as usize] {
                let job = edge.job as usize;
                edge.usage += weight;
                place_of[job] = if takers[job] == 0 { place as u16 } else { NOWHERE };
                takers[job] = takers[job].saturating_add(1);
            }
        }
    }
}
