//! Exact search on a graph, in two ways that suit different problems.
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

use crate::memory::{Arena, Footprint, NoRoom};
use crate::methods::graph::{Graph, Scratch};
use crate::search::{Model, Search};
use enumeration::Enumeration;
use tree::Tree;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Way {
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

/// The one graph that every method works on in turn, with both exact searches.
#[derive(Default)]
pub(crate) struct Workshop<'a> {
    pub graph: Graph<'a>,
    pub scratch: Scratch<'a>,
    tree: Tree<'a>,
    enumeration: Enumeration<'a>,
}

impl<'a> Workshop<'a> {
    pub const FOOTPRINT: Footprint = Footprint::sum(&[
        Graph::FOOTPRINT,
        Scratch::FOOTPRINT,
        Tree::FOOTPRINT,
        Enumeration::FOOTPRINT,
    ]);

    /// Comes last, as the scratch space takes what is left of the workspace.
    pub fn set_up(
        &mut self,
        model: &Model,
        edges: usize,
        arena: &mut Arena<'a>,
    ) -> Result<(), NoRoom> {
        self.graph.set_up(model, edges, arena)?;
        self.tree.set_up(model, edges, arena)?;
        self.enumeration.set_up(model, edges, arena)?;
        self.scratch.set_up(model, arena)
    }

    /// Starts an exact search of the graph. The work on a tree's root is divided by `haste`.
    pub fn begin(&mut self, search: &mut Search, way: Way, haste: u32) {
        match way {
            Way::Tree => self.tree.begin(search, &self.graph, &self.scratch, haste),
            Way::Enumeration => self.enumeration.begin(search, &self.graph),
        }
    }

    pub fn advance(&mut self, search: &mut Search, way: Way) -> Verdict {
        match way {
            Way::Tree => self.tree.advance(search, &self.graph, &mut self.scratch),
            Way::Enumeration => self.enumeration.advance(search, &self.graph),
        }
    }
}
