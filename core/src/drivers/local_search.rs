//! Local search alone: the smallest algorithm in flash and in memory.

use super::{Algorithm, Driver, Flow};
use crate::drivers::Methods;
use crate::memory::{Arena, Extent, WorkspaceSize};
use crate::methods::tabu::PlainTabu;
use crate::problem::{Dimensions, Error};
use crate::search::{Model, Search};

/// A greedy start, then tabu search over shifts, swaps and ejections, inside an iterated local
/// search. It needs the least flash and memory, and gives only the simplest bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct LocalSearch {}

impl LocalSearch {
    /// The workspace for a problem of this size. More than the minimum is of no use.
    pub const fn workspace_size(dimensions: Dimensions) -> WorkspaceSize {
        if dimensions.check().is_err() {
            return WorkspaceSize::UNREACHABLE;
        }
        let bytes = Search::bytes(dimensions) + PlainTabu::bytes(Extent::of(dimensions));
        WorkspaceSize::new(bytes, bytes)
    }
}

impl Algorithm for LocalSearch {
    type Driver<'a> = LocalSearchDriver<'a>;

    fn workspace(&self, dimensions: Dimensions) -> WorkspaceSize {
        Self::workspace_size(dimensions)
    }
}

#[derive(Default)]
pub struct LocalSearchDriver<'a>(PlainTabu<'a>);

impl<'a> Driver<'a, LocalSearch> for LocalSearchDriver<'a> {
    fn set_up(
        &mut self,
        _: &LocalSearch,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        self.0.carve(model.extent(), arena)?;
        Ok(Methods { local_search: true, ..Methods::default() })
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        if self.0.construct(search) == Flow::Done {
            self.0.advance(search);
        }
        Flow::Continue
    }
}
