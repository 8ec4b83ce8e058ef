//! Tabu search, section 3.3.

use super::neighbourhood::{MOVES_PER_PIECE, Neighbour, Neighbourhood, Selection, Selector};
use super::restarts::restarting_search;
use super::runs::{RunStep, Runs};
use super::tabu_list::{Aspiration, Criteria, Restriction, TabuList};
use crate::drivers::Methods;
use crate::drivers::published::parameters::{FACTOR, check_ranges};
use crate::drivers::{Driver, Flow};
use crate::memory::{Arena, Extent, layout};
use crate::problem::Error;
use crate::search::{Model, Search};

restarting_search! {
    /// Osman's (1995) tabu search. The default is the paper's TS1; TS2 to TS5 change one field
    /// each, and TS6 changes `selection` and `tenure`.
    ///
    /// For costs and profits. It restarts only with the long-term memory, and ends by itself.
    pub struct Tabu {
        /// Which admissible move is made.
        pub selection: Selection = Selection::First,
        /// When a move is tabu.
        pub restriction: Restriction = Restriction::R1,
        /// When a tabu move is allowed after all.
        pub aspiration: Aspiration = Aspiration::A1,
        /// The iterations that a return stays tabu (|Ts|), per job: 0 to 1e6.
        pub tenure: f32 = 0.25,
        /// The iterations without a new best that end a run (MAXI), per job: 0 to 1e6.
        pub patience: f32 = 4.0,
    }
    driver: TabuDriver, long_term_memory: true, is_random: false
}

#[derive(Default)]
pub struct TabuDriver<'a> {
    parameters: Tabu,
    tenure: u32,
    patience: u32,
    runs: Runs<'a>,
    neighbourhood: Neighbourhood<'a>,
    selector: Selector,
    list: TabuList<'a>,
    iteration: u32,
    iteration_of_best: u32,
}

impl<'a> TabuDriver<'a> {
    layout!(|size: (Extent, bool)| {
        runs: (Runs),
        neighbourhood: (Neighbourhood, size.0),
        list: (TabuList, size.0),
    });
}

impl<'a> Driver<'a, Tabu> for TabuDriver<'a> {
    fn set_up(
        &mut self,
        tabu: &Tabu,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        check_ranges!(tabu, tenure in FACTOR, patience in FACTOR);
        let for_all_jobs = |per_job: f32| (per_job * model.jobs() as f32 + 0.5) as u32;
        self.parameters = *tabu;
        (self.tenure, self.patience) = (for_all_jobs(tabu.tenure), for_all_jobs(tabu.patience));
        let methods = self.runs.set_up(tabu.start_policy(), model)?;
        self.carve((model.extent(), tabu.long_term_memory), arena)?;
        Ok(methods)
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        match self.runs.advance(search) {
            RunStep::Wait => {}
            RunStep::Begin => {
                self.neighbourhood.rewind(search, 1);
                search.charge(self.list.clear(&search.model));
                (self.iteration, self.iteration_of_best) = (1, 0);
            }
            RunStep::Search => self.scan(search),
            RunStep::Done => return Flow::Done,
        }
        Flow::Continue
    }
}

impl TabuDriver<'_> {
    fn scan(&mut self, search: &mut Search) {
        let Tabu { selection, restriction, aspiration, .. } = self.parameters;
        let (criteria, best) = (Criteria { restriction, aspiration }, self.runs.best_of_run());
        for _ in 0..MOVES_PER_PIECE {
            let has_chosen = match self.neighbourhood.next(search) {
                Neighbour::Feasible(interchange, change) => {
                    let cost = search.state.cost() + change;
                    self.list.admits(
                        &search.model,
                        criteria,
                        &interchange,
                        self.iteration,
                        cost,
                        best,
                    ) && self.selector.offer(selection, interchange, change)
                }
                Neighbour::Skipped => false,
                Neighbour::LapEnded => true,
            };
            if has_chosen {
                return self.end_iteration(search);
            }
        }
    }

    /// If every move is tabu, the iteration passes without one.
    fn end_iteration(&mut self, search: &mut Search) {
        if let Some((interchange, _)) = self.selector.take() {
            self.neighbourhood.apply(search, &interchange);
            self.neighbourhood.begin_lap(&search.model);
            let until = self.iteration.saturating_add(self.tenure);
            self.list.record(&search.model, &interchange, until, search.state.cost());
            if self.runs.note_move(search) {
                self.iteration_of_best = self.iteration;
            }
        }
        if self.iteration >= self.iteration_of_best.saturating_add(self.patience.max(1)) {
            self.runs.end_run(search);
        } else {
            self.iteration += 1;
        }
    }
}
