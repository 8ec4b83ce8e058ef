//! Prices on all counters, by smoothing in ever colder stages.
//!
//! A stage prices all pairs, which gives an exact bound, and makes a program of each job's best. It
//! then climbs on that program. The last prices go to the other methods.

use super::copies_from;
use super::patches::Patches;
use super::proof::Proof;
use super::room::Shape;
use crate::bounds::{
    Book, BookSize, Certificate, Full, Mirrors, Offers, Program, Room, Smoothing, Tree,
};
use crate::memory::{Arena, Resident};
use crate::methods::Method;
use crate::methods::prices::{Prices, Progress};
use crate::numeric::heap;
use crate::problem::Infeasibility;
use crate::search::{Flow, Search};

/// Past this many pairs, pricing them all takes longer than it gains.
const MOST_PAIRS: u64 = 1 << 22;
/// The most columns, and slots of the basis, for the whole problem and for a patch.
const WHOLE: (u64, u64) = (40_000, 600);
const PATCH: (u64, u64) = (3000, 250);
/// Beyond that, the whole problem gets this many columns per job.
const COLUMNS_PER_JOB: u64 = 10;
/// Where a tree would leave room for fewer than these, the prices get its memory.
const FEWEST_FOR_PROOF: u64 = 4;
/// Temperatures, in typical spreads of a job's priced costs. Each stage is so much colder.
const HOTTEST: f32 = 0.08;
const COLDEST: f32 = 1e-4;
const COOLING: f32 = 0.3;
/// No bound needs a temperature below this many units of cost.
const COLDEST_UNITS: f32 = 0.004;
/// A program takes the pairs within this many temperatures of a job's best, and at least some more
/// than the job needs.
const REACH: f32 = 80.0;
const SPARE_COLUMNS: usize = 3;
/// A stage is run again, up to so many times in all, if the pairs outside its program would have
/// saved this many temperatures per job.
const MOST_REPEATS: u32 = 4;
const MISSED: f32 = 0.15;

/// In a stage, a price may add this many temperatures to a pair, or if the program has all pairs,
/// this many spreads.
const TRUST: f32 = 20.0;
const HIGHEST_PRICE: f32 = 1e3;
/// The most work of a stage's climb.
const STAGE_WORK: u64 = 1_500_000;
const WORK_PER_COLUMN: u64 = 300;
/// Below this temperature, a stage that closes less than this share of the gap is the last.
const COOL: f32 = 0.003;
const LEAST_CLOSED: f32 = 0.02;
/// A poor answer does not make the gap count as more than this share of the bound.
const LIKELY_GAP: f32 = 0.05;

#[derive(Clone, Copy, Default)]
enum Task {
    #[default]
    Begin,
    Read(usize),
    Climb,
}

#[derive(Default)]
pub(crate) struct CounterPricing<'a> {
    book: Option<&'a mut Book<'a>>,
    /// Its program serves here first.
    proof: Option<&'a mut Proof<'a>>,
    rooms: [Room; 2],
    shape: Shape,
    smoothing: Smoothing,
    certificate: Certificate,
    task: Task,
    /// The temperature in spreads; 0 once only the last bound is to be worked out.
    warmth: f32,
    spread: f32,
    stages: u32,
    repeats: u32,
    /// Whether the program lacks some pairs.
    is_partial: bool,
    /// The most columns of a job, or 0 if the program has run full.
    width: usize,
    /// The bound before these prices, and theirs.
    bounds: (Option<i64>, Option<i64>),
}

impl Resident for CounterPricing<'_> {
    const BYTES: u64 = 400;
}

impl<'a> CounterPricing<'a> {
    /// Plans for `bytes` of the arena, and starts from the prices of the rows.
    pub fn enlist(
        search: &mut Search,
        prices: &Prices,
        bytes: u64,
        arena: &mut Arena<'a>,
    ) -> Option<&'a mut Self> {
        let model = &search.model;
        let (shape, size) = (Shape::of(model), model.extent());
        let mut book_size = BookSize {
            cells: size.cells(),
            counters: model.counters()?.all().len() as u64,
            entries: 0,
        };
        let fixed = Self::BYTES
            + Book::BYTES
            + Book::bytes(book_size)
            + Proof::BYTES
            + Offers::bytes(size)
            + Mirrors::bytes(size)
            + Patches::own_bytes(size);
        let bytes = bytes.checked_sub(fixed).filter(|_| Program::can_state(search))?;
        let patch = shape.fit(bytes / 4, PATCH.0, PATCH.1).unwrap_or_default();
        let left =
            bytes.saturating_sub(Program::bytes(patch) + Tree::bytes(patch) + 8 * patch.columns);
        // The book takes the rest.
        let fit = |basis| shape.fit(left / 4 * 3, WHOLE.0.max(COLUMNS_PER_JOB * size.jobs), basis);
        let fewest = shape.pairs.min(FEWEST_FOR_PROOF * size.jobs);
        let whole = fit(WHOLE.1).filter(|room| room.columns >= fewest).or_else(|| fit(0));
        let whole = whole.filter(|room| shape.pairs <= MOST_PAIRS && room.columns > size.jobs);
        book_size.entries = whole.map_or(0, |room| room.rows);

