//! L. Özbakır, A. Baykasoğlu and P. Tapkan, "Bees algorithm for generalized assignment problem",
//! Applied Mathematics and Computation (2010). Section and table numbers in this folder are that
//! paper's. This file is its Table 2.

mod colony;
mod forager;
mod successors;

use super::oscillation::Oscillation;
use super::parameters::{check_ranges, published_algorithm, require_summed_cost};
use crate::drivers::Methods;
use crate::drivers::parameters::parameters;
use crate::drivers::{Driver, Flow};
use crate::memory::{Arena, Extent, layout};
use crate::methods::construct::place_by_grasp;
use crate::problem::Error;
use crate::search::{Model, Search};
use colony::Colony;
use forager::{Forager, Visit};

const MOST_EMPLOYED: u32 = 1000;

parameters! {
    /// The bees algorithm of Özbakır, Baykasoğlu and Tapkan (2010), with ejection chains.
    ///
    /// The defaults are the paper's for difficult problems. For costs and profits. It runs until a
    /// limit stops it.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Bees {
        /// The assignments that are built at the start (S): at least `employed`.
        pub scouts: u32 = 200,
        /// How many of the best of them are searched (P): 1 to 1000.
        pub employed: u32 = 10,
        /// How many of those count as the best in each round (e): at most `employed`.
        pub elite: u32 = 2,
        /// The ejection-chain searches for each elite bee (nep).
        pub elite_onlookers: u32 = 10,
        /// The ejection-chain searches for each other bee (nsp).
        pub other_onlookers: u32 = 1,
        /// The most jobs in an ejection chain (EC-length): at least 2.
        pub chain_length: u32 = 75,
        /// The rounds without improvement that a bee bears before it starts anew (Maxlimit).
        pub patience: u32 = 50,
        /// The first cost of a unit of overload (α): 1e-12 to 1e12.
        pub initial_weight: f32 = 1.0,
        /// The most by which a weight grows at a time, as a fraction: 1e-6 to 1e6.
        pub weight_increase: f32 = 0.01,
        /// The fraction by which weights shrink: from 1e-6, and below 1.
        pub weight_decrease: f32 = 0.1,
    }
}

impl Bees {
    const fn bytes(&self, size: Extent) -> u64 {
        // Too many bees must be refused as a parameter, not as a workspace.
        let employed = if self.employed <= MOST_EMPLOYED { self.employed } else { 0 };
        BeesDriver::bytes((size.without_load_row(), employed as u64))
    }
}

published_algorithm!(Bees, BeesDriver);

#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    Preparing,
    Scouting {
        scouts_done: u32,
    },
    Foraging,
    /// A scout replaces a bee that has abandoned its assignment.
    Replacing,
}

#[derive(Default)]
pub struct BeesDriver<'a> {
    parameters: Bees,
    oscillation: Oscillation,
    colony: Colony<'a>,
    forager: Forager<'a>,
    stage: Stage,
    /// The jobs that the scout has placed.
    placed: usize,
    /// The rank of the bee whose turn it is.
    rank: u32,
}

impl<'a> BeesDriver<'a> {
    layout!(|size: (Extent, u64)| {
        colony: (Colony),
        forager: (Forager, size.0),
    });
}

impl<'a> Driver<'a, Bees> for BeesDriver<'a> {
    fn set_up(
        &mut self,
        bees: &Bees,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        require_summed_cost(model)?;
        check_ranges!(
            bees,
            employed in 1..=MOST_EMPLOYED,
            scouts in bees.employed..,
            elite in ..=bees.employed,
            chain_length in 2..,
        );
        let Bees { initial_weight, weight_increase, weight_decrease, .. } = *bees;
        self.oscillation =
            Oscillation { initial_weight, weight_increase, weight_decrease }.checked()?;
        self.parameters = *bees;
        self.forager.chain_length = bees.chain_length as usize;
        self.carve((model.extent(), bees.employed.into()), arena)?;
        Ok(Methods { local_search: true, ..Methods::default() })
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        match self.stage {
            Stage::Foraging => match self.forager.advance(search) {
                Visit::Pending => {}
                end => self.judge_visit(search, end == Visit::Improved),
            },
            // The first scout completes the caller's starting assignment.
            Stage::Preparing => {
                if self.forager.prepare(search) == Flow::Done {
                    self.oscillation.begin(search);
                    self.stage = Stage::Scouting { scouts_done: 0 };
                }
            }
            _ if self.placed < search.model.jobs() => {
                place_by_grasp(search, self.placed);
                self.placed += 1;
            }
            Stage::Scouting { scouts_done } => self.receive_scout(search, scouts_done + 1),
            Stage::Replacing => {
                search.keep_if_best();
                self.end_visit(search);
            }
        }
        Flow::Continue
    }
}

impl BeesDriver<'_> {
    fn send_scout(&mut self, search: &mut Search, stage: Stage) {
        search.state.clear(&search.model);
        search.charge_pairs(search.model.places());
        (self.stage, self.placed) = (stage, 0);
    }

    fn receive_scout(&mut self, search: &mut Search, scouts_done: u32) {
        search.keep_if_best();
        self.colony.offer_scout(search);
        if scouts_done < self.parameters.scouts {
            self.send_scout(search, Stage::Scouting { scouts_done });
        } else {
            self.begin_visit(search);
        }
    }

    fn bee(&self) -> usize {
        self.colony.bee_at(self.rank as usize)
    }

    fn begin_visit(&mut self, search: &mut Search) {
        if self.rank == 0 {
            self.colony.rank(search);
        }
        let Bees { elite, elite_onlookers, other_onlookers, .. } = self.parameters;
        self.colony.load(search, self.bee());
        self.forager.begin(if self.rank < elite { elite_onlookers } else { other_onlookers });
        self.stage = Stage::Foraging;
    }

    fn judge_visit(&mut self, search: &mut Search, improved: bool) {
        if self.colony.abandons(self.bee(), improved, self.parameters.patience) {
            self.oscillation.begin(search);
            self.send_scout(search, Stage::Replacing);
        } else {
            self.end_visit(search);
        }
    }

    fn end_visit(&mut self, search: &mut Search) {
        self.oscillation.adapt(search, search.state.is_feasible());
        self.colony.store(search, self.bee());
        self.rank = (self.rank + 1) % self.parameters.employed;
        self.begin_visit(search);
    }
}
