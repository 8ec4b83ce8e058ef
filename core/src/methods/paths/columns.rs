//! The costs of one job at a time.
//!
//! A dense table lies agent by agent, so a job's costs are far apart in it. With memory to spare
//! they are copied: into a list if most pairs are forbidden, and else into a row for each job.

use crate::memory::Arena;
use crate::numeric::vectors::{LANES, each_lane};
use crate::problem::{FORBIDDEN, Feature, NO_AGENT};
use crate::search::{Model, Search};

/// With fewer pairs or agents than these, a copy takes longer to make than it saves.
const FEWEST_PAIRS: usize = 4096;
const FEWEST_AGENTS: usize = 2 * LANES;
/// A list is quicker than a row when at most one pair in this many is allowed.
const SPARSITY: usize = 6;
/// The jobs that are copied together: few enough that their rows stay in the cache.
const BLOCK: usize = 128;

#[derive(Default)]
pub(super) struct Columns<'a> {
    /// As in [`Problem::listed`](crate::Problem::listed). Without starts, `cost` is a table.
    starts: &'a [u32],
    agents: &'a [u16],
    cost: &'a [i32],
    /// `[stated job][place]`: the costs to minimise, with pins and move costs. May be empty.
    rows: &'a mut [i32],
    /// Whether the list has the costs to minimise, for each of the search's jobs.
    is_restated: bool,
}

impl<'a> Columns<'a> {
    pub fn read(&mut self, model: &Model<'a>) {
        let pairs = model.problem().pairs();
        (self.starts, self.agents, self.cost) = (pairs.starts, pairs.agents, pairs.cost);
    }

    /// Makes the copy that suits the table, if it fits.
    pub fn copy(&mut self, search: &mut Search, arena: &mut Arena<'a>) {
        let (model, dimensions) = (&search.model, search.model.problem().dimensions());
        if !Feature::Large.is_built() {
            return;
        }
        if model.is_restated() {
            self.copy_restated(search, arena);
            return;
        }
        if dimensions.agents < FEWEST_AGENTS
            || model.cost_factor() == 0
            || self.cost.len() <= FEWEST_PAIRS
            || model.problem().pairs().cost_stride == 0
            || arena.free() < size_of_val(self.cost) / 2
        {
            return;
        }
        let count = |costs: &[i32]| costs.iter().map(|&cost| u32::from(cost != FORBIDDEN)).sum();
        let allowed: u32 = search.vectors.run(|| count(self.cost));
        let pairs = self.cost.len();
        if allowed as usize * SPARSITY <= pairs {
            self.copy_to_list(dimensions.jobs, allowed as usize, arena);
        } else if let Ok(rows) = arena.take(model.places() * dimensions.jobs) {
            self.rows = rows;
            self.copy_to_rows(model, dimensions.jobs);
        }
        search.charge(pairs);
    }

    /// Such costs take long to work out, so each of the search's jobs gets a list of its own.
    fn copy_restated(&mut self, search: &mut Search, arena: &mut Arena<'a>) -> Option<()> {
        let model = &search.model;
        let pairs =
            (0..model.jobs()).map(|job| model.pair_count(job)).fold(0, usize::saturating_add);
        (pairs / 2 < arena.free() / 16).then_some(())?;
        let starts = arena.take::<u32>(model.jobs() + 1).ok()?;
        let (agents, costs, mut end) =
            (arena.take::<u16>(pairs).ok()?, arena.take::<i32>(pairs).ok()?, 0);
        for job in 0..model.jobs() {
            for (place, cost) in model.choices(job) {
                (agents[end], costs[end]) = (place as u16, cost);
                end += 1;
            }
            starts[job + 1] = end as u32;
        }
        (self.starts, self.agents, self.cost, self.is_restated) = (starts, agents, costs, true);
        search.charge(20 * pairs);
        Some(())
    }

    fn copy_to_list(&mut self, jobs: usize, allowed: usize, arena: &mut Arena<'a>) -> Option<()> {
        let starts = arena.take::<u32>(jobs + 1).ok()?;
        let (agents, costs) = (arena.take::<u16>(allowed).ok()?, arena.take::<i32>(allowed).ok()?);
        for of_agent in self.cost.chunks(jobs) {
            for (end, &cost) in starts.iter_mut().zip(of_agent) {
                *end += u32::from(cost != FORBIDDEN);
            }
        }
        for job in 0..jobs {
            starts[job + 1] += starts[job];
        }
        // Chunks, counted in reverse, would bring the formatting of an assertion into firmware.
        for agent in (0..self.cost.len() / jobs).rev() {
            let of_agent = &self.cost[agent * jobs..][..jobs];
            for (starts, block) in starts.chunks_mut(32).zip(of_agent.chunks(32)) {
                // A mask spares a branch for each pair, which could not be predicted.
                let mark = |mask: u32, &cost: &i32| mask << 1 | u32::from(cost != FORBIDDEN);
                let mut mask = block.iter().rev().fold(0, mark);
                while mask != 0 {
                    let at = mask.trailing_zeros() as usize;
                    mask &= mask - 1;
                    starts[at] -= 1;
                    agents[starts[at] as usize] = agent as u16;
                    costs[starts[at] as usize] = block[at];
                }
            }
        }
        (self.starts, self.agents, self.cost) = (starts, agents, costs);
        Some(())
    }

