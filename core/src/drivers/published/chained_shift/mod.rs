//! TS-CS, from M. Yagiura, S. Iwasaki, T. Ibaraki and F. Glover, "A very large-scale neighborhood
//! search algorithm for the multi-resource generalized assignment problem", Discrete Optimization 1
//! (2004). Section numbers in this folder are that paper's, and the steps are those of 3.5.

mod cycles;
mod graph;
mod seed;

use super::oscillation::{Oscillation, improves};
use super::parameters::{published_algorithm, require_summed_cost};
use crate::drivers::Methods;
use crate::drivers::parameters::parameters;
use crate::drivers::{Driver, Flow};
use crate::memory::{Arena, Extent, layout};
use crate::methods::construct::place_anywhere;
use crate::moves::{Estimates, Move, Shift, Swap};
use crate::problem::Error;
use crate::search::{Model, Search};
use cycles::Cycles;
use seed::Seed;

parameters! {
    /// The tabu search with chained shifts (TS-CS) of Yagiura, Iwasaki, Ibaraki and Glover (2004).
    ///
    /// For costs and profits. It runs until a limit stops it. With chained shifts, its workspace grows
    /// with the square of the jobs.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct ChainedShift {
        /// Whether to search chained shifts; without them this is TS-noCS.
        pub chained_shifts: bool = true,
        /// The first cost of a unit of overload (β): 1e-12 to 1e12.
        pub initial_weight: f32 = 1.0,
        /// The most by which a weight grows at a time, as a fraction: 1e-6 to 1e6.
        pub weight_increase: f32 = 0.01,
        /// The fraction by which weights shrink: from 1e-6, and below 1.
        pub weight_decrease: f32 = 0.1,
    }
}

impl ChainedShift {
    const fn bytes(&self, size: Extent) -> u64 {
        ChainedShiftDriver::bytes((size.without_load_row(), self.chained_shifts))
    }
}

published_algorithm!(ChainedShift, ChainedShiftDriver);

#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    Reading,
    Drawing,
    Shifts,
    Swaps,
    Chains,
    LocalOptimum,
}

/// How the search of a neighbourhood stands.
enum Finding {
    Pending,
    Improved,
    None,
}

/// The local search since the weights last changed.
#[derive(Default)]
struct DescentRun {
    found_feasible: bool,
}

impl DescentRun {
    /// Makes the move if it improves, and says whether it did.
    #[inline]
    fn try_move(&mut self, search: &mut Search, candidate: &impl Move) -> bool {
        search.charge_pairs(4);
        let is_better = candidate.evaluate(search).is_some_and(|change| improves(&change));
        if is_better {
            self.make_move(search, candidate);
        }
        is_better
    }

    fn make_move(&mut self, search: &mut Search, chosen: &impl Move) {
        chosen.apply(search);
        search.charge_pairs(8);
        self.found_feasible |= search.state.is_feasible();
        search.keep_if_best();
    }
}

#[derive(Default)]
pub struct ChainedShiftDriver<'a> {
    oscillation: Oscillation,
    uses_chains: bool,
    estimates: Estimates<'a>,
    cycles: Cycles<'a>,
    seed: Seed<'a>,
    run: DescentRun,
    stage: Stage,
    /// Where the searches of the shifts and of the swaps go on. They run in circles.
    shift_job: usize,
    swap_job: usize,
    /// The jobs that this stage has dealt with.
    jobs_done: usize,
}

impl<'a> ChainedShiftDriver<'a> {
    layout!(|size: (Extent, bool)| {
        cycles: (Cycles, size.0, if size.1),
        estimates: (Estimates, size.0),
        seed: (Seed, size.0),
    });
}

