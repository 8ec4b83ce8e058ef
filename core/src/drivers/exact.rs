//! Exact search alone.

use super::{Algorithm, Driver, Flow};
use crate::drivers::Methods;
use crate::drivers::parameters::parameters;
use crate::memory::{Arena, Extent, WorkspaceSize, layout};
use crate::methods::exact::{Proof, Subproblem};
use crate::methods::prices::{Prices, Pricing, Progress};
use crate::methods::tabu::PlainTabu;
use crate::problem::{Dimensions, Error};
use crate::search::{Model, Search};

parameters! {
    /// Depth-first branch and bound with reduced-cost fixing, after a greedy start.
    ///
    /// It raises the bound until an assignment meets it, so its answer may stay poor until it ends.
    /// [`Auto`](super::algorithms::Auto) runs the same search beside its heuristics.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[cfg_attr(feature = "defmt", derive(defmt::Format))]
    pub struct Exact {}
}

impl Exact {
    /// The workspace for a problem of this size. It has room for every pair, so that the search
    /// can always end. Up to a mebibyte beyond the minimum makes the knapsack bound tighter.
    pub const fn workspace_size(dimensions: Dimensions) -> WorkspaceSize {
        if dimensions.check().is_err() {
            return WorkspaceSize::UNREACHABLE;
        }
        let minimum = Search::bytes(dimensions) + ExactDriver::bytes(Extent::of(dimensions));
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
    pricing: Pricing<'a>,
    proof: Proof<'a>,
    subproblem: Subproblem<'a>,
}

impl<'a> ExactDriver<'a> {
    layout!(|size| {
        start: (PlainTabu),
        prices: (Prices),
        pricing: (Pricing),
        proof: (Proof, size.with_all_edges()),
        subproblem: (Subproblem, size.with_all_edges()),
    });
}

impl<'a> Driver<'a, Exact> for ExactDriver<'a> {
    fn set_up(
        &mut self,
        _: &Exact,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        self.carve(model.extent(), arena)?;
        Ok(Methods { prices: true, exact_search: true, ..Methods::default() })
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        // With room for every pair, the proof never stalls.
        if self.start.construct(search) == Flow::Done
            && self.pricing.advance(search, &mut self.prices, self.subproblem.scratch.lend())
                == Progress::Done
        {
            self.proof.advance(search, &self.prices, &mut self.subproblem);
        }
        Flow::Continue
    }
}
