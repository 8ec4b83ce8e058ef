//! Which agents to open within a budget: first those that the saved packing fills best for their
//! charge, and then whichever trades of a few agents leave more room on the scarcest row.

use crate::memory::layout;
use crate::methods::packing::pool::Pool;
use crate::methods::packing::shape::Shape;
use crate::methods::packing::suitability::Goal;
use crate::numeric::sort::sort_by_key;
use crate::search::{Flow, Search};

/// A trade closes up to this many agents, and opens up to as many.
const LARGEST_TRADE: usize = 3;
/// The trades to try: so many, and so many per agent.
const TRIALS: (usize, usize) = (4000, 16);
/// The merit of an agent that must be open.
const NEEDED: f32 = 1e30;
/// Puts the agents in use ahead of the idle ones.
const IN_USE: f32 = 1e12;
/// A smaller gain in coverage is rounding.
const LEAST_GAIN: f32 = 1e-6;

#[derive(Default)]
pub(super) struct Mix<'a> {
    merit: &'a mut [f32],
    /// Per row, the part of all sizes that the open agents hold; and the same after a trade.
    coverage: &'a mut [f32],
    traded: &'a mut [f32],
    /// What is left of the budget.
    spare: i64,
    most_open: usize,
    aim: i64,
    trials: usize,
    pub has_classes: bool,
}

impl<'a> Mix<'a> {
    layout!(|size| {
        merit: [f32; size.places],
        coverage: [f32; size.rows],
        traded: [f32; size.rows],
    });

    pub fn begin(&mut self, search: &mut Search, shape: &Shape, pool: &mut Pool, aim: i64) {
        let (agents, is_retry) = (search.model.agents(), aim == self.aim);
        self.most_open = search.model.most_open();
        (self.aim, self.trials) = (aim, 0);
        if shape.goal != Goal::Opening && self.most_open >= agents {
            return;
        }
        // A mix that has failed may have room enough, but not where the large jobs need it.
        let is_varied = is_retry && search.random.below(2) == 0;
        self.has_classes = (1..agents).any(|agent| {
            let differs =
                |row| self.share(search, shape, agent, row) != self.share(search, shape, 0, row);
            search.model.opening_charge(agent) != search.model.opening_charge(0)
                || (0..shape.rows).any(differs)
        });
        if is_varied && self.has_classes && search.record.value().is_some() {
            pool.save_record(search);
        }
        self.rank(search, shape, pool, if is_varied && self.has_classes { 0.5 } else { 0.0 });
        self.spare = if shape.goal == Goal::Opening { aim - shape.base_cost } else { 0 };
        self.coverage.fill(0.0);
        pool.open = 0;
        for position in 0..agents {
            let agent = pool.agents[position].into();
            let is_affordable =
                search.model.opening_charge(agent) <= self.spare && pool.open < self.most_open;
            if is_affordable || self.merit[agent] >= NEEDED {
                self.spare -= search.model.opening_charge(agent);
                for row in 0..shape.rows {
                    self.coverage[row] += self.share(search, shape, agent, row);
                }
                pool.agents.swap(pool.open, position);
                pool.open += 1;
            }
        }
        if self.has_classes && pool.open < agents {
            let halvings = if is_varied { search.random.below(12) } else { 0 };
            self.trials = (TRIALS.0 + TRIALS.1 * agents) >> halvings;
        }
        search.charge(3 * shape.items.len() + agents * (100 + 30 * shape.rows));
    }

    /// Sorts the agents by merit, which chance lowers by up to the part `noise`.
    fn rank(&mut self, search: &mut Search, shape: &Shape, pool: &mut Pool, noise: f32) {
        self.merit.fill(0.0);
        for (item, &saved) in shape.items.iter().zip(&*pool.saved) {
            if item.pin > 0 {
                self.merit[item.pin as usize - 1] = NEEDED;
            } else if let Some(merit) = self.merit.get_mut(usize::from(saved)) {
                *merit += IN_USE * (item.bulk + 0.01);
            }
        }
        let agents = search.model.agents();
        for agent in 0..agents {
            if self.merit[agent] < NEEDED {
                let room: f32 =
                    (0..shape.rows).map(|row| self.share(search, shape, agent, row)).sum();
                let luck = 1.0 - noise * search.random.unit();
                self.merit[agent] = luck * (self.merit[agent] + room)
                    / (search.model.opening_charge(agent) as f32 + 1e-3);
            }
        }
        sort_by_key(&mut pool.agents[..agents], |agent| -self.merit[usize::from(agent)]);
    }

    /// The part of a row's sizes that an agent holds.
    fn share(&self, search: &Search, shape: &Shape, agent: usize, row: usize) -> f32 {
        let room = search.ceiling(row, agent, self.aim) as f32 * shape.speed(agent, row);
        if shape.totals[row] == 0 { 1.0 } else { (room / shape.totals[row] as f32).min(1.0) }
    }

    /// Tries one trade.
    pub fn advance(&mut self, search: &mut Search, shape: &Shape, pool: &mut Pool) -> Flow {
        let Some(trials) = self.trials.checked_sub(1) else { return Flow::Done };
        self.trials = trials;
        let (open, agents) = (pool.open, search.model.agents());
        let closing = search.random.below(LARGEST_TRADE + 1).min(open);
        let opening = (1 + search.random.below(LARGEST_TRADE)).min(agents - open);
        // Those that trade gather on the two sides of the border between open and closed.
        for end in (open - closing..open).rev() {
            pool.agents.swap(end, search.random.below(end + 1));
        }
        for start in open..open + opening {
            pool.agents.swap(start, start + search.random.below(agents - start));
        }
        let traders = &mut pool.agents[open - closing..open + opening];
        let (mut spare, mut is_allowed) = (self.spare, open + opening - closing <= self.most_open);
        self.traded.copy_from_slice(self.coverage);
        for (index, agent) in traders.iter().map(|&agent| usize::from(agent)).enumerate() {
            let sign = if index < closing { -1 } else { 1 };
            spare -= sign * search.model.opening_charge(agent);
            is_allowed &= self.merit[agent] < NEEDED;
            for row in 0..shape.rows {
                self.traded[row] += sign as f32 * self.share(search, shape, agent, row);
            }
        }
        let scarcest = |coverage: &[f32]| coverage.iter().copied().fold(NEEDED, f32::min);
        if is_allowed && spare >= 0 && scarcest(self.traded) > scarcest(self.coverage) + LEAST_GAIN
        {
            traders.reverse();
            (pool.open, self.spare) = (open + opening - closing, spare);
            core::mem::swap(&mut self.coverage, &mut self.traded);
        }
        search.charge((opening + closing) * (8 + 6 * shape.rows));
        Flow::Continue
    }
}
