//! The model's pairs: where a job may go, at what cost, and with what demands.

use bytemuck::{Pod, Zeroable};

use super::{Model, Valuation};
use crate::problem::{Entry, FORBIDDEN, NO_AGENT};

/// An allowed pair. It spares a list a second search for the pair's demands.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pair {
    pub place: usize,
    pub job: usize,
    /// The cost to minimise.
    pub cost: i32,
    demand_at: usize,
}

/// A [`Pair`] in a table per job.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct PackedPair {
    place: u32,
    cost: i32,
    demand_at: u32,
}

impl Pair {
    pub fn pack(self) -> PackedPair {
        PackedPair { place: self.place as u32, cost: self.cost, demand_at: self.demand_at as u32 }
    }
}

impl PackedPair {
    #[inline]
    pub fn unpack(self, job: usize) -> Pair {
        Pair {
            place: self.place as usize,
            job,
            cost: self.cost,
            demand_at: self.demand_at as usize,
        }
    }
}

impl<'a> Model<'a> {
    /// The pair, or `None` if the job may not go there.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn pair(&self, place: usize, job: usize) -> Option<Pair> {
        if place < self.plain_agents {
            self.plain_pair(place, job)
        } else {
            self.any_pair(place, job)
        }
    }

    #[inline(always)]
    fn plain_pair(&self, place: usize, job: usize) -> Option<Pair> {
        self.as_stated(self.problem.pairs().at(place, job), job)
    }

    #[inline(always)]
    fn as_stated(&self, entry: Entry, job: usize) -> Option<Pair> {
        let Entry { agent: place, cost, demand_at } = entry;
        (cost != FORBIDDEN).then(|| Pair { place, job, cost: cost * self.cost_factor, demand_at })
    }

    fn any_pair(&self, place: usize, job: usize) -> Option<Pair> {
        self.allow(self.entry(place, self.bundles.lead(job))?, job)
    }

    /// The cost to minimise, or `None` if the job may not go there.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn cost(&self, place: usize, job: usize) -> Option<i32> {
        self.pair(place, job).map(|pair| pair.cost)
    }

    /// How many pairs are stated for the job, allowed or not, with that of leaving it out.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn pair_count(&self, job: usize) -> usize {
        if !self.is_listed() {
            return self.places;
        }
        self.problem.pairs().span(self.bundles.lead(job)).len() + self.places - self.agents()
    }

    /// One of those pairs, in the order of their places; `None` if it is not allowed.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn nth_pair(&self, job: usize, rank: usize) -> Option<Pair> {
        if rank < self.plain_agents {
            self.plain_pair(rank, job)
        } else if cfg!(not(target_os = "none"))
            && self.is_plain_list
            && rank < self.problem.pairs().span(job).len()
        {
            self.as_stated(self.problem.pairs().nth(job, rank), job)
        } else {
            self.any_nth_pair(job, rank)
        }
    }

    fn any_nth_pair(&self, job: usize, rank: usize) -> Option<Pair> {
        let lead = self.bundles.lead(job);
        let is_left_out = self.places > self.agents() && rank + 1 == self.pair_count(job);
        let entry =
            if is_left_out { self.left_out(lead) } else { self.problem.pairs().nth(lead, rank) };
        self.allow(entry, job)
    }

    /// The places of all those pairs, allowed or not.
    #[inline]
    pub fn stated_places(&self, job: usize) -> impl Iterator<Item = usize> + use<'a> {
        let (pairs, agents, is_listed) = (self.problem.pairs(), self.agents(), self.is_listed());
        let listed =
            if is_listed { &pairs.agents[pairs.span(self.bundles.lead(job))] } else { &[] };
        let place = move |rank| listed.get(rank).map_or(agents, |&agent| usize::from(agent));
        (0..self.pair_count(job)).map(move |rank| if is_listed { place(rank) } else { rank })
    }

    /// A number below [`Extent::pairs`] that is a stated pair's own. Not for problems with copies.
    #[inline]
    pub fn pair_index(&self, place: usize, job: usize) -> usize {
        let pairs = self.problem.pairs();
        if !self.is_listed() {
            job * self.places + place
        } else if place < self.agents() {
            pairs.position(place, self.bundles.lead(job)).unwrap_or(0)
        } else {
            pairs.agents.len() + job
        }
    }

    /// The job's allowed pairs.
    #[inline]
    pub(crate) fn pairs_of(&self, job: usize) -> impl Iterator<Item = Pair> {
        (0..self.pair_count(job)).filter_map(move |rank| self.nth_pair(job, rank))
    }

    /// Whether [`Model::for_each_pair`] has a quick way, which firmware has no flash for.
    #[inline(always)]
    pub(crate) fn has_plain_pairs(&self) -> bool {
        cfg!(not(target_os = "none")) && (self.is_plain_list || self.plain_agents > 0)
    }

    /// As [`Model::pairs_of`], and several times as quick if `visit` is `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn for_each_pair(&self, job: usize, mut visit: impl FnMut(Pair)) {
        if !self.has_plain_pairs() {
            return self.pairs_of(job).for_each(visit);
        }
        if (self.rows(), self.resources, self.stated_resources()) == (1, 1, 1) {
            // In this copy the compiler drops the visitor's loops over rows.
            self.for_each_agent(job, &mut visit);
            core::hint::black_box(());
        } else {
            self.for_each_agent(job, &mut visit);
        }
        if self.places > self.agents()
            && let Some(pair) = self.as_stated(self.left_out(job), job)
        {
            visit(pair);
        }
    }

    #[inline(always)]
    fn for_each_agent(&self, job: usize, visit: &mut impl FnMut(Pair)) {
        let pairs = self.problem.pairs();
        if self.is_plain_list {
            for entry in pairs.listed_for(job) {
                if let Some(pair) = self.as_stated(entry, job) {
                    visit(pair);
                }
            }
        } else {
            for agent in 0..self.agents() {
                if let Some(pair) = self.plain_pair(agent, job) {
                    visit(pair);
                }
            }
        }
    }

    /// The places that a job may go to, with their costs.
    #[inline]
    pub fn choices(&self, job: usize) -> impl Iterator<Item = (usize, i32)> {
        self.pairs_of(job).map(|pair| (pair.place, pair.cost))
    }

    #[inline]
    fn entry(&self, place: usize, stated: usize) -> Option<Entry> {
        if place < self.agents() {
            self.problem.pairs().find(place, stated)
        } else {
            Some(self.left_out(stated))
        }
    }

    fn left_out(&self, stated: usize) -> Entry {
        let cost = self.problem.stated_cost(NO_AGENT, stated);
        Entry { agent: self.agents(), cost, demand_at: 0 }
    }

    /// Applies pins, move costs and bundles to the entry of a job's lead.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn allow(&self, entry: Entry, job: usize) -> Option<Pair> {
        let Entry { agent: place, demand_at, .. } = entry;
        let cost = if self.is_restated() {
            (self.rule_code?.restated_cost)(self, place, job)? as i32
        } else {
            let (agent, stated) = (self.agent_at(place), self.bundles.lead(job));
            let cost = self.problem.charged(entry.cost, agent, stated)?;
            (!self.problem.breaks_pin(agent, stated)).then_some(cost * self.cost_factor)?
        };
        Some(Pair { place, job, cost, demand_at })
    }

    /// The cost to minimise, summed over a bundle's members.
    pub(super) fn restated_cost(
        &self,
        valuation: &Valuation,
        place: usize,
        job: usize,
    ) -> Option<i64> {
        let (pins, mut total) = (self.problem.pins(), 0);
        for member in self.bundles.members(job) {
            // A copy without a pin keeps off the agents that the other copies are pinned to.
            let is_allowed = match pins.get(if self.bundles.merges_jobs() { member } else { job }) {
                Some(&NO_AGENT) => {
                    self.entries_of(pins, member).iter().all(|&pin| usize::from(pin) != place)
                }
                pin => pin.is_none_or(|&pin| usize::from(pin) == place),
            };
            let stated = self.entry(place, member)?.cost;
            if stated == FORBIDDEN || !is_allowed {
                return None;
            }
            total += self.value_of(valuation, stated, place, member);
        }
        Some(total)
    }

    /// What a stated job with this cost adds to a goal on a place.
    pub(super) fn value_of(
        &self,
        valuation: &Valuation,
        cost: i32,
        place: usize,
        member: usize,
    ) -> i64 {
        let factor = if place < self.agents() { valuation.pairs } else { valuation.unassigned };
        let mut value = i64::from(factor) * i64::from(cost);
        if self.is_move(place, member) {
            value += i64::from(valuation.move_costs) * i64::from(self.problem.move_cost(member))
                + i64::from(valuation.moves);
        }
        value
    }

    /// The summed demand of a bundle's members on a resource.
    pub(super) fn bundle_demand(&self, resource: usize, place: usize, job: usize) -> i64 {
        let demand = |member| self.member_demand(resource, place, member);
        self.bundles.members(job).map(demand).map(i64::from).sum()
    }

    #[inline]
    fn member_demand(&self, resource: usize, agent: usize, stated: usize) -> i32 {
        if resource < self.stated_resources() {
            self.problem.pairs().demand(resource, agent, stated)
        } else {
            1
        }
    }

    /// An allowed pair's demand on any row. For the greatest least load, loads count as negative.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn demand(&self, row: usize, place: usize, job: usize) -> i32 {
        if place >= self.agents() {
            0
        } else if row >= self.resources {
            self.cost(place, job).unwrap_or(0)
        } else if self.bundles.merges_jobs() {
            self.rule_code.map_or(0, |code| (code.bundle_demand)(self, row, place, job) as i32)
        } else {
            self.member_demand(row, place, self.bundles.lead(job))
        }
    }

    /// As [`Model::demand`], and quicker.
    #[cfg_attr(target_os = "none", inline)]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn demand_of(&self, row: usize, pair: &Pair) -> i32 {
        if pair.place >= self.agents() {
            0
        } else if row >= self.resources {
            pair.cost
        } else if row < self.stated_resources() && !self.bundles.merges_jobs() {
            self.problem.pairs().demand_at(row, pair.demand_at)
        } else {
            self.demand(row, pair.place, pair.job)
        }
    }

    /// A pair's cost plus its demands at `prices`, which are `[place][row]`, roughly.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn priced(&self, prices: &[f32], pair: &Pair) -> f32 {
        let mut priced = if self.objective().is_sum() { pair.cost as f32 } else { 0.0 };
        let prices = &prices[pair.place * self.rows()..][..self.rows()];
        for (row, price) in prices.iter().enumerate() {
            priced += price * self.demand_of(row, pair) as f32;
        }
        priced
    }

    /// An agent's stated costs per job, for a hot loop, if a slice tells the whole story. They
    /// may be [`FORBIDDEN`], and want the factor [`Model::cost_factor`].
    pub fn cost_slice(&self, place: usize) -> Option<&'a [i32]> {
        let (pairs, is_plain) = (self.problem.pairs(), place < self.plain_agents);
        pairs.cost.get(place * pairs.cost_stride..)?.get(..self.jobs).filter(|_| is_plain)
    }

    /// An agent's demands on a stated resource per job, likewise.
    pub fn demand_slice(&self, resource: usize, place: usize) -> Option<&'a [i32]> {
        let pairs = self.problem.pairs();
        let start = resource * pairs.resource_stride + place * pairs.demand_stride;
        let is_plain = self.has_slices(place) && resource < self.stated_resources();
        is_plain.then(|| &pairs.demand[start..][..self.jobs])
    }

    fn has_slices(&self, place: usize) -> bool {
        place < self.agents() && !self.is_listed() && self.bundles.is_identity()
    }
}
