//! Bounds that see what prices cannot: that jobs come whole. They take each job at its least size
//! and ignore forbidden pairs, so they hold however the agents differ.

mod counting;
mod patterns;
mod pooled;

use super::shape::Shape;
use super::side_rules::Side;
use crate::memory::Arena;
use crate::search::{Flow, Model, Search};
use counting::Counting;
use patterns::Patterns;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Pooled,
    Counting,
    Opening,
    Patterns,
    Final,
}

#[derive(Default)]
pub(super) struct Bounds<'a> {
    stage: Stage,
    counting: Counting,
    patterns: Option<&'a mut Patterns<'a>>,
}

impl<'a> Bounds<'a> {
    /// Takes memory for the patterns, if there is plenty.
    pub fn reserve(&mut self, model: &Model, is_frugal: bool, arena: &mut Arena<'a>) {
        self.patterns = Patterns::enlist(model, is_frugal, arena);
    }

    pub fn are_final(&self) -> bool {
        self.stage == Stage::Final
    }

    /// It is `Done` when no bound can rise any further.
    pub fn advance(&mut self, search: &mut Search, shape: &Shape, side: &mut Side) -> Flow {
        let (flow, next) = match (self.stage, side, &mut self.patterns) {
            (Stage::Pooled, ..) => {
                pooled::bound_profit(search, shape);
                (Flow::Done, Stage::Counting)
            }
            (Stage::Counting, ..) => (self.counting.advance(search, shape), Stage::Opening),
            (Stage::Opening, Some(rules), _) => {
                (rules.advance_bound(search, shape), Stage::Patterns)
            }
            (Stage::Opening, ..) => (Flow::Done, Stage::Patterns),
            (Stage::Patterns, _, Some(patterns)) => (patterns.advance(search, shape), Stage::Final),
            _ => (Flow::Done, Stage::Final),
        };
        if flow == Flow::Done {
            self.stage = next;
        }
        if self.are_final() { Flow::Done } else { Flow::Continue }
    }
}

/// How many agents may have jobs.
fn usable_agents(model: &Model) -> usize {
    model.problem().rules().max_open.map_or(usize::MAX, |most| most as usize).min(model.agents())
}
