//! One exact search on its own. In a real proof the two race, and the winner hides the loser's
//! faults.

use crate::algorithms::Exact;
use crate::drivers::Methods;
use crate::drivers::{Algorithm, Driver, Flow};
use crate::memory::{Arena, WorkspaceSize};
use crate::methods::exact::{Verdict, Way, Workshop};
use crate::methods::graph::{Built, Reach, Scope};
use crate::methods::prices::{Ascent, Prices};
use crate::methods::tabu::PlainTabu;
use crate::problem::{Dimensions, Error, Infeasibility};
use crate::search::{Model, Search};

/// An algorithm that improves a greedy answer by one exact search, until that is exhausted.
#[derive(Clone, Copy, Debug, Default)]
pub struct OneWay {
    /// Whether to enumerate, instead of branching on the knapsack bound.
    pub enumerates: bool,
}

impl Algorithm for OneWay {
    type Driver<'a> = OneWayDriver<'a>;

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
pub struct OneWayDriver<'a> {
    start: PlainTabu<'a>,
    prices: Prices<'a>,
    ascent: Ascent<'a>,
    workshop: Workshop<'a>,
    way: Way,
    stage: Stage,
}

impl<'a> Driver<'a, OneWay> for OneWayDriver<'a> {
    fn set_up(
        &mut self,
        one: &OneWay,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        self.way = if one.enumerates { Way::Enumeration } else { Way::Tree };
        self.start.set_up(model, arena)?;
        self.prices.set_up(model, arena)?;
        self.ascent.set_up(model, arena)?;
        self.workshop.set_up(model, model.jobs() * model.places(), arena)?;
        Ok(Methods::default())
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        let is_preparing =
            self.start.construct(search) || self.ascent.advance(search, &mut self.prices);
        if is_preparing || self.search_on(search) {
            return Flow::Continue;
        }
        search.record.raise_bound(self.workshop.graph.cutoff() + 1);
        if search.record.value().is_none() {
            search.record.infeasibility = Some(Infeasibility::SearchExhausted);
        }
        Flow::Done
    }
}

impl OneWayDriver<'_> {
    /// Returns false once nothing can meet the cutoff.
    fn search_on(&mut self, search: &mut Search) -> bool {
        let workshop = &mut self.workshop;
        match self.stage {
            Stage::Begin => {
                let cutoff = search.wanted_value();
                workshop.graph.begin(search, &self.prices, Scope::Whole, Reach::Exact, cutoff);
                self.stage = Stage::Build;
            }
            Stage::Build => match workshop.graph.build(search, &mut workshop.scratch) {
                None => {}
                Some(Built::Hopeless) => return false,
                Some(_) => {
                    workshop.begin(search, self.way, 1);
                    self.stage = Stage::Search;
                }
            },
            Stage::Search => match workshop.advance(search, self.way) {
                Verdict::Open => {}
                Verdict::Exhausted => return false,
                Verdict::Found => {
                    search.keep_if_best();
                    if search.model.is_peak_load() {
                        self.stage = Stage::Begin;
                    } else {
                        workshop.graph.lower_cutoff(search.wanted_value());
                    }
                }
            },
        }
        true
    }
}
