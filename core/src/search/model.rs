//! The one form in which the algorithms see every problem.
//!
//! - Costs are minimised: profits are negated.
//! - A **place** is an agent or, if some job is optional, one more for the jobs left out.
//! - A **resource** is a stated one or, with `min_jobs` or `max_jobs`, one more that counts jobs.
//! - A **row** is a resource or, if the objective is about loads, one more for the load.
//! - A **job** is a stated job, one copy of it, or a whole bundle.
//! - Pins are forbidden pairs, and move costs are part of the costs.
//! - Every other rule is some **counters**.

use core::ops::Range;

use super::bundles::Bundles;
use super::counters::Counters;
use super::magnitudes::Magnitudes;
use super::rule_code::SearchCode;
use super::{Pair, Valuation};
use crate::memory::Extent;
use crate::problem::{Error, Feature, NO_AGENT, Objective, Problem};

#[derive(Default)]
pub struct Model<'a> {
    pub(super) problem: Problem<'a>,
    pub(super) jobs: usize,
    pub(super) places: usize,
    pub(super) resources: usize,
    rows: usize,
    /// Turns a stated cost into one to minimise. It is 0 where costs do not count.
    pub(super) cost_factor: i32,
    /// The agents whose pairs are read straight from a table: all or none.
    pub(super) plain_agents: usize,
    /// Whether pairs are read straight from a list.
    pub(super) is_plain_list: bool,
    pub(super) bundles: Bundles<'a>,
    objective: Objective,
    /// What costs are made of, unless they are simply a stated job's.
    pub(super) valuation: Option<&'a Valuation>,
    pub(super) counters: Option<&'a Counters<'a>>,
    pub(super) rule_code: Option<&'static SearchCode>,
    pub(super) magnitudes: Magnitudes<'a>,
}

impl<'a> Model<'a> {
    pub(super) fn read(&mut self, problem: &Problem<'a>) {
        self.problem = *problem;
        self.jobs = problem.dimensions().jobs;
        self.places = self.agents() + usize::from(problem.has_optional_jobs());
        let rules = problem.rules();
        let counts_jobs = !rules.min_jobs.is_empty() || !rules.max_jobs.is_empty();
        self.resources = self.stated_resources() + usize::from(counts_jobs);
        self.set_objective(problem.objective(), problem.sign());
        let is_plain = !problem.has_pins() && !problem.has_current_plan();
        self.is_plain_list = is_plain && self.is_listed();
        self.plain_agents = if is_plain && !self.is_listed() { self.agents() } else { 0 };
    }

    fn set_objective(&mut self, objective: Objective, cost_factor: i32) {
        (self.objective, self.cost_factor) = (objective, cost_factor);
        self.rows = self.resources + usize::from(objective.has_loads());
    }

    /// Adds what rules change about jobs and costs.
    pub(super) fn restate(
        &mut self,
        objective: Objective,
        valuation: &'a Valuation,
        bundles: Bundles<'a>,
        jobs: usize,
    ) {
        let problem = self.problem;
        (self.bundles, self.jobs) = (bundles, jobs);
        let has_homes = problem.has_pins() || problem.has_current_plan();
        let is_usual =
            *valuation == Valuation::of(problem.objective()) && problem.objective() == objective;
        let is_factor = match problem.has_current_plan() {
            true => is_usual && valuation.move_costs == 1,
            false => valuation.unassigned == valuation.pairs || self.places == self.agents(),
        };
        let is_restated =
            !is_factor || bundles.merges_jobs() || (has_homes && !bundles.is_identity());
        self.valuation = is_restated.then_some(valuation);
        self.set_objective(objective, if is_restated { 1 } else { valuation.pairs });
        if is_restated || !bundles.is_identity() {
            (self.plain_agents, self.is_plain_list) = (0, false);
        }
    }

    /// The compiled rules, if there are side rules.
    #[inline]
    pub(crate) fn counters(&self) -> Option<&'a Counters<'a>> {
        self.counters
    }

