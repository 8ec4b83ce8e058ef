//! One search from start to end: its graph, its length, and closing in on a feasible answer.

use super::ChainTabu;
use crate::methods::graph::{Built, Graph, Reach, Scope, Scratch};
use crate::methods::prices::Prices;
use crate::search::{Flow, Search};

/// The largest reduced cost of an edge, in temperatures. It grows by a share of the difficulty.
const REACH: f32 = 4.0;
const REACH_PER_DIFFICULTY: f32 = 0.6;
/// The fewest edges of a job: a chain needs a choice, and a way onwards.
const FEWEST_EDGES: usize = 3;
/// The first search mends the rounded prices. It lasts this long per job, or this share of all work.
const FIRST_LENGTH: u64 = 1000;
const FIRST_SHARE: f32 = 0.4;
/// A search that has been overloaded for one of this many parts of its length closes in on a
/// feasible answer, and may overrun by some such parts to reach it.
const PATIENCE_PART: u64 = 4;
const OVERTIME: u64 = 2;
/// The first search may overrun by more: the answer to fall back on is far worse than its own.
const FIRST_OVERTIME: u64 = 16;

/// Where a search stands, in units of work.
#[derive(Default)]
pub(super) struct Clock {
    length: u64,
    /// `None` while the graph is being built.
    ends_at: Option<u64>,
    closes_at: u64,
    /// Whether a search has come before this one.
    is_later: bool,
}

impl ChainTabu<'_> {
    /// The length for the search that follows pricing.
    pub fn first_length(search: &Search) -> u64 {
        let share = if search.model.has_side_rules() { FIRST_SHARE / 8.0 } else { FIRST_SHARE };
        (FIRST_LENGTH * search.model.jobs() as u64).max((share * search.age() as f32) as u64)
    }

    /// Prepares a search of about `length` units of work from the working assignment, for an
    /// answer that meets `target`. Good answers' reduced costs are of the size of `temperature`.
    pub fn request(
        &mut self,
        search: &mut Search,
        prices: &Prices,
        graph: &mut Graph,
        temperature: f32,
        target: i64,
        length: u64,
    ) {
        let reach = REACH * (1.0 + REACH_PER_DIFFICULTY * (self.weights.difficulty() - 1.0));
        let reach = Reach::Promising {
            at_least: FEWEST_EDGES + if self.counters.is_some() { 2 } else { 0 },
            reduced_cost: reach * temperature,
        };
        graph.begin(search, prices, Scope::Whole, reach, target.min(search.wanted_value()));
        self.clock = Clock { length, is_later: self.clock.length > 0, ..Clock::default() };
    }

    /// Does a piece of the requested search.
    pub fn advance(
        &mut self,
        search: &mut Search,
        graph: &mut Graph,
        scratch: &mut Scratch,
    ) -> Flow {
        let Clock { length, ends_at, closes_at, is_later } = self.clock;
        let patience = length / PATIENCE_PART;
        let Some(ends_at) = ends_at else {
            match graph.build(search, scratch) {
                None => return Flow::Continue,
                Some(Built::Hopeless) => return Flow::Done,
                Some(_) if graph.jobs().is_empty() => {
                    graph.record_only_answer(search);
                    return Flow::Done;
                }
                Some(_) => self.begin(search, graph),
            }
            // The first search closes in at once, as there is no good answer yet.
            let closes_at = search.work + if is_later { patience } else { 0 };
            self.clock = Clock { length, ends_at: Some(search.work + length), closes_at, is_later };
            return Flow::Continue;
        };
        let is_closing = search.work > closes_at;
        let overtime =
            patience * if is_later || self.counters.is_some() { OVERTIME } else { FIRST_OVERTIME };
        if search.work > ends_at + if is_closing { overtime } else { 0 } {
            if is_closing {
                self.weights.note_failure();
            }
            // The last moves may have had no review.
            if search.state.is_feasible() {
                search.keep_if_best();
            }
            return Flow::Done;
        }
        self.try_start(search, graph, scratch, is_closing);
        if search.state.keeps_all_limits() {
            self.clock.closes_at = search.work + patience;
        }
        Flow::Continue
    }
}
