//! The ways to find answers and bounds. None of them knows a driver.

pub(crate) mod annealing;
pub(crate) mod construct;
pub(crate) mod exact;
pub(crate) mod graph;
pub(crate) mod messages;
pub(crate) mod opening;
pub(crate) mod packing;
pub(crate) mod paths;
pub(crate) mod prices;

pub(crate) mod screening;
pub(crate) mod shortest_chains;
pub(crate) mod tabu;
pub(crate) mod tree_search;

use crate::search::Search;
use prices::Prices;

/// Where a method's turn stands after a piece of work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turn {
    /// The method still needs the working assignment and the penalty weights as it left them.
    Continue,
    /// Other methods may now use and change them.
    Over,
}

/// A method that takes turns with others at improving the record. Until pricing has ended, the
/// prices that it is shown are rough, or all zero.
pub(crate) trait Method<'a>: Send {
    /// The number of things that it can do with a turn. Each earns its share of the work by itself.
    fn activities(&self) -> usize {
        1
    }

    /// How much of the work an activity asks for just now, where 1 is the share of a method that suits the
    /// problem. With 0 it gets none: it waits for something, or has nothing left to try.
    fn share(&self, search: &Search<'a>, prices: &Prices, activity: usize) -> f32;

    /// Does one small piece of work and charges for it. A turn may find any working assignment,
    /// and lasts for about [`Search::turn_length`].
    fn advance(&mut self, search: &mut Search<'a>, prices: &Prices, activity: usize) -> Turn;
}
