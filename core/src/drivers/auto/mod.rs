//! The default algorithm: a first answer, capacity prices, and then turns of message passing, tabu
//! search, shortest chains, patches and proof, all around one best answer.

mod compact;
mod control;
mod driver;
mod layout;

mod patch;
mod relaxed;

mod turns;

use super::Algorithm;
use crate::drivers::parameters::parameters;
use crate::memory::WorkspaceSize;
use crate::problem::Dimensions;
pub use compact::Compact;
use driver::AutoDriver;

parameters! {
    /// The default algorithm, and the one to pick unless there is a reason not to.
    ///
    /// It places the largest job first for an answer at once, then finds capacity prices and
    /// their bound. From there it
    /// shares its work among message passing, tabu search, exact re-solving of a few agents, and
    /// branch and bound, and stops when the bound meets the answer. In a workspace near the minimum
    /// it goes on with local search alone; [`Outcome::methods`](crate::Outcome::methods) says which.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[cfg_attr(feature = "defmt", derive(defmt::Format))]
    pub struct Auto {
        /// The work spent on raising the bound, in percent of the usual share. With 0, all of it goes
        /// to finding answers. Of several threads, one should do the proving for all.
        pub proof_effort: u32 = 100,
    }
}

impl Auto {
    /// The workspace for a problem of this size. More than the recommended size lets it consider
    /// more pairs and larger knapsacks, which helps most with proofs and with identical agents.
    pub const fn workspace_size(dimensions: Dimensions) -> WorkspaceSize {
        if dimensions.check().is_err() {
            return WorkspaceSize::UNREACHABLE;
        }
        WorkspaceSize::new(layout::minimum(dimensions), layout::recommended(dimensions))
    }
}

impl Algorithm for Auto {
    type Driver<'a> = AutoDriver<'a>;

    const RANKS_GOALS: bool = true;

    const SPARE_ROOM: Option<crate::memory::Formula> = Some(layout::SPARE_ROOM);

    fn workspace(&self, dimensions: Dimensions) -> WorkspaceSize {
        Self::workspace_size(dimensions)
    }
}