        let pricing = arena.place::<Self>().ok()?;
        let book = arena.place::<Book>().ok()?;
        book.carve(book_size, arena).ok()?;
        book.guess(model, prices.values());
        if let Some(room) = whole {
            let proof = arena.place::<Proof>().ok()?;
            proof.offers.carve(size, arena).ok()?;
            proof.tree.mirrors.carve(size, arena).ok()?;
            proof.tree.program.carve(room, arena).ok()?;
            let for_jobs = room.columns.saturating_sub(shape.switch_columns + 2);
            (pricing.proof, pricing.width) = (
                Some(proof),
                if for_jobs < shape.pairs { for_jobs / size.jobs.max(1) } else { size.places }
                    as usize,
            );
        }
        (pricing.book, pricing.shape, pricing.rooms) =
            (Some(book), shape, [whole.unwrap_or_default(), patch]);
        (pricing.warmth, pricing.bounds.0) = (HOTTEST, prices.bound());
        search.charge(20 * search.model.jobs());
        Some(pricing)
    }

    /// Does a piece of work. `loan` is the same memory at each call, and is left alone in between.
    pub fn advance(&mut self, search: &mut Search, loan: Arena) -> Progress {
        let (Some(book), Some(proof)) = (&mut self.book, &mut self.proof) else {
            return Progress::Done;
        };
        match self.task {
            Task::Begin
                if self.width == 0
                    || (loan.free() as u64) < Smoothing::loan_bytes(self.rooms[0]) =>
            {
                return Progress::Done;
            }
            Task::Begin => {
                search.state.clear(&search.model);
                proof.tree.program.begin(search, aim(search));
                (self.certificate, self.task, self.is_partial) =
                    (Certificate::default(), Task::Read(0), false);
                self.spread = spread(search, proof.tree.program.aim());
            }
            Task::Read(job) if job < search.model.jobs() => return self.read(search, job, loan),
            Task::Read(_) => return self.end_reading(search),
            Task::Climb => {
                if self.smoothing.advance(search, &proof.tree.program, book, loan) == Flow::Done {
                    let is_cold =
                        self.warmth < COLDEST || self.warmth * self.spread < COLDEST_UNITS;
                    (self.task, self.stages) = (Task::Begin, self.stages + 1);
                    self.warmth = if is_cold { 0.0 } else { COOLING * self.warmth };
                    return Progress::StageOver;
                }
            }
        }
        Progress::Continue
    }

    /// Prices a job's pairs, and adds its best to the next program.
    fn read(&mut self, search: &mut Search, job: usize, mut loan: Arena) -> Progress {
        let (Some(book), Some(proof)) = (&self.book, &mut self.proof) else {
            return Progress::Done;
        };
        let (need, program) = (copies_from(&search.model, job, |_| true), &mut proof.tree.program);
        if !proof.offers.read(search, book, (job, need), program.aim(), &mut self.certificate) {
            conclude(search, program.aim() + 1);
            return Progress::Done;
        }
        self.task = Task::Read(job + need);
        let Ok(keys) = loan.reuse::<u64>(search.model.pair_count(job)) else {
            return Progress::Done;
        };
        if self.warmth > 0.0 && self.width > 0 {
            let temperature = self.warmth * self.spread;
            let mut count = 0;
            for (rank, reduced) in proof.offers.reduced() {
                // Noise spreads ties evenly over the agents.
                let distance = reduced as f32 / book.factor() / temperature + search.random.unit();
                // With the best answer's pairs, the program has an answer.
                let place = search.model.nth_pair(job, rank).map(|pair| pair.place);
                let is_used =
                    |copy| Some(search.model.place_in(search.record.assignment(), copy)) == place;
                keys[count] =
                    heap::key(if (job..job + need).any(is_used) { -1.0 } else { distance }, rank);
                count += 1;
            }
            heap::build(&mut keys[..count]);
            search.charge(8 * count);
            let reach = if self.stages == 0 { f32::MAX } else { REACH * (1 + self.repeats) as f32 };
            let (columns, mut result) = (program.columns(), program.add_group(job, need));
            for taken in 0..count.min(need * self.width) {
                let key = heap::pop(&mut keys[..count - taken]).unwrap_or(0);
                let pair = search.model.nth_pair(job, heap::index(key));
                if let Some(pair) =
                    pair.filter(|_| taken < 2 * need + SPARE_COLUMNS || heap::value(key) < reach)
                {
                    result = result.and_then(|()| program.add_pair(search, &pair));
                }
            }
            self.is_partial |= program.columns() < columns + count;
            if result.is_err() {
                self.narrow();
            }
        }
        Progress::Continue
    }

    fn narrow(&mut self) {
        (self.task, self.width) = (Task::Begin, self.width * 2 / 3);
    }

    fn end_reading(&mut self, search: &mut Search) -> Progress {
        let (Some(book), Some(proof)) = (&mut self.book, &mut self.proof) else {
            return Progress::Done;
        };
        let (program, spread) = (&mut proof.tree.program, self.spread);
        if self.stages > 0 {
            let before =
                core::mem::replace(&mut self.bounds.1, book.conclude(search, &self.certificate));
            if let Some(bound) = self.bounds.1 {
                conclude(search, bound);
            }
            let missed = self.smoothing.paid - book.paid();

            let last = (self.warmth / COOLING).max(COLDEST);
            let has_missed = missed > MISSED * last * spread * search.model.jobs() as f32;
            if self.warmth > 0.0
                && (has_missed || self.smoothing.is_held_back)
                && self.repeats < MOST_REPEATS
            {
                (self.warmth, self.repeats) = (last, self.repeats + 1);
            } else if let (Some(before), Some(bound), Some(best)) =
                (before, self.bounds.1, search.record.value())
                && (last < COOL || (bound == before && !search.model.objective().is_sum()))
                && ((bound - before) as f32)
                    < LEAST_CLOSED * ((best - bound) as f32).min(LIKELY_GAP * bound.abs() as f32)
            {
                self.warmth = 0.0;
            }
        }
        if self.warmth == 0.0 || search.record.infeasibility.is_some() {
            return Progress::Done;
        }
        match program.add_untouched(search, true).and_then(|()| program.finish(search, &|_| false))
        {
            Ok(()) => {
                let trust = if self.is_partial {
                    TRUST * self.warmth * (1 + self.repeats) as f32
                } else {
                    HIGHEST_PRICE
                };
                let effort = STAGE_WORK + WORK_PER_COLUMN * program.columns() as u64;
                self.smoothing.begin(self.warmth * spread, trust * spread, search.work + effort);
                self.task = Task::Climb;
            }
            Err(Full) => self.narrow(),
        }
        Progress::Continue
    }

    /// Hands the prices to the other methods, if they bound better than those of the rows alone, and
    /// returns the proof and the patches.
    pub fn finish(
        &mut self,
        search: &mut Search<'a>,
        prices: &mut Prices,
        proof_effort: f32,
        arena: &mut Arena<'a>,
    ) -> [Option<&'a mut dyn Method<'a>>; 2] {
        let Some(book) = self.book.take() else { return [None, None] };
        let book: &'a Book = book;
        if let (before, Some(bound)) = self.bounds
            && (Some(bound) > before || search.record.infeasibility.is_some())
            && let Some(tallies) = &mut search.state.tallies
        {
            tallies.surcharges = Some(book);
            book.write_cells(prices.values_mut());
            prices.adopt(search, bound, before);
        }
        let proof = self
            .proof
            .take()
            .filter(|_| self.rooms[0].basis > 0)
            .and_then(|proof| proof.enlist(book, proof_effort, self.rooms[0], arena));
        [proof, Patches::enlist(&search.model, book, self.rooms[1], arena)]
    }
}

