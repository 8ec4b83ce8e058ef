//! Augmenting paths alone.

use super::ranking::Ranking;
use super::{Algorithm, Driver, Flow, Methods};
use crate::drivers::parameters::parameters;
use crate::memory::{Arena, Extent, WorkspaceSize};
use crate::methods::paths::Paths;
use crate::problem::{Dimensions, Error, Table};
use crate::search::{Model, Search};

parameters! {
    /// Shortest augmenting paths: the optimum and its proof, where every limit counts jobs.
    ///
    /// On each resource, all the allowed pairs of an agent must have the same demand. It takes
    /// optional jobs, pins, move costs, `min_jobs`, `max_jobs`, `min_use` and `copies`, and the peak
    /// load if no agent has room for two jobs. Set-up refuses any other problem.
    /// [`Auto`](super::algorithms::Auto) uses the same method wherever it applies.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[cfg_attr(feature = "defmt", derive(defmt::Format))]
    pub struct Matching {}
}

impl Matching {
    /// The workspace for a problem of this size. The minimum follows agents + jobs. The
    /// recommended size has room for a copy of a large dense table, which is several times faster.
    pub const fn workspace_size(dimensions: Dimensions) -> WorkspaceSize {
        if dimensions.check().is_err() {
            return WorkspaceSize::UNREACHABLE;
        }
        let minimum = Search::bytes(dimensions)
            + Ranking::bytes(dimensions)
            + Paths::bytes(Extent::of(dimensions));
        WorkspaceSize::new(minimum, minimum + Paths::optional_bytes(dimensions))
    }
}

impl Algorithm for Matching {
    type Driver<'a> = MatchingDriver<'a>;

    const RANKS_GOALS: bool = true;

    fn workspace(&self, dimensions: Dimensions) -> WorkspaceSize {
        Self::workspace_size(dimensions)
    }
}

#[derive(Default)]
pub struct MatchingDriver<'a>(Paths<'a>);

impl<'a> Driver<'a, Matching> for MatchingDriver<'a> {
    fn set_up(
        &mut self,
        _: &Matching,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        if model.problem().goal_count() > 1 {
            return Err(Error::UnsupportedRule { rule: Table::Goals });
        }
        self.0.set_up(model, arena)?;
        Ok(Methods { prices: true, exact_search: true, ..Methods::default() })
    }

    fn advance_unscreened(&mut self, search: &mut Search<'a>) -> Flow {
        self.0.advance(search)
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        self.0.explain(search);
        Flow::Done
    }
}
