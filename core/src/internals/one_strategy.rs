//! One exact search on its own. In a real proof the two race, and the winner hides the loser's
//! faults.

use crate::algorithms::Exact;
use crate::drivers::Methods;
use crate::drivers::{Algorithm, Driver, Flow};
use crate::memory::{Arena, WorkspaceSize};
use crate::methods::exact::{ROOT_PASSES, Strategy, Subproblem, Verdict};
use crate::methods::graph::{Built, Reach, Scope};
use crate::methods::prices::{Prices, Pricing, Progress};
use crate::methods::tabu::PlainTabu;
use crate::problem::{Dimensions, Error, Infeasibility};
use crate::search::{Model, Search};

/// An algorithm that improves a greedy answer by one exact search, until that is exhausted.
#[derive(Clone, Copy, Debug, Default)]
pub struct OneStrategy {
    /// Whether to enumerate, instead of branching on the knapsack bound.
    pub enumerates: bool,
}

impl Algorithm for OneStrategy {
    type Driver<'a> = OneStrategyDriver<'a>;

    fn workspace(&self, dimensions: Dimensions) -> WorkspaceSize {
        Exact::workspace_size(dimensions)
    }
}

#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    Begin,
    Build,
    Search,
}

#[derive(Default)]
pub struct OneStrategyDriver<'a> {
    start: PlainTabu<'a>,
    prices: Prices<'a>,
    pricing: Pricing<'a>,
    subproblem: Subproblem<'a>,
    strategy: Strategy,
    stage: Stage,
}

impl<'a> Driver<'a, OneStrategy> for OneStrategyDriver<'a> {
    fn set_up(
        &mut self,
        one: &OneStrategy,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        model.refuse_side_rules()?;
        self.strategy = if one.enumerates { Strategy::Enumeration } else { Strategy::Tree };
        self.start.carve(model.extent(), arena)?;
        self.prices.carve(model.extent(), arena)?;
        self.pricing.carve(model.extent(), arena)?;
        self.subproblem.carve(model.extent().with_edges(model.extent().pairs), arena)?;
        Ok(Methods::default())
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        let is_preparing = self.start.construct(search) == Flow::Continue
            || self.pricing.advance(search, &mut self.prices, self.subproblem.scratch.lend())
                != Progress::Done;
        if is_preparing || self.search_on(search) {
            return Flow::Continue;
        }
        search.record.raise_bound(self.subproblem.graph.cutoff() + 1);
        if search.record.value().is_none() {
            search.record.infeasibility = Some(Infeasibility::SearchExhausted);
        }
        Flow::Done
    }
}

impl OneStrategyDriver<'_> {
    /// Returns false once nothing can meet the cutoff.
    fn search_on(&mut self, search: &mut Search) -> bool {
        let subproblem = &mut self.subproblem;
        match self.stage {
            Stage::Begin => {
                let cutoff = search.wanted_value();
                subproblem.graph.begin(search, &self.prices, Scope::Whole, Reach::Exact, cutoff);
                self.stage = Stage::Build;
            }
            Stage::Build => match subproblem.graph.build(search, &mut subproblem.scratch) {
                None => {}
                Some(Built::Hopeless) => return false,
                Some(_) => {
                    subproblem.begin(search, self.strategy, ROOT_PASSES);
                    self.stage = Stage::Search;
                }
            },
            Stage::Search => match subproblem.advance(search, self.strategy) {
                Verdict::Open => {}
                Verdict::Exhausted => return false,
                Verdict::Found => {
                    search.keep_if_best();
                    if search.model.is_peak_load() {
                        self.stage = Stage::Begin;
                    } else {
                        subproblem.graph.lower_cutoff(search.wanted_value());
                    }
                }
            },
        }
        true
    }
}
