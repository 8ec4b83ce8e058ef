//! The bound on a peak objective that pooling all agents gives.
//!
//! Its pass also finds each row's greatest common divisor, to which all limits are then rounded.
//! Where demands are round numbers, that often closes the gap.

use crate::numeric::gcd;
use crate::search::{Flow, Limits, Search};

/// Reads one row at a time, a job in each piece.
#[derive(Default)]
pub(crate) struct PooledBound {
    row: usize,
    job: usize,
    /// The sums of the jobs' least and greatest demands.
    least: i64,
    most: i64,
    divisor: u32,
    /// While the bound is bisected, a value that the row allows.
    possible: Option<i64>,
}

impl PooledBound {
    pub fn advance(&mut self, search: &mut Search) -> Flow {
        if self.row == search.model.rows() {
            return Flow::Done;
        }
        if self.job < search.model.jobs() {
            self.read_job(search);
        } else if self.bisect(search) == Flow::Done {
            *self = Self { row: self.row + 1, ..Self::default() };
        }
        Flow::Continue
    }

    fn read_job(&mut self, search: &mut Search) {
        let (model, mut least, mut most) = (&search.model, i32::MAX, -i32::MAX);
        let read = model.for_distinct_pairs(self.job, true, |pair| {
            let demand = model.demand_of(self.row, &pair);
            (least, most) = (least.min(demand), most.max(demand));
            if self.divisor != 1 {
                self.divisor = gcd(self.divisor, demand.unsigned_abs());
            }
        });
        self.least += i64::from(least);
        self.most += i64::from(most);
        self.job += 1;
        search.charge_pairs(1 + read);
    }

    fn bisect(&mut self, search: &mut Search) -> Flow {
        if let Some(rules) = &mut search.state.rules {
            rules.divisors[self.row] = self.divisor;
        }
        let bound = search.record.bound().unwrap_or(0);
        let possible = self.possible.get_or_insert(search.wanted_value() + 1);
        if !search.model.tightens(self.row) || bound >= *possible {
            return Flow::Done;
        }
        let (middle, mut floors, mut ceilings, mut highest) =
            (bound + (*possible - bound) / 2, 0_i64, 0_i64, 0);
        for agent in 0..search.model.agents() {
            let Limits { floor, ceiling } = search.limits(self.row, agent, middle);
            (floors, ceilings) = (floors.saturating_add(floor), ceilings.saturating_add(ceiling));
            highest = highest.max(ceiling);
        }
        let most_open = search.model.problem().rules().max_open;
        let room =
            most_open.map_or(ceilings, |most| ceilings.min(highest.saturating_mul(most.into())));
        // Only the floor of the load holds whether or not an agent is open.
        if room < self.least.max(0) || (self.row == search.model.resources() && floors > self.most)
        {
            search.record.raise_bound(middle + 1);
        } else {
            *possible = middle;
        }
        search.charge(20 * search.model.agents());
        Flow::Continue
    }
}
