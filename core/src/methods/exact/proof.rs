//! Raises the bound by showing, for ever higher cutoffs, that nothing meets them.
//!
//! A low cutoff rules out most pairs, so its search is short, and the first cutoff that something
//! meets leads straight to the optimum. Both strategies work on a cutoff, in turns, until
//! one of them settles it. Between turns the subproblem is free, and each turn rebuilds the graph.

use super::enumeration::SuspendedEnumeration;
use super::tree::SuspendedTree;
use super::{ROOT_PASSES, Strategy, Subproblem, Verdict};
use crate::memory::layout;
use crate::methods::graph::{Built, Reach, Scope};
use crate::methods::prices::Prices;
use crate::numeric::fast_math::log2;
use crate::problem::Infeasibility;
use crate::search::{Flow, Search};

/// The strategy that settled the last cutoff gets this many times the other's work.
const FAVOUR: u64 = 4;
/// A turn lasts this many times the work of starting it, plus this share of the work so far.
const TURN_PER_START: f32 = 8.0;
const TURN_GROWTH: f32 = 0.3;
/// In units of work: a turn outlasts the overhead of switching, and ends within a fraction of a
/// second, so that the other methods are heard.
const SHORTEST_TURN: u64 = 20_000;
const LONGEST_TURN: u64 = 1 << 27;
/// A stride that spans any gap, as no value passes 2^52.
const WHOLE_GAP: i64 = 1 << 53;
/// The base-2 logarithm of the growth in work that a stride is expected to bring.
const BITS_PER_STRIDE: f32 = 1.5;
/// Strides are chosen so that each cutoff takes between these multiples of the last one's work.
const LEAST_GROWTH: f32 = 2.0;
const MOST_GROWTH: f32 = 6.0;
/// While the work grows, a stride covers at most one of this many parts of the gap.
const GAP_PARTS: i64 = 4;
/// With up to this many jobs any cutoff ends soon, so steps towards the best answer are a detour.
const FEW_JOBS: usize = 24;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    BetweenTurns,
    Build,
    Start,
    Search,
}

#[derive(Default)]
pub(crate) struct Proof<'a> {
    tree: SuspendedTree<'a>,
    enumeration: SuspendedEnumeration<'a>,
    stage: Stage,
    strategy: Strategy,
    favourite: Strategy,
    /// The cutoff that is being worked on.
    cutoff: Option<i64>,
    /// How far past the bound the next cutoff lies.
    stride: i64,
    /// The lowest cutoff whose graph did not fit.
    too_high: Option<i64>,
    /// Per strategy, its work on this cutoff; then the work that the last cutoff took.
    work: [u64; 2],
    last_work: u64,
    turn_began: u64,
    turn_ends: u64,
}

impl<'a> Proof<'a> {
    layout!(|size| {
        tree: (SuspendedTree),
        enumeration: (SuspendedEnumeration),
    });

    /// Whether even the lowest cutoff needs more edges than there is memory for.
    pub fn is_stalled(&self, search: &Search) -> bool {
        self.too_high.is_some() && self.too_high <= search.record.bound()
    }

    /// A guess at the work that is left, as a base-2 logarithm.
    pub fn log_work_left(&self, search: &Search) -> f32 {
        let cutoff = self.cutoff.or(search.record.bound()).unwrap_or(0);
        let strides = (search.wanted_value() - cutoff).max(0) as f32 / (self.stride + 1) as f32;
        log2((self.last_work.max(self.work[0] + self.work[1]) + 1) as f32)
            + BITS_PER_STRIDE * strides
    }

    /// Does a piece of a turn, which may overwrite the working assignment. It is `Done` when the
    /// turn is over. The proof must not be stalled.
    pub fn advance(
        &mut self,
        search: &mut Search,
        prices: &Prices,
        subproblem: &mut Subproblem<'a>,
    ) -> Flow {
        match self.stage {
            Stage::BetweenTurns => self.begin_turn(search, prices, subproblem),
            Stage::Build => match subproblem.graph.build(search, &mut subproblem.scratch) {
                None => {}
                Some(Built::Complete) => self.stage = Stage::Start,
                Some(Built::Truncated) => {
                    (self.too_high, self.stage) = (self.cutoff.take(), Stage::BetweenTurns)
                }
                Some(Built::Hopeless) => self.conclude(search, subproblem.graph.cutoff(), true),
            },
            Stage::Start => self.start(search, subproblem),
            Stage::Search => self.search(search, subproblem),
        }
        if self.stage == Stage::BetweenTurns { Flow::Done } else { Flow::Continue }
    }

