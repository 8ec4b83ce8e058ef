//! Descent by λ-interchanges, section 3.1.

use super::neighbourhood::{MOVES_PER_PIECE, Neighbour, Neighbourhood, Selection, Selector};
use super::restarts::restarting_search;
use super::runs::{RunStep, Runs};
use crate::drivers::Methods;
use crate::drivers::published::parameters::check_ranges;
use crate::drivers::{Driver, Flow};
use crate::memory::{Arena, Extent, layout};
use crate::problem::Error;
use crate::search::{Model, Search};

restarting_search! {
    /// Osman's (1995) descent by λ-interchanges. The default is the paper's LS1FA.
    ///
    /// For costs and profits. It restarts only with the long-term memory, and ends by itself.
    pub struct Descent {
        /// The most jobs that leave an agent in one move (λ): 1 or 2.
        pub lambda: u32 = 1,
        /// Which improving move is made.
        pub selection: Selection = Selection::First,
    }
    driver: DescentDriver, long_term_memory: false, is_random: false
}

#[derive(Default)]
pub struct DescentDriver<'a> {
    parameters: Descent,
    runs: Runs<'a>,
    neighbourhood: Neighbourhood<'a>,
    selector: Selector,
    /// The λ in use. As in the paper's LS2FA, λ = 2 starts from an optimum for λ = 1.
    lambda: u32,
}

impl<'a> DescentDriver<'a> {
    layout!(|size: (Extent, bool)| {
        runs: (Runs),
        neighbourhood: (Neighbourhood, size.0),
    });
}

impl<'a> Driver<'a, Descent> for DescentDriver<'a> {
    fn set_up(
        &mut self,
        descent: &Descent,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        check_ranges!(descent, lambda in 1..=2);
        self.parameters = *descent;
        let methods = self.runs.set_up(descent.start_policy(), model)?;
        self.carve((model.extent(), descent.long_term_memory), arena)?;
        Ok(methods)
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        match self.runs.advance(search) {
            RunStep::Wait => {}
            RunStep::Begin => self.begin_descent(search, 1),
            RunStep::Search => self.scan(search),
            RunStep::Done => return Flow::Done,
        }
        Flow::Continue
    }
}

impl DescentDriver<'_> {
    fn begin_descent(&mut self, search: &mut Search, lambda: u32) {
        self.lambda = lambda;
        self.neighbourhood.rewind(search, lambda);
    }

    fn scan(&mut self, search: &mut Search) {
        for _ in 0..MOVES_PER_PIECE {
            let has_chosen = match self.neighbourhood.next(search) {
                Neighbour::Feasible(interchange, change) if change < 0 => {
                    self.selector.offer(self.parameters.selection, interchange, change)
                }
                Neighbour::LapEnded => true,
                _ => false,
            };
            if has_chosen {
                return self.make_move(search);
            }
        }
    }

    fn make_move(&mut self, search: &mut Search) {
        if let Some((interchange, _)) = self.selector.take() {
            self.neighbourhood.apply(search, &interchange);
            self.neighbourhood.begin_lap(&search.model);
            self.runs.note_move(search);
        } else if self.lambda < self.parameters.lambda {
            self.begin_descent(search, self.lambda + 1);
        } else {
            self.runs.end_run(search);
        }
    }
}
