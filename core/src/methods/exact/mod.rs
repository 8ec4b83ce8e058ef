//! Exact search on a graph, by two strategies that suit different problems.
//!
//! - The `tree` is branch and bound on the knapsack bound. It is strong where one resource matters
//!   and demands are small numbers.
//! - The `enumeration` fills one agent after another under the price bound. Its nodes are cheap and
//!   exact for any numbers and resources, which wins when agents are few.
//!
//! [`Proof`] runs both on the whole problem, for ever higher cutoffs.

mod domains;
mod enumeration;
mod knapsack;
mod lagrangian;
mod proof;
mod symmetry;
mod tree;

pub(crate) use proof::Proof;
pub(crate) use tree::ROOT_PASSES;

use crate::memory::layout;
use crate::methods::graph::{Graph, Scratch};
use crate::search::Search;
use enumeration::Enumeration;
use tree::Tree;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Strategy {
    #[default]
    Tree,
    Enumeration,
}

/// What a piece of exact search has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Open,
    /// The working assignment now meets the graph's cutoff. The search can go on, under a lower one.
    Found,
    /// Nothing, or nothing more, meets the cutoff.
    Exhausted,
}

/// The one graph that every method works on in turn, with both exact searches. It is
/// carved last, as its scratch space takes what is left of the workspace.
#[derive(Default)]
pub(crate) struct Subproblem<'a> {
    pub graph: Graph<'a>,
    pub scratch: Scratch<'a>,
    pub searches: ExactSearches<'a>,
}

/// The tables that only exact search needs.
#[derive(Default)]
pub(crate) struct ExactSearches<'a> {
    tree: Tree<'a>,
    enumeration: Enumeration<'a>,
}

impl<'a> ExactSearches<'a> {
    layout!(|size| { tree: (Tree), enumeration: (Enumeration) });
}

impl<'a> Subproblem<'a> {
    layout!(|size| {
        graph: (Graph),
        searches: (ExactSearches),
        scratch: (Scratch),
    });

    /// Starts an exact search of the graph. A tree improves the bound at its root for so many passes.
    pub fn begin(&mut self, search: &mut Search, strategy: Strategy, root_passes: u32) {
        match strategy {
            Strategy::Tree => {
                self.searches.tree.begin(search, &self.graph, &self.scratch, root_passes)
            }
            Strategy::Enumeration => self.searches.enumeration.begin(search, &self.graph),
        }
    }

    pub fn advance(&mut self, search: &mut Search, strategy: Strategy) -> Verdict {
        match strategy {
            Strategy::Tree => self.searches.tree.advance(search, &self.graph, &mut self.scratch),
            Strategy::Enumeration => self.searches.enumeration.advance(search, &self.graph),
        }
    }
}
