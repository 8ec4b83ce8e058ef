//! Exact search alone.

use super::{Algorithm, Driver, Flow, with_rules};
use crate::drivers::Methods;
use crate::drivers::parameters::parameters;
use crate::memory::{Arena, Extent, WorkspaceSize, layout};
use crate::methods::Method;
use crate::methods::exact::{Proof, Subproblem};
use crate::methods::prices::{Prices, Pricing, Progress};
use crate::methods::tabu::PlainTabu;
use crate::problem::{Dimensions, Error};
use crate::search::{Model, Search};

/// No proof ends on more pairs than this that the caller did not write down, so none is tried.
const MOST_UNSTATED_PAIRS: u64 = 1 << 22;

const fn is_provable(dimensions: Dimensions) -> bool {
    dimensions.most_pairs() <= dimensions.stated_pairs() + MOST_UNSTATED_PAIRS
}

/// With an edge for every pair, so that the proof never stalls.
const fn with_edges(size: Extent, dimensions: Dimensions) -> Extent {
    size.with_edges(if is_provable(dimensions) { size.pairs } else { 0 })
}

parameters! {
    /// Depth-first branch and bound with reduced-cost fixing, after a greedy start.
    ///
    /// It raises the bound until an assignment meets it, so its answer may stay poor until it ends.
    /// Under rules other than `max_jobs` and `together`, a tree on linear programs improves the
/// answers of a short annealing, as far as the workspace holds their pairs. [`Auto`](super::algorithms::Auto) runs the same searches beside its heuristics.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[cfg_attr(feature = "defmt", derive(defmt::Format))]
    pub struct Exact {}
}

impl Exact {
    /// The workspace for a problem of this size. It has room for every pair, so that the search
    /// can always end. Pairs that were stated per job and come to more than four million get only
    /// an answer and the price bound. Up to a mebibyte beyond the minimum makes the knapsack bound tighter.
    pub const fn workspace_size(dimensions: Dimensions) -> WorkspaceSize {
        if dimensions.check().is_err() {
            return WorkspaceSize::UNREACHABLE;
        }
        let minimum = Search::bytes(dimensions)
            + with_rules::least_bytes(dimensions)
            + with_rules::exact_bytes(dimensions)
            + ExactDriver::bytes(with_edges(Extent::of(dimensions), dimensions));
        WorkspaceSize::new(minimum, minimum + 65_536)
    }
}

impl Algorithm for Exact {
    type Driver<'a> = ExactDriver<'a>;

    const RANKS_GOALS: bool = true;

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
    /// Under side rules, the search that takes the place of all that.
    with_rules: Option<&'a mut dyn Method<'a>>,
}

impl<'a> ExactDriver<'a> {
    layout!(|size| {
        start: (PlainTabu),
        prices: (Prices),
        pricing: (Pricing),
        proof: (Proof),
        subproblem: (Subproblem),
    });
}

impl<'a> Driver<'a, Exact> for ExactDriver<'a> {
    fn set_up(
        &mut self,
        _: &Exact,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        match with_rules::driver_code(model) {
            Some(code) => self.with_rules = Some((code.exact)(model, arena)?),
            None => self.carve(with_edges(model.extent(), model.problem().dimensions()), arena)?,
        }
        Ok(Methods { prices: true, exact_search: true, ..Methods::default() })
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        if let Some(method) = &mut self.with_rules {
            method.advance(search, &self.prices, 0);
            return Flow::Continue;
        }
        if self.start.construct(search) == Flow::Done
            && self.pricing.advance(search, &mut self.prices, self.subproblem.scratch.lend())
                == Progress::Done
        {
            if !is_provable(search.model.problem().dimensions()) {
                return Flow::Done;
            }
            self.proof.advance(search, &self.prices, &mut self.subproblem);
        }
        Flow::Continue
    }
}
