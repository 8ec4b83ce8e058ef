//! The tabu search of section 3.2 and Figure 3.

use bytemuck::{Pod, Zeroable};

use super::unloading::{Unloading, busiest_agents};
use crate::memory::{Extent, layout};
use crate::moves::{Move, Shift, Swap};
use crate::search::{Flow, Search};

/// A job that may go to the busiest agent, with what the scan of the swaps reads of it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Partner {
    job: u32,
    agent: u32,
    load_now: i32,
    load_on_busiest: i32,
}

/// Neighbours are ordered by their peak load, and then by what they add to the summed load.
type Rank = (i64, i64);

/// The load of an agent that may not take the job. It is above any real load.
const BARRED: i64 = 1 << 60;

#[derive(Default)]
pub(super) struct TabuSearch<'a> {
    /// The latest moves' reverses, in a ring.
    tabu: &'a mut [u64],
    oldest: usize,
    iterations_left: u64,
    /// The best assignment of this search, and its peak load.
    pub best: &'a mut [u16],
    pub best_peak: i64,

    // The rest belongs to one iteration.
    busiest: [(usize, i64); 3],
    /// The busiest agent's jobs from the front, of which `jobs_left` remain, and the other
    /// agents' from `first_partner` on.
    jobs: &'a mut [Partner],
    jobs_left: usize,
    first_partner: usize,
    /// Per agent, its load with the job that is being scanned.
    load_with_job: &'a mut [i64],
    chosen: Option<(Rank, Unloading)>,
}

impl<'a> TabuSearch<'a> {
    // The size gives the length of the tabu list too.
    layout!(|size: (Extent, u32)| {
        tabu: [u64; size.1 as u64],
        best: [u16; size.0.positions],
        jobs: [Partner; size.0.jobs],
        load_with_job: [i64; size.0.places],
    });

    /// Begins at the working assignment, which is feasible.
    pub fn begin(&mut self, search: &mut Search, iterations: u64) {
        self.tabu.fill(0);
        (self.iterations_left, self.best_peak) = (iterations, i64::MAX);
        self.begin_iteration(search);
    }

    /// Does one piece. It is `Done` when the search is over.
    pub fn advance(&mut self, search: &mut Search) -> Flow {
        if self.jobs_left > 0 {
            self.jobs_left -= 1;
            self.scan_job(search, self.jobs[self.jobs_left]);
            return Flow::Continue;
        }
        // If no move is admissible, the list ages until one is.
        let chosen = self.chosen.take().map(|(_, unloading)| unloading);
        self.forbid(chosen.map_or(0, |unloading| unloading.reverse(search).attribute()));
        if let Some(unloading) = chosen {
            unloading.apply(search);
        }
        self.iterations_left -= 1;
        self.begin_iteration(search);
        if self.iterations_left > 0 { Flow::Continue } else { Flow::Done }
    }

    fn forbid(&mut self, attribute: u64) {
        if let Some(entry) = self.tabu.get_mut(self.oldest) {
            *entry = attribute;
            self.oldest = (self.oldest + 1) % self.tabu.len();
        }
    }

    fn begin_iteration(&mut self, search: &mut Search) {
        self.busiest = busiest_agents(search);
        let (busiest, peak) = self.busiest[0];
        if peak < self.best_peak {
            self.best_peak = peak;
            search.state.save(&search.model, self.best);
            search.keep_if_best();
        }
        let Search { model, state, .. } = &*search;
        (self.jobs_left, self.first_partner) = (0, model.jobs());
        for job in 0..model.jobs() {
            let Some(load_on_busiest) = model.cost(busiest, job) else { continue };
            let agent = state.place_of(job);
            let load_now = model.cost(agent, job).unwrap_or(0);
            let entry = Partner { job: job as u32, agent: agent as u32, load_now, load_on_busiest };
            if agent == busiest {
                self.jobs[self.jobs_left] = entry;
                self.jobs_left += 1;
            } else {
                self.first_partner -= 1;
                self.jobs[self.first_partner] = entry;
            }
        }
        search.charge(4 * (search.model.jobs() + search.model.agents()));
    }

    /// Looks at each shift and each swap of one of the busiest agent's jobs.
    fn scan_job(&mut self, search: &mut Search, leaving: Partner) {
        let (job, (busiest, peak)) = (leaving.job as usize, self.busiest[0]);
        let relieved = peak - i64::from(leaving.load_now);
        for to in 0..search.model.agents() {
            let load = search.model.cost(to, job).filter(|_| to != busiest);
            let filled = load.map_or(BARRED, |load| search.state.load_of(to) + i64::from(load));
            self.load_with_job[to] = filled;
            if relieved.max(filled) <= self.peak_to_match() {
                self.consider(search, Unloading::Shift(Shift { job, to }), to, [relieved, filled]);
            }
        }
        let mut to_match = self.peak_to_match();
        for position in self.first_partner..self.jobs.len() {
            let Partner { job: other, agent, load_now, load_on_busiest } = self.jobs[position];
            let here = relieved + i64::from(load_on_busiest);
            let there = self.load_with_job[agent as usize] - i64::from(load_now);
            if here.max(there) <= to_match {
                let swap = Unloading::Swap(Swap(job, other as usize));
                self.consider(search, swap, agent as usize, [here, there]);
                to_match = self.peak_to_match();
            }
        }
        search.charge(4 * search.model.agents() + self.jobs.len() - self.first_partner);
    }

    #[inline]
    fn peak_to_match(&self) -> i64 {
        self.chosen.map_or(BARRED / 2, |((peak, _), _)| peak)
    }

    /// Keeps a move if it is the best admissible one so far. It leaves the busiest agent and
    /// `agent` with `loads`.
    fn consider(
        &mut self,
        search: &mut Search,
        candidate: Unloading,
        agent: usize,
        loads: [i64; 2],
    ) {
        let [(_, old_peak), second, third] = self.busiest;
        let bystander = if second.0 == agent { third.1 } else { second.1 };
        let peak = loads[0].max(loads[1]).max(bystander);
        let rank = (peak, loads[0] + loads[1] - old_peak - search.state.load_of(agent));
        search.charge(8);
        if self.chosen.is_some_and(|(best, _)| best <= rank) {
            return;
        }
        search.charge_pairs(3);
        search.charge(self.tabu.len() / 4);
        let is_admissible = peak < self.best_peak || !self.tabu.contains(&candidate.attribute());
        if is_admissible && candidate.is_feasible(search) {
            self.chosen = Some((rank, candidate));
        }
    }
}
