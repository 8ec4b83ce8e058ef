//! The order of things: a first answer, prices with other methods' turns between their stages, and
//! then turns alone.

use super::relaxed::RelaxedFlow;
use super::turns::Turns;
use super::{Auto, layout};
use crate::drivers::portfolio::Portfolio;
use crate::drivers::{Driver, Methods, driver_code};
use crate::memory::Arena;
use crate::methods::construct::FirstAnswer;
use crate::methods::packing::Packing;
use crate::methods::paths::Paths;
use crate::methods::prices::{Prices, Pricing, Progress};
use crate::methods::shortest_chains::{FEW_AGENTS, ShortestChains};
use crate::methods::tabu::PlainTabu;
use crate::methods::tree_search::CounterPricing;
use crate::problem::{Error, Feature};
use crate::search::{Flow, Model, Search};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Construct,
    Enlist,
    /// The annealing's first turn, which gives a first answer.
    StartUnderRules,
    /// If only crowds keep the problem from being a flow, solves it without them.
    Relax,
    /// The portfolio has turns until it has caught up with its share.
    Share,
    Price,
    /// Under side rules, prices on all counters follow those on the rows.
    PriceCounters,
    EnlistTurns,
    Turns,
    /// Local search on the problem's own tables, as no method asks for work.
    Fallback,
}

#[derive(Default)]
pub struct AutoDriver<'a> {
    /// If every row counts jobs, this is the only method that runs.
    paths: Option<&'a mut Paths<'a>>,
    proof_effort: f32,
    stage: Stage,
    first_answer: FirstAnswer,
    prices: Prices<'a>,
    pricing: Pricing<'a>,
    portfolio: Portfolio<'a>,
    relaxed: RelaxedFlow<'a>,
    counter_pricing: Option<&'a mut CounterPricing<'a>>,
    /// Until the turns take them over.
    chains: Option<&'a mut ShortestChains<'a>>,
    plain: PlainTabu<'a>,
    /// The memory that no method has taken yet. Construction and pricing borrow it.
    spare: Arena<'a>,
    /// The work that the portfolio has had before the prices are ready.
    shared_work: u64,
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
        self.pricing.carve(model.extent(), arena)?;
        let exact_search = layout::edges(model, arena.free()).is_some();
        (self.proof_effort, self.spare) =
            (auto.proof_effort as f32 / 100.0, core::mem::take(arena));
        Ok(Methods {
            local_search: true,
            prices: true,
            message_passing: exact_search,
            exact_search: exact_search || model.has_side_rules(),
        })
    }

    fn algorithm(&self) -> Auto {
        Auto { proof_effort: (self.proof_effort * 100.0 + 0.5) as u32 }
    }

    fn advance_unscreened(&mut self, search: &mut Search<'a>) -> Flow {
        if !Feature::Specialists.is_built() {
            return Flow::Done;
        }
        if self.paths.is_none() {
            self.paths = Paths::enlist(&search.model, false, &mut self.spare);
        }
        self.paths.as_mut().map_or(Flow::Done, |paths| paths.advance(search))
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        if let Some(paths) = Feature::Specialists.or_default(self.paths.as_ref()) {
            paths.explain(search);
            return Flow::Done;
        }
        // The methods for side rules make their own first answer and prices.
        let has_side_rules = search.model.has_side_rules();
        self.stage = match self.stage {
            Stage::Construct if has_side_rules => Stage::Enlist,
            Stage::Construct => match self.first_answer.advance(search, self.spare.lend()) {
                Flow::Continue => Stage::Construct,
                Flow::Done => Stage::Enlist,
            },
            Stage::Enlist => {
                match driver_code(&search.model) {
                    Some(code) => (code.enlist)(search, &mut self.spare, &mut self.portfolio),
                    None => self
                        .portfolio
                        .add(Packing::enlist(search, &mut self.spare).map(|it| it as _)),
                }
                if has_side_rules { Stage::StartUnderRules } else { Stage::Share }
            }
            Stage::StartUnderRules => self.start_under_rules(search),
            Stage::Relax if Feature::Specialists.is_built() => self.relax(search),
            Stage::Relax | Stage::Share => self.share(search),
            Stage::Price => self.price(search),
            Stage::PriceCounters => self.price_counters(search),
            Stage::EnlistTurns => self.enlist_turns(search),
            Stage::Turns | Stage::Fallback => self.take_turns(search),
        };
        Flow::Continue
    }

    fn prices(&self) -> &[f32] {
        self.prices.values()
    }

    fn resume(&mut self, prices: &[f32]) {
        self.pricing.resume(&mut self.prices, prices);
    }
}

