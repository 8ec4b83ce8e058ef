//! Depth-first branch and bound that knows every kind of rule.
//!
//! A node is a partial working assignment. It looks at the places that are still open to each free
//! job, is refuted if their sums break a limit or a bound, and else branches on the job that has the
//! least choice. It keeps only its decisions, so memory follows jobs + agents, and a turn begins by
//! making them again.

mod node;
mod totals;
mod twins;

use bytemuck::{Pod, Zeroable};

use super::prices::Prices;
use super::rule_prices::RulePrices;
use super::{Method, Turn};
use crate::memory::{Arena, Extent, NoRoom, Resident, layout};
use crate::problem::Infeasibility;
use crate::search::{Flow, Search};
use node::{Node, Verdict};

/// With up to this many jobs the tree is likely to end, even while it shows no progress.
const FEW_JOBS: usize = 24;
/// With more, its end is in sight once it has explored this part of itself.
const NOTABLE_PROGRESS: f32 = 1e-3;
/// Its share until then. It still finds proofs that rest on a few decisions.
const DISTANT_SHARE: f32 = 0.02;

/// A job's place. All places before it in the job's order are refuted.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Decision {
    job: u32,
    place: u32,
    /// How many places it had before this one, and has in all, for the estimate of progress.
    tried: u16,
    choices: u16,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    FindTwins,
    BetweenTurns,
    Price,
    /// Makes this decision again, and then those after it.
    Replay(usize),
    Examine,
    Backtrack,
    Exhausted,
}

#[derive(Default)]
pub(crate) struct RuleTree<'a> {
    node: Node<'a>,
    decisions: &'a mut [Decision],
    depth: usize,
    stage: Stage,
    effort: f32,
    turn_ends: u64,
}

impl Resident for RuleTree<'_> {
    const BYTES: u64 = 352;
}

impl<'a> RuleTree<'a> {
    layout!(|size| { decisions: [Decision; size.jobs], node: (Node) });

    /// What it takes without prices.
    pub const fn least_bytes(size: Extent) -> u64 {
        Self::BYTES + Self::bytes(size)
    }

    /// The search, with prices if they fit. `effort` scales its share.
    pub fn enlist(
        search: &Search,
        effort: f32,
        arena: &mut Arena<'a>,
    ) -> Result<&'a mut Self, NoRoom> {
        let size = search.model.extent();
        if Self::least_bytes(size) > arena.free() as u64 {
            return Err(NoRoom);
        }
        let tree = arena.place::<Self>()?;
        tree.carve(size, arena)?;
        (tree.effort, tree.node.prices) = (effort, RulePrices::enlist(search, arena));
        Ok(tree)
    }

    /// The part of the tree that lies behind the search, if all subtrees were of one size.
    fn progress(&self) -> f32 {
        let (mut done, mut subtree) = (0.0, 1.0);
        for decision in &self.decisions[..self.depth] {
            subtree /= f32::from(decision.choices.max(1));
            done += subtree * f32::from(decision.tried);
            if subtree < NOTABLE_PROGRESS {
                break;
            }
        }
        done
    }

    fn begin_turn(&mut self, search: &mut Search) -> Stage {
        if self.node.prices.as_ref().is_some_and(|prices| prices.is_due(search)) {
            return Stage::Price;
        }
        search.state.clear(&search.model);
        search.charge_pairs(search.model.places());
        self.turn_ends = search.work + search.turn_length();
        Stage::Replay(0)
    }

    fn replay(&mut self, search: &mut Search, depth: usize) -> Stage {
        let Some(&Decision { job, place, .. }) = self.decisions[..self.depth].get(depth) else {
            self.node.open(search);
            return Stage::Examine;
        };
        search.state.put(&search.model, job as usize, place as usize);
        search.charge_pairs(8);
        Stage::Replay(depth + 1)
    }

    fn examine(&mut self, search: &mut Search) -> Stage {
        match self.node.advance(search) {
            Verdict::Open => Stage::Examine,
            Verdict::Refuted => Stage::Backtrack,
            Verdict::Complete => {
                search.keep_if_best();
                Stage::Backtrack
            }
            Verdict::Branch { job, choices } => {
                let first =
                    Decision { job: job as u32, place: 0, tried: 0, choices: choices as u16 };
                self.descend(search, first, None)
            }
        }
    }

    fn backtrack(&mut self, search: &mut Search) -> Stage {
        let Some(&last) = self.decisions[..self.depth].last() else {
            search.record.raise_bound(search.wanted_value() + 1);
            if search.record.value().is_none() {
                search.record.infeasibility = Some(Infeasibility::SearchExhausted);
            }
            return Stage::Exhausted;
        };
        self.depth -= 1;
        search.state.remove(&search.model, last.job as usize);
        self.node.measure_rows(search, last.place as usize);
        let next = Decision { tried: last.tried.saturating_add(1), ..last };
        self.descend(search, next, Some(last.place as usize))
    }

    /// Puts a job on its next place after the one that is `refuted`, and opens that node.
    fn descend(
        &mut self,
        search: &mut Search,
        decision: Decision,
        refuted: Option<usize>,
    ) -> Stage {
        let job = decision.job as usize;
        let Some(place) = self.node.next_place(search, job, refuted) else {
            return Stage::Backtrack;
        };
        self.decisions[self.depth] = Decision { place: place as u32, ..decision };
        self.depth += 1;
        if search.work > self.turn_ends {
            return Stage::BetweenTurns;
        }
        search.state.put(&search.model, job, place);
        self.node.follow(search, place);
        Stage::Examine
    }
}

impl<'a> Method<'a> for RuleTree<'a> {
    fn share(&self, search: &Search<'a>, _: &Prices) -> f32 {
        let is_near = search.model.jobs() <= FEW_JOBS || self.progress() >= NOTABLE_PROGRESS;
        self.effort * if is_near { 1.0 } else { DISTANT_SHARE }
    }

    fn advance(&mut self, search: &mut Search<'a>, _: &Prices) -> Turn {
        let stay_until_done =
            |stage, flow| if flow == Flow::Done { Stage::BetweenTurns } else { stage };
        self.stage = match self.stage {
            Stage::FindTwins => stay_until_done(self.stage, self.node.twins.advance(search)),
            Stage::BetweenTurns => self.begin_turn(search),
            Stage::Price => {
                let flow = self.node.prices.as_mut().map(|prices| prices.advance(search));
                stay_until_done(self.stage, flow.unwrap_or(Flow::Done))
            }
            Stage::Replay(depth) => self.replay(search, depth),
            Stage::Examine => self.examine(search),
            Stage::Backtrack => self.backtrack(search),
            Stage::Exhausted => Stage::Exhausted,
        };
        if self.stage == Stage::BetweenTurns { Turn::Over } else { Turn::Continue }
    }
}
