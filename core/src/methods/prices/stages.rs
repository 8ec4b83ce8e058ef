//! The course of pricing: climbs at ever lower temperatures, each followed by a rounded answer and
//! some by an exact bound.

use bytemuck::cast_slice_mut;

use super::Prices;
use super::ascent::{Ascent, Tables};
use super::certificate::Certificate;
use super::classes::{Census, Classes, are_all_alike};
use super::history::MOST_STEPS;
use super::metric::row_overlap;
use super::pass::{Pass, Totals};
use super::tile::SPARE_LINES;
use crate::memory::{Arena, Extent, layout};
use crate::methods::construct::{Construction, Preference};
use crate::methods::screening::Crowding;
use crate::numeric::vectors::LANES;
use crate::problem::Infeasibility;
use crate::search::{Flow, Search};

/// The first temperature, in typical spreads of a job's costs. Earlier prices need less.
const HOTTEST: f32 = 0.06;
const HOTTEST_RESUMED: f32 = 0.02;
/// Each stage is this much colder. Larger falls need as many more passes as they save.
const COOLING: f32 = 0.27;
/// Stages end below this many spreads, once one adds less to the bound, per agent, than the second
/// number of spreads or the third of units. Whole numbers tie often, and ties need the most cold.
const COOL: f32 = 0.005;
const NEGLIGIBLE_SPREADS: f32 = 3e-5;
const NEGLIGIBLE_UNITS: f32 = 0.02;
/// Floats resolve nothing colder than this many spreads, and no bound needs fewer units.
const COLDEST_SPREADS: f32 = 1e-5;
const COLDEST_UNITS: f32 = 0.001;
/// A climb ends when a step gains less than this many temperatures per price.
const LEAST_GAIN: f32 = 0.02;
/// Rough prices end their climbs at this gain, and neglect this many times as much of the bound.
const ROUGH_GAIN: f32 = 0.1;
const ROUGHNESS: f32 = 20.0;
/// This stage's bound is close to the last one's, and takes half as long to reach.
const CERTIFIED_STAGE: u32 = 3;
/// Prices at which a typical job costs this many spreads of cost may be on their way to infinity.
const SUSPECT_WORTH: f32 = 8.0;
/// A stage goes without rounding until climbing has had this many times the last one's work.
const CLIMBING_PER_ROUNDING: i64 = 2;
const NARROW_TILE: u64 = 32;
const JOBS_PER_PIECE: usize = 128;

/// What a piece of pricing has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    /// It still needs the working assignment and the penalty weights as it left them.
    Continue,
    /// Other methods may use those before the next stage.
    StageOver,
    /// The prices are final.
    Done,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Task {
    #[default]
    Begin,
    Climb,
    PlaceDecided,
    PlaceRest,
    Certify,
    /// Looks for a plainer reason for infeasibility than prices are.
    Explain,
    Done,
}

/// What pricing likes to borrow: room to rank the jobs, for the history, and for a narrow tile.
pub(crate) const fn loan_bytes(size: Extent) -> u64 {
    let tile = 4 * NARROW_TILE * (size.places + SPARE_LINES as u64);
    8 * size.jobs + 8 * MOST_STEPS as u64 * size.cells() + tile
}

/// Without `THOROUGH` it needs less flash and ends sooner: it finds no classes of agents and no
/// reason for infeasibility, and leaves the prices too rough for a proof.
#[derive(Default)]
pub(crate) struct Pricing<'a, const THOROUGH: bool = true> {
    /// Per place and row, a slope during a climb, and a fixed-point price for a certificate.
    cells: &'a mut [i64],
    task: Task,
    /// The next job of the pass or the certificate.
    job: usize,
    stage: u32,
    is_last_stage: bool,
    /// Whether the prices come from an earlier solve, and the record holds its plan.
    is_resumed: bool,
    census: Census,
    totals: Totals,
    ascent: Ascent,
    certificate: Certificate,
    construction: Construction,
    crowding: Crowding,
    /// The work of climbing since the last rounding, less what that rounding has to be paid off with.
    credit: i64,
}

