//! Builds a graph, in stages.

use super::{Graph, Scratch};
use crate::methods::prices::Prices;
use crate::numeric::gcd;
use crate::search::{Model, Pair, Search};

/// The places that a graph covers.
#[derive(Clone, Copy)]
pub(crate) enum Scope<'s> {
    Whole,
    /// These places and the jobs that the working assignment has on them. All else stays put.
    Places(&'s [u16]),
}

/// The edges that a graph keeps.
#[derive(Clone, Copy, Default)]
pub(crate) enum Reach {
    /// All that an answer within the cutoff could use.
    #[default]
    Exact,
    /// Each job's `at_least` best, any with a reduced cost up to `reduced_cost`, and the one that
    /// the working assignment uses.
    Promising { at_least: usize, reduced_cost: f32 },
}

/// How far building has come. Each stage is one pass over the pairs, or less.
#[derive(Clone, Copy, Default)]
pub(super) enum Stage {
    #[default]
    Measure,
    Select,
    Fill(Built),
}

/// What building a graph has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Built {
    /// It has every edge that was asked for.
    Complete,
    /// Edges were dropped for lack of memory. An exact graph must then not be used.
    Truncated,
    /// No assignment meets the cutoff. The graph must not be used.
    Hopeless,
}

/// The weight of the costs of a place that takes no part.
const OUT_OF_SCOPE: i64 = -1;

