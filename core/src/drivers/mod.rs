//! One driver per algorithm. A driver is a state machine over the shared [`Search`].

mod auto;
mod exact;
mod local_search;
mod matching;
pub mod parameters;
mod portfolio;
mod published;
mod ranking;
mod with_rules;

use crate::memory::{Arena, WorkspaceSize};
use crate::problem::{Dimensions, Error};
pub(crate) use crate::search::Flow;
use crate::search::{Model, Search};
pub(crate) use ranking::{Ranks, Review};
pub(crate) use with_rules::{
    COMPACT_DRIVER_CODE, COMPACT_EXTENDED_DRIVER_CODE, DRIVER_CODE, driver_code, rule_table,
};

/// The algorithms, each as a struct of its parameters. Only those that a program names are linked.
pub mod algorithms {
    pub use super::auto::{Auto, Compact};
    pub use super::exact::Exact;
    pub use super::local_search::LocalSearch;
    pub use super::matching::Matching;
    pub use super::published::bees::Bees;
    pub use super::published::chained_shift::ChainedShift;
    pub use super::published::iterated_tabu::IteratedTabu;
    pub use super::published::osman::{
        Annealing, Aspiration, Descent, Desirability, Mth, Restriction, Selection, Tabu,
    };
}

/// An algorithm with its parameters: one of the types in [`algorithms`].
///
/// Other crates cannot implement this trait.
pub trait Algorithm: Clone + Default + Send + Sync + 'static {
    /// The algorithm's state during a search.
    #[doc(hidden)]
    type Driver<'a>: Driver<'a, Self>;

    /// The part of the recommended workspace that is no sum of products of the problem's counts.
    #[doc(hidden)]
    const SPARE_ROOM: Option<crate::memory::Formula> = None;

    /// Whether it goes on to later goals. One that does not must refuse stated ones.
    #[doc(hidden)]
    const RANKS_GOALS: bool = false;

    /// The workspace that these parameters need for a problem of this size.
    fn workspace(&self, dimensions: Dimensions) -> WorkspaceSize;
}

/// The kinds of method that the algorithm uses in the workspace that it was given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Methods {
    /// Shifts, swaps and ejection chains.
    pub local_search: bool,
    /// Capacity prices, and the bound that they give.
    pub prices: bool,
    /// Message passing.
    pub message_passing: bool,
    /// The knapsack bound, and branch and bound.
    pub exact_search: bool,
}

/// The state of the algorithm `A`.
pub trait Driver<'a, A>: Default + Send {
    /// Checks the parameters and takes memory, starting from the default state. Reads no table,
    /// unless to refuse the problem.
    fn set_up(
        &mut self,
        algorithm: &A,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error>;

    /// The parameters that it was set up with, for the search of a later goal.
    fn algorithm(&self) -> A
    where
        A: Default,
    {
        A::default()
    }

    /// Does a piece of what comes before the screening, which reads every pair several times.
    /// The model is not measured yet. If this proves an answer optimal, nothing else runs.
    fn advance_unscreened(&mut self, _search: &mut Search<'a>) -> Flow {
        Flow::Done
    }

    /// Does one small piece of work and charges for it.
    ///
    /// At the first call every job fits some place, and the working assignment holds as much of
    /// the caller's starting assignment as is allowed. A piece never depends on how much work is
    /// left, and is at most a few passes over the problem's tables.
    fn advance(&mut self, search: &mut Search<'a>) -> Flow;

    /// The prices that an update should carry over, `[place][row]`. They must lie in the workspace.
    fn prices(&self) -> &[f32] {
        &[]
    }

    /// An update calls this once after set-up, with such prices of the problem as it was. They are
    /// finite and not negative, and zero where unknown.
    fn resume(&mut self, _prices: &[f32]) {}
}