    /// Whether costs are other than a stated job's times [`Model::cost_factor`], with its move.
    pub fn is_restated(&self) -> bool {
        let can_be =
            Feature::Bundles.is_built() || Feature::Goals.is_built() || Feature::Peaks.is_built();
        can_be && self.valuation.is_some()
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

    /// That of the goal in hand. Any sum of costs, moves or charges is a least cost.
    pub fn objective(&self) -> Objective {
        self.objective.as_built()
    }

    pub fn is_peak_load(&self) -> bool {
        self.objective() == Objective::MinMaxLoad
    }

    /// Whether there is more to the problem than costs or a peak load under ceilings on rows. If
    /// so, a method that knows only those may give bounds, but no proof that rests on its answers.
    pub fn has_side_rules(&self) -> bool {
        self.counters.is_some()
    }

    /// The error of an algorithm that takes neither side rules nor the objectives that come with them.
    pub fn refuse_side_rules(&self) -> Result<(), Error> {
        match self.problem.rule_code().and_then(|_| self.problem.rules().first_side_rule()) {
            Some(rule) => Err(Error::UnsupportedRule { rule }),
            None if self.problem.objective().needs_rules() => Err(Error::UnsupportedObjective),
            None => Ok(()),
        }
    }

    /// Whether costs and demands were stated once for all agents. There may then be far more pairs
    /// than anyone has time to visit.
    pub fn is_per_job(&self) -> bool {
        self.problem.pairs().is_per_job()
    }

    pub fn is_listed(&self) -> bool {
        self.problem.pairs().is_listed()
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

    /// Whether a demand on any row is more than the whole of a capacity.
    #[inline(always)]
    pub fn is_too_large(&self, row: usize, place: usize, demand: i32) -> bool {
        !self.magnitudes.all_fit_alone
            && row < self.resources
            && i64::from(demand) > self.capacity(row, place)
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

    /// The search's jobs for a stated one.
    pub fn copies_of(&self, stated: usize) -> Range<usize> {
        let first = self.bundles.first_job(stated);
        first..first + self.problem.rules().copies_of(stated)
    }

    /// A stated job's entries in a table by position, which may be empty.
    #[inline]
    pub(super) fn entries_of(&self, table: &'a [u16], stated: usize) -> &'a [u16] {
        let positions =
            if self.bundles.merges_jobs() { stated..stated + 1 } else { self.copies_of(stated) };
        table.get(positions).unwrap_or(&[])
    }

    /// Whether a stated job had agents in the current plan, and this place is none of them.
    #[inline]
    pub fn is_move(&self, place: usize, stated: usize) -> bool {
        if self.problem.rules().copies.is_empty() {
            return self.problem.moves(self.agent_at(place), stated);
        }
        let homes = self.entries_of(self.problem.current_plan(), stated);
        homes.iter().any(|&home| home != NO_AGENT)
            && homes.iter().all(|&home| usize::from(home) != place)
    }

    /// How many stated jobs move if the job is on this place.
    #[inline]
    pub fn moves(&self, place: usize, job: usize) -> i64 {
        if self.bundles.is_identity() {
            return self.problem.moves(self.agent_at(place), job).into();
        }
        self.bundles.members(job).filter(|&member| self.is_move(place, member)).count() as i64
    }

    /// The agent that the job is pinned to.
    pub fn pin(&self, job: usize) -> Option<usize> {
        self.agent_in(self.problem.pins(), job)
    }

    /// The job's agent in the current plan, or that of one of its members.
    pub fn home(&self, job: usize) -> Option<usize> {
        self.agent_in(self.problem.current_plan(), job)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn agent_in(&self, table: &[u16], job: usize) -> Option<usize> {
        let agent = |position| {
            table.get(position).filter(|&&agent| agent != NO_AGENT).map(|&agent| usize::from(agent))
        };
        if self.bundles.merges_jobs() {
            self.bundles.members(job).find_map(agent)
        } else {
            agent(job)
        }
    }

    /// What opening an agent adds to the cost.
    pub fn opening_charge(&self, place: usize) -> i64 {
        let factor = self
            .counters
            .filter(|_| self.objective.is_sum())
            .map_or(0, |it| it.goal().valuation.opening);
        i64::from(factor) * i64::from(self.problem.rules().opening_cost_of(place).unwrap_or(0))
    }

    /// Whether an agent has a floor that it must reach, and so a job.
    pub fn must_open(&self, agent: usize) -> bool {
        self.problem.rules().opening_cost_of(agent).is_none()
            && (0..self.resources).any(|row| self.floor(row, agent) > 0)
    }

    /// The most agents that may have a job.
    pub fn most_open(&self) -> usize {
        self.problem.rules().max_open.map_or(usize::MAX, |most| most as usize).min(self.agents())
    }

    /// Whether two pairs of a place and a job have the same cost and demands, or are both forbidden.
    /// Counters may tell any two apart.
    pub fn is_same_pair(&self, one: (usize, usize), other: (usize, usize)) -> bool {
        let cost = self.cost(one.0, one.1);
        let has_same_demand =
            |row| self.demand(row, one.0, one.1) == self.demand(row, other.0, other.1);
        !self.has_side_rules()
            && cost == self.cost(other.0, other.1)
            && (cost.is_none() || (0..self.resources).all(has_same_demand))
    }

    /// Whether the job would fit the place if it were alone there.
    pub fn fits_alone(&self, place: usize, job: usize) -> bool {
        (0..self.resources)
            .all(|row| i64::from(self.demand(row, place, job)) <= self.capacity(row, place))
    }

    /// As [`Model::fits_alone`], and quicker.
    #[inline(always)]
    pub(crate) fn fits(&self, pair: &Pair) -> bool {
        let fits = |row| i64::from(self.demand_of(row, pair)) <= self.capacity(row, pair.place);
        self.magnitudes.all_fit_alone || (0..self.resources).all(fits)
    }

    /// How callers write a place.
    #[inline]
    pub fn agent_at(&self, place: usize) -> u16 {
        if place < self.agents() { place as u16 } else { NO_AGENT }
    }

    /// A job's place in an assignment in the callers' form.
    #[inline]
    pub fn place_in(&self, assignment: &[u16], job: usize) -> usize {
        let position = if self.bundles.merges_jobs() { self.bundles.lead(job) } else { job };
        usize::from(self.agent_for(position, |at| assignment[at])).min(self.agents())
    }

    /// The entry of a caller's assignment that is meant for this position. Here a pin holds one
    /// copy, while callers may give a job's agents in any order.
    #[inline]
    pub fn agent_for(&self, position: usize, entry: impl Fn(usize) -> u16) -> u16 {
        let problem = &self.problem;
        let code = problem.rule_code().filter(|_| problem.has_pins());
        let Some(code) = code.filter(|_| !problem.rules().copies().is_empty()) else {
            return entry(position);
        };
        let copies = self.copies_of(self.bundles.lead(position));
        let first = copies.start;
        (code.agent_among_pins)(&problem.pins()[copies], &|at| entry(first + at), position - first)
    }

    /// The place that callers mean by `agent`, if the job may go there.
    pub fn allowed_place(&self, agent: u16, job: usize) -> Option<usize> {
        let place = usize::from(agent).min(self.agents());
        self.cost(place, job).map(|_| place)
    }
}
