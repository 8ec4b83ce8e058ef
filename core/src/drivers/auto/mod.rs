//! The default algorithm: a greedy answer, capacity prices, and then turns of message passing, tabu
//! search, patches and proof, all around one best answer.

mod control;
mod layout;
mod methods;
mod patch;
mod portfolio;
mod schedule;
mod turns;

use super::{Algorithm, Driver, Flow};
use crate::drivers::Methods;
use crate::drivers::parameters::parameters;
use crate::memory::{Arena, WorkspaceSize};
use crate::methods::paths::Paths;
use crate::methods::prices::{Ascent, Prices};
use crate::methods::tabu::PlainTabu;
use crate::problem::{Dimensions, Error};
use crate::search::{Model, Search};
pub(super) use portfolio::Portfolio;

/// Work per job that local search may spend on a first feasible answer before prices are found.
const FIRST_REPAIR_WORK: u64 = 10_000;

parameters! {
    /// The default algorithm, and the one to pick unless there is a reason not to.
    ///
    /// It gives a greedy answer at once, then finds capacity prices and their bound. From there it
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

    const SPARE_ROOM: Option<crate::memory::Formula> = Some(layout::SPARE_ROOM);

    fn workspace(&self, dimensions: Dimensions) -> WorkspaceSize {
        Self::workspace_size(dimensions)
    }
}

#[derive(Default)]
pub struct AutoDriver<'a> {
    plain: PlainTabu<'a>,
    prices: Prices<'a>,
    ascent: Ascent<'a>,
    auto: Auto,
    /// If every row counts jobs, this is the only method that runs.
    paths: Option<&'a mut Paths<'a>>,
    portfolio: Portfolio<'a>,
    /// The memory for the portfolio, until its methods are chosen.
    spare: Option<Arena<'a>>,
    /// The work that went into the first repair.
    repair_work: u64,
}

impl<'a> Driver<'a, Auto> for AutoDriver<'a> {
    fn set_up(
        &mut self,
        auto: &Auto,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        self.plain.carve(model.extent(), arena)?;
        self.prices.carve(model.extent(), arena)?;
        self.ascent.carve(model.extent(), arena)?;
        let is_roomy = layout::edges(model, arena.free()).is_some();
        (self.auto, self.spare) = (*auto, Some(core::mem::take(arena)));
        Ok(Methods {
            local_search: true,
            prices: true,
            message_passing: is_roomy && !model.has_side_rules(),
            exact_search: is_roomy,
        })
    }

    fn advance_unscreened(&mut self, search: &mut Search<'a>) -> Flow {
        if let (None, Some(spare)) = (&self.paths, &mut self.spare) {
            self.paths = Paths::enlist(&search.model, spare);
        }
        self.paths.as_mut().map_or(Flow::Done, |paths| paths.advance(search))
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        if let Some(paths) = &self.paths {
            paths.explain(search);
            return Flow::Done;
        }
        if !search.model.has_side_rules()
            && (self.plain.construct(search) == Flow::Continue
                || self.repair(search)
                || self.ascent.advance(search, &mut self.prices))
        {
            return Flow::Continue;
        }
        if let Some(mut spare) = self.spare.take() {
            methods::enlist(&self.auto, search, &mut spare, &mut self.portfolio);
        } else if self.portfolio.advance(search, &self.prices) == Flow::Done
            && self.plain.construct(search) == Flow::Done
        {
            self.plain.advance(search);
        }
        Flow::Continue
    }
}

impl AutoDriver<'_> {
    /// If the greedy answer is overloaded, tries briefly to mend it. Returns false when done.
    fn repair(&mut self, search: &mut Search) -> bool {
        let goes_on = search.record.value().is_none()
            && self.repair_work < FIRST_REPAIR_WORK * search.model.jobs() as u64;
        if goes_on {
            let before = search.work;
            self.plain.advance(search);
            self.repair_work += 8 + search.work - before;
        }
        goes_on
    }
}
