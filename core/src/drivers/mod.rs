//! One driver per algorithm. A driver is a state machine over the shared [`Search`].

mod auto;
mod bees;
mod chained_shift;
mod exact;
mod iterated_tabu;
mod local_search;
mod oscillation;
mod osman;
mod parameters;

use crate::model::{Dimensions, Error};
use crate::search::{Model, Search};
use crate::solver::Methods;
use crate::workspace::{Arena, WorkspaceSize};

/// The algorithms, each as a struct of its parameters. Only those that a program names are linked.
pub mod algorithms {
    pub use super::auto::Auto;
    pub use super::bees::Bees;
    pub use super::chained_shift::ChainedShift;
    pub use super::exact::Exact;
    pub use super::iterated_tabu::IteratedTabu;
    pub use super::local_search::LocalSearch;
    pub use super::osman::{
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

    /// The workspace that these parameters need for a problem of this size.
    fn workspace(&self, dimensions: Dimensions) -> WorkspaceSize;
}

/// Whether a driver has more to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Done,
}

/// The state of the algorithm `A`.
pub trait Driver<'a, A>: Default + Send {
    /// Checks the parameters and takes memory, starting from the default state. Reads no table.
    fn set_up(
        &mut self,
        algorithm: &A,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error>;

    /// Does one small piece of work and charges for it.
    ///
    /// At the first call every job fits some place, and the working assignment holds as much of
    /// the caller's starting assignment as is allowed. A piece never depends on how much work is
    /// left, and is at most a few passes over the problem's tables.
    fn advance(&mut self, search: &mut Search<'a>) -> Flow;
}
