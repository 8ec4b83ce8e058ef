//! Memory for the patterns, and how it is split once the kinds of jobs are known.

use super::kinds::Kinds;
use super::knapsack::Knapsack;
use super::simplex::Simplex;
use super::{Patterns, Stage};
use crate::memory::{Arena, Resident};
use crate::methods::packing::shape::Shape;
use crate::methods::packing::suitability::Goal;
use crate::numeric::gcd;
use crate::search::{Model, Search};

/// Memory that is left to other methods in any case: so much, and so much per job.
const RESERVE: (usize, usize) = (24 << 10, 200);
/// Where packing only finds a first answer, or a tree can hold all pairs, others need the memory more.
const FRUGAL_PART: usize = 6;
/// The simplex method takes the square of their sum in memory, and in time for each column.
const MOST_KINDS: usize = 400;
const MOST_CLASSES: usize = 160;
/// The cells of one knapsack, at most. Sizes are rounded down to a coarser unit to keep to it.
const MOST_CELLS: usize = 1 << 21;
const MOST_KNAPSACK_WORDS: usize = 1 << 17;
/// With more jobs in the largest agent, the bound is hardly above the pooled capacity's.
const MOST_JOBS_PER_AGENT: i64 = 12;
/// A smaller gain, beside the highest worth, is rounding.
const LEAST_GAIN: f32 = 1e-5;

impl<'a> Patterns<'a> {
    pub fn enlist(model: &Model, is_frugal: bool, arena: &mut Arena<'a>) -> Option<&'a mut Self> {
        let is_crowded = model.jobs() > MOST_JOBS_PER_AGENT as usize * model.agents();
        if is_crowded && model.places() == model.agents() {
            return None;
        }
        let part = if is_frugal { FRUGAL_PART } else { 1 };
        let (kinds, classes) = (model.jobs().min(MOST_KINDS), model.agents().min(MOST_CLASSES));
        let (size, items) = ((kinds as u64, classes as u64), model.jobs().min(2 * MOST_KINDS));
        let spare = arena.free().checked_sub(RESERVE.0 + RESERVE.1 * model.jobs())? / part;
        let tables = (Self::BYTES + Kinds::bytes(size)) as usize + 4 * items;
        let words = (spare.checked_sub(tables)? / 8 * 7 / 4)
            .min(Simplex::words(kinds + classes) + MOST_KNAPSACK_WORDS);
        let patterns = arena.place::<Self>().ok()?;
        patterns.kinds.carve(size, arena).ok()?;
        (patterns.items, patterns.words) = (arena.take(items).ok()?, arena.take(words).ok()?);
        Some(patterns)
    }

    /// It is `None` if patterns would not pay, or do not fit.
    pub(super) fn begin(&mut self, search: &mut Search, shape: &Shape) -> Option<Stage> {
        search.charge(20 * (shape.items.len() + search.model.agents()));
        if shape.goal == Goal::Peak && !search.model.is_peak_load() {
            return None;
        }
        self.kinds.read(search, shape)?;
        let largest = self.kinds.agents.iter().map(|class| class.capacity).max()?;
        let mean_size = shape.totals[shape.main_row?] / shape.items.len() as i64;
        if !(0..=MOST_JOBS_PER_AGENT * mean_size).contains(&largest) {
            return None;
        }
        let mut items = 0;
        for (index, kind) in self.kinds.jobs.iter().enumerate() {
            let mut left = i64::from(kind.count).min(largest / i64::from(kind.size.max(1)));
            left = if kind.size == 0 { kind.count.into() } else { left };
            let mut copies = 1;
            while left > 0 {
                *self.items.get_mut(items)? = [index as u16, copies.min(left).try_into().ok()?];
                (left, copies, items) = (left - copies, 2 * copies, items + 1);
            }
            self.least_gain = self.least_gain.max(LEAST_GAIN * kind.worth as f32);
        }
        self.items = &mut core::mem::take(&mut self.items)[..items];
        let per_capacity = Knapsack::words_per_capacity(items);
        let rows = self.kinds.jobs.len() + self.kinds.agents.len();
        let words = self.words.len() - Simplex::words(rows).min(self.words.len() / 2);
        let widest = (words / per_capacity).min(MOST_CELLS / items.max(1));
        let divisor =
            self.kinds.jobs.iter().fold(0, |divisor, kind| gcd(divisor, kind.size)).max(1);
        self.unit =
            i64::from(divisor) * (1 + (largest / i64::from(divisor)).checked_div(widest as i64)?);
        let width = (largest / self.unit) as usize + 1;
        let (own, rest) = core::mem::take(&mut self.words).split_at_mut(width * per_capacity);
        self.knapsack = Knapsack::new(own, width);
        self.simplex = Simplex::new(bytemuck::try_cast_slice_mut(rest).ok()?, rows);
        for class in &*self.kinds.agents {
            self.simplex.add_row(class.count as f32)?;
        }
        (self.least_surplus, self.was_idle) = (i64::MAX, false);
        Some(self.set_prices(search, 1.0))
    }
}
