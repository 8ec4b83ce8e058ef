//! The loop that steps each thread's solver and shares what it finds.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use gapfit_core::{GoalOutcome, Methods, Objective, Options, Problem, Status};

use super::board::{Answer, Board, News, Seat};
use super::{Ending, Engine, Proof, Search, Verdict, Watcher, workspace};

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
    /// When to stop if the best assignment is doubtful.
    pub review: Option<Review>,
    /// Set from outside to stop.
    pub interrupt: &'a AtomicBool,
    /// Follows the search.
    pub watcher: &'a dyn Watcher,
}

/// A point in a search, which the work or the clock reaches.
#[derive(Clone, Copy)]
pub struct Review {
    /// The work of each thread.
    pub work: u64,
    /// The time.
    pub time: Option<Instant>,
}

/// What all threads together found, in the core's numbers.
pub struct Found {
    /// The best feasible assignment.
    pub assignment: Option<Vec<u16>>,
    /// Without one, each thread's least overloaded assignment. Under ranked goals, the other
    /// threads' answers.
    pub others: Vec<Vec<u16>>,
    /// The best bound.
    pub bound: Option<i64>,
    /// How far each stated goal has come.
    pub goals: Vec<GoalOutcome>,
    /// Whether a thread has settled them all.
    pub is_optimal: bool,
    /// Why nothing is feasible.
    pub proof: Option<Proof>,
    /// Why the search ended; `None` at its review.
    pub ending: Option<Ending>,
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
        let is_ranked = self.problem.goal_count() > 1 || self.problem.tie_goals().next().is_some();
        let endings = self.run_threads(&mut searches, is_ranked)?;
        let chief = endings.iter().position(|&it| it == Some(Ending::Proved)).unwrap_or(0);
        if is_ranked {
            offer_all(&mut searches, chief)?;
        }

        let (mut news, time) = (News::default(), start.elapsed());
        for (thread, search) in searches.iter().enumerate() {
            self.gather(&mut news, thread, search.as_ref());
        }
        let mut proofs =
            searches.iter().filter_map(|search| search.proof(self.problem.dimensions()));
        let overloaded = searches.iter().filter_map(|search| search.least_overloaded());
        let rivals = (0..searches.len()).filter(|&thread| is_ranked && thread != chief);
        let rivals = rivals.filter_map(|thread| searches[thread].assignment());
        Ok(Found {
            others: overloaded
                .filter(|_| news.best.is_none())
                .chain(rivals)
                .map(Vec::from)
                .collect(),
            assignment: match is_ranked {
                true => searches[chief].assignment().map(Vec::from),
                false => news.best.map(|best| best.assignment.to_vec()),
            },
            goals: (0..).map_while(|index| searches[chief].goal(index)).collect(),
            is_optimal: searches[chief].outcome().status == Status::Optimal,
            bound: news.bound.map(|bound| bound * self.sign()),
            proof: proofs.next(),
            ending: endings.into_iter().flatten().min(),
            time,
            work: searches.iter().map(|search| search.outcome().work).max().unwrap_or(0),
            methods: searches.first().map(|search| search.outcome().methods).unwrap_or_default(),
        })
    }

    fn run_threads(
        &self,
        searches: &mut [Box<dyn Search + '_>],
        is_ranked: bool,
    ) -> Result<Vec<Option<Ending>>> {
        // A search that only the clock ends cannot repeat anyway, so its threads never wait.
        let is_repeatable = self.options.work_limit != Some(Options::NO_WORK_LIMIT);
        let board = Board::new(searches.len(), is_repeatable && searches.len() > 1);
        thread::scope(|scope| {
            let seats: Vec<_> = (0..searches.len()).map(|thread| board.seat(thread)).collect();
            let mut members = searches.iter_mut().zip(seats);
            let own = members.next();
            let others = members.map(|(search, seat)| {
                thread::Builder::new()
                    .spawn_scoped(scope, move || self.search(search.as_mut(), seat, is_ranked))
            });
            let others: Vec<_> =
                others.collect::<Result<_, _>>().context("a thread could not be started")?;
            let own = own.map(|(search, seat)| self.search(search.as_mut(), seat, is_ranked));
            let join = |other: thread::ScopedJoinHandle<_>| {
                other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            };
            own.into_iter().chain(others.into_iter().map(join)).collect()
        })
    }

    /// One thread's search. Returns `None` if the review or another thread ended it.
    fn search(
        &self,
        search: &mut dyn Search,
        seat: Seat,
        is_ranked: bool,
    ) -> Result<Option<Ending>> {
        let (mut news, mut granted, mut verdict) = (News::default(), 0, Verdict::Promising);
        let (neighbour, mut taken_at) = ((seat.thread + 1) % self.threads, 0);
        loop {
            let mut ending = self.round(search, &mut granted);
            let before = news.figures();
            self.gather(&mut news, seat.thread, search);
            if let Some(own) = search.assignment().filter(|_| is_ranked && self.threads > 1)
                && news.latest.get(&seat.thread).is_none_or(|posted| *posted.1 != *own)
            {
                news.latest.insert(seat.thread, (granted, own.into()));
            }
            news.is_settled |= ending.is_some_and(|ending| ending <= Ending::TargetGap);
            seat.exchange(&mut news);
            if let Some(best) = news.best.as_ref().filter(|_| news.figures() != before) {
                verdict =
                    self.watcher.judge(&best.assignment, news.bound.map(|it| it * self.sign()));
                let met = match verdict {
                    _ if !is_ranked && news.bound >= Some(best.value) => Some(Ending::Proved),
                    Verdict::Meets(target) => Some(target),
                    _ => None,
                };
                ending = met.into_iter().chain(ending).min();
                if met.is_some() && !std::mem::replace(&mut news.is_settled, true) {
                    seat.exchange(&mut news);
                }
            }
            if ending.is_some()
                || news.is_settled
                || (verdict == Verdict::Doubtful && self.is_reviewed(granted))
            {
                return Ok(ending);
            }
            let own = search.outcome().objective.map(|objective| objective * self.sign());
            if let Some(best) = news.best.as_ref().filter(|it| own.is_none_or(|own| it.value < own))
            {
                search.offer(&best.assignment)?;
            }
            // Only the core can weigh later goals, so their answers pass from thread to thread.
            if let Some((work, latest)) = news.latest.get(&neighbour).filter(|it| it.0 > taken_at) {
                taken_at = *work;
                search.offer(latest)?;
            }
        }
    }

    fn is_reviewed(&self, work: u64) -> bool {
        self.review
            .is_some_and(|it| work >= it.work || it.time.is_some_and(|time| Instant::now() >= time))
    }

    fn round(&self, search: &mut dyn Search, granted: &mut u64) -> Option<Ending> {
        let mut reported = None;
        let end = *granted + SHORTEST_ROUND.max(self.entries * ROUND_WORK_PER_ENTRY);
        while *granted < end {
            let slice = (*granted / 4).clamp(FIRST_SLICE, SLICE);
            *granted += slice;
            let stop = search.step(slice);
            let outcome = search.outcome();
            let figures = (outcome.objective, outcome.bound, *granted / SHORTEST_ROUND);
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

/// Has one search rank the answers of all.
fn offer_all(searches: &mut [Box<dyn Search + '_>], chief: usize) -> Result<()> {
    for other in (0..searches.len()).filter(|&other| other != chief) {
        if let Some(assignment) = searches[other].assignment().map(Vec::from) {
            searches[chief].offer(&assignment)?;
        }
    }
    Ok(())
}
