//! The bounds that anyone can see: all agents together must hold what the jobs need, some agent must
//! hold the largest job, and each set-up must be paid somewhere.
//!
//! Its pass also finds each row's greatest common divisor, to which all ceilings are then rounded.
//! Where demands are round numbers, that often closes the gap.

use crate::numeric::gcd;
use crate::problem::utilisation;
use crate::search::counters::{Counter, Kind};
use crate::search::{Flow, Model, Search};

/// Reads one row at a time, a job in each piece.
#[derive(Default)]
pub(crate) struct PooledBound {
    row: usize,
    job: usize,
    /// The sum of the jobs' least demands, and the largest of those.
    needed: i64,
    largest: i64,
    divisor: u32,
    /// While the bound is bisected, a value that the row allows.
    possible: Option<i64>,
}

impl PooledBound {
    pub fn advance<const HAS_SETUPS: bool>(&mut self, search: &mut Search) -> Flow {
        if self.row == search.model.rows() {
            return if HAS_SETUPS { self.add_costs(search) } else { Flow::Done };
        }
        if self.job < search.model.jobs() {
            self.read_job(search);
        } else if self.possible.is_none() {
            self.read_switches::<HAS_SETUPS>(search);
        } else if self.bisect(search) == Flow::Done {
            *self = Self { row: self.row + 1, ..Self::default() };
        }
        Flow::Continue
    }

    /// A summed cost is at least each job's cheapest pair, and each set-up that is needed, once.
    fn add_costs(&mut self, search: &mut Search) -> Flow {
        let model = &search.model;
        let Some(counters) =
            model.counters().filter(|it| it.has_switches && model.objective().is_sum())
        else {
            return Flow::Done;
        };
        if self.job < model.jobs() {
            let mut least = i32::MAX;
            let read =
                model.for_distinct_pairs(self.job, true, |pair| least = least.min(pair.cost));
            (self.needed, self.job) = (self.needed + i64::from(least), self.job + 1);
            search.charge_pairs(1 + read);
            return Flow::Continue;
        }
        let charges = setups(model).filter(|it| it.1).map(|it| counters.price(model, it.0, 0));
        search.record.raise_bound(self.needed + charges.sum::<i64>());
        search.charge(8 * counters.slots());
        Flow::Done
    }

    fn read_job(&mut self, search: &mut Search) {
        let Search { model, state, record, .. } = search;
        let (Some(tallies), Some(counters)) = (&mut state.tallies, model.counters()) else {
            return;
        };
        if self.job == 0 {
            // Where one agent stands for the others, only a limit of 0 jobs shows that one takes none.
            let takes_jobs = |agent| {
                (model.stated_resources()..model.resources())
                    .all(|row| model.capacity(row, agent) > 0)
            };
            tallies
                .marks
                .iter_mut()
                .enumerate()
                .for_each(|(agent, mark)| *mark = (model.is_per_job() && takes_jobs(agent)).into());
        }
        let (mut least, mut least_share) = (i32::MAX, i64::MAX);
        let read = model.for_distinct_pairs(self.job, true, |pair| {
            let demand = model.demand_of(self.row, &pair);
            let capacity = (pair.place < model.agents())
                .then(|| model.capacity_for(counters.goal(), self.row, pair.place))
                .flatten();
            least_share = least_share
                .min(capacity.map_or(0, |capacity| utilisation(demand.into(), capacity)));
            (least, tallies.marks[pair.place]) = (least.min(demand), 1);
            if self.divisor != 1 {
                self.divisor = gcd(self.divisor, demand.unsigned_abs());
            }
        });
        if !model.is_per_job() && model.tightens(self.row) && self.row < model.resources() {
            record.raise_bound(least_share);
        }
        (self.needed, self.largest) =
            (self.needed + i64::from(least), self.largest.max(least.into()));
        self.job += 1;
        search.charge_pairs(1 + 2 * read);
    }

    /// Adds the set-ups that some agent must have.
    fn read_switches<const HAS_SETUPS: bool>(&mut self, search: &mut Search) {
        self.possible = Some(search.wanted_value() + 1);
        let Search { model, state, work, .. } = search;
        let (Some(tallies), Some(counters)) = (&mut state.tallies, model.counters()) else {
            return;
        };
        for (switch, is_needed) in setups(model).take_while(|_| HAS_SETUPS) {
            counters.for_each_effect(model, switch, 0, &mut |term| {
                if term.counter == self.row {
                    self.needed += term.amount * i64::from(is_needed);
                    self.divisor = gcd(self.divisor, term.amount as u32);
                }
            });
            *work += 20 + 8 * switch.member_count(model) as u64;
        }
        tallies.divisors[self.row] = self.divisor;
    }

    fn bisect(&mut self, search: &mut Search) -> Flow {
        let (bound, model) = (search.record.bound().unwrap_or(0), &search.model);
        let Some(possible) =
            self.possible.filter(|&possible| model.tightens(self.row) && bound < possible)
        else {
            return Flow::Done;
        };
        let (middle, mut room, mut highest) = (bound + (possible - bound) / 2, 0_i64, i64::MIN);
        let (mut is_refuted, mut surely_open, mut their_room, mut highest_other) =
            (false, 0, 0_i64, 0);
        for agent in 0..model.agents() {
            let ceiling = search.ceiling(self.row, agent, middle);
            if search.state.tallies.as_ref().is_some_and(|tallies| tallies.marks[agent] != 0) {
                (room, highest) = (room.saturating_add(ceiling), highest.max(ceiling));
                if model.must_open(agent) {
                    (surely_open, their_room) =
                        (surely_open + 1, their_room.saturating_add(ceiling));
                } else {
                    highest_other = ceiling.max(highest_other);
                }
            } else {
                is_refuted |= ceiling < 0;
            }
        }
        // Only a least load counts as negative, and it leaves no agent empty.
        if model.objective().sign() > 0 {
            let others = model.most_open().saturating_sub(surely_open) as i64;
            room = room.min(their_room.saturating_add(highest_other.saturating_mul(others)));
            is_refuted |= highest < self.largest && model.jobs() > 0;
        } else {
            is_refuted |= middle < 0 && model.most_open() < model.agents();
        }
        if is_refuted || room < self.needed {
            search.record.raise_bound(middle + 1);
        } else {
            self.possible = Some(middle);
        }
        search.charge(20 * search.model.agents());
        Flow::Continue
    }
}

/// The set-ups, each with whether one of its jobs must be placed.
fn setups<'m>(model: &'m Model) -> impl Iterator<Item = (&'m Counter, bool)> {
    let counters = model.counters().into_iter().flat_map(|counters| counters.all());
    counters.filter(|it| it.kind == Kind::Switch && !it.is_opening()).map(|switch| {
        let mut is_needed = false;
        switch.for_members(model, |job, _| is_needed |= model.pair(model.agents(), job).is_none());
        (switch, is_needed)
    })
}
