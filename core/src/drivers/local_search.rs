//! Local search alone: the smallest algorithm in flash and in memory.

use super::{Algorithm, Driver, Flow, with_rules};
use crate::drivers::Methods;
use crate::drivers::parameters::parameters;
use crate::memory::{Arena, Extent, WorkspaceSize};
use crate::methods::Method;
use crate::methods::prices::Prices;
use crate::methods::tabu::PlainTabu;
use crate::problem::{Dimensions, Error};
use crate::search::{Model, Search};

parameters! {
    /// A greedy start, then tabu search over shifts, swaps and ejections, inside an iterated local
    /// search; under rules other than `max_jobs` and `together`, annealing over the same moves.
    /// It needs the least flash and memory, and gives only the simplest bound.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[cfg_attr(feature = "defmt", derive(defmt::Format))]
    pub struct LocalSearch {}
}

impl LocalSearch {
    /// The workspace for a problem of this size. More than the minimum is of no use.
    pub const fn workspace_size(dimensions: Dimensions) -> WorkspaceSize {
        if dimensions.check().is_err() {
            return WorkspaceSize::UNREACHABLE;
        }
        let bytes = Search::bytes(dimensions)
            + with_rules::least_bytes(dimensions)
            + PlainTabu::bytes(Extent::of(dimensions));
        WorkspaceSize::new(bytes, bytes)
    }
}

impl Algorithm for LocalSearch {
    type Driver<'a> = LocalSearchDriver<'a>;

    const RANKS_GOALS: bool = true;

    fn workspace(&self, dimensions: Dimensions) -> WorkspaceSize {
        Self::workspace_size(dimensions)
    }
}

#[derive(Default)]
pub struct LocalSearchDriver<'a> {
    tabu: PlainTabu<'a>,
    /// Under side rules, the search that takes its place.
    with_rules: Option<&'a mut dyn Method<'a>>,
}

impl<'a> Driver<'a, LocalSearch> for LocalSearchDriver<'a> {
    fn set_up(
        &mut self,
        _: &LocalSearch,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        match with_rules::driver_code(model) {
            Some(code) => self.with_rules = Some((code.annealing)(model, arena)?),
            None => self.tabu.carve(model.extent(), arena)?,
        }
        Ok(Methods { local_search: true, ..Methods::default() })
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        if let Some(method) = &mut self.with_rules {
            method.advance(search, &Prices::default(), 0);
        } else if self.tabu.construct(search) == Flow::Done {
            self.tabu.advance(search);
        }
        Flow::Continue
    }
}