impl<'a, const THOROUGH: bool> Pricing<'a, THOROUGH> {
    // It is far quicker if it can borrow more.
    layout!(|size| { cells: [i64; size.cells()] });

    /// Starts from the prices of a problem much like this one.
    pub fn resume(&mut self, prices: &mut Prices, earlier: &[f32]) {
        prices
            .values
            .iter_mut()
            .zip(earlier)
            .for_each(|(price, &earlier)| *price = earlier.clamp(0.0, 1e15));
        self.is_resumed = true;
    }

    /// Does a piece of work. `loan` is the same memory at each call, and is left alone in between.
    pub fn advance(
        &mut self,
        search: &mut Search,
        prices: &mut Prices,
        mut loan: Arena,
    ) -> Progress {
        let (task, work) = (self.task, search.work);
        let census = if THOROUGH { self.census } else { Census::default() };
        let mut classes = Classes { census, ..Classes::default() };
        if let Ok(tables) = loan.reuse(if search.model.is_listed() || !THOROUGH {
            0
        } else {
            2 * search.model.places()
        }) {
            (classes.leader_of, classes.leaders) = tables.split_at_mut(tables.len() / 2);
        }
        self.task = match task {
            Task::Begin => self.begin(search, prices, &mut classes),
            Task::Climb | Task::PlaceDecided => self.pass(search, prices, &classes, loan),
            Task::PlaceRest => match self.construction.advance(search, prices, loan) {
                Flow::Continue => task,
                Flow::Done => self.after_rounding(search, prices),
            },
            Task::Certify => self.certify(search, prices, &classes),
            Task::Explain if THOROUGH && self.crowding.advance(search) => task,
            Task::Explain => {
                if self.certificate.proves_infeasibility() {
                    search.record.infeasibility.get_or_insert(Infeasibility::SearchExhausted);
                }
                Task::Done
            }
            Task::Done => task,
        };
        let work = (search.work - work) as i64;
        self.credit += if matches!(task, Task::PlaceDecided | Task::PlaceRest) {
            -CLIMBING_PER_ROUNDING * work
        } else {
            work
        };
        match self.task {
            Task::Begin => Progress::StageOver,
            Task::Done => Progress::Done,
            _ => Progress::Continue,
        }
    }

    fn begin(&mut self, search: &mut Search, prices: &mut Prices, classes: &mut Classes) -> Task {
        let model = &search.model;
        let spread = model.typical_cost_spread();
        let mut temperature = self.ascent.temperature * COOLING;
        if self.stage == 0 {
            if model.is_vast() && (classes.leaders.is_empty() || !are_all_alike(model)) {
                return Task::Done;
            }
            if THOROUGH && !classes.leaders.is_empty() {
                search.work += classes.find(model) as u64;
                self.census = classes.census;
            }
            if model.is_peak_load() && prices.values.iter().all(|&price| price == 0.0) {
                prices
                    .values
                    .chunks_mut(model.rows())
                    .for_each(|rows| rows[model.resources()] = 1.0);
            }
            self.ascent.overlap = row_overlap(model);
            self.ascent.peak = search.record.bound().unwrap_or(0).max(1) as f32;
            temperature = spread * if self.is_resumed { HOTTEST_RESUMED } else { HOTTEST };
        }
        if model.rows() == 0 {
            self.is_last_stage = true;
            return self.begin_rounding(search, prices, classes);
        }
        self.stage += 1;
        let coldest = (COLDEST_SPREADS * spread).max(COLDEST_UNITS);
        self.is_last_stage = temperature <= 1.5 * coldest;
        self.ascent.begin(temperature.max(coldest));
        Task::Climb
    }

