//! The course of pricing: climbs at ever lower temperatures, each followed by a rounded answer and
//! some by an exact bound.

use bytemuck::cast_slice_mut;

use super::Prices;
use super::certificate::Certificate;
use super::classes::{Census, Classes, are_all_alike};
use super::climb::Climb;
use super::cooling::{Cooling, FINE, ROUGH};
use super::loan::take_history;
use super::pass::Pass;
use crate::bounds::climb::{Totals, row_overlap};
use crate::memory::{Arena, layout};
use crate::methods::construct::{Construction, Preference};
use crate::methods::screening::Crowding;
use crate::problem::Infeasibility;
use crate::search::{Flow, Search};

/// This stage's bound is close to the last one's, and takes half as long to reach.
const CERTIFIED_STAGE: u32 = 3;
/// Prices at which a typical job costs this many spreads of cost may be on their way to infinity.
const SUSPECT_WORTH: f32 = 8.0;
/// No product with a price this high overflows a float.
const HIGHEST_EARLIER_PRICE: f32 = 1e15;
/// A stage goes without rounding until climbing has had this many times the last one's work.
const CLIMBING_PER_ROUNDING: i64 = 2;
/// A first answer that takes more than this counts as a rounding, as the first stage's is as slow.
const FREE_START: u64 = 10_000_000;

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

/// Without `THOROUGH` it needs less flash and ends sooner: it finds no classes of agents and no
/// reason for infeasibility, and leaves the prices too rough for a proof.
#[derive(Default)]
pub(crate) struct Pricing<'a, const THOROUGH: bool = true> {
    /// Per place and row, a slope during a climb, and a fixed-point price for a certificate.
    cells: &'a mut [i64],
    task: Task,
    /// The next job of the pass or the certificate.
    job: usize,
    cooling: Cooling,
    census: Census,
    totals: Totals,
    climb: Climb,
    certificate: Certificate,
    construction: Construction,
    crowding: Crowding,
    /// The work of climbing since the last rounding, less a multiple of that rounding's.
    credit: i64,
}

impl<'a, const THOROUGH: bool> Pricing<'a, THOROUGH> {
    // It is far quicker if it can borrow more.
    layout!(|size| { cells: [i64; size.cells()] });

