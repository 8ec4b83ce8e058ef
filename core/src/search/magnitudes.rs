//! The magnitudes of a problem's numbers, from which methods derive their parameters.

use super::{Model, Pair};
use crate::memory::layout;
use crate::problem::NO_AGENT;

/// People forbid pairs by giving them huge costs, which say nothing of the choices that matter. So
/// the spread counts as at most this many times what it would be if all of a job's costs lay as far
/// apart as its cheapest two.
const WIDEST_SPREAD: i64 = 20;

#[derive(Default)]
pub(super) struct Magnitudes<'a> {
    /// Per row.
    typical_demand: &'a mut [f32],
    largest_demand: &'a mut [i32],
    typical_cost_spread: f32,
    largest_cost: i32,
    /// An agent that is likely to fit any job.
    roomiest: u16,
    /// Whether every job is known to fit every agent if it is alone there.
    pub all_fit_alone: bool,
    /// What they typically add to a job's cost.
    pub typical_charge: f32,
    /// What rules can add to the value of an assignment, at most.
    pub most_rule_value: i64,
}

impl<'a> Magnitudes<'a> {
    layout!(|size| { typical_demand: [f32; size.rows], largest_demand: [i32; size.rows] });
}

impl Model<'_> {
    /// Reads the whole problem once per row. Returns the number of pairs in one such pass.
    pub fn measure(&mut self) -> usize {
        let (mut most_room, mut least_room) = (0, i64::MAX);
        for agent in 0..self.agents() {
            let capacities = (0..self.resources()).map(|row| self.capacity(row, agent));
            let room = capacities.fold(i64::MAX, i64::min);
            least_room = least_room.min(room);
            if room >= most_room {
                (most_room, self.magnitudes.roomiest) = (room, agent as u16);
            }
        }
        let mut visits = 0;
        // Each pass reads the costs and one row, so that the usual problem needs only one.
        for row in 0..self.rows().max(1) {
            let (mut spread, mut largest_cost, mut total, mut pairs, mut largest) =
                (0, 0, 0, 0_u32, 0);
            let mut ordinary_spread = 0_i64;
            for job in 0..self.jobs() {
                let (mut least, mut most) = (i32::MAX, -i32::MAX);
                let mut second = i32::MAX;
                let read = self.for_distinct_pairs(
                    job,
                    false,
                    #[inline(always)]
                    |pair| {
                        second = if pair.cost == least {
                            second
                        } else {
                            second.min(least.max(pair.cost))
                        };
                        (least, most) = (least.min(pair.cost), most.max(pair.cost));
                        let demand = self.demand_of(row, &pair).abs();
                        total += i64::from(demand);
                        pairs += u32::from(demand > 0);
                        largest = largest.max(demand);
                    },
                );
                largest_cost =
                    if least <= most { largest_cost.max(most).max(-least) } else { largest_cost };
                let above_least = |cost: i32| (i64::from(cost) - i64::from(least)).max(0);
                spread += above_least(most);
                let step = above_least(second.min(most));
                ordinary_spread =
                    ordinary_spread.saturating_add(WIDEST_SPREAD * read as i64 * step);
                visits += read;
            }
            self.magnitudes.largest_cost = largest_cost;
            self.magnitudes.typical_cost_spread = (spread.min(ordinary_spread) as f32
                / self.jobs().max(1) as f32)
                .max(self.magnitudes.typical_charge)
                .max(1.0);
            if row < self.rows() {
                self.magnitudes.largest_demand[row] = largest;
                self.magnitudes.typical_demand[row] = (total as f32 / pairs.max(1) as f32).max(1.0);
            }
        }
        if let Some(&typical_load) = self.magnitudes.typical_demand.get(self.resources()) {
            self.magnitudes.typical_cost_spread = typical_load;
        }
        let mut largest = self.magnitudes.largest_demand[..self.resources()].iter();
        self.magnitudes.all_fit_alone = largest.all(|&demand| i64::from(demand) <= least_room);
        visits / self.rows().max(1)
    }

    /// Visits enough of a job's pairs to see each cost and demand that it can have, or with
    /// `must_fit`, each that it can have where it fits alone. Where pairs are stated per job, one
    /// agent stands for all that it has to move to. Returns the number of pairs that it read.
    #[inline(always)]
    pub(crate) fn for_distinct_pairs(
        &self,
        job: usize,
        must_fit: bool,
        mut visit: impl FnMut(Pair),
    ) -> usize {
        // Firmware holds one copy for all callers.
        if cfg!(target_os = "none") {
            self.visit_distinct_pairs::<dyn FnMut(Pair)>(job, must_fit, &mut visit)
        } else if self.has_plain_pairs() && !self.is_per_job() {
            self.for_each_pair(
                job,
                #[inline(always)]
                |pair| {
                    if !must_fit || self.fits(&pair) {
                        visit(pair);
                    }
                },
            );
            self.pair_count(job)
        } else {
            self.visit_distinct_pairs(job, must_fit, &mut visit)
        }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn visit_distinct_pairs<F: FnMut(Pair) + ?Sized>(
        &self,
        job: usize,
        must_fit: bool,
        visit: &mut F,
    ) -> usize {
        let (count, agents) = (self.pair_count(job), self.agents());
        let has_several_homes = self.bundles().merges_jobs() && self.problem().has_current_plan();
        let one_will_do = self.is_per_job() && !has_several_homes;
        let first = if one_will_do { self.magnitudes.roomiest.into() } else { 0 };
        let pin = self.pin(job).map(|pin| [pin as u16]);
        let homes = pin.as_ref().map_or(
            self.entries_of(self.problem().current_plan(), self.bundles().lead(job)),
            |pin| pin,
        );
        let (mut step, mut read) = (0, 0);
        // After the agent that stands for the others, only the job's homes and the last place remain.
        let mut is_represented = one_will_do && pin.is_some();
        let mut unseen_homes = homes.iter().filter(|&&home| one_will_do && home != NO_AGENT);
        loop {
            let rank = if let Some(&home) = unseen_homes.next() {
                home.into()
            } else {
                step = if is_represented { step.max(agents) } else { step } + 1;
                match step - 1 {
                    step if step >= count => return read,
                    step if step < agents && first + step >= agents => first + step - agents,
                    step if step < agents => first + step,
                    step => step,
                }
            };
            read += 1;
            let pair = self.nth_pair(job, rank);
            if let Some(pair) = pair.filter(|pair| !must_fit || self.fits_alone(pair.place, job)) {
                is_represented |=
                    one_will_do && homes.iter().all(|&home| usize::from(home) != pair.place);
                visit(pair);
            }
        }
    }

    /// The mean demand on a row, zeros aside. At least 1.
    pub fn typical_demand(&self, row: usize) -> f32 {
        self.magnitudes.typical_demand[row]
    }

    /// The largest demand of an allowed pair on a row.
    pub fn largest_demand(&self, row: usize) -> i32 {
        self.magnitudes.largest_demand[row]
    }

    /// The mean difference between a job's dearest and cheapest place or, if the objective is
    /// about loads, the mean load of a job. At least 1.
    pub fn typical_cost_spread(&self) -> f32 {
        self.magnitudes.typical_cost_spread
    }

    /// The largest magnitude of any cost.
    pub fn largest_cost(&self) -> i32 {
        self.magnitudes.largest_cost
    }

    /// No assignment has a higher value than this.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn highest_value(&self) -> i64 {
        self.jobs() as i64 * i64::from(self.largest_cost()) + self.magnitudes.most_rule_value
    }
}
