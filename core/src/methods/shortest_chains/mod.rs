//! Shortest ejection chains: augmenting paths, for jobs that differ in size.
//!
//! A chain takes a job off one agent and puts it on another, which gives up a job of its own, and so
//! on until a job finds room. No chain adds to an overload, so each is made on its own merits, and
//! the work on one agent does not grow with the number of others. See `docs/methods.md`.

mod choices;
mod path;

use crate::memory::{Arena, Extent, Resident, layout};
use crate::methods::prices::Prices;
use crate::numeric::excess::overload;
use crate::problem::Feature;
use crate::search::{Crossover, Flow, Search};
use choices::Choices;
use path::Path;

/// Among up to this many agents, tabu search mends overloads as well, and chains add nothing.
pub(crate) const FEW_AGENTS: u64 = 32;
/// The fewest choices of a job that are of use, and the most that gained anything.
const NARROWEST: u64 = 4;
const WIDEST: u64 = 16;
/// The method takes at most one of this many parts of the memory, as the graph needs the rest.
const MEMORY_PARTS: u64 = 3;
/// The jobs that are ranked or read in one piece of work.
const JOBS_PER_PIECE: usize = 32;
/// A repair that has found no chain yet may take this many times its work.
const OVERTIME: u64 = 20;
/// Costs are whole numbers, so a chain that gains anything gains more than this.
const LEAST_GAIN: f32 = 0.5;
/// A descent records its gains after this much work per job, in case a deadline cuts it short.
const WORK_BETWEEN_RECORDS: u64 = 50;

#[derive(Clone, Copy)]
pub(crate) struct ChainSize {
    model: Extent,
    /// The choices of a job.
    width: u64,
}

/// The work that a request may take.
#[derive(Clone, Copy, Default)]
pub(crate) struct Effort {
    pub repair: u64,
    /// Most jobs take far less than their part of it, as no chain from them can gain.
    pub descent: u64,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Read,
    /// Takes the overload off each place, and the jobs that clash in a crowd.
    Repair,
    /// Looks for a chain from each job that lowers the cost. It goes place by place, so that one
    /// chain finds the last one's jobs in the cache.
    Descend,
}

#[derive(Default)]
pub(crate) struct ShortestChains<'a> {
    choices: Choices<'a>,
    path: Path<'a>,
    are_ranked: bool,
    stage: Stage,
    /// The job or place that the stage has come to.
    cursor: usize,
    /// In the descent, that place's next job.
    next_job: Option<usize>,
    /// For one chain.
    effort: Effort,
    /// When the search for the chain in hand began.
    began: Option<u64>,
    next_record: u64,
}

impl Resident for ShortestChains<'_> {
    const BYTES: u64 = 352;
}

impl<'a> ShortestChains<'a> {
    layout!(|size: ChainSize| {
        choices: (Choices),
        path: (Path),
    });

