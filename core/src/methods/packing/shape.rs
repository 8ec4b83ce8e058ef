//! The jobs as all agents see them: one size per row, one *bulk* for all rows, and one order.

use bytemuck::{Pod, Zeroable};

use super::suitability::Goal;
use crate::memory::layout;
use crate::numeric::heap;
use crate::search::{Flow, Search};

/// A row that is less tight than this, beside the tightest, adds nothing to a bulk.
const LOOSE_ROW: f32 = 0.1;
/// A row with this part of all bulk decides alone.
const DOMINANT_ROW: f32 = 0.8;
/// Keeps ratios to a bulk finite.
pub(super) const LEAST_BULK: f32 = 1e-6;
/// The profit of a job that may not be left out.
const COMPULSORY: i64 = i64::MAX;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Item {
    /// The most that placing it saves on leaving it out.
    pub profit: i64,
    /// Its sizes summed over the rows, each by its tightness. The mean is 1.
    pub bulk: f32,
    /// One more than the agent that it is pinned to, or 0.
    pub pin: u32,
}

impl Item {
    pub fn is_optional(&self) -> bool {
        self.profit != COMPULSORY
    }

    pub fn profit_per_bulk(&self) -> f32 {
        self.profit as f32 / self.bulk.max(LEAST_BULK)
    }
}

#[derive(Default)]
pub(super) struct Shape<'a> {
    pub goal: Goal,
    pub rows: usize,
    pub items: &'a mut [Item],
    /// `[job][row]`: the least demand on any agent.
    sizes: &'a mut [i32],
    /// Per row, the sum of the sizes, and the bulk of a unit.
    pub totals: &'a mut [i64],
    scale: &'a mut [f32],
    /// `[agent][row]`: the most size that a unit of its room can hold.
    speed: &'a mut [f32],
    /// The largest job first or, with optional jobs, the most profitable for its bulk.
    order: &'a mut [u64],
    /// The row that is the load or that decides alone, if there is one.
    pub main_row: Option<usize>,
    /// Whether some job that is not pinned is forbidden somewhere, or larger there than its size.
    pub agents_differ: bool,
    /// The cost if each job is left out where it may be, and else on its cheapest agent.
    pub base_cost: i64,
    /// The profit per bulk of the last job that the pooled capacity holds.
    pub going_rate: f32,
    /// The pooled capacity that is still free while the jobs are ranked.
    pooled_room: f32,
    /// Counts through the jobs three times: to measure, to weigh and to rank them.
    step: usize,
}

impl<'a> Shape<'a> {
    layout!(|size| {
        items: [Item; size.jobs],
        sizes: [i32; size.jobs * size.rows],
        totals: [i64; size.rows],
        scale: [f32; size.rows],
        speed: [f32; size.cells()],
        order: [u64; size.jobs],
    });

    pub fn sizes(&self, job: usize) -> &[i32] {
        &self.sizes[job * self.rows..][..self.rows]
    }

    pub fn job_at(&self, rank: usize) -> usize {
        heap::index(self.order[self.order.len() - 1 - rank])
    }

    pub fn speed(&self, agent: usize, row: usize) -> f32 {
        self.speed[agent * self.rows + row]
    }

    /// The most bulk that a unit of an agent's room on a row can hold.
    pub fn bulk_per_unit(&self, agent: usize, row: usize) -> f32 {
        self.scale[row] * self.speed(agent, row)
    }

    /// Looks at one job.
    pub fn advance(&mut self, search: &mut Search) -> Flow {
        let jobs = self.items.len();
        let (pass, job) = (self.step / jobs, self.step % jobs);
        match pass {
            0 => self.measure(search, job),
            1 => self.weigh(search, job),
            2 => self.rank(search, jobs - job),
            _ => return Flow::Done,
        }
        self.step += 1;
        Flow::Continue
    }

