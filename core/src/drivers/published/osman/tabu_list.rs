//! The tabu list, its restrictions and its aspiration criteria, section 3.3 (i) to (iii).

use crate::drivers::parameters::choices;
use crate::memory::layout;
use crate::moves::Interchange;
use crate::search::Model;

choices! {
    /// When a move is tabu. A shift counts as an exchange with a dummy job.
    pub enum Restriction {
        /// Both of its jobs return to agents that they left lately.
        R1 = "r1",
        /// Either of its jobs does.
        R2 = "r2",
    }
}

choices! {
    /// When a tabu move is allowed after all.
    pub enum Aspiration {
        /// Never.
        None = "none",
        /// It beats the best assignment of the run.
        A1 = "a1",
        /// It beats the assignments that the last moves of both of its jobs led to.
        A2 = "a2",
    }
}

#[derive(Clone, Copy)]
pub(super) struct Criteria {
    pub restriction: Restriction,
    pub aspiration: Aspiration,
}

#[derive(Default)]
pub(super) struct TabuList<'a> {
    /// Per pair, and then per place for the dummy job: the last iteration in which a return is
    /// tabu (TABL).
    tabu_until: &'a mut [u32],
    /// Per job, the dummy last: the cost after its last move (ASP).
    cost_after_move: &'a mut [i64],
}

impl<'a> TabuList<'a> {
    layout!(|size| {
        tabu_until: [u32; size.pairs + size.places],
        cost_after_move: [i64; size.jobs + 1],
    });

    /// Returns the work done.
    pub fn clear(&mut self, model: &Model) -> usize {
        self.tabu_until.fill(0);
        self.cost_after_move.fill(i64::MAX);
        (self.tabu_until.len() - model.places()) / 4
    }

    /// Notes a move that led to `cost`. Undoing it is tabu up to the iteration `until`.
    pub fn record(&mut self, model: &Model, interchange: &Interchange, until: u32, cost: i64) {
        for (job, origin) in jobs(model, interchange).into_iter().zip(interchange.places) {
            self.tabu_until[self.index(model, origin, job)] = until;
            self.cost_after_move[job] = cost;
        }
    }

    /// Whether a move that leads to `cost` may be made. Iterations count from 1.
    #[inline]
    pub fn admits(
        &self,
        model: &Model,
        criteria: Criteria,
        interchange: &Interchange,
        iteration: u32,
        cost: i64,
        best_cost: i64,
    ) -> bool {
        let jobs = jobs(model, interchange);
        let returns = |side: usize| {
            iteration
                <= self.tabu_until[self.index(model, interchange.places[1 - side], jobs[side])]
        };
        let is_tabu = match criteria.restriction {
            Restriction::R1 => returns(0) && returns(1),
            Restriction::R2 => returns(0) || returns(1),
        };
        !is_tabu
            || match criteria.aspiration {
                Aspiration::None => false,
                Aspiration::A1 => cost < best_cost,
                Aspiration::A2 => jobs.iter().all(|&job| cost < self.cost_after_move[job]),
            }
    }

    #[inline]
    fn index(&self, model: &Model, place: usize, job: usize) -> usize {
        if job < model.jobs() {
            model.pair_index(place, job)
        } else {
            self.tabu_until.len() - 1 - place
        }
    }
}

/// The two jobs of a move. The dummy has the number after the last job's.
#[inline]
fn jobs(model: &Model, interchange: &Interchange) -> [usize; 2] {
    interchange.leaving.map(|subset| subset.jobs().next().unwrap_or(model.jobs()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::memory::Arena;
    use crate::moves::Subset;
    use crate::problem::{Objective, Problem};
    use crate::search::Search;

    const TS1: Criteria = Criteria { restriction: Restriction::R1, aspiration: Aspiration::A1 };

    /// `first` goes from place 0 to place 1, and `second` the other way.
    fn exchange(first: Option<u32>, second: Option<u32>) -> Interchange {
        Interchange { places: [0, 1], leaving: [first, second].map(|job| Subset::new(job, None)) }
    }

    /// Whether `next` is admitted, when `last` led to a cost of 50, is tabu up to iteration 4, and
    /// the best cost is 40.
    fn admits(
        criteria: Criteria,
        last: Interchange,
        next: Interchange,
        at: u32,
        cost: i64,
    ) -> bool {
        let (tabu_until, cost_after_move) = (&mut [0; 8], &mut [0; 4]);
        let mut list = TabuList { tabu_until, cost_after_move };
        let (mut search, workspace) = (Search::default(), &mut [0; 512]);
        let problem = Problem::per_job(Objective::MinCost, 2, 3, &[]).unwrap();
        search.set_up(&problem, &[], &mut Arena::new(workspace)).unwrap();
        list.clear(&search.model);
        list.record(&search.model, &last, 4, 50);
        list.admits(&search.model, criteria, &next, at, cost, 40)
    }

    #[test]
    fn r1_forbids_the_return_of_both_jobs_and_r2_of_either() {
        let swap = exchange(Some(0), Some(1));
        let (both, one) = (exchange(Some(1), Some(0)), exchange(Some(2), Some(0)));
        let verdicts = |restriction| {
            let criteria = Criteria { restriction, ..TS1 };
            [(both, 4), (one, 4), (both, 5)].map(|(next, at)| admits(criteria, swap, next, at, 45))
        };
        assert_eq!(verdicts(Restriction::R1), [false, true, true]);
        assert_eq!(verdicts(Restriction::R2), [false, false, true]);
    }

    #[test]
    fn a_shift_is_an_exchange_with_the_dummy_job() {
        let verdicts = [exchange(None, Some(0)), exchange(Some(1), Some(0))]
            .map(|next| admits(TS1, exchange(Some(0), None), next, 2, 45));
        assert_eq!(verdicts, [false, true]);
    }

    #[test]
    fn each_aspiration_has_its_own_level() {
        let (swap, back) = (exchange(Some(0), Some(1)), exchange(Some(1), Some(0)));
        let verdicts = |aspiration| {
            let criteria = Criteria { aspiration, ..TS1 };
            [39, 40, 50].map(|cost| admits(criteria, swap, back, 2, cost))
        };
        assert_eq!(verdicts(Aspiration::None), [false, false, false]);
        assert_eq!(verdicts(Aspiration::A1), [true, false, false]);
        assert_eq!(verdicts(Aspiration::A2), [true, true, false]);
    }
}
