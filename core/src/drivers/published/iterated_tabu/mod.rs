//! G. Bektur's multi-start iterated tabu search for the multi-resource bottleneck problem, IJOCTA
//! 10(1) (2020). Section and figure numbers in this folder are that paper's. This file is its
//! Figure 5.

mod perturbation;
mod tabu_search;
mod unloading;

use super::parameters::{check_ranges, published_algorithm};
use crate::drivers::Methods;
use crate::drivers::parameters::parameters;
use crate::drivers::{Driver, Flow};
use crate::memory::{Arena, Extent, layout};
use crate::methods::construct::{place_where_cheapest, place_where_room};
use crate::problem::Error;
use crate::search::{JobDeck, Model, Search};
use perturbation::Perturbation;
use tabu_search::TabuSearch;

const LONGEST_TABU_LIST: u32 = 10_000;

parameters! {
    /// Bektur's (2020) multi-start iterated tabu search. Qualifications are forbidden pairs.
    ///
    /// The defaults are the first row of the paper's Table 5. For the peak load only. It ends by
    /// itself.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct IteratedTabu {
        /// If false, the paper's baseline runs: one tabu search of `starts` × `rounds` × `iterations`
        /// iterations.
        pub iterated: bool = true,
        /// The starts (maxStart): at least 1.
        pub starts: u32 = 10,
        /// The chance that a start is random instead of greedy (q): 0 to 1.
        pub random_start_chance: f32 = 0.4,
        /// The perturbations after each start, each followed by a tabu search (maxiter).
        pub rounds: u32 = 50,
        /// The iterations of each tabu search (v): at least 1.
        pub iterations: u32 = 500,
        /// The moves in the tabu list (MTLS): at most 10,000.
        pub tabu_length: u32 = 80,
        /// The moves in a perturbation (pertLength).
        pub perturbation_length: u32 = 10,
        /// The rejected moves in a row that a threshold bears before it rises (maxTry).
        pub perturbation_tries: u32 = 25,
        /// The threshold's step, as a fraction of the peak load (λ): 1e-6 to 1.
        pub threshold_step: f32 = 0.04,
    }
}

impl IteratedTabu {
    const fn bytes(&self, size: Extent) -> u64 {
        // Too long a list must be refused as a parameter, not as a workspace.
        let length = if self.tabu_length <= LONGEST_TABU_LIST { self.tabu_length } else { 0 };
        IteratedTabuDriver::bytes((size, length))
    }

    /// The baseline, as a single start without rounds, and the iterations of each tabu search.
    fn schedule(&self) -> (Self, u64) {
        if self.iterated {
            return (*self, self.iterations.into());
        }
        let searches = u64::from(self.starts) * u64::from(self.rounds.max(1));
        (Self { starts: 1, rounds: 0, ..*self }, searches.saturating_mul(self.iterations.into()))
    }
}

published_algorithm!(IteratedTabu, IteratedTabuDriver);

#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    Fresh,
    Building {
        at_random: bool,
    },
    Searching,
    Perturbing(Perturbation),
}

#[derive(Default)]
pub struct IteratedTabuDriver<'a> {
    parameters: IteratedTabu,
    iterations: u64,
    stage: Stage,
    deck: JobDeck<'a>,
    tabu_search: TabuSearch<'a>,
    /// The best assignment since the last start (S'), and its peak load.
    incumbent: &'a mut [u16],
    incumbent_peak: Option<i64>,
    starts_done: u32,
    rounds_done: u32,
}

impl<'a> IteratedTabuDriver<'a> {
    layout!(|size: (Extent, u32)| {
        deck: (JobDeck, size.0),
        tabu_search: (TabuSearch),
        incumbent: [u16; size.0.positions],
    });
}

impl<'a> Driver<'a, IteratedTabu> for IteratedTabuDriver<'a> {
    fn set_up(
        &mut self,
        algorithm: &IteratedTabu,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        model.refuse_side_rules()?;
        if !model.is_peak_load() {
            return Err(Error::UnsupportedObjective);
        }
        check_ranges!(
            algorithm,
            starts in 1..,
            random_start_chance in 0.0..=1.0,
            iterations in 1..,
            tabu_length in ..=LONGEST_TABU_LIST,
            threshold_step in 1e-6..=1.0,
        );
        (self.parameters, self.iterations) = algorithm.schedule();
        self.carve((model.extent(), algorithm.tabu_length), arena)?;
        Ok(Methods { local_search: true, ..Methods::default() })
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        match &mut self.stage {
            Stage::Fresh if search.state.is_feasible() => self.begin_tabu_search(search),
            Stage::Fresh => {
                if search.state.is_complete() {
                    search.keep_if_best();
                }
                self.begin_start(search);
            }
            Stage::Building { at_random } => match self.deck.deal(&mut search.random) {
                Some(job) if *at_random => place_where_room(search, job),
                Some(job) => place_where_cheapest(search, job),
                None => self.stage = Stage::Fresh,
            },
            Stage::Searching => {
                if self.tabu_search.advance(search) == Flow::Done {
                    return self.end_tabu_search(search);
                }
            }
            Stage::Perturbing(perturbation) => {
                if perturbation.advance(search, &self.parameters) == Flow::Done {
                    self.begin_tabu_search(search);
                }
            }
        }
        Flow::Continue
    }
}

impl IteratedTabuDriver<'_> {
    /// A start that comes out infeasible is drawn again, and does not count.
    fn begin_start(&mut self, search: &mut Search) {
        search.state.clear(&search.model);
        search.charge_pairs(search.model.places());
        self.deck.gather();
        let at_random = search.random.unit() < self.parameters.random_start_chance;
        (self.stage, self.incumbent_peak, self.rounds_done) =
            (Stage::Building { at_random }, None, 0);
    }

    fn begin_tabu_search(&mut self, search: &mut Search) {
        self.tabu_search.begin(search, self.iterations);
        self.stage = Stage::Searching;
    }

    fn end_tabu_search(&mut self, search: &mut Search) -> Flow {
        let found = self.tabu_search.best_peak;
        let peak = self.incumbent_peak.filter(|&peak| peak <= found).unwrap_or_else(|| {
            self.incumbent.copy_from_slice(self.tabu_search.best);
            found
        });
        self.incumbent_peak = Some(peak);
        if self.rounds_done < self.parameters.rounds {
            self.rounds_done += 1;
            search.state.load(&search.model, self.incumbent);
            search.charge_pairs(2 * search.model.jobs());
            self.stage = Stage::Perturbing(Perturbation::new(peak));
            return Flow::Continue;
        }
        self.starts_done += 1;
        self.begin_start(search);
        if self.starts_done < self.parameters.starts { Flow::Continue } else { Flow::Done }
    }
}