/// The value that a stage's program is for. A peak's ceilings should be near the best ones, and an
/// agent that may close brings in its whole ceiling, so that only a low one says much.
fn aim(search: &Search) -> i64 {
    let (model, bound, wanted) =
        (&search.model, search.record.bound().unwrap_or(0), search.wanted_value());
    if model.objective().is_sum() {
        wanted
    } else if model.most_open() < model.agents() && search.record.value().is_some() {
        bound + (wanted - bound) / 3
    } else if search.record.value().is_none() && model.objective().has_loads() {
        wanted.min(bound + bound.abs() + i64::from(model.largest_cost()))
    } else {
        wanted
    }
}

/// The scale of the differences between a job's priced costs.
fn spread(search: &Search, aim: i64) -> f32 {
    let model = &search.model;
    let per_job = |total: f32| total / model.jobs().max(1) as f32;
    if model.objective().is_sum() {
        model
            .typical_cost_spread()
            .max(per_job((0..model.agents()).map(|agent| model.opening_charge(agent) as f32).sum()))
    } else {
        per_job(
            model.agents() as f32
                * (aim.abs().max(search.record.bound().unwrap_or(0).abs()).max(1)) as f32,
        )
    }
}

/// Records that prices rule out every answer below `bound`.
fn conclude(search: &mut Search, bound: i64) {
    search.record.raise_bound(bound);
    if search.record.value().is_none() && bound > search.wanted_value() {
        search.record.infeasibility = Some(Infeasibility::Conflict);
    }
}
