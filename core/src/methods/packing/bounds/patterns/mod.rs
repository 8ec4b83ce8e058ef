//! Gilmore and Gomory's bound: the linear program whose columns are the ways to fill one agent.
//!
//! Give each job a price. No agent can hold more than its best knapsack, so if the compulsory jobs
//! come to more than all the knapsacks, they do not fit; with profits and charges, the same sum
//! bounds the cost. That holds for any prices, and is worked out in integers. The simplex method
//! only suggests good ones.

mod kinds;
mod knapsack;
mod set_up;
mod simplex;

use crate::memory::Resident;
use crate::methods::packing::shape::Shape;
use crate::methods::packing::suitability::Goal;
use crate::problem::Infeasibility;
use crate::search::{Flow, Search};
use kinds::{Kind, Kinds};
use knapsack::Knapsack;
use simplex::{Column, Simplex};

/// The prices stay this close to those of the best bound, which saves most of the rounds.
const SMOOTHING: f32 = 0.8;
/// Each knapsack gives a column per class, and this many more that start from some other job.
const EXTRA_COLUMNS: usize = 32;
/// A program that has not settled by then is too slow to be of use.
const MOST_ROUNDS: u32 = 1000;
/// Raises each row's limit by up to this, against ties in the ratio test.
const PERTURBATION: f32 = 1e-3;

#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    Begin,
    /// Frees the rows with negative duals, at most so many more.
    Relax(usize),
    /// Adds this item to the knapsack.
    Fill(usize),
    /// Tries the column of this number.
    Enter(usize),
}

#[derive(Default)]
pub(super) struct Patterns<'a> {
    kinds: Kinds<'a>,
    /// The knapsack's items: a kind, and how many of it. Powers of two make up any count.
    items: &'a mut [[u16; 2]],
    /// For the knapsack and the simplex, until their sizes are known.
    words: &'a mut [i32],
    knapsack: Knapsack<'a>,
    simplex: Simplex<'a>,
    stage: Stage,
    unit: i64,
    least_gain: f32,
    /// The least surplus so far: see [`Patterns::conclude`].
    least_surplus: i64,
    /// Whether the last round brought in no column, and whether this one has.
    was_idle: bool,
    has_entered: bool,
    rounds: u32,
}

impl Resident for Patterns<'_> {
    const BYTES: u64 = 264;
}

