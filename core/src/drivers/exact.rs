//! Exact search alone.

use super::{Algorithm, Driver, Flow};
use crate::drivers::Methods;
use crate::memory::{Arena, Footprint, WorkspaceSize};
use crate::methods::exact::{Proof, Workshop};
use crate::methods::prices::{Ascent, Prices};
use crate::methods::tabu::PlainTabu;
use crate::problem::{Dimensions, Error};
use crate::search::{Model, Search};

/// Depth-first branch and bound with reduced-cost fixing, after a greedy start.
///
/// It raises the bound until an assignment meets it, so its answer may stay poor until it ends.
/// [`Auto`](super::algorithms::Auto) runs the same search beside its heuristics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Exact {}

impl Exact {
    /// The workspace for a problem of this size. It has room for every pair, so that the search
    /// can always end. Up to a mebibyte beyond the minimum makes the knapsack bound tighter.
    pub const fn workspace_size(dimensions: Dimensions) -> WorkspaceSize {
        if dimensions.check().is_err() {
            return WorkspaceSize::UNREACHABLE;
        }
        let (jobs, places, rows) = dimensions.model_extent();
        let footprint = Footprint::sum(&[Proof::FOOTPRINT, Workshop::FOOTPRINT]);
        let minimum = Search::bytes(dimensions)
            + PlainTabu::bytes(dimensions)
            + Ascent::bytes(dimensions)
            + footprint.without_edges(jobs, places, rows)
            + footprint.per_edge(rows) * jobs * places;
        WorkspaceSize::new(minimum, minimum + 65_536)
    }
}

impl Algorithm for Exact {
    type Driver<'a> = ExactDriver<'a>;

    fn workspace(&self, dimensions: Dimensions) -> WorkspaceSize {
        Self::workspace_size(dimensions)
    }
}

#[derive(Default)]
pub struct ExactDriver<'a> {
    start: PlainTabu<'a>,
    prices: Prices<'a>,
    ascent: Ascent<'a>,
    proof: Proof<'a>,
    workshop: Workshop<'a>,
}

impl<'a> Driver<'a, Exact> for ExactDriver<'a> {
    fn set_up(
        &mut self,
        _: &Exact,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        self.start.set_up(model, arena)?;
        self.prices.set_up(model, arena)?;
        self.ascent.set_up(model, arena)?;
        self.proof.set_up(model, model.jobs() * model.places(), arena)?;
        self.workshop.set_up(model, model.jobs() * model.places(), arena)?;
        Ok(Methods { prices: true, exact_search: true, ..Methods::default() })
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        // With room for every pair, the proof never stalls.
        if !self.start.construct(search) && !self.ascent.advance(search, &mut self.prices) {
            self.proof.advance(search, &self.prices, &mut self.workshop);
        }
        Flow::Continue
    }
}