    fn begin_turn(&mut self, search: &mut Search, prices: &Prices, subproblem: &mut Subproblem) {
        let (bound, wanted) = (search.record.bound().unwrap_or(0), search.wanted_value());
        // A lower peak load changes capacities, so the work on the old one is void.
        let outdated =
            |&cutoff: &i64| cutoff < bound || (search.model.is_peak_load() && wanted < cutoff);
        let cutoff = self.cutoff.filter(|cutoff| !outdated(cutoff)).unwrap_or_else(|| {
            self.work = [0; 2];
            let within_memory =
                self.too_high.map_or(i64::MAX, |too_high| bound + (too_high - bound) / 2);
            (bound + self.stride).min(wanted).min(within_memory)
        });
        self.cutoff = Some(cutoff);
        let other =
            if self.favourite == Strategy::Tree { Strategy::Enumeration } else { Strategy::Tree };
        let others_turn = self.work[other as usize] * FAVOUR < self.work[self.favourite as usize];
        self.strategy = if others_turn { other } else { self.favourite };
        (self.stage, self.turn_began) = (Stage::Build, search.work);
        subproblem.graph.begin(search, prices, Scope::Whole, Reach::Exact, cutoff);
    }

    fn start(&mut self, search: &mut Search, subproblem: &mut Subproblem<'a>) {
        self.swap_suspended(subproblem);
        let so_far = self.work[self.strategy as usize];
        match self.strategy {
            _ if so_far == 0 => subproblem.begin(search, self.strategy, ROOT_PASSES),
            Strategy::Tree => {
                subproblem.searches.tree.resume(search, &subproblem.graph, &subproblem.scratch)
            }
            Strategy::Enumeration => {
                subproblem.searches.enumeration.resume(search, &subproblem.graph)
            }
        }
        let length =
            TURN_PER_START * (search.work - self.turn_began) as f32 + TURN_GROWTH * so_far as f32;
        (self.stage, self.turn_ends) =
            (Stage::Search, search.work + (length as u64).clamp(SHORTEST_TURN, LONGEST_TURN));
    }

    fn swap_suspended(&mut self, subproblem: &mut Subproblem<'a>) {
        match self.strategy {
            Strategy::Tree => subproblem.searches.tree.swap(&mut self.tree),
            Strategy::Enumeration => subproblem.searches.enumeration.swap(&mut self.enumeration),
        }
    }

    fn search(&mut self, search: &mut Search, subproblem: &mut Subproblem<'a>) {
        let outdated = search.wanted_value() < subproblem.graph.cutoff();
        if outdated && !search.model.is_peak_load() {
            subproblem.graph.lower_cutoff(search.wanted_value());
        } else if outdated || search.work > self.turn_ends {
            return self.end_turn(search, subproblem);
        }
        let verdict = subproblem.advance(search, self.strategy);
        let is_root = self.strategy == Strategy::Tree && subproblem.searches.tree.nodes() == 1;
        match verdict {
            Verdict::Open if is_root && !search.model.is_peak_load() => {
                if let Some(value) =
                    subproblem.graph.least_value(subproblem.searches.tree.root_bound())
                {
                    search.record.raise_bound(value);
                }
            }
            Verdict::Open => {}
            Verdict::Found => _ = search.keep_if_best(),
            Verdict::Exhausted => {
                self.favourite = self.strategy;
                self.end_turn(search, subproblem);
                self.conclude(search, subproblem.graph.cutoff(), is_root);
            }
        }
    }

    fn end_turn(&mut self, search: &Search, subproblem: &mut Subproblem<'a>) {
        self.swap_suspended(subproblem);
        self.work[self.strategy as usize] += search.work - self.turn_began;
        self.stage = Stage::BetweenTurns;
    }

    /// Records that nothing meets `cutoff`, and sets the next stride.
    fn conclude(&mut self, search: &mut Search, cutoff: i64, was_trivial: bool) {
        search.record.raise_bound(cutoff + 1);
        if search.record.value().is_none() && cutoff >= search.wanted_value() {
            search.record.infeasibility = Some(Infeasibility::SearchExhausted);
        }
        let work = self.work[0] + self.work[1];
        let is_flat = (work as f32) < LEAST_GROWTH * self.last_work as f32;
        if was_trivial || is_flat {
            self.stride = (2 * self.stride + 1).min(WHOLE_GAP);
        } else if work as f32 > MOST_GROWTH * self.last_work as f32 {
            self.stride /= 2;
        }
        if was_trivial || !is_flat {
            // The work may explode at any cutoff, and only a settled one raises the bound.
            self.stride = self.stride.min((search.wanted_value() - cutoff).max(0) / GAP_PARTS);
        }
        if !was_trivial && search.model.jobs() <= FEW_JOBS {
            self.stride = WHOLE_GAP;
        }
        (self.cutoff, self.last_work, self.stage) = (None, work, Stage::BetweenTurns);
    }
}
