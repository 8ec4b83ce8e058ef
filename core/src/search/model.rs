//! The one form in which the algorithms see every problem.
//!
//! - Costs are minimised: profits are negated.
//! - A **place** is an agent or, if some job is optional, one more for the jobs left out.
//! - A **resource** is a stated one or, with `min_jobs` or `max_jobs`, one more that counts jobs.
//! - A **row** is a resource or, if the objective is about loads, one more for the load.
//! - A **job** is a stated job, one copy of it, or a whole bundle.
//! - Pins are forbidden pairs, and move costs are part of the costs.

use bytemuck::{Pod, Zeroable};

use super::magnitudes::Magnitudes;
use super::rule_state::SearchCode;
use crate::memory::Extent;
use crate::problem::{Entry, Error, FORBIDDEN, NO_AGENT, Objective, Problem};
use crate::rules::Bundles;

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

#[derive(Default)]
pub struct Model<'a> {
    problem: Problem<'a>,
    jobs: usize,
    places: usize,
    resources: usize,
    rows: usize,
    /// Turns a stated cost into one to minimise. It is 0 where costs do not count.
    cost_factor: i32,
    /// The agents whose pairs are read straight from a table: all or none.
    plain_agents: usize,
    bundles: Bundles<'a>,
    pub(super) rule_code: Option<&'static SearchCode>,
    pub(super) magnitudes: Magnitudes<'a>,
}

impl<'a> Model<'a> {
    pub(super) fn read(&mut self, problem: &Problem<'a>) {
        let (rules, objective) = (problem.rules(), problem.objective());
        self.problem = *problem;
        self.jobs = problem.dimensions().jobs;
        self.places = self.agents() + usize::from(problem.has_optional_jobs());
        let counts_jobs = !rules.min_jobs.is_empty() || !rules.max_jobs.is_empty();
        self.resources = self.stated_resources() + usize::from(counts_jobs);
        self.rows = self.resources + usize::from(objective.has_loads());
        self.cost_factor =
            if objective == Objective::MinMaxUtilisation { 0 } else { problem.sign() };
        let is_plain = !self.is_listed() && !problem.has_pins() && !problem.has_current_plan();
        self.plain_agents = if is_plain { self.agents() } else { 0 };
    }

    pub(super) fn regroup(&mut self, bundles: Bundles<'a>, jobs: usize) {
        (self.bundles, self.jobs) = (bundles, jobs);
        self.plain_agents *= usize::from(bundles.is_identity());
    }