impl<'a> Driver<'a, ChainedShift> for ChainedShiftDriver<'a> {
    fn set_up(
        &mut self,
        algorithm: &ChainedShift,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        require_summed_cost(model)?;
        let ChainedShift { chained_shifts, initial_weight, weight_increase, weight_decrease } =
            *algorithm;
        self.oscillation =
            Oscillation { initial_weight, weight_increase, weight_decrease }.checked()?;
        self.uses_chains = chained_shifts;
        self.carve((model.extent(), chained_shifts), arena)?;
        Ok(Methods { local_search: true, ..Methods::default() })
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        let finding = match self.stage {
            Stage::Chains => self.cycles.advance(search, &self.estimates, &mut self.run),
            Stage::LocalOptimum => return self.restart_from_seed(search),
            Stage::Reading => match self.estimates.load_next_place(search) {
                Flow::Continue => Finding::Pending,
                Flow::Done => Finding::None,
            },
            _ if self.jobs_done == search.model.jobs() => Finding::None,
            Stage::Drawing => self.draw(search),
            Stage::Shifts => self.search_shifts(search),
            Stage::Swaps => self.search_swaps(search),
        };
        match finding {
            Finding::Pending => self.jobs_done = self.jobs_done.wrapping_add(1),
            Finding::Improved => self.enter(Stage::Shifts),
            Finding::None => self.leave_stage(search),
        }
        Flow::Continue
    }
}

impl ChainedShiftDriver<'_> {
    fn enter(&mut self, stage: Stage) {
        (self.stage, self.jobs_done) = (stage, 0);
    }

    fn leave_stage(&mut self, search: &mut Search) {
        match self.stage {
            Stage::Reading => self.enter(Stage::Drawing),
            Stage::Drawing => {
                self.oscillation.begin(search);
                self.seed.adopt(search);
                self.run.found_feasible = search.state.is_feasible();
                search.keep_if_best();
                self.enter(Stage::Shifts);
            }
            // The last lap of shifts has refreshed every job's estimates.
            Stage::Shifts => self.enter(Stage::Swaps),
            Stage::Swaps if self.uses_chains => {
                self.cycles.begin();
                self.enter(Stage::Chains);
            }
            _ => self.enter(Stage::LocalOptimum),
        }
    }

    /// Step 1, for one job.
    fn draw(&mut self, search: &mut Search) -> Finding {
        place_anywhere(search, self.jobs_done);
        Finding::Pending
    }

    /// Step 2, for one job.
    fn search_shifts(&mut self, search: &mut Search) -> Finding {
        let (job, places) = (self.shift_job, search.model.pair_count(self.shift_job));
        self.shift_job = (job + 1) % search.model.jobs();
        self.estimates.refresh(search, job);
        search.charge_pairs(places / 2);
        let to_beat = Estimates::tolerance(&search.model) - self.estimates.departure(job);
        for to in search.model.stated_places(job) {
            if self.estimates.arrival(search, to, job).0 < to_beat
                && self.run.try_move(search, &Shift { job, to })
            {
                return Finding::Improved;
            }
        }
        Finding::Pending
    }

    /// Step 3, for one job and those after it.
    fn search_swaps(&mut self, search: &mut Search) -> Finding {
        let (job, jobs) = (self.swap_job, search.model.jobs());
        self.swap_job = (job + 1) % jobs;
        self.estimates.pair_with(search, job, job + 1..jobs);
        let tolerance = Estimates::tolerance(&search.model);
        for other in job + 1..jobs {
            let (here, there) = self.estimates.halves(other);
            if here + there < tolerance && self.run.try_move(search, &Swap(job, other)) {
                return Finding::Improved;
            }
        }
        Finding::Pending
    }

    fn refresh_estimates(&mut self, search: &mut Search) {
        (0..search.model.jobs()).for_each(|job| self.estimates.refresh(search, job));
    }

    /// Steps 6 to 8. The swaps come next, as the shifts would undo the forced one at once.
    fn restart_from_seed(&mut self, search: &mut Search) -> Flow {
        self.oscillation.adapt(search, core::mem::take(&mut self.run.found_feasible));
        self.seed.compete(search);
        self.refresh_estimates(search);
        let Some(shift) = self.seed.next_shift(search, &self.estimates) else { return Flow::Done };
        self.run.make_move(search, &shift);
        self.refresh_estimates(search);
        self.enter(Stage::Swaps);
        Flow::Continue
    }
}