    fn measure(&mut self, search: &mut Search, job: usize) {
        let (model, rows) = (&search.model, self.rows);
        if job == 0 && model.is_per_job() {
            self.speed.fill(1.0);
        }
        let sizes = &mut self.sizes[job * rows..][..rows];
        let (mut cheapest, mut left_out, mut takers) = (i64::from(i32::MAX), None, 0);
        let mut differ = false;
        // The first pass finds the sizes, and the second compares each agent with them.
        for is_first_pass in [true, false] {
            let read = model.for_distinct_pairs(job, false, |pair| {
                if pair.place == model.agents() {
                    left_out = Some(i64::from(pair.cost));
                    return;
                }
                for (row, size) in sizes.iter_mut().enumerate() {
                    let demand = model.demand_of(row, &pair);
                    *size = if takers == 0 { demand } else { demand.min(*size) };
                    if !is_first_pass && demand > 0 {
                        let speed = &mut self.speed[pair.place * rows + row];
                        *speed = speed.max(*size as f32 / demand as f32);
                        differ |= demand != *size;
                    }
                }
                cheapest = cheapest.min(pair.cost.into());
                takers += usize::from(is_first_pass);
            });
            search.work += (read * (4 + 2 * rows)) as u64;
        }
        let pin = model.pin(job);
        let is_forbidden_somewhere = takers < model.agents() && !model.is_per_job();
        self.agents_differ |= differ || (is_forbidden_somewhere && pin.is_none());
        self.base_cost += left_out.unwrap_or(cheapest);
        let profit = left_out.map_or(COMPULSORY, |left_out| (left_out - cheapest).max(0));
        self.items[job] = Item { profit, bulk: 0.0, pin: pin.map_or(0, |pin| pin as u32 + 1) };
        for (total, &size) in self.totals.iter_mut().zip(&*sizes) {
            *total += i64::from(size);
        }
    }

    fn weigh(&mut self, search: &mut Search, job: usize) {
        if job == 0 {
            self.scale_rows(search);
        }
        let parts = self.sizes(job).iter().zip(&*self.scale);
        let bulk: f32 = parts.map(|(&size, scale)| size as f32 * scale).sum();
        self.items[job].bulk = bulk;
        let item = &self.items[job];
        self.order[job] = match self.main_row {
            _ if item.is_optional() => heap::key(-item.profit_per_bulk(), job),
            Some(row) if self.goal != Goal::Profit => heap::integer_key(-self.sizes(job)[row], job),
            // Ahead of every optional job.
            _ => heap::key(-1e20 * (1.0 + bulk), job),
        };
        search.charge(8 + 2 * self.rows);
    }

    /// A row counts by the fourth power of its tightness, so that one with room to spare hardly
    /// blurs the bulks.
    fn scale_rows(&mut self, search: &mut Search) {
        let (model, mut tightest) = (&search.model, LEAST_BULK);
        for row in 0..self.rows {
            let room = |agent| model.capacity(row, agent) as f32 * self.speed(agent, row);
            let tightness = if row < model.resources() {
                self.totals[row] as f32 / (0..model.agents()).map(room).sum::<f32>().max(1.0)
            } else {
                1.0
            };
            (self.scale[row], tightest) = (tightness, tightest.max(tightness));
        }
        let mut sum = LEAST_BULK;
        for scale in &mut *self.scale {
            let relative = if *scale < LOOSE_ROW * tightest { 0.0 } else { *scale / tightest };
            *scale = (relative * relative) * (relative * relative);
            sum += *scale;
        }
        let jobs = self.items.len() as f32;
        for (row, scale) in self.scale.iter_mut().enumerate() {
            if *scale >= DOMINANT_ROW * sum || row >= model.resources() {
                self.main_row = Some(row);
            }
            *scale *= jobs / sum / (self.totals[row] as f32).max(1.0);
        }
        self.pooled_room = jobs / tightest;
        search.charge(2 * search.model.agents() * self.rows);
    }

    /// Takes the next job from the heap of those that are `left`.
    fn rank(&mut self, search: &mut Search, left: usize) {
        if left == self.order.len() {
            heap::build(self.order);
            search.charge(4 * left);
        }
        let item = self.items[heap::pop(&mut self.order[..left]).map_or(0, heap::index)];
        let counts = self.pooled_room > 0.0 || self.going_rate == 0.0;
        if item.is_optional() && item.profit > 0 && counts {
            self.going_rate = item.profit_per_bulk();
        }
        self.pooled_room -= item.bulk;
        search.charge(8 + 4 * left.ilog2() as usize);
    }
}