impl Patterns<'_> {
    pub fn advance(&mut self, search: &mut Search, shape: &Shape) -> Flow {
        let next = match self.stage {
            Stage::Begin => self.begin(search, shape),
            Stage::Relax(left) => Some(self.relax(search, left)),
            Stage::Fill(item) if item < self.items.len() => Some(self.fill(search, item)),
            Stage::Fill(_) => self.conclude(search, shape),
            Stage::Enter(number) => self.enter(search, number),
        };
        self.stage = next.unwrap_or(self.stage);
        if next.is_none() || self.simplex.is_spoilt { Flow::Done } else { Flow::Continue }
    }

    fn relax(&mut self, search: &mut Search, left: usize) -> Stage {
        let duals = self.simplex.duals().iter().copied().enumerate();
        let (row, dual) =
            duals.fold((0, 0.0), |least, next| if next.1 < least.1 { next } else { least });
        search.charge(self.simplex.duals().len());
        if left == 0 || dual >= -self.least_gain {
            return self.set_prices(search, if self.was_idle { 0.0 } else { SMOOTHING });
        }
        search.charge(self.simplex.enter(&[(row as u16, 1)], -dual));
        Stage::Relax(left - 1)
    }

    fn set_prices(&mut self, search: &mut Search, smoothing: f32) -> Stage {
        for index in 0..self.kinds.jobs.len() {
            let kind = self.kinds.jobs[index];
            let price = self.reduced_worth(&kind).max(0.0);
            let price = price + smoothing * (kind.best_price as f32 - price);
            self.kinds.jobs[index].price =
                (price.min(kind.worth as f32) as i32).clamp(0, kind.worth);
        }
        // Ties then fall differently in each round.
        for end in 1..self.items.len() {
            self.items.swap(end, search.random.below(end + 1));
        }
        self.knapsack.clear();
        search.charge(10 * self.items.len() + self.knapsack.values().len());
        Stage::Fill(0)
    }

    fn reduced_worth(&self, kind: &Kind) -> f32 {
        kind.worth as f32
            - if kind.row > 0 { self.simplex.duals()[usize::from(kind.row)] } else { 0.0 }
    }

    fn size_of(&self, item: usize) -> usize {
        let [kind, copies] = self.items[item];
        let size = i64::from(self.kinds.jobs[usize::from(kind)].size) * i64::from(copies);
        (size / self.unit) as usize
    }

    fn fill(&mut self, search: &mut Search, item: usize) -> Stage {
        let [kind, copies] = self.items[item];
        let value = self.kinds.jobs[usize::from(kind)].price * i32::from(copies);
        if value > 0 {
            self.knapsack.add(item, self.size_of(item), value);
            search.charge(self.knapsack.values().len() / 3);
        }
        Stage::Fill(item + 1)
    }

    /// The knapsack's capacity for a class. That for a peak load is the lowest not yet ruled out.
    fn capacity(&self, search: &Search, class: usize) -> usize {
        let peak = search.record.bound().filter(|_| search.model.is_peak_load());
        (self.kinds.agents[class].capacity.min(peak.unwrap_or(i64::MAX)) / self.unit) as usize
    }

    /// The *surplus* is what the agents' knapsacks exceed their charges by, plus what the optional
    /// jobs' profits exceed their prices by, less the prices of the compulsory jobs. No answer saves
    /// more than that on the base cost, and without profits and charges none exists if it is negative.
    fn conclude(&mut self, search: &mut Search, shape: &Shape) -> Option<Stage> {
        let mut surplus = 0;
        for kind in &*self.kinds.jobs {
            let profit = kind.worth * i32::from(kind.is_optional);
            surplus += i64::from(kind.count) * i64::from(profit - kind.price);
        }
        for (index, class) in self.kinds.agents.iter().enumerate() {
            let value = i64::from(self.knapsack.values()[self.capacity(search, index)]);
            surplus += class.count * (value - class.charge).max(0);
        }
        search.charge(4 * self.kinds.jobs.len() + 20 * self.kinds.agents.len());
        if surplus < self.least_surplus {
            self.least_surplus = surplus;
            self.kinds.jobs.iter_mut().for_each(|kind| kind.best_price = kind.price);
        }
        match shape.goal {
            Goal::Profit | Goal::Opening => {
                search
                    .record
                    .raise_bound(shape.base_cost.saturating_sub(self.kinds.unscaled(surplus)));
            }
            _ if surplus >= 0 => {}
            Goal::Fit => {
                search.record.infeasibility = Some(Infeasibility::SearchExhausted);
                return None;
            }
            Goal::Peak => {
                // The same prices may rule out the next peak too. The columns so far stay valid.
                let ruled_out = (self.capacity(search, 0) as i64 + 1) * self.unit;
                let ruled_out = ruled_out.min(self.kinds.agents[0].capacity + 1);
                let has_risen = Some(ruled_out) > search.record.bound();
                search.record.raise_bound(ruled_out);
                (self.least_surplus, self.was_idle) = (i64::MAX, false);
                return (has_risen && !search.record.is_optimal()).then_some(self.stage);
            }
        }
        (self.has_entered, self.rounds) = (false, self.rounds + 1);
        (self.rounds <= MOST_ROUNDS && !self.items.is_empty()).then_some(Stage::Enter(0))
    }

    fn enter(&mut self, search: &mut Search, number: usize) -> Option<Stage> {
        let classes = self.kinds.agents.len();
        if number == classes + EXTRA_COLUMNS {
            let is_solved = self.was_idle && !self.has_entered;
            self.was_idle = !self.has_entered;
            return (!is_solved).then_some(Stage::Relax(self.simplex.duals().len()));
        }
        let class = (number + self.rounds as usize) % classes;
        let mut room = self.capacity(search, class);
        let first = (number >= classes).then(|| search.random.below(self.items.len()));
        let first = first.filter(|&item| self.size_of(item) <= room);
        let mut gain = -(self.kinds.agents[class].charge as f32) - self.simplex.duals()[class];
        let mut column = Column::new();
        _ = column.push((class as u16, 1));
        let others = (0..self.items.len()).rev().filter(|&item| Some(item) != first);
        for item in first.into_iter().chain(others) {
            if (Some(item) == first || self.knapsack.takes(item, room)) && !column.is_full() {
                room -= self.size_of(item);
                let [kind, copies] = self.items[item];
                gain += f32::from(copies) * self.reduced_worth(&self.kinds.jobs[usize::from(kind)]);
                _ = column.push((kind, copies));
            }
        }
        search.charge(30 + 2 * self.items.len());
        if gain > self.least_gain {
            for (entry, copies) in &mut column[1..] {
                let kind = &mut self.kinds.jobs[usize::from(*entry)];
                if kind.row == 0 {
                    let limit = kind.count as f32 + PERTURBATION * search.random.unit();
                    kind.row = self.simplex.add_row(limit).unwrap_or(0);
                }
                // A kind for which no row is left goes unlimited, which only weakens the bound.
                (*entry, *copies) = (kind.row, if kind.row == 0 { 0 } else { *copies });
            }
            search.charge(self.simplex.enter(&column, gain));
            self.has_entered = true;
        }
        Some(Stage::Enter(number + 1))
    }
}
