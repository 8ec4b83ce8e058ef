//! The hybrid of simulated annealing and strategic oscillation, section 3.2.

use super::cooling::{Cooling, Factors, Survey};
use super::neighbourhood::{MOVES_PER_PIECE, Neighbour, Neighbourhood};
use super::restarts::restarting_search;
use super::runs::{RunStep, Runs};
use crate::drivers::Methods;
use crate::drivers::published::parameters::{FACTOR, POSITIVE_FACTOR, check_ranges};
use crate::drivers::{Driver, Flow};
use crate::memory::{Arena, Extent, layout};
use crate::problem::Error;
use crate::search::{Model, Search};

restarting_search! {
    /// Osman's (1995) simulated annealing with temperature resets. The default is the paper's RSSA.
    ///
    /// The schedule is calibrated from the start's neighbourhood. For costs and profits. It ends by
    /// itself.
    pub struct Annealing {
        /// The first temperature, in largest changes of cost: 1e-6 to 1e6.
        pub initial_temperature: f32 = 1.0,
        /// The temperature that cooling aims at, in smallest changes of cost: 1e-6 to 1e6.
        pub final_temperature: f32 = 1.0,
        /// Slows all cooling (α), in jobs × feasible moves: 1e-6 to 1e6.
        pub alpha: f32 = 1.0,
        /// Slows the later cooling (γ), in jobs: 0 to 1e6.
        pub gamma: f32 = 1.0,
        /// The temperature resets after a run's best find that end it (NR).
        pub resets: u32 = 10,
    }
    driver: AnnealingDriver, long_term_memory: false, is_random: true
}

#[derive(Default)]
pub struct AnnealingDriver<'a> {
    parameters: Annealing,
    runs: Runs<'a>,
    neighbourhood: Neighbourhood<'a>,
    /// Present during a run's first lap, which makes no move.
    survey: Option<Survey>,
    cooling: Cooling,
    resets_since_best: u32,
}

impl<'a> AnnealingDriver<'a> {
    layout!(|size: (Extent, bool)| {
        runs: (Runs),
        neighbourhood: (Neighbourhood, size.0),
    });
}

impl<'a> Driver<'a, Annealing> for AnnealingDriver<'a> {
    fn set_up(
        &mut self,
        annealing: &Annealing,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        check_ranges!(
            annealing,
            initial_temperature in POSITIVE_FACTOR,
            final_temperature in POSITIVE_FACTOR,
            alpha in POSITIVE_FACTOR,
            gamma in FACTOR,
        );
        self.parameters = *annealing;
        let methods = self.runs.set_up(annealing.start_policy(), model)?;
        self.carve((model.extent(), annealing.long_term_memory), arena)?;
        Ok(methods)
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        match self.runs.advance(search) {
            RunStep::Wait => {}
            RunStep::Begin => {
                self.neighbourhood.rewind(search, 1);
                (self.survey, self.resets_since_best) = (Some(Survey::default()), 0);
            }
            RunStep::Search => self.scan(search),
            RunStep::Done => return Flow::Done,
        }
        Flow::Continue
    }
}

impl AnnealingDriver<'_> {
    fn scan(&mut self, search: &mut Search) {
        for _ in 0..MOVES_PER_PIECE {
            match (self.neighbourhood.next(search), &mut self.survey) {
                (Neighbour::Skipped, _) => {}
                (Neighbour::Feasible(_, change), Some(survey)) => survey.note(change),
                (Neighbour::Feasible(interchange, change), None) => {
                    let accepted =
                        change <= 0 || search.random.unit() < self.cooling.chance(change);
                    self.cooling.cool();
                    search.charge(30);
                    if accepted {
                        self.neighbourhood.apply(search, &interchange);
                        return self.note_move(search, change);
                    }
                }
                (Neighbour::LapEnded, _) => return self.end_lap(search),
            }
        }
    }

    fn note_move(&mut self, search: &mut Search, change: i64) {
        // A move that changes no cost can be made back and forth for ever, which would keep a
        // frozen search from its reset.
        if change != 0 {
            self.neighbourhood.begin_lap(&search.model);
        }
        if self.runs.note_move(search) {
            self.cooling.note_best();
            self.resets_since_best = 0;
        }
    }

    fn end_lap(&mut self, search: &mut Search) {
        if let Some(survey) = self.survey.take() {
            let Annealing { initial_temperature, final_temperature, alpha, gamma, .. } =
                self.parameters;
            let factors = Factors { initial_temperature, final_temperature, alpha, gamma };
            self.cooling = Cooling::new(factors, &survey, search.model.jobs());
        } else if self.resets_since_best < self.parameters.resets {
            self.resets_since_best += 1;
            self.cooling.reset();
        } else {
            self.runs.end_run(search);
        }
    }
}
