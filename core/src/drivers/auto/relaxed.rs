//! A problem that only its crowds keep from being a flow. Augmenting paths solve it without them,
//! which gives a bound, and shortest chains then take the clashes out of that plan.

use crate::memory::Arena;
use crate::methods::paths::Paths;
use crate::methods::prices::Prices;
use crate::methods::shortest_chains::{Effort, ShortestChains};
use crate::search::{Flow, Search};

/// The repair and the descent each get this many times the work so far.
const MENDING: u64 = 2;

#[derive(Default)]
pub(super) struct RelaxedFlow<'a> {
    /// Until they have ended.
    paths: Option<&'a mut Paths<'a>>,
    /// The turns take them over afterwards.
    pub chains: Option<&'a mut ShortestChains<'a>>,
}

impl<'a> RelaxedFlow<'a> {
    /// If the problem is of that kind, the paths keep the arena until they end.
    pub fn begin(&mut self, search: &Search, arena: &mut Arena<'a>) {
        self.paths = Paths::enlist(&search.model, true, arena);
    }

    pub fn advance(
        &mut self,
        search: &mut Search<'a>,
        prices: &mut Prices,
        arena: &mut Arena<'a>,
    ) -> Flow {
        if let Some(paths) = &mut self.paths {
            if paths.advance(search) == Flow::Continue {
                return Flow::Continue;
            }
            *arena = paths.take_spare();
            if search.state.is_complete() && !search.model.is_peak_load() {
                paths.write_prices(search, prices.values_mut());
                self.chains = ShortestChains::enlist(search, arena);
            }
            let effort = Effort { repair: MENDING * search.age(), descent: MENDING * search.age() };
            self.chains.iter_mut().for_each(|chains| chains.request(search, effort));
            self.paths = None;
        }
        let Some(chains) = &mut self.chains else { return Flow::Done };
        let flow = chains.advance(search, prices);
        if flow == Flow::Done {
            chains.forget_prices();
        }
        flow
    }
}