impl<'a> AutoDriver<'a> {
    fn start_under_rules(&mut self, search: &mut Search<'a>) -> Stage {
        self.portfolio.advance(search, &self.prices);
        if !self.portfolio.is_between_turns() {
            return Stage::StartUnderRules;
        }
        if !Feature::Specialists.is_built() {
            return Stage::Share;
        }
        self.relaxed.begin(search, &mut self.spare);
        Stage::Relax
    }

    fn relax(&mut self, search: &mut Search<'a>) -> Stage {
        if self.relaxed.advance(search, &mut self.prices, &mut self.spare) == Flow::Continue {
            return Stage::Relax;
        }
        self.chains = self.relaxed.chains.take();
        Stage::Share
    }

    fn share(&mut self, search: &mut Search<'a>) -> Stage {
        let (before, own_work) = (search.work, (search.age() - self.shared_work) as f32);
        if self.portfolio.is_between_turns()
            && self.shared_work as f32
                >= if search.model.has_side_rules() { 0.3 } else { 1.0 }
                    * self.portfolio.share(search, &self.prices)
                    * own_work
        {
            return if self.counter_pricing.is_some()
                || !search.model.objective().is_sum() && !search.model.is_peak_load()
            {
                Stage::PriceCounters
            } else {
                Stage::Price
            };
        }
        self.portfolio.advance(search, &self.prices);
        self.shared_work += search.work - before;
        Stage::Share
    }

    fn price(&mut self, search: &mut Search<'a>) -> Stage {
        match self.pricing.advance(search, &mut self.prices, self.spare.lend()) {
            Progress::Continue => Stage::Price,
            Progress::StageOver => Stage::Share,
            Progress::Done => {
                if self.chains.is_none() && search.model.agents() as u64 > FEW_AGENTS {
                    self.chains = ShortestChains::enlist(search, &mut self.spare);
                }
                Stage::PriceCounters
            }
        }
    }

    fn price_counters(&mut self, search: &mut Search<'a>) -> Stage {
        let Some(code) = driver_code(&search.model) else { return Stage::EnlistTurns };
        let Self { counter_pricing, prices, spare, portfolio, proof_effort, .. } = self;
        match (code.price)(
            counter_pricing,
            search,
            prices,
            (spare, layout::graph_bytes(&search.model), portfolio),
            *proof_effort,
        ) {
            Progress::Continue => Stage::PriceCounters,
            Progress::StageOver => Stage::Share,
            Progress::Done => Stage::EnlistTurns,
        }
    }

    /// They come last, as their graph takes all the memory that is left.
    fn enlist_turns(&mut self, search: &mut Search<'a>) -> Stage {
        let turns = layout::edges(&search.model, self.spare.free()).and_then(|edges| {
            let size = search.model.extent().with_edges(edges);
            Turns::enlist(self.proof_effort, self.chains.take(), size, &mut self.spare)
        });
        self.portfolio.add_and_start(turns, search);
        Stage::Turns
    }

    fn take_turns(&mut self, search: &mut Search<'a>) -> Stage {
        if self.portfolio.advance(search, &self.prices) == Flow::Continue {
            return Stage::Turns;
        }
        if self.stage == Stage::Fallback {
            self.plain.advance(search);
        } else {
            self.plain.resume(search);
        }
        Stage::Fallback
    }
}