    pub fn problem(&self) -> &Problem<'a> {
        &self.problem
    }

    pub(crate) fn bundles(&self) -> &Bundles<'a> {
        &self.bundles
    }

    /// The counts to carve tables by.
    pub(crate) fn extent(&self) -> Extent {
        let (jobs, places, rows) = (self.jobs as u64, self.places as u64, self.rows as u64);
        let left_out = jobs * (places - self.agents() as u64);
        let dimensions = self.problem.dimensions();
        // A list keeps its numbering when bundles leave some of its pairs unused.
        let most = if self.is_listed() { u64::MAX } else { jobs * places };
        let pairs = (dimensions.most_pairs() + left_out).min(most);
        let dense_pairs = if dimensions.is_dense() { pairs } else { 0 };
        let positions = dimensions.positions() as u64;
        Extent { jobs, positions, places, rows, pairs, dense_pairs, edges: 0 }
    }

    pub fn jobs(&self) -> usize {
        self.jobs
    }

    pub fn agents(&self) -> usize {
        self.problem.dimensions().agents
    }

    pub fn resources(&self) -> usize {
        self.resources
    }

    /// The resources without the one that counts jobs, which comes after them.
    pub fn stated_resources(&self) -> usize {
        self.problem.dimensions().resources
    }

    pub fn places(&self) -> usize {
        self.places
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn objective(&self) -> Objective {
        self.problem.objective()
    }

    pub fn is_peak_load(&self) -> bool {
        self.objective() == Objective::MinMaxLoad
    }

    /// Whether there is more to the problem than costs or a peak load under ceilings on rows. If
    /// so, a method that knows only those may give bounds, but no proof that rests on its answers.
    pub fn has_side_rules(&self) -> bool {
        self.magnitudes.has_side_rules
    }

    /// The error of an algorithm that takes neither side rules nor the objectives that come with them.
    pub fn refuse_side_rules(&self) -> Result<(), Error> {
        if !self.has_side_rules() {
            return Ok(());
        }
        let rule = self.problem.rules().first_side_rule();
        Err(rule.map_or(Error::UnsupportedObjective, |rule| Error::UnsupportedRule { rule }))
    }

    /// Whether costs and demands were stated once for all agents. There may then be far more pairs
    /// than anyone has time to visit.
    pub fn is_per_job(&self) -> bool {
        self.problem.pairs().is_per_job()
    }

    pub fn is_listed(&self) -> bool {
        self.problem.pairs().is_listed()
    }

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
        let Entry { cost, demand_at, .. } = self.problem.pairs().at(place, job);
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
        } else {
            self.any_nth_pair(job, rank)
        }
    }

    fn any_nth_pair(&self, job: usize, rank: usize) -> Option<Pair> {
        let lead = self.bundles.lead(job);
        if self.places > self.agents() && rank + 1 == self.pair_count(job) {
            return self.allow(self.left_out(lead), job);
        }
        self.allow(self.problem.pairs().nth(lead, rank), job)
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
    #[inline]
    fn allow(&self, entry: Entry, job: usize) -> Option<Pair> {
        let cost = if self.bundles.merges_jobs() {
            (self.rule_code?.bundle_cost)(self, entry.agent, job)? as i32
        } else {
            self.member_cost(entry, self.bundles.lead(job))?
        };
        let Entry { agent: place, demand_at, .. } = entry;
        Some(Pair { place, job, cost: cost.wrapping_mul(self.cost_factor), demand_at })
    }

    #[inline]
    fn member_cost(&self, entry: Entry, stated: usize) -> Option<i32> {
        let agent = self.agent_at(entry.agent);
        self.problem
            .charged(entry.cost, agent, stated)
            .filter(|_| !self.problem.breaks_pin(agent, stated))
    }

    /// The summed stated cost of a bundle's members.
    pub(super) fn bundle_cost(&self, place: usize, job: usize) -> Option<i64> {
        let cost = |member| self.member_cost(self.entry(place, member)?, member).map(i64::from);
        self.bundles.members(job).map(cost).sum()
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

    /// An allowed pair's demand on any row.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn demand(&self, row: usize, place: usize, job: usize) -> i32 {
        if place >= self.agents() {
            0
        } else if row >= self.resources {
            self.cost(place, job).unwrap_or(0) * self.cost_factor
        } else if self.bundles.merges_jobs() {
            self.rule_code.map_or(0, |code| (code.bundle_demand)(self, row, place, job) as i32)
        } else {
            self.member_demand(row, place, self.bundles.lead(job))
        }
    }

    /// As [`Model::demand`], and quicker.
    #[inline]
    pub(crate) fn demand_of(&self, row: usize, pair: &Pair) -> i32 {
        if pair.place >= self.agents() {
            0
        } else if row >= self.resources {
            pair.cost * self.cost_factor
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
        let mut priced = if self.is_peak_load() { 0.0 } else { pair.cost as f32 };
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

    pub fn cost_factor(&self) -> i32 {
        self.cost_factor
    }

    /// The capacity of a resource. The load row has [`State::load_cap`](super::State) instead.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn capacity(&self, resource: usize, place: usize) -> i64 {
        if place >= self.agents() {
            0
        } else if resource < self.stated_resources() {
            self.problem.capacity(resource, place)
        } else {
            let all = self.problem.dimensions().positions() as u32;
            self.problem.rules().max_jobs.get(place).map_or(all, |&most| most.min(all)).into()
        }
    }

    /// The floor of a resource. It does not apply to an agent that is closed.
    pub fn floor(&self, resource: usize, place: usize) -> i64 {
        let rules = self.problem.rules();
        if place >= self.agents() {
            0
        } else if resource < self.stated_resources() {
            rules.min_use.get(resource * self.agents() + place).copied().unwrap_or(0)
        } else {
            rules.min_jobs.get(place).map_or(0, |&fewest| fewest.into())
        }
    }

    /// How many stated jobs leave their current agent if the job is on this place.
    pub fn moves(&self, place: usize, job: usize) -> i64 {
        let moves = |&member: &usize| self.problem.moves(self.agent_at(place), member);
        self.bundles.members(job).filter(moves).count() as i64
    }

    /// Whether two pairs of a place and a job have the same cost and demands, or are both forbidden.
    pub fn is_same_pair(&self, one: (usize, usize), other: (usize, usize)) -> bool {
        let cost = self.cost(one.0, one.1);
        let has_same_demand =
            |row| self.demand(row, one.0, one.1) == self.demand(row, other.0, other.1);
        cost == self.cost(other.0, other.1)
            && (cost.is_none() || (0..self.resources).all(has_same_demand))
    }

    /// Whether the job would fit the place if it were alone there.
    pub fn fits_alone(&self, place: usize, job: usize) -> bool {
        (0..self.resources)
            .all(|row| i64::from(self.demand(row, place, job)) <= self.capacity(row, place))
    }

    /// How callers write a place.
    #[inline]
    pub fn agent_at(&self, place: usize) -> u16 {
        if place < self.agents() { place as u16 } else { NO_AGENT }
    }

    /// The place that callers mean by `agent`, if the job may go there.
    pub fn allowed_place(&self, agent: u16, job: usize) -> Option<usize> {
        let place = usize::from(agent).min(self.agents());
        self.cost(place, job).map(|_| place)
    }
}
