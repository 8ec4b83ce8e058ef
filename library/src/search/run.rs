//! The loop that steps each thread's solver and shares what it finds.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use gapfit_core::{Methods, Objective, Options, Problem};

use super::board::{Answer, Board, News, Seat};
use super::{Ending, Engine, Proof, Search, Watcher, workspace};

/// The work between two looks at the clock.
const SLICE: u64 = 100_000;
/// Slices start small, so that even a short search has a history.
const FIRST_SLICE: u64 = 2_000;
/// The least work between two exchanges of answers.
const SHORTEST_ROUND: u64 = 500_000;
/// Taking an answer over costs a pass over the tables, so rounds grow with them.
const ROUND_WORK_PER_ENTRY: u64 = 10;
/// Keeps the threads' seeds apart from the seeds of neighbouring runs.
const SEED_STRIDE: u64 = 0x9e37_79b9_7f4a_7c15;

/// One search, ready to run.
pub struct Run<'a> {
    /// The problem.
    pub problem: Problem<'a>,
    /// The algorithm.
    pub engine: &'a dyn Engine,
    /// The core's options. The work limit applies to each thread.
    pub options: Options,
    /// The assignment to start from.
    pub start: Option<&'a [u16]>,
    /// How many costs and demands the problem states.
    pub entries: u64,
    /// The number of searches.
    pub threads: usize,
    /// The bytes of workspace for each.
    pub workspace: usize,
    /// When to stop.
    pub deadline: Option<Instant>,
    /// Set from outside to stop.
    pub interrupt: &'a AtomicBool,
    /// Follows the search.
    pub watcher: &'a dyn Watcher,
}

/// What all threads together found, in the core's numbers.
pub struct Found {
    /// The best feasible assignment.
    pub assignment: Option<Vec<u16>>,
    /// Without one, each thread's least overloaded assignment.
    pub least_overloaded: Vec<Vec<u16>>,
    /// The best bound.
    pub bound: Option<i64>,
    /// Why nothing is feasible.
    pub proof: Option<Proof>,
    /// Why the search ended.
    pub ending: Ending,
    /// The time from the start of the solver's set-up.
    pub time: Duration,
    /// The work of the thread that did most.
    pub work: u64,
    /// The methods in use.
    pub methods: Methods,
}

