//! The default algorithm for a small flash: a first answer, prices, and tabu search.

use super::control::Control;
use crate::drivers::parameters::parameters;
use crate::drivers::{Algorithm, Driver, Flow, Methods, with_rules};
use crate::memory::{Arena, Extent, WorkspaceSize, layout};
use crate::methods::construct::FirstAnswer;
use crate::methods::graph::{Graph, Scratch};
use crate::methods::prices::{Prices, Pricing, Progress, loan_bytes};
use crate::methods::tabu::ChainTabu;
use crate::methods::{Method, Turn};
use crate::problem::{Dimensions, Error};
use crate::search::{Model, Search};

/// Edges per job. The search needs a choice, and more than the second number gain little.
const FEWEST_EDGES: u64 = 2;
const AMPLE_EDGES: u64 = 6;
/// Each turn draws its temperature up to this many times the usual one, so that no pair stays out
/// of the graph for ever.
const WARMEST: f32 = 3.0;
/// A turn is this many times as long as the default algorithm's, as no other method waits.
const TURN_FACTOR: u64 = 2;

parameters! {
    /// The default algorithm without message passing, exact search and the methods for special
    /// shapes, for firmware that is short of flash.
    ///
    /// It keeps the first answer, the prices with their bound, and the tabu search. It proves an
    /// answer optimal only where that bound meets it, so give it a limit. Under side rules annealing takes
/// turns with it. With more than two million pairs stated per job, it has no prices and no tabu search.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[cfg_attr(feature = "defmt", derive(defmt::Format))]
    pub struct Compact {}
}

impl Compact {
    /// The workspace for a problem of this size. Below the recommended size, it considers fewer
    /// pairs and takes longer to find prices.
    pub const fn workspace_size(dimensions: Dimensions) -> WorkspaceSize {
        if dimensions.check().is_err() {
            return WorkspaceSize::UNREACHABLE;
        }
        let size = Extent::of(dimensions);
        let shared = Search::bytes(dimensions) + with_rules::least_bytes(dimensions);
        WorkspaceSize::new(
            shared + CompactDriver::bytes(size.with_edges(FEWEST_EDGES * size.jobs)),
            shared
                + CompactDriver::bytes(size.with_edges(AMPLE_EDGES * size.jobs))
                + loan_bytes(size),
        )
    }
}

impl Algorithm for Compact {
    type Driver<'a> = CompactDriver<'a>;

    const RANKS_GOALS: bool = true;

    fn workspace(&self, dimensions: Dimensions) -> WorkspaceSize {
        Self::workspace_size(dimensions)
    }
}

#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    Construct,
    Price,
    Search,
    Anneal,
}

#[derive(Default)]
pub struct CompactDriver<'a> {
    stage: Stage,
    first_answer: FirstAnswer,
    prices: Prices<'a>,
    pricing: Pricing<'a, false>,
    graph: Graph<'a>,
    scratch: Scratch<'a>,
    tabu: ChainTabu<'a>,
    control: Control,
    /// The best value when this turn began.
    value_before: Option<i64>,
    /// Under side rules, the search that gives the first answer and then takes turns with the tabu search.
    annealing: Option<&'a mut dyn Method<'a>>,
}

impl<'a> CompactDriver<'a> {
    layout!(|size| {
        prices: (Prices),
        pricing: (Pricing<false>),
        graph: (Graph),
        tabu: (ChainTabu),
        scratch: (Scratch),
    });

    /// The most edges per job that leave pricing the memory that it likes to borrow.
    fn edges(size: Extent, free: usize) -> u64 {
        let fits = |&each: &u64| {
            Self::bytes(size.with_edges(each * size.jobs)) + loan_bytes(size) <= free as u64
        };
        (FEWEST_EDGES..=2 * AMPLE_EDGES).rfind(fits).unwrap_or(FEWEST_EDGES) * size.jobs
    }

    fn anneal(&mut self, search: &mut Search<'a>) -> Stage {
        let turn =
            self.annealing.as_mut().map(|annealing| annealing.advance(search, &self.prices, 0));
        match self.stage {
            stage if turn == Some(Turn::Continue) || !search.model.suits_graph() => stage,
            Stage::Construct => Stage::Price,
            _ => self.next_turn(search),
        }
    }

    fn next_turn(&mut self, search: &mut Search) -> Stage {
        search.restore_best();
        let warmth = search.random.between(1.0, WARMEST);
        self.begin_turn(search, TURN_FACTOR * search.turn_length(), warmth)
    }

    fn begin_turn(&mut self, search: &mut Search, length: u64, warmth: f32) -> Stage {
        let value = search.record.value();
        let target = self.control.next_target(search, value != self.value_before);
        let temperature = warmth * self.control.temperature(search, &self.prices);
        self.tabu.request(search, &self.prices, &mut self.graph, temperature, target, length);
        self.value_before = value;
        Stage::Search
    }
}

impl<'a> Driver<'a, Compact> for CompactDriver<'a> {
    fn set_up(
        &mut self,
        _: &Compact,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        if let Some(code) = with_rules::driver_code(model) {
            (self.annealing, self.tabu.counters) =
                (Some((code.annealing)(model, arena)?), Some(code.tabu));
        }
        self.carve(model.extent().with_edges(Self::edges(model.extent(), arena.free())), arena)?;
        Ok(Methods { local_search: true, prices: model.suits_graph(), ..Methods::default() })
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        self.stage = match self.stage {
            Stage::Construct | Stage::Anneal if self.annealing.is_some() => self.anneal(search),
            Stage::Anneal => self.next_turn(search),
            Stage::Construct => match self.first_answer.advance(search, self.scratch.lend()) {
                Flow::Continue => Stage::Construct,
                Flow::Done if search.model.is_vast() => return Flow::Done,
                Flow::Done => Stage::Price,
            },
            Stage::Price => {
                match self.pricing.advance(search, &mut self.prices, self.scratch.lend()) {
                    Progress::Done => self.begin_turn(search, ChainTabu::first_length(search), 1.0),
                    Progress::Continue | Progress::StageOver => Stage::Price,
                }
            }
            Stage::Search => match self.tabu.advance(search, &mut self.graph, &mut self.scratch) {
                Flow::Continue => Stage::Search,
                Flow::Done => Stage::Anneal,
            },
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
