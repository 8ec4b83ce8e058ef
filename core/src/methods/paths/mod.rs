//! Solves problems whose rows all count jobs, exactly, by shortest augmenting paths.

mod bidding;
mod columns;
mod interim;
mod path;
mod plan;
mod queue;
mod quotas;
pub(crate) mod scan;

use crate::memory::{Arena, Extent, Resident, layout, slice_bytes};
use crate::methods::screening::explain_shortage;
use crate::problem::{Dimensions, Error};
use crate::search::{Flow, Model, Search};
use bidding::Bidding;
use interim::{Interim, cheapest_with_room};
use path::{Aim, Path, Progress};
use plan::Plan;

/// The work of one piece, at least.
const PIECE: u64 = 2000;
/// With fewer jobs than this, paths are short anyway, and bidding saves nothing.
const FEWEST_BIDDERS: usize = 48;
/// The first interim answer comes after the first round of bidding, but not before this much
/// work, within which a small problem is solved. Each later one waits until the work has grown by
/// this factor, so that together they take a small part of it.
const FIRST_INTERIM: u64 = 200_000;
const INTERIM_SPACING: u64 = 4;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Start,
    Bid,
    Shed,
    Augment,
    /// Completes the plan for an interim answer.
    Complete,
    Ended,
}

#[derive(Default)]
pub(crate) struct Paths<'a> {
    plan: Plan<'a>,
    path: Path<'a>,
    bidding: Bidding<'a>,
    interim: Interim<'a>,
    /// The memory for what only adds speed, until the start.
    spare: Arena<'a>,
    /// Whether it solves the problem without its crowds, for a bound and a start.
    ignores_crowds: bool,
    stage: Stage,
    /// The job or place that the stage has come to.
    cursor: usize,
    is_on_path: bool,
    /// The one place that is short of room, if bidding found it.
    overfull: Option<usize>,
    least_peak: i64,
    next_interim: u64,
    /// The work, and the unplaced jobs, when this spell of bidding or of paths began.
    began: (u64, usize),
    /// The work of the last spell of paths, and the jobs that it placed.
    last_paths: (u64, u64),
    /// The work that the next spell of paths gets.
    spell: u64,
}

impl Resident for Paths<'_> {
    const BYTES: u64 = 520;
}

impl<'a> Paths<'a> {
    layout!(|size| { plan: (Plan), path: (Path), interim: (Interim) });

    /// The memory beyond [`Paths::bytes`] that makes it faster.
    pub const fn optional_bytes(dimensions: Dimensions) -> u64 {
        let size = Extent::of(dimensions);
        Bidding::bytes(size) + slice_bytes::<i64>(size.places) + Self::copy_bytes(dimensions)
    }

    /// The part of that which a copy of a dense table takes.
    const fn copy_bytes(dimensions: Dimensions) -> u64 {
        let copied = if dimensions.is_dense() { dimensions.agents as u64 + 1 } else { 0 };
        slice_bytes::<i32>(copied * dimensions.jobs as u64)
    }

    /// Takes all of the arena, or says why the problem is not one for paths.
    pub fn set_up(&mut self, model: &Model, arena: &mut Arena<'a>) -> Result<(), Error> {
        quotas::check_rules(model, self.ignores_crowds)?;
        self.carve(model.extent(), arena)?;
        self.plan.quotas.read(model, bytemuck::cast_slice_mut(self.path.via))?;
        self.spare = core::mem::take(arena);
        Ok(())
    }

