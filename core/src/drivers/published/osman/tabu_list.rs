//! The tabu list, its restrictions and its aspiration criteria, section 3.3 (i) to (iii).

use super::Tabu;
use crate::drivers::parameters::choices;
use crate::memory::{Arena, NoRoom};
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

#[derive(Default)]
pub(super) struct TabuList<'a> {
    /// `[job][place]`, the dummy job last: the last iteration in which a return is tabu (TABL).
    tabu_until: &'a mut [u32],
    /// Per job, the cost after its last move (ASP).
    cost_after_move: &'a mut [i64],
    places: usize,
    dummy: usize,
}

impl<'a> TabuList<'a> {
    pub const fn bytes(jobs: u64, places: u64) -> u64 {
        8 + (jobs + 1) * (4 * places + 8)
    }

    pub fn set_up(&mut self, model: &Model, arena: &mut Arena<'a>) -> Result<(), NoRoom> {
        (self.places, self.dummy) = (model.places(), model.jobs());
        self.tabu_until = arena.take((self.dummy + 1) * self.places)?;
        self.cost_after_move = arena.take(self.dummy + 1)?;
        Ok(())
    }

    pub fn clear(&mut self) {
        self.tabu_until.fill(0);
        self.cost_after_move.fill(i64::MAX);
    }

    /// Notes a move that led to `cost`. Undoing it is tabu up to the iteration `until`.
    pub fn record(&mut self, interchange: &Interchange, until: u32, cost: i64) {
        for (job, origin) in self.jobs(interchange).into_iter().zip(interchange.places) {
            self.tabu_until[job * self.places + origin] = until;
            self.cost_after_move[job] = cost;
        }
    }

    /// Whether a move that leads to `cost` may be made. Iterations count from 1.
    #[inline]
    pub fn admits(
        &self,
        rules: &Tabu,
        interchange: &Interchange,
        iteration: u32,
        cost: i64,
        best_cost: i64,
    ) -> bool {
        let jobs = self.jobs(interchange);
        let returns = |side: usize| {
            iteration <= self.tabu_until[jobs[side] * self.places + interchange.places[1 - side]]
        };
        let is_tabu = match rules.restriction {
            Restriction::R1 => returns(0) && returns(1),
            Restriction::R2 => returns(0) || returns(1),
        };
        !is_tabu
            || match rules.aspiration {
                Aspiration::None => false,
                Aspiration::A1 => cost < best_cost,
                Aspiration::A2 => jobs.iter().all(|&job| cost < self.cost_after_move[job]),
            }
    }

    #[inline]
    fn jobs(&self, interchange: &Interchange) -> [usize; 2] {
        interchange.leaving.map(|subset| subset.jobs().next().unwrap_or(self.dummy))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::moves::Subset;

    /// `first` goes from place 0 to place 1, and `second` the other way.
    fn exchange(first: Option<u32>, second: Option<u32>) -> Interchange {
        Interchange { places: [0, 1], leaving: [first, second].map(|job| Subset::new(job, None)) }
    }

    /// Whether `next` is admitted, when `last` led to a cost of 50, is tabu up to iteration 4, and
    /// the best cost is 40.
    fn admits(rules: Tabu, last: Interchange, next: Interchange, at: u32, cost: i64) -> bool {
        let (tabu_until, cost_after_move) = (&mut [0; 8], &mut [0; 4]);
        let mut list = TabuList { tabu_until, cost_after_move, places: 2, dummy: 3 };
        list.clear();
        list.record(&last, 4, 50);
        list.admits(&rules, &next, at, cost, 40)
    }

    #[test]
    fn r1_forbids_the_return_of_both_jobs_and_r2_of_either() {
        let swap = exchange(Some(0), Some(1));
        let (both, one) = (exchange(Some(1), Some(0)), exchange(Some(2), Some(0)));
        let verdicts = |restriction| {
            let rules = Tabu { restriction, ..Tabu::default() };
            [(both, 4), (one, 4), (both, 5)].map(|(next, at)| admits(rules, swap, next, at, 45))
        };
        assert_eq!(verdicts(Restriction::R1), [false, true, true]);
        assert_eq!(verdicts(Restriction::R2), [false, false, true]);
    }

    #[test]
    fn a_shift_is_an_exchange_with_the_dummy_job() {
        let verdicts = [exchange(None, Some(0)), exchange(Some(1), Some(0))]
            .map(|next| admits(Tabu::default(), exchange(Some(0), None), next, 2, 45));
        assert_eq!(verdicts, [false, true]);
    }

    #[test]
    fn each_aspiration_has_its_own_level() {
        let (swap, back) = (exchange(Some(0), Some(1)), exchange(Some(1), Some(0)));
        let verdicts = |aspiration| {
            let rules = Tabu { aspiration, ..Tabu::default() };
            [39, 40, 50].map(|cost| admits(rules, swap, back, 2, cost))
        };
        assert_eq!(verdicts(Aspiration::None), [false, false, false]);
        assert_eq!(verdicts(Aspiration::A1), [true, false, false]);
        assert_eq!(verdicts(Aspiration::A2), [true, true, false]);
    }
}