impl Graph<'_> {
    /// Takes building one stage further, and says what came of it once it is done. The scratch
    /// space and the working assignment must be left alone until then.
    pub fn build(&mut self, search: &mut Search, scratch: &mut Scratch) -> Option<Built> {
        let (least, ranking) = scratch.wide.split_at_mut(search.model.jobs());
        self.stage = match self.stage {
            Stage::Measure => {
                if !self.measure(search, least) {
                    return Some(Built::Hopeless);
                }
                Stage::Select
            }
            Stage::Select => Stage::Fill(self.select(search, least, ranking)),
            Stage::Fill(Built::Truncated) if matches!(self.reach, Reach::Exact) => {
                return Some(Built::Truncated);
            }
            Stage::Fill(built) => {
                self.fill(search, least);
                return Some(if self.tighten(search) { built } else { Built::Hopeless });
            }
        };
        None
    }

    /// Starts on the graph for answers whose value is at most `cutoff`: lists the places and jobs
    /// in scope, with the places' prices and capacities. [`Graph::build`] does the rest.
    pub fn begin(
        &mut self,
        search: &mut Search,
        prices: &Prices,
        scope: Scope,
        reach: Reach,
        cutoff: i64,
    ) {
        (self.stage, self.reach) = (Stage::Measure, reach);
        // Soft limits allow values that no fixed point holds.
        let cutoff = cutoff.min((1 << 61) >> prices.scale().max(1).ilog2());
        let Search { model, state, .. } = &*search;
        self.rows = model.rows();
        (self.cutoff, self.scale, self.ceiling) = (cutoff, prices.scale(), prices.ceiling());
        self.cost_weight.fill(OUT_OF_SCOPE);
        self.limit = if model.is_peak_load() { 0 } else { cutoff * self.scale };
        let surcharges = state
            .tallies
            .as_ref()
            .and_then(|it| it.surcharges)
            .filter(|_| matches!(scope, Scope::Whole));
        let refund = surcharges.and_then(|it| it.refund(self.scale, self.ceiling, cutoff));
        self.has_surcharges = refund.is_some();
        match scope {
            Scope::Whole => {
                self.limit += refund.unwrap_or(0);
                self.place_count = model.places();
                (0..).zip(&mut *self.places).for_each(|(place, entry)| *entry = place);
            }
            Scope::Places(places) => {
                // A patch takes the charges for what they are now.
                self.limit -= state.charges().saturating_mul(self.scale).min(1 << 61);
                self.place_count = places.len();
                self.places[..places.len()].copy_from_slice(places);
            }
        }
        for index in 0..self.place_count {
            let place = usize::from(self.places[index]);
            let cells = place * self.rows..(place + 1) * self.rows;
            self.cost_weight[place] = prices.fix(model, place, &mut self.price[cells.clone()]);
            for (row, capacity) in self.capacity[cells].iter_mut().enumerate() {
                *capacity =
                    if row < model.resources() { model.capacity(row, place) } else { cutoff };
            }
            if model.is_peak_load() {
                self.limit += self.cost_weight[place] * cutoff;
            }
        }
        self.job_count = 0;
        for job in 0..model.jobs() {
            let home = state.place_of(job);
            self.home[job] = home as u16;
            if self.place_count == model.places() || self.cost_weight[home] != OUT_OF_SCOPE {
                self.jobs[self.job_count] = job as u32;
                self.job_count += 1;
            } else if !model.is_peak_load() {
                self.limit -= self.scale * model.cost(home, job).map_or(0, i64::from);
            }
        }
        search.charge(4 * search.model.jobs() + 20 * self.place_count * self.rows);
    }

    /// How many pairs [`Graph::nth_choice`] has to offer.
    pub(super) fn choice_count(&self, model: &Model, job: usize) -> usize {
        if model.is_listed() { model.pair_count(job) } else { self.place_count }
    }

    /// A place for the job, with the pair's weighted cost plus its priced demands; `None` if the
    /// pair is forbidden, too large or out of scope.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn nth_choice(
        &self,
        search: &Search,
        job: usize,
        rank: usize,
    ) -> Option<(u16, i64)> {
        let model = &search.model;
        let rank = if model.is_listed() { rank } else { self.places[rank].into() };
        let pair = model.nth_pair(job, rank)?;
        let weight = Some(self.cost_weight[pair.place]).filter(|&weight| weight != OUT_OF_SCOPE)?;
        let mut priced = weight * i64::from(pair.cost) + self.surcharge(search, &pair);
        for row in 0..self.rows {
            let (cell, demand) = (pair.place * self.rows + row, model.demand_of(row, &pair));
            if i64::from(demand) > self.capacity[cell] {
                return None;
            }
            priced += self.price[cell] * i64::from(demand);
        }
        Some((pair.place as u16, priced))
    }

    /// Finds each job's least priced cost, and so the allowance. Returns false if it is negative.
    fn measure(&mut self, search: &mut Search, least: &mut [i64]) -> bool {
        for index in 0..self.job_count {
            let job = self.jobs[index] as usize;
            let count = self.choice_count(&search.model, job);
            search.charge_pairs(if self.has_surcharges { 8 * count } else { count });
            let choices = (0..count).filter_map(|rank| self.nth_choice(search, job, rank));
            let Some(priced) = choices.map(|(_, priced)| priced).min() else { return false };
            least[job] = priced;
            self.limit -= least[job];
        }
        self.allowance() >= 0
    }

    /// Numbers the edges by place and copies their data. Jobs without a choice use up capacity.
    fn fill(&mut self, search: &mut Search, least: &[i64]) {
        let (model, stride) = (&search.model, self.by_job.len());
        let mut start = 0;
        for span in &mut *self.place_span {
            let count = span[1];
            *span = [start, start];
            start += count;
        }
        let in_scope = core::mem::take(&mut self.job_count);
        for index in 0..in_scope {
            let job = self.jobs[index] as usize;
            let cost = |graph: &Self, place: usize| {
                let cost = |pair: Pair| {
                    graph.cost_weight[place] * i64::from(pair.cost) + graph.surcharge(search, &pair)
                };
                model.pair(place, job).map_or(0, cost) - least[job]
            };
            let slots = self.job_start[job] as usize..self.job_start[job + 1] as usize;
            if slots.is_empty() {
                let place = usize::from(self.home[job]);
                self.limit -= cost(self, place);
                for row in 0..self.rows {
                    self.capacity[place * self.rows + row] -=
                        i64::from(model.demand(row, place, job));
                }
                continue;
            }
            self.jobs[self.job_count] = job as u32;
            self.job_count += 1;
            for slot in slots {
                let place = self.by_job[slot] as usize;
                let edge = self.place_span[place][1] as usize;
                self.place_span[place][1] += 1;
                self.by_job[slot] = edge as u32;
                (self.edge_job[edge], self.edge_place[edge]) = (job as u32, place as u16);
                self.edge_cost[edge] = cost(self, place);
                for row in 0..self.rows {
                    self.edge_demand[row * stride + edge] = model.demand(row, place, job);
                }
            }
        }
        search.charge_pairs(3 * (self.edges() + in_scope));
    }

    /// Cuts capacities down to what the edges can add up to. Returns false if one is overdrawn.
    fn tighten(&mut self, search: &mut Search) -> bool {
        for index in 0..self.place_count {
            let place = usize::from(self.places[index]);
            for row in 0..self.rows {
                let total: i64 =
                    self.edges_at(place).map(|edge| i64::from(self.demand(row, edge))).sum();
                let divisor = i64::from(self.divisor(row, place));
                let capacity = &mut self.capacity[place * self.rows + row];
                if *capacity < 0 {
                    return false;
                }
                *capacity = total.min(*capacity - *capacity % divisor);
            }
        }
        search.charge(self.rows * (self.edges() + 30 * self.place_count));
        true
    }

    /// The greatest common divisor of a place's demands on a row; 1 if they are all zero.
    pub fn divisor(&self, row: usize, place: usize) -> i32 {
        let mut divisor = 0;
        for edge in self.edges_at(place) {
            divisor = gcd(divisor, self.demand(row, edge) as u32);
            if divisor == 1 {
                break;
            }
        }
        divisor.max(1) as i32
    }
}