    /// Starts from the prices of a problem much like this one.
    pub fn resume(&mut self, prices: &mut Prices, earlier: &[f32]) {
        for (price, earlier) in prices.values.iter_mut().zip(earlier) {
            *price = earlier.min(HIGHEST_EARLIER_PRICE);
        }
        self.cooling.is_resumed = true;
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
        let has_classes = THOROUGH && !search.model.is_listed();
        if has_classes && let Ok(tables) = loan.reuse(2 * search.model.places()) {
            (classes.leader_of, classes.leaders) = tables.split_at_mut(tables.len() / 2);
        }
        self.task = match task {
            Task::Begin => self.begin(search, prices, &mut classes),
            Task::Climb | Task::PlaceDecided => self.pass(search, prices, &classes, loan),
            Task::PlaceRest => match self.construction.advance(search, prices.values, loan) {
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
            Task::Done => {
                prices.edition = 1;
                Progress::Done
            }
            _ => Progress::Continue,
        }
    }

    fn begin(&mut self, search: &mut Search, prices: &mut Prices, classes: &mut Classes) -> Task {
        let model = &search.model;
        if self.cooling.stages == 0 {
            // Prices say something about a vast problem only if they choose jobs to leave out.
            let is_one_class = !classes.leaders.is_empty() && are_all_alike(model);
            if model.is_vast() && !(is_one_class && model.places() > model.agents()) {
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
            self.credit = -CLIMBING_PER_ROUNDING * search.age().saturating_sub(FREE_START) as i64;
            self.climb.ascent.overlap = row_overlap(model);
            self.climb.peak = search.record.bound().unwrap_or(0).max(1) as f32;
        }
        if model.rows() == 0 {
            self.cooling.is_last_stage = true;
            return self.begin_rounding(search, prices, classes);
        }
        self.climb.ascent.begin(self.cooling.begin_stage(model));
        Task::Climb
    }

    /// Adds some jobs to a pass.
    fn add_to_pass(
        &mut self,
        search: &mut Search,
        prices: &Prices,
        classes: &Classes,
        loan: Arena,
    ) -> Flow {
        let (slopes, jobs) = (cast_slice_mut(self.cells), search.model.jobs());
        if self.job == 0 {
            slopes.fill(Default::default());
            self.totals = Totals::default();
        }
        let (temperature, rounds) =
            (self.climb.ascent.temperature, self.task == Task::PlaceDecided);
        let mut pass =
            Pass { prices, classes, temperature, rounds, slopes, totals: &mut self.totals };
        let end = pass.add_some(search, self.job..jobs, loan);
        self.job = if end < jobs { end } else { 0 };
        if end < jobs { Flow::Continue } else { Flow::Done }
    }

    /// Makes a whole pass at the first temperature, and takes no step.
    #[cfg(feature = "internals")]
    pub fn first_pass(&mut self, search: &mut Search, prices: &Prices, mut loan: Arena) {
        self.climb.ascent.begin(Cooling::default().begin_stage(&search.model));
        while self.add_to_pass(search, prices, &Classes::default(), loan.lend()) == Flow::Continue {
        }
    }

    /// Takes a pass further, and after its last job acts on it.
    fn pass(
        &mut self,
        search: &mut Search,
        prices: &mut Prices,
        classes: &Classes,
        mut loan: Arena,
    ) -> Task {
        let history = take_history(&mut loan, self.cells.len());
        if self.add_to_pass(search, prices, classes, loan) == Flow::Continue {
            return self.task;
        } else if self.task == Task::PlaceDecided {
            return Task::PlaceRest;
        }
        search.charge(20 * self.cells.len() + 2 * history.len());
        let precision = &if THOROUGH { FINE.after(search.age()) } else { ROUGH };
        let Search { model, penalty, .. } = search;
        let tables = (cast_slice_mut(self.cells), penalty.as_scratch(), history);

        let flow =
            self.climb.advance(model, classes, prices, tables, self.totals, precision.least_gain);
        if flow == Flow::Continue {
            return Task::Climb;
        }
        self.climb.settle(model, classes, prices);
        penalty.reset(model);
        self.cooling.end_climb(model, self.climb.ascent.progress, precision);
        self.begin_rounding(search, prices, classes)
    }

    fn begin_rounding(
        &mut self,
        search: &mut Search,
        prices: &mut Prices,
        classes: &Classes,
    ) -> Task {
        let Cooling { is_resumed, is_last_stage, stages, .. } = self.cooling;
        if !is_last_stage && (is_resumed || self.credit < 0) {
            return self.after_rounding(search, prices);
        }
        self.credit = 0;
        if is_resumed {
            search.restore_best();
        } else {
            search.state.clear(&search.model);
        }
        search.state.set_load_cap(&search.model, self.climb.peak as i64);
        self.construction = Construction::new(Preference::Priced(self.climb.ascent.temperature));
        // A class says nothing about which of its agents to take.
        if classes.are_shared() || stages == 0 || is_resumed {
            Task::PlaceRest
        } else {
            Task::PlaceDecided
        }
    }

    fn after_rounding(&mut self, search: &mut Search, prices: &mut Prices) -> Task {
        // A certificate takes as long as ten passes. Without an answer, it may end the search.
        if self.cooling.is_last_stage
            || (THOROUGH && self.cooling.stages == CERTIFIED_STAGE)
            || (THOROUGH && self.cooling.stages == 1 && search.record.value().is_none())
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
        let model = &search.model;
        let is_suspect = self.cooling.is_last_stage
            && search.record.value().is_none()
            && prices.typical_worth(model) > SUSPECT_WORTH * model.typical_cost_spread();
        match self.certificate.proves_infeasibility() || is_suspect {
            true => Task::Explain,
            false if self.cooling.is_last_stage => Task::Done,
            false => Task::Begin,
        }
    }
}