    /// The method, with as many choices as fit, if there are rows to keep. It gives the search its
    /// crossover too.
    pub fn enlist(search: &mut Search<'a>, arena: &mut Arena<'a>) -> Option<&'a mut Self> {
        let model = &search.model;
        if !Feature::Specialists.is_built() || model.rows() == 0 || model.is_vast() {
            return None;
        }
        let (model, most_bytes) = (model.extent(), arena.free() as u64 / MEMORY_PARTS);
        let most_bytes = most_bytes.checked_sub(Crossover::bytes(model))?;
        let widest = model.pairs.div_ceil(model.jobs.max(1)).clamp(NARROWEST, WIDEST);
        let mut sizes = (NARROWEST..=widest).map(|width| ChainSize { model, width });
        let size = sizes.rfind(|&size| Self::BYTES + Self::bytes(size) <= most_bytes)?;
        let chains = arena.place::<Self>().ok()?;
        chains.carve(size, arena).ok()?;
        search.crossover.carve(model, arena).ok()?;
        Some(chains)
    }

    /// Prepares to mend and improve the working assignment, which is complete.
    pub fn request(&mut self, search: &mut Search, effort: Effort) {
        let faults = overloaded_places(search) as u64 + search.state.rule_violation() as u64;
        self.effort = Effort {
            repair: effort.repair / faults.max(1),
            descent: effort.descent / search.model.jobs() as u64,
        };
        self.enter(Stage::Read);
    }

    /// Call this when the prices have changed.
    pub fn forget_prices(&mut self) {
        self.are_ranked = false;
    }

    /// Does a piece of the request. In the end the record has all that was better.
    pub fn advance(&mut self, search: &mut Search, prices: &Prices) -> Flow {
        let model = &search.model;
        match (self.began, self.stage) {
            (Some(began), _) => self.search_chain(search, prices, began),
            (_, Stage::Read) if self.cursor < model.jobs() => self.read_jobs(search, prices),
            (_, Stage::Read) => {
                self.are_ranked = true;
                self.enter(Stage::Repair);
            }
            (_, Stage::Repair) if self.cursor < model.agents() => self.begin_repair(search, prices),
            (_, Stage::Repair) if !model.is_peak_load() => self.enter(Stage::Descend),
            (_, Stage::Descend) if self.cursor <= model.places() => self.descend(search, prices),
            _ => {
                search.keep_better_parts();
                return Flow::Done;
            }
        }
        Flow::Continue
    }

    fn enter(&mut self, stage: Stage) {
        (self.stage, self.cursor, self.next_job) = (stage, 0, None);
    }

    fn read_jobs(&mut self, search: &mut Search, prices: &Prices) {
        let end = search.model.jobs().min(self.cursor + JOBS_PER_PIECE);
        for job in core::mem::replace(&mut self.cursor, end)..end {
            if !self.are_ranked {
                self.choices.rank(search, prices, job);
            }
            self.path.read_job(search, &self.choices, job);
        }
    }

    /// Starts from the jobs of a place whose leaving mends the most.
    fn begin_repair(&mut self, search: &mut Search, prices: &Prices) {
        let (place, mut most) = (self.cursor, 0.0_f32);
        if search.state.is_overloaded(place) || search.state.rule_violation() > 0 {
            let reliefs = search.state.jobs_on(place).map(|job| self.relief(search, job));
            most = reliefs.fold(0.0, f32::max);
            search.charge_pairs(2 * search.state.jobs_on(place).count());
        }
        if most == 0.0 {
            self.cursor += 1;
            return;
        }
        self.path.begin(search, prices, place, f32::MAX);
        let mut next = search.state.jobs_on(place).next();
        while let Some(job) = next {
            if self.relief(search, job) >= most {
                self.path.add_first(search, prices, job);
            }
            next = search.state.next_job(job);
        }
        self.began = Some(search.work);
    }

    /// The overload that a job's leaving removes, in typical jobs. Without one, a clash counts as 1.
    fn relief(&self, search: &Search, job: usize) -> f32 {
        let (Search { model, state, .. }, place) = (search, search.state.place_of(job));
        if !state.is_overloaded(place) {
            return model
                .pair(place, job)
                .is_some_and(|pair| search.violation_by(&pair, -1) < 0)
                .into();
        }
        let rows = state.slack(place).iter().zip(self.path.demands_of(job, model.rows()));
        let removed = |(row, (&slack, &demand)): (usize, (&i64, &i32))| {
            overload(slack).min(demand.into()) as f32 / model.typical_demand(row)
        };
        rows.enumerate().map(removed).sum()
    }

    /// Starts from the next job of the place before the cursor, or goes on to the next place.
    fn descend(&mut self, search: &mut Search, prices: &Prices) {
        let state = &search.state;
        // If a chain has moved that job, the place's other jobs wait for the next descent.
        if let Some(job) = self.next_job.filter(|&job| state.place_of(job) + 1 == self.cursor) {
            self.next_job = state.next_job(job);
            self.path.begin(search, prices, self.cursor - 1, -LEAST_GAIN);
            self.path.add_first(search, prices, job);
            self.began = Some(search.work);
            return;
        }
        let place = Some(self.cursor).filter(|&place| place < search.model.places());
        let place = place.filter(|&place| !state.is_overloaded(place));
        (self.cursor, self.next_job) =
            (self.cursor + 1, place.and_then(|place| state.jobs_on(place).next()));
        if search.work > self.next_record && state.is_feasible() && search.keep_if_best() {
            self.next_record = search.work + WORK_BETWEEN_RECORDS * search.model.jobs() as u64;
        }
    }

    fn search_chain(&mut self, search: &mut Search, prices: &Prices, began: u64) {
        let effort = match self.stage {
            Stage::Repair if self.path.has_end() => self.effort.repair,
            Stage::Repair => OVERTIME * self.effort.repair,
            _ => self.effort.descent,
        };
        let flow = self.path.advance(search, prices, &self.choices);
        if flow == Flow::Done || search.work >= began + effort {
            self.began = None;
            let is_for_clash =
                self.stage == Stage::Repair && !search.state.is_overloaded(self.cursor);
            let most_violation = search.state.rule_violation() - i64::from(is_for_clash);
            if !self.path.apply(search, &self.choices, most_violation)
                && self.stage == Stage::Repair
            {
                self.cursor += 1;
            }
        }
    }
}

/// How many places of the working assignment are overloaded.
pub(crate) fn overloaded_places(search: &mut Search) -> usize {
    search.charge(search.model.agents() * search.model.rows());
    (0..search.model.agents()).filter(|&place| search.state.is_overloaded(place)).count()
}