    /// The method, in all of the arena, if it can solve the problem there.
    pub fn enlist(
        model: &Model,
        ignores_crowds: bool,
        arena: &mut Arena<'a>,
    ) -> Option<&'a mut Self> {
        // Where pairs are stated per job, there can be too many to look at each.
        const MOST_UNSTATED_PAIRS: u64 = 1 << 22;
        if model.is_per_job() && model.extent().pairs > MOST_UNSTATED_PAIRS {
            return None;
        }
        Paths::place(model, ignores_crowds, &mut arena.lend())?;
        Self::place(model, ignores_crowds, arena)
    }

    fn place(model: &Model, ignores_crowds: bool, arena: &mut Arena<'a>) -> Option<&'a mut Self> {
        let paths = arena.place::<Self>().ok()?;
        paths.ignores_crowds = ignores_crowds;
        paths.set_up(model, arena).ok()?;
        Some(paths)
    }

    /// Writes each agent's price for a job as that of a resource that has no room for one more.
    pub fn write_prices(&self, Search { model, state, .. }: &Search, prices: &mut [f32]) {
        let least = self.plan.price.iter().copied().min().filter(|_| self.plan.quotas.is_tight);
        for (agent, price) in self.plan.price[..model.agents()].iter().enumerate() {
            let Some(job) = state.jobs_on(agent).next() else { continue };
            let demand = |row| model.demand(row, agent, job);
            let is_full = |&row: &usize| state.slack(agent)[row] < demand(row).into();
            if let Some(row) = (0..model.resources()).find(is_full) {
                let price = (price - least.unwrap_or(0)).max(0) as f32;
                prices[agent * model.rows() + row] = price / demand(row).max(1) as f32;
            }
        }
    }

    /// Gives up the memory that it has had no use for.
    pub fn take_spare(&mut self) -> Arena<'a> {
        core::mem::take(&mut self.spare)
    }

    /// Does a piece of the work. At the end the record is optimal, or no assignment is feasible.
    pub fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        let end = search.work + PIECE;
        while search.work < end {
            search.work += 2;
            match self.stage {
                Stage::Start => self.start(search),
                Stage::Bid => self.bid(search),
                Stage::Shed => self.shed(search),
                Stage::Augment | Stage::Complete if self.is_on_path => self.follow_path(search),
                Stage::Augment => self.augment(search),
                Stage::Complete => self.complete(search),
                Stage::Ended => return Flow::Done,
            }
        }
        Flow::Continue
    }

    /// Records why no assignment is feasible, once the method has ended without one.
    pub fn explain(&self, search: &mut Search) {
        let is_short = |agent| self.overfull == Some(agent) || self.path.has_reached(agent);
        explain_shortage(search, is_short);
    }

    fn start(&mut self, search: &mut Search<'a>) {
        let (plan, size) = (&mut self.plan, search.model.extent());
        plan.columns.read(&search.model);
        let has_prices = !search.model.is_peak_load();
        if has_prices && search.model.jobs() >= FEWEST_BIDDERS {
            self.bidding.carve(size, &mut self.spare).ok();
        }
        plan.columns.copy(search, &mut self.spare);
        if has_prices {
            plan.rank = self.spare.take(search.model.places()).unwrap_or_default();
        }
        plan.begin(search);
        self.path.clear();
        self.next_interim = FIRST_INTERIM;
        if plan.quotas.is_contradictory {
            self.stage = Stage::Ended;
        } else {
            self.begin_bidding(search);
        }
    }

    fn enter(&mut self, stage: Stage, search: &Search) {
        (self.stage, self.cursor, self.began) = (stage, 0, (search.work, self.plan.unplaced));
    }

    fn begin_bidding(&mut self, search: &Search) {
        if self.bidding.is_possible(&self.plan) {
            self.enter(Stage::Bid, search);
        } else {
            self.spell = u64::MAX;
            self.enter(Stage::Augment, search);
        }
    }

    /// The work of this spell, and the jobs that it has placed.
    fn spell_so_far(&self, search: &Search) -> (u64, u64) {
        (search.work - self.began.0, (self.began.1 - self.plan.unplaced) as u64)
    }

    fn next_unplaced(&mut self, search: &mut Search) -> Option<usize> {
        let job = (self.cursor..search.model.jobs()).find(|&job| !search.state.is_placed(job));
        let end = job.map_or(search.model.jobs(), |job| job + 1);
        search.charge(end - core::mem::replace(&mut self.cursor, end));
        job
    }

    fn bid(&mut self, search: &mut Search) {
        if let Some(job) = self.next_unplaced(search) {
            if let Some((place, _)) = self.plan.best_other_place(search, job) {
                self.plan.put(search, job, place);
            }
        } else {
            (self.stage, self.cursor) = (Stage::Shed, 0);
        }
    }

    /// After a round, paths get a spell that doubles for as long as they place jobs for less work.
    fn shed(&mut self, search: &mut Search) {
        if self.cursor == search.model.places() {
            let (work, placed) = self.spell_so_far(search);
            let (path_work, paths) = self.last_paths;
            let beats_paths = work.saturating_mul(paths) < path_work.saturating_mul(placed);
            self.spell = if beats_paths { 0 } else { (2 * self.spell).max(work / 4) };
            self.enter(Stage::Augment, search);
        } else if self.bidding.shed(search, &mut self.plan, self.cursor).is_ok() {
            self.cursor += 1;
        } else {
            (self.overfull, self.stage) = (Some(self.cursor), Stage::Ended);
        }
    }

    fn augment(&mut self, search: &mut Search) {
        let (work, placed) = self.spell_so_far(search);
        if self.plan.unplaced == 0 {
            if search.state.is_feasible() {
                search.keep_if_best();
            }
            // If a floor is unmet, nothing is feasible, and any bound holds.
            if search.state.is_feasible() || self.ignores_crowds {
                search.record.raise_bound(search.state.value(&search.model));
            }
            self.stage = Stage::Ended;
        } else if search.work >= self.next_interim {
            self.interim.begin(search, &mut self.plan);
            self.enter(Stage::Complete, search);
        } else if work > self.spell {
            if placed > 0 {
                self.last_paths = (work, placed);
            }
            self.begin_bidding(search);
        } else if let Some(job) = self.next_unplaced(search) {
            let aim = if search.model.is_peak_load() { Aim::LeastPeak } else { Aim::LeastCost };
            self.begin_path(search, job, aim);
        }
    }

    fn complete(&mut self, search: &mut Search) {
        let Some(job) = self.next_unplaced(search) else {
            self.interim.end(search, &mut self.plan);
            self.next_interim = INTERIM_SPACING * search.work;
            return self.enter(Stage::Augment, search);
        };
        match cheapest_with_room(search, &self.plan, job) {
            Some(place) => self.plan.put(search, job, place),
            None => self.begin_path(search, job, Aim::Any),
        }
    }

    fn begin_path(&mut self, search: &mut Search, job: usize, aim: Aim) {
        self.path.begin(search, &self.plan, job, aim, self.least_peak);
        self.is_on_path = true;
    }

    fn follow_path(&mut self, search: &mut Search) {
        match self.path.advance(search, &mut self.plan) {
            Progress::Searching => {}
            Progress::Blocked => self.stage = Stage::Ended,
            Progress::Placed => {
                self.is_on_path = false;
                if self.stage == Stage::Augment && self.path.has_lifted_floors() {
                    // Bidding had stalled on the floors' prices, and can now place jobs again.
                    self.spell = 0;
                }
                if self.stage == Stage::Augment && search.model.is_peak_load() {
                    self.least_peak = self.path.radius;
                    search.record.raise_bound(self.least_peak);
                }
            }
        }
    }
}
