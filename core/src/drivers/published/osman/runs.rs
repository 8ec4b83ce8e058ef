//! The frame of Figure 1 around each local search: a start, a run, and restarts.

use heapless::Deque;

use super::memory::LongTermMemory;
use super::mth::MthDriver;
use super::restarts::StartPolicy;
use crate::drivers::Flow;
use crate::drivers::Methods;
use crate::drivers::published::parameters::{FACTOR, check_ranges, require_summed_cost};
use crate::memory::{Extent, layout};
use crate::methods::construct::place_where_room;
use crate::problem::Error;
use crate::search::{JobDeck, Model, Search};

/// After this many infeasible random starts in a row, a restart counts as impossible.
const RANDOM_ATTEMPTS: u32 = 100;

/// What the local search is to do with this piece.
pub(super) enum RunStep {
    /// Nothing: the piece went into a start.
    Wait,
    /// Begin a run from the working assignment, which is feasible.
    Begin,
    /// Go on with the run.
    Search,
    Done,
}

#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    Fresh,
    Constructing,
    Drawing {
        failures: u32,
    },
    Running,
    Ended,
}

#[derive(Default)]
pub(super) struct Runs<'a> {
    policy: StartPolicy,
    stage: Stage,
    mth: MthDriver<'a>,
    memory: LongTermMemory<'a>,
    deck: JobDeck<'a>,
    /// Fingerprints of the latest starts.
    starts: Deque<u32, 32>,
    best_of_run: i64,
    best_of_all: Option<i64>,
    fruitless_restarts: u32,
}

impl<'a> Runs<'a> {
    // The size says whether there is a long-term memory.
    layout!(|size: (Extent, bool)| {
        mth: (MthDriver, size.0),
        deck: (JobDeck, size.0),
        memory: (LongTermMemory, size.0, if size.1),
    });

    pub fn set_up(&mut self, policy: StartPolicy, model: &Model) -> Result<Methods, Error> {
        check_ranges!(policy, memory_penalty in FACTOR);
        require_summed_cost(model)?;
        (self.policy, self.memory.penalty) = (policy, policy.memory_penalty);
        Ok(Methods { local_search: true, ..Methods::default() })
    }

    #[inline]
    pub fn advance(&mut self, search: &mut Search) -> RunStep {
        match self.stage {
            Stage::Running => return RunStep::Search,
            Stage::Ended => return RunStep::Done,
            Stage::Fresh if search.state.is_feasible() => return self.begin_run(search),
            Stage::Fresh => self.begin_start(search),
            Stage::Constructing => {
                if self.mth.build(search, &self.memory) == Flow::Done {
                    if search.state.is_feasible() && !self.is_repeat(search) {
                        return self.begin_run(search);
                    }
                    self.begin_drawing(search, 0);
                }
            }
            Stage::Drawing { failures } => match self.deck.deal(&mut search.random) {
                Some(job) => place_where_room(search, job),
                None if search.state.is_feasible() => return self.begin_run(search),
                None => {
                    search.keep_if_best();
                    self.begin_drawing(search, failures.saturating_add(1));
                }
            },
        }
        RunStep::Wait
    }

    /// The least cost in this run.
    pub fn best_of_run(&self) -> i64 {
        self.best_of_run
    }

    /// Step 3, after each move. Says whether the assignment is the best of this run.
    pub fn note_move(&mut self, search: &mut Search) -> bool {
        let improves = search.state.cost() < self.best_of_run;
        if improves {
            self.best_of_run = search.state.cost();
            self.memory.note(search);
            search.keep_if_best();
        }
        improves
    }

    /// Step 5.
    pub fn end_run(&mut self, search: &mut Search) {
        if self.best_of_all.is_none_or(|best| self.best_of_run < best) {
            (self.best_of_all, self.fruitless_restarts) = (Some(self.best_of_run), 0);
        } else {
            self.fruitless_restarts += 1;
        }
        if self.fruitless_restarts < self.policy.restarts {
            self.begin_start(search);
        } else {
            self.stage = Stage::Ended;
        }
    }

    fn begin_start(&mut self, search: &mut Search) {
        if self.policy.random_start {
            self.begin_drawing(search, 0);
        } else {
            self.stage = Stage::Constructing;
        }
    }

    /// Until there has been a run, only the work limit ends the attempts.
    fn begin_drawing(&mut self, search: &mut Search, failures: u32) {
        search.state.clear(&search.model);
        search.charge_pairs(search.model.places());
        self.deck.gather();
        let gives_up = failures >= RANDOM_ATTEMPTS && self.best_of_all.is_some();
        self.stage = if gives_up { Stage::Ended } else { Stage::Drawing { failures } };
    }

    fn begin_run(&mut self, search: &mut Search) -> RunStep {
        (self.stage, self.best_of_run) = (Stage::Running, i64::MAX);
        self.note_move(search);
        RunStep::Begin
    }

    /// Whether the long-term memory has led to a start that it gave before.
    fn is_repeat(&mut self, search: &Search) -> bool {
        let places = (0..search.model.jobs()).map(|job| search.state.place_of(job) as u32);
        let fingerprint = places
            .fold(1_u32, |hash, place| (hash.rotate_left(5) ^ place).wrapping_mul(0x9e37_79b9));
        let is_known = self.starts.iter().any(|&start| start == fingerprint);
        if self.starts.is_full() {
            self.starts.pop_front();
        }
        self.starts.push_back(fingerprint).ok();
        is_known && self.memory.is_used()
    }
}