    fn copy_to_rows(&mut self, model: &Model, jobs: usize) {
        let (places, problem) = (model.places(), model.problem());
        let (agents, factor) = (model.agents(), model.cost_factor());
        for (block, rows) in self.rows.chunks_mut(BLOCK * places).enumerate() {
            // The last group of agents overlaps the one before it, so that all are whole.
            for first in (0..agents).step_by(LANES).map(|first| first.min(agents - LANES)) {
                let (start, length) = (first * jobs + block * BLOCK, rows.len() / places);
                let costs = each_lane!(|lane| &self.cost[start + lane * jobs..][..length]);
                for (job, row) in (0..length).zip(rows.chunks_exact_mut(places)) {
                    // A forbidden pair stays so under either sign.
                    let group = each_lane!(|lane| costs[lane][job].wrapping_mul(factor));
                    row[first..][..LANES].copy_from_slice(&group);
                }
            }
        }
        for (stated, row) in self.rows.chunks_mut(places).enumerate() {
            let is_plain = problem.pin(stated).or(problem.current_agent(stated)).is_none();
            let job = model.bundles().first_job(stated);
            for (place, cost) in
                row.iter_mut().enumerate().skip(if is_plain { model.agents() } else { 0 })
            {
                *cost = model.cost(place, job).unwrap_or(FORBIDDEN);
            }
        }
    }

    pub fn has_rows(&self) -> bool {
        Feature::Large.is_built() && !self.rows.is_empty()
    }

    /// A job's cost on every place, if there are rows.
    pub fn row(&self, model: &Model, job: usize) -> &[i32] {
        &self.rows[model.bundles().lead(job) * model.places()..][..model.places()]
    }

    /// Calls `visit` with each place that the job may go to, and its cost there. Returns the work.
    #[inline(always)]
    pub fn visit(&self, model: &Model, job: usize, mut visit: impl FnMut(usize, i32)) -> usize {
        if model.is_restated() && !self.is_restated {
            model.choices(job).for_each(|(place, cost)| visit(place, cost));
            return 12 + 20 * model.pair_count(job);
        }
        let column = self.column(model, job);
        let Column { agents, cost, stride, count, factor, home, move_charge, last } = column;
        if move_charge != 0 {
            for rank in 0..count {
                let place = agents.get(rank).map_or(rank, |&agent| agent.into());
                let charge = if place == home { 0 } else { move_charge };
                if cost[rank * stride] != FORBIDDEN {
                    visit(place, cost[rank * stride] * factor + charge);
                }
            }
        } else if agents.is_empty() {
            // Without move costs, the same visits take tighter loops.
            for place in 0..count {
                if cost[place * stride] != FORBIDDEN {
                    visit(place, cost[place * stride] * factor);
                }
            }
        } else {
            for (&agent, &stated) in agents.iter().zip(cost) {
                if stated != FORBIDDEN {
                    visit(agent.into(), stated * factor);
                }
            }
        }
        if let Some((place, cost)) = last {
            visit(place, cost);
        }
        12 + 2 * count
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn column(&self, model: &Model, job: usize) -> Column<'_> {
        let (problem, stated) = (model.problem(), model.bundles().lead(job));
        let mut column = Column { stride: 1, factor: 1, ..Column::default() };
        if self.has_rows() {
            return Column { cost: self.row(model, job), count: model.places(), ..column };
        }
        if Feature::Large.is_built() && self.is_restated {
            let span = self.starts[job] as usize..self.starts[job + 1] as usize;
            return Column {
                agents: &self.agents[span.clone()],
                cost: &self.cost[span.clone()],
                count: span.len(),
                ..column
            };
        }
        let pin = problem.pin(stated).map(usize::from);
        if pin.is_some() || model.places() > model.agents() {
            let place = pin.unwrap_or(model.agents());
            column.last = model.cost(place, job).map(|cost| (place, cost));
        }
        if pin.is_some() {
            return column;
        }
        if let Some(&[start, end]) = self.starts.get(stated..stated + 2) {
            column.agents = &self.agents[start as usize..end as usize];
            (column.cost, column.count) = (&self.cost[start as usize..], column.agents.len());
        } else {
            column.cost = self.cost.get(stated..).filter(|rest| !rest.is_empty()).unwrap_or(&[0]);
            (column.stride, column.count) = (problem.pairs().cost_stride, model.agents());
        }
        column.factor = model.cost_factor();
        column.home = problem.current_agent(stated).unwrap_or(NO_AGENT).into();
        column.move_charge = problem.charged(0, NO_AGENT, stated).unwrap_or(0) * column.factor;
        column
    }
}

/// Where one job's pairs lie, and how their stated costs become ones to minimise.
#[derive(Default)]
struct Column<'a> {
    /// Empty if the pairs are those of all agents.
    agents: &'a [u16],
    cost: &'a [i32],
    stride: usize,
    count: usize,
    factor: i32,
    home: usize,
    move_charge: i32,
    /// The job's pin, or being left out.
    last: Option<(usize, i32)>,
}
