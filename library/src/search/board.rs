//! Where threads share their best answers and bounds.
//!
//! Threads post after each round of work. For a repeatable result, a thread reads what all had
//! posted [`LAG`] rounds earlier, and so waits only for one that has fallen that far behind.

use std::collections::BTreeMap;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

const LAG: u64 = 8;
/// No thread is more than `LAG` + 1 rounds ahead of one that reads `LAG` rounds back.
const SLOTS: u64 = 2 * LAG + 2;

/// A feasible assignment, and the thread that found it, which breaks ties.
#[derive(Clone)]
pub struct Answer {
    pub value: i64,
    pub thread: usize,
    pub assignment: Arc<[u16]>,
}

/// What is known, with values signed so that lower is better.
#[derive(Clone, Default)]
pub struct News {
    pub best: Option<Answer>,
    pub bound: Option<i64>,
    /// Under ranked goals, each thread's latest assignment, with the work at which it had that.
    pub latest: BTreeMap<usize, (u64, Arc<[u16]>)>,
    /// Whether a proof or a target has ended the search.
    pub is_settled: bool,
}

impl News {
    /// The result is the same in any order.
    pub fn merge(&mut self, other: &Self) {
        let rank = |answer: &Answer| (answer.value, answer.thread);
        self.best = self.best.iter().chain(&other.best).min_by_key(|it| rank(it)).cloned();
        self.bound = self.bound.max(other.bound);
        for (&thread, theirs) in &other.latest {
            if self.latest.get(&thread).is_none_or(|own| own.0 < theirs.0) {
                self.latest.insert(thread, theirs.clone());
            }
        }
        self.is_settled |= other.is_settled;
    }

    /// The best value and the bound.
    pub fn figures(&self) -> (Option<i64>, Option<i64>) {
        (self.best.as_ref().map(|best| best.value), self.bound)
    }
}

pub struct Board {
    is_repeatable: bool,
    state: Mutex<State>,
    posted: Condvar,
}

struct State {
    slots: Vec<News>,
    /// Per thread, the rounds that it has posted.
    rounds: Vec<u64>,
}

/// One thread's place at the board. Nobody waits for a thread that has dropped it.
pub struct Seat<'a> {
    board: &'a Board,
    pub thread: usize,
}

impl Board {
    pub fn new(threads: usize, is_repeatable: bool) -> Self {
        let state =
            State { slots: vec![News::default(); SLOTS as usize], rounds: vec![0; threads] };
        Self { is_repeatable, state: Mutex::new(state), posted: Condvar::new() }
    }

    pub fn seat(&self, thread: usize) -> Seat<'_> {
        Seat { board: self, thread }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Seat<'_> {
    /// Posts `news`, and adds the other threads' to it.
    pub fn exchange(&self, news: &mut News) {
        let mut state = self.board.lock();
        if !self.board.is_repeatable {
            state.slots[0].merge(news);
            return news.merge(&state.slots[0]);
        }
        let round = state.rounds[self.thread];
        state.slots[(round % SLOTS) as usize].merge(news);
        state.rounds[self.thread] += 1;
        self.board.posted.notify_all();
        if let Some(earlier) = round.checked_sub(LAG) {
            let is_incomplete = |state: &mut State| state.rounds.iter().any(|&it| it <= earlier);
            let state = self.board.posted.wait_while(state, is_incomplete);
            news.merge(
                &state.unwrap_or_else(PoisonError::into_inner).slots[(earlier % SLOTS) as usize],
            );
        }
    }
}

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        self.board.lock().rounds[self.thread] = u64::MAX;
        self.board.posted.notify_all();
    }
}