impl Run<'_> {
    /// Runs to the end.
    pub fn finish(&self) -> Result<Found> {
        let start = Instant::now();
        let allocate = |_| workspace::allocate(self.workspace);
        let mut workspaces = (0..self.threads).map(allocate).collect::<Result<Vec<_>>>()?;
        let mut searches = Vec::new();
        for (thread, workspace) in (0_u64..).zip(&mut workspaces) {
            let mut options = self.options;
            options.seed = options.seed.wrapping_add(thread.wrapping_mul(SEED_STRIDE));
            let proves_for = if thread == 0 { self.threads } else { 0 };
            searches.push(self.engine.begin(
                proves_for,
                &self.problem,
                &options,
                self.start,
                workspace,
            )?);
        }
        let endings = self.run_threads(&mut searches)?;

        let (mut news, time) = (News::default(), start.elapsed());
        for (thread, search) in searches.iter().enumerate() {
            self.gather(&mut news, thread, search.as_ref());
        }
        let mut proofs =
            searches.iter().filter_map(|search| search.proof(self.problem.dimensions()));
        let overloaded = searches.iter().filter_map(|search| search.least_overloaded());
        Ok(Found {
            least_overloaded: overloaded.filter(|_| news.best.is_none()).map(Vec::from).collect(),
            assignment: news.best.map(|best| best.assignment.to_vec()),
            bound: news.bound.map(|bound| bound * self.sign()),
            proof: proofs.next(),
            ending: endings.into_iter().flatten().min().unwrap_or(Ending::Finished),
            time,
            work: searches.iter().map(|search| search.outcome().work).max().unwrap_or(0),
            methods: searches.first().map(|search| search.outcome().methods).unwrap_or_default(),
        })
    }

    fn run_threads(&self, searches: &mut [Box<dyn Search + '_>]) -> Result<Vec<Option<Ending>>> {
        // A search that only the clock ends cannot repeat anyway, so its threads never wait.
        let is_repeatable = self.options.work_limit != Some(Options::NO_WORK_LIMIT);
        let board = Board::new(searches.len(), is_repeatable && searches.len() > 1);
        thread::scope(|scope| {
            let seats: Vec<_> = (0..searches.len()).map(|thread| board.seat(thread)).collect();
            let mut members = searches.iter_mut().zip(seats);
            let own = members.next();
            let others = members.map(|(search, seat)| {
                thread::Builder::new().spawn_scoped(scope, || self.search(search.as_mut(), seat))
            });
            let others: Vec<_> =
                others.collect::<Result<_, _>>().context("a thread could not be started")?;
            let own = own.map(|(search, seat)| self.search(search.as_mut(), seat));
            let join = |other: thread::ScopedJoinHandle<_>| {
                other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            };
            own.into_iter().chain(others.into_iter().map(join)).collect()
        })
    }

    /// One thread's search. Returns `None` if another thread ended it.
    fn search(&self, search: &mut dyn Search, seat: Seat) -> Result<Option<Ending>> {
        let (mut news, mut granted) = (News::default(), 0);
        loop {
            let mut ending = self.round(search, &mut granted);
            let before = news.figures();
            self.gather(&mut news, seat.thread, search);
            news.is_settled |= ending.is_some_and(|ending| ending <= Ending::TargetGap);
            seat.exchange(&mut news);
            if let Some(best) = news.best.as_ref().filter(|_| news.figures() != before) {
                let bound = news.bound.map(|bound| bound * self.sign());
                let proved = (news.bound >= Some(best.value)).then_some(Ending::Proved);
                let met = proved.or_else(|| self.watcher.target_met(&best.assignment, bound));
                ending = met.into_iter().chain(ending).min();
                if met.is_some() && !std::mem::replace(&mut news.is_settled, true) {
                    seat.exchange(&mut news);
                }
            }
            if ending.is_some() || news.is_settled {
                return Ok(ending);
            }
            let own = search.outcome().objective.map(|objective| objective * self.sign());
            if let Some(best) = news.best.as_ref().filter(|it| own.is_none_or(|own| it.value < own))
            {
                search.offer(&best.assignment)?;
            }
        }
    }

    fn round(&self, search: &mut dyn Search, granted: &mut u64) -> Option<Ending> {
        let mut reported = None;
        let end = *granted + SHORTEST_ROUND.max(self.entries * ROUND_WORK_PER_ENTRY);
        while *granted < end {
            let slice = (*granted / 4).clamp(FIRST_SLICE, SLICE);
            *granted += slice;
            let stop = search.step(slice);
            let outcome = search.outcome();
            let figures = (outcome.objective, outcome.bound);
            if reported.replace(figures) != Some(figures) {
                self.watcher.observe(outcome.objective, outcome.bound);
            }
            // Even if reading took all the time, a small problem gets its answer.
            let is_late = *granted >= SLICE && self.deadline.is_some_and(|it| Instant::now() >= it);
            let ending = (stop.map(Ending::from))
                .or(self.interrupt.load(Ordering::Relaxed).then_some(Ending::Interrupted))
                .or(is_late.then_some(Ending::TimeLimit));
            if ending.is_some() {
                return ending;
            }
        }
        None
    }

    /// Adds what one search knows.
    fn gather(&self, news: &mut News, thread: usize, search: &dyn Search) {
        let (outcome, (known, _)) = (search.outcome(), news.figures());
        news.bound = news.bound.max(outcome.bound.map(|bound| bound * self.sign()));
        if let (Some(objective), Some(assignment)) = (outcome.objective, search.assignment()) {
            let value = objective * self.sign();
            if known.is_none_or(|known| value < known) {
                news.best = Some(Answer { value, thread, assignment: assignment.into() });
            }
        }
    }

    fn sign(&self) -> i64 {
        let objective = self.problem.objective();
        if matches!(objective, Objective::MaxProfit | Objective::MaxMinLoad) { -1 } else { 1 }
    }
}