    /// Adds some jobs to a pass, and after the last acts on it.
    fn pass(
        &mut self,
        search: &mut Search,
        prices: &mut Prices,
        classes: &Classes,
        mut loan: Arena,
    ) -> Task {
        let (cells, slopes) = (self.cells.len(), cast_slice_mut(self.cells));
        if self.job == 0 {
            slopes.fill(Default::default());
            self.totals = Totals::default();
        }
        let steps = (loan.free() / 2 / (8 * cells).max(1)).min(MOST_STEPS);
        let history = loan.reuse(2 * steps * cells).unwrap_or_default();
        let lines = classes.count(&search.model) + SPARE_LINES;
        let width = (loan.free() / 4 / lines / LANES * LANES).min(JOBS_PER_PIECE);
        let is_tiled = width > 0 && !search.model.is_listed();
        let end =
            search.model.jobs().min(self.job + if is_tiled { width } else { JOBS_PER_PIECE / 8 });
        let (temperature, rounds) = (self.ascent.temperature, self.task == Task::PlaceDecided);
        let mut pass =
            Pass { prices, classes, temperature, rounds, slopes, totals: &mut self.totals };
        match loan.reuse(lines * width) {
            Ok(tile) if is_tiled && end > self.job => pass.add_tile(search, self.job..end, tile),
            _ => pass.add_jobs(search, self.job..end),
        }
        self.job = if end < search.model.jobs() { end } else { 0 };
        if self.job > 0 {
            return self.task;
        } else if rounds {
            return Task::PlaceRest;
        }
        search.charge(cells * (20 + 4 * steps));
        let Search { model, penalty, .. } = search;
        let tables = Tables { slopes, step: penalty.as_scratch(), history };
        if self.ascent.advance(
            model,
            classes,
            prices,
            tables,
            self.totals,
            if THOROUGH { LEAST_GAIN } else { ROUGH_GAIN },
        ) == Flow::Continue
        {
            return Task::Climb;
        }
        self.ascent.settle(model, classes, prices);
        penalty.reset(model);
        let spread = model.typical_cost_spread();
        let negligible =
            model.agents() as f32 * (NEGLIGIBLE_SPREADS * spread).max(NEGLIGIBLE_UNITS);
        let (cool, roughness) =
            if THOROUGH { (COOL, 1.0) } else { (HOTTEST_RESUMED * 1.1, ROUGHNESS) };
        self.is_last_stage |=
            temperature < cool * spread && self.ascent.progress.abs() < roughness * negligible;
        self.begin_rounding(search, prices, classes)
    }

    fn begin_rounding(
        &mut self,
        search: &mut Search,
        prices: &mut Prices,
        classes: &Classes,
    ) -> Task {
        if self.is_resumed {
            // The search goes on from the old plan, whatever other methods have left.
            if self.is_last_stage {
                search.restore_best();
            }
            return self.after_rounding(search, prices);
        } else if self.credit < 0 && !self.is_last_stage {
            return self.after_rounding(search, prices);
        }
        self.credit = 0;
        search.state.clear(&search.model);
        search.state.set_load_cap(&search.model, self.ascent.peak as i64);
        self.construction = Construction::new(Preference::Priced(self.ascent.temperature));
        // A class says nothing about which of its agents to take.
        if classes.are_shared() || self.stage == 0 { Task::PlaceRest } else { Task::PlaceDecided }
    }

    fn after_rounding(&mut self, search: &mut Search, prices: &mut Prices) -> Task {
        // A certificate takes as long as ten passes. Without an answer, it may end the search.
        if self.is_last_stage
            || self.stage == CERTIFIED_STAGE
            || (self.stage == 1 && search.record.value().is_none())
        {
            self.certificate = Certificate::begin(search, prices, self.cells);
            return Task::Certify;
        }
        Task::Begin
    }

    fn certify(&mut self, search: &mut Search, prices: &mut Prices, classes: &Classes) -> Task {
        if self.job < search.model.jobs() {
            self.certificate.add_job(search, classes, self.cells, self.job);
            self.job += 1;
            return Task::Certify;
        }
        self.job = 0;
        self.certificate.conclude(search, prices);
        prices.are_ready = self.is_last_stage;
        let model = &search.model;
        let is_suspect = self.is_last_stage
            && search.record.value().is_none()
            && prices.typical_worth(model) > SUSPECT_WORTH * model.typical_cost_spread();
        match self.certificate.proves_infeasibility() || is_suspect {
            true => Task::Explain,
            false if self.is_last_stage => Task::Done,
            false => Task::Begin,
        }
    }
}
