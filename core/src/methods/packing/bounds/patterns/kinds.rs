//! The problem as the patterns see it: kinds of jobs and classes of agents, on the main row alone.
//! Every simplification here only makes it easier.

use bytemuck::{Pod, Zeroable};

use crate::memory::layout;
use crate::methods::packing::bounds::usable_agents;
use crate::methods::packing::shape::Shape;
use crate::methods::packing::suitability::Goal;
use crate::search::Search;

/// The worths of all jobs add up to less than two to this power, so that no knapsack overflows.
const TOTAL_BITS: u32 = 30;
/// No profit or charge needs more bits after the point.
const MOST_FRACTION_BITS: i32 = 20;
/// A compulsory job is worth this many times the going rate: enough to be taken in any case.
const PREMIUM: f32 = 2.0;

/// Jobs of one size and profit.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Kind {
    pub size: u32,
    pub count: u32,
    /// 1 if the jobs may be left out.
    pub is_optional: u16,
    /// Its row in the program, or 0 while it has none.
    pub row: u16,
    /// What the program gains by placing one.
    pub worth: i32,
    /// What one counts for in the knapsack, and did for the best bound so far.
    pub price: i32,
    pub best_price: i32,
}

/// Agents of one capacity and charge.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Class {
    pub capacity: i64,
    pub charge: i64,
    pub count: i64,
}

#[derive(Default)]
pub(super) struct Kinds<'a> {
    pub jobs: &'a mut [Kind],
    pub agents: &'a mut [Class],
    /// Worths and charges are costs times two to this power.
    fraction_bits: i32,
}

impl<'a> Kinds<'a> {
    layout!(|size: (u64, u64)| { jobs: [Kind; size.0], agents: [Class; size.1] });

    /// Fills the tables and cuts them to length; `None` if they are too short.
    pub fn read(&mut self, search: &Search, shape: &Shape) -> Option<()> {
        let row = shape.main_row?;
        self.read_agents(search, row)?;
        // What a unit of size is worth.
        let rate = match shape.goal {
            Goal::Profit => {
                shape.going_rate * shape.items.len() as f32 / shape.totals[row].max(1) as f32
            }
            Goal::Opening => {
                let rate = |class: &Class| class.charge as f32 / class.capacity.max(1) as f32;
                self.agents.iter().map(rate).fold(0.0, f32::max)
            }
            Goal::Fit | Goal::Peak => 1.0 / PREMIUM,
        };
        let profits = shape.items.iter().filter(|item| item.is_optional()).map(|item| item.profit);
        let total =
            (PREMIUM * rate * shape.totals[row] as f32).min(1e18) as i64 + profits.sum::<i64>();
        self.fraction_bits =
            (TOTAL_BITS as i32 - 1 - (total + 1).ilog2() as i32).min(MOST_FRACTION_BITS);
        let rate = Some(rate * self.scaled(1 << 31) as f32 / (1_u32 << 31) as f32)
            .filter(|_| total < 1 << 52)?;
        for index in 0..self.agents.len() {
            self.agents[index].charge = self.scaled(self.agents[index].charge);
        }
        // Where there are too many sizes, neighbours share the smallest of theirs.
        let jobs = shape.items.len();
        self.read_jobs(shape, rate, 1)
            .or_else(|| self.read_jobs(shape, rate, 2 * jobs.div_ceil(self.jobs.len())))
    }

    fn read_agents(&mut self, search: &Search, row: usize) -> Option<()> {
        let (model, mut count) = (&search.model, 0);
        for agent in 0..model.agents() {
            let capacity = model.ceiling(row, agent, search.wanted_value());
            let charge = search.model.opening_charge(agent);
            let is_like = |class: &Class| (class.capacity, class.charge) == (capacity, charge);
            let at = self.agents[..count].iter().position(is_like).unwrap_or(count);
            let class = self.agents.get_mut(at)?;
            let members = (class.count + 1).min(usable_agents(model) as i64);
            (*class, count) = (Class { capacity, charge, count: members }, count.max(at + 1));
        }
        self.agents = &mut core::mem::take(&mut self.agents)[..count];
        Some(())
    }

    /// A compulsory kind has at least `fewest` jobs, unless it is the last.
    fn read_jobs(&mut self, shape: &Shape, rate: f32, fewest: usize) -> Option<()> {
        let mut count = 0_usize;
        for job in (0..shape.items.len()).map(|rank| shape.job_at(rank)) {
            let (item, size) = (&shape.items[job], shape.sizes(job)[shape.main_row?] as u32);
            let going = (rate * size as f32).min((1 << TOTAL_BITS) as f32 / PREMIUM);
            let worth = match item.is_optional() {
                true => -self.scaled(-item.profit) as i32,
                false => (PREMIUM * going) as i32,
            };
            // Profits start in full. The going rate gives a bound that the program's first duals
            // cannot beat, and smoothing would then hold the prices there.
            let best_price = if shape.goal == Goal::Opening { going as i32 } else { worth };
            let is_optional = item.is_optional().into();
            let mut kind =
                Kind { size, count: 1, is_optional, row: 0, worth, price: 0, best_price };
            if let Some(last) =
                self.jobs[..count].last().filter(|last| last.is_optional == is_optional)
            {
                let is_short =
                    is_optional == 0 && (last.count as usize) < fewest && size <= last.size;
                if is_short || (last.size, last.worth) == (size, worth) {
                    (kind.count, count) = (last.count + 1, count - 1);
                }
            }
            *self.jobs.get_mut(count)? = kind;
            count += 1;
        }
        self.jobs = &mut core::mem::take(&mut self.jobs)[..count];
        Some(())
    }

    /// A cost in the program's units, rounded down.
    fn scaled(&self, cost: i64) -> i64 {
        shifted(cost, self.fraction_bits)
    }

    /// The reverse, also rounded down.
    pub fn unscaled(&self, worth: i64) -> i64 {
        shifted(worth, -self.fraction_bits)
    }
}

fn shifted(number: i64, bits: i32) -> i64 {
    if bits >= 0 { number.saturating_mul(1 << bits) } else { number >> -bits }
}
