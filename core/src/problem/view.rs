//! The borrowed view of a problem, checked once.

use super::checks::check_length;
use super::pairs::Pairs;
use super::{
    Dimensions, Error, FORBIDDEN, JobSets, Limits, Objective, RuleCode, Rules, Scope, Setups,
    Spread, Table,
};

/// In an assignment, a job that is left out. Among pins, a job that is free.
pub const NO_AGENT: u16 = u16::MAX;

const NO_SETS: JobSets = JobSets { starts: &[], jobs: &[] };
const NO_RULES: Rules = Rules {
    min_jobs: &[],
    max_jobs: &[],
    min_use: &[],
    opening_cost: &[],
    max_open: None,
    max_moves: None,
    zone: &[],
    apart: NO_SETS,
    together: NO_SETS,
    agent_spread: Spread { sets: NO_SETS, max: &[] },
    zone_spread: Spread { sets: NO_SETS, max: &[] },
    copies: &[],
    limits: Limits { each: &[], sets: NO_SETS, lists: &[] },
    setups: Setups { sets: NO_SETS, cost: &[], demand: &[] },
    goals: &[],
    move_cost: &[],
};

/// A problem, as a view of tables that the caller owns and that may stay in flash.
///
/// Tables are flat, with the last index running fastest. The default problem is empty.
#[derive(Clone, Copy, Debug, Default)]
pub struct Problem<'a> {
    pub(super) objective: Objective,
    pub(super) dimensions: Dimensions,
    pub(super) pairs: Pairs<'a>,
    pub(super) capacity: &'a [i64],
    pub(super) unassigned_cost: &'a [i32],
    pub(super) pins: &'a [u16],
    pub(super) current_plan: &'a [u16],
    /// What every move costs, whatever its job.
    pub(super) move_cost: i32,
    pub(super) rules: Option<(&'a Rules<'a>, &'static RuleCode)>,
}

// The builders are inlined so that firmware does not hold the code that copies a problem.
impl<'a> Problem<'a> {
    /// States a problem without resources. `cost` is `[agent][job]`, with [`FORBIDDEN`] for pairs
    /// that may not be used.
    ///
    /// # Errors
    /// If the problem is too large, `cost` has the wrong length, or a load is negative.
    #[inline(always)]
    pub fn new(
        objective: Objective,
        agents: usize,
        jobs: usize,
        cost: &'a [i32],
    ) -> Result<Self, Error> {
        Self::of_pairs(objective, Dimensions::new(agents, jobs, 0), (&[], &[]), cost)
    }

    /// States a problem in which each job costs the same on every agent. `cost` is `[job]`, or
    /// empty if all costs are zero. Time and memory then follow agents + jobs.
    ///
    /// # Errors
    /// As [`Problem::new`].
    #[inline(always)]
    pub fn per_job(
        objective: Objective,
        agents: usize,
        jobs: usize,
        cost: &'a [i32],
    ) -> Result<Self, Error> {
        Self::of_pairs(objective, Dimensions::new(agents, jobs, 0).per_job(), (&[], &[]), cost)
    }

    /// States a problem by its allowed pairs. Those of job `j` are the entries from `starts[j]` up
    /// to `starts[j + 1]` of `agent` and `cost`, in rising order of their agents.
    ///
    /// # Errors
    /// As [`Problem::new`], or if a start or an agent is out of range, or a job's pairs are out of
    /// order or hold a duplicate.
    #[inline(always)]
    pub fn listed(
        objective: Objective,
        agents: usize,
        jobs: usize,
        starts: &'a [u32],
        agent: &'a [u16],
        cost: &'a [i32],
    ) -> Result<Self, Error> {
        let dimensions = Dimensions::new(agents, jobs, 0).listed(agent.len());
        Self::of_pairs(objective, dimensions, (starts, agent), cost)
    }

    #[inline(always)]
    fn of_pairs(
        objective: Objective,
        dimensions: Dimensions,
        list: (&'a [u32], &'a [u16]),
        cost: &'a [i32],
    ) -> Result<Self, Error> {
        let mut problem = Self::default();
        problem.set_pairs(objective, dimensions, list, cost).map(|()| problem)
    }

    /// Sets the resources. `capacity` is `[resource][agent]`, where `i64::MAX` is no limit.
    /// `demand` is `[resource][job]` if it is the same on every agent, or else, unless the pairs
    /// are listed, `[resource][agent][job]`.
    ///
    /// # Errors
    /// If the problem becomes too large, a table has the wrong length, or an entry is negative.
    #[inline(always)]
    pub fn with_resources(
        mut self,
        resources: usize,
        demand: &'a [i32],
        capacity: &'a [i64],
    ) -> Result<Self, Error> {
        self.set_resources(resources, demand, capacity, false).map(|()| self)
    }

    /// Sets the resources of a problem whose listed pairs each have demands of their own:
    /// `demand` is `[resource][pair]`.
    ///
    /// # Errors
    /// As [`Problem::with_resources`], or if the pairs are not listed.
    #[inline(always)]
    pub fn with_listed_resources(
        mut self,
        resources: usize,
        demand: &'a [i32],
        capacity: &'a [i64],
    ) -> Result<Self, Error> {
        self.set_resources(resources, demand, capacity, true).map(|()| self)
    }

    /// Makes jobs optional. Per job, `unassigned_cost` is what leaving it out adds to the
    /// objective (so a penalty on a profit is negative), or [`FORBIDDEN`] to keep it compulsory.
    ///
    /// # Errors
    /// If the table has the wrong length, the objective is the peak load or utilisation, or the
    /// move cost takes an entry out of range.
    #[inline(always)]
    pub fn with_unassigned_cost(mut self, unassigned_cost: &'a [i32]) -> Result<Self, Error> {
        self.set_unassigned_cost(unassigned_cost).map(|()| self)
    }

    /// Pins jobs. Per job, `pins` holds the agent that must take it, or [`NO_AGENT`].
    ///
    /// With copies, call it after [`Problem::with_rules`], with an entry per copy. The order of a
    /// job's entries does not matter.
    ///
    /// # Errors
    /// If the table has the wrong length, names an unknown or forbidden agent, or one twice for a job.
    #[inline(always)]
    pub fn with_pins(mut self, pins: &'a [u16]) -> Result<Self, Error> {
        self.set_pins(pins).map(|()| self)
    }

    /// Charges `move_cost` for each job that leaves the agent it has in `current_plan`: the
    /// charge is added to a cost, taken from a profit, or added to the new agent's load. Jobs
    /// at [`NO_AGENT`] are new, and go anywhere free of charge.
    ///
    /// With copies, call it after [`Problem::with_rules`], with an entry per copy. A copy moves if
    /// its job had agents, and this one was not among them.
    ///
    /// Pass the same plan to [`Solver::start_from`](crate::Solver::start_from) to repair it.
    ///
    /// # Errors
    /// If the plan has the wrong length or names an unknown agent, or the move cost is negative or
    /// takes a cost out of the 32-bit range.
    #[inline(always)]
    pub fn with_current_plan(
        mut self,
        current_plan: &'a [u16],
        move_cost: i32,
    ) -> Result<Self, Error> {
        self.set_current_plan(current_plan, move_cost).map(|()| self)
    }

    /// The part of `with_rules` that concerns this layer.
    #[inline(always)]
    pub(crate) fn attach<const IS_EXTENDED: bool>(
        mut self,
        rules: &'a Rules<'a>,
        code: &'static RuleCode,
    ) -> Result<Self, Error> {
        rules.check_built()?;
        self.rules = Some((rules, code));
        self.admit_rules::<IS_EXTENDED>().map(|()| self)
    }

    /// The same for rules that may have only `max_jobs`, without the code that checks the others.
    #[inline(always)]
    pub(crate) fn attach_max_jobs(
        mut self,
        rules: &'a Rules<'a>,
        code: &'static RuleCode,
    ) -> Result<Self, Error> {
        rules.check_built()?;
        let together = (rules.together().len() > 0).then_some(Table::Together);
        if let Some(rule) = rules.first_side_rule().or(together).or(rules.first_extended_rule()) {
            return Err(Error::UnsupportedRule { rule });
        }
        if !rules.max_jobs.is_empty() {
            check_length(Table::MaxJobs, rules.max_jobs.len(), self.dimensions.agents)?;
        }
        self.rules = Some((rules, code));
        self.dimensions = self.dimensions.with_rules(Default::default());
        Ok(self)
    }

    /// Checks that the problem lacks nothing which its objective or its rules need.
    #[doc(hidden)]
    pub fn check_complete(&self) -> Result<(), Error> {
        match self.rule_code() {
            Some(code) => (code.check_complete)(self),
            None => self.check_objective_needs_no_rules(),
        }
    }

    pub(crate) fn check_objective_needs_no_rules(&self) -> Result<(), Error> {
        if self.objective().needs_rules() { Err(Error::ObjectiveNeedsRules) } else { Ok(()) }
    }

    /// What is optimised.
    pub const fn objective(&self) -> Objective {
        self.objective.as_built()
    }

    /// The numbers of agents, jobs, resources, pairs and rules.
    pub const fn dimensions(&self) -> Dimensions {
        self.dimensions
    }

    /// The factor that turns the objective into one to minimise.
    pub(crate) fn sign(&self) -> i32 {
        self.objective().sign()
    }

    pub(crate) fn pairs(&self) -> &Pairs<'a> {
        &self.pairs
    }

    /// The rules; empty ones if none are attached.
    pub(crate) fn rules(&self) -> &'a Rules<'a> {
        self.rules.map_or(&NO_RULES, |(rules, _)| rules)
    }

    pub(crate) fn rule_code(&self) -> Option<&'static RuleCode> {
        self.rules.map(|(_, code)| code)
    }

    pub(crate) fn has_optional_jobs(&self) -> bool {
        !self.unassigned_cost.is_empty()
    }

    pub(crate) fn has_pins(&self) -> bool {
        !self.pins.is_empty()
    }

    pub(crate) fn has_current_plan(&self) -> bool {
        !self.current_plan.is_empty()
    }

    /// By position; empty without pins.
    pub(crate) fn pins(&self) -> &'a [u16] {
        self.pins
    }

    /// By position; empty without a plan. It may name an agent twice for a job.
    pub(crate) fn current_plan(&self) -> &'a [u16] {
        self.current_plan
    }

    /// What a move of the job costs, without the objective's sign. It may be added to any of the
    /// job's stated costs, or taken from it, as the sign of any goal says.
    #[inline]
    pub(crate) fn move_cost(&self, job: usize) -> i32 {
        self.move_cost + self.rules().move_cost().get(job).copied().unwrap_or(0)
    }

    /// How many scopes a limit has numbers for, given [`Rules::zone_count`].
    pub(crate) fn scope_count(&self, per: Scope, zones: usize) -> usize {
        match per {
            Scope::Agent => self.dimensions.agents,
            Scope::Zone => zones,
            Scope::Plan => 1,
        }
    }

    /// The agent that the job is pinned to.
    pub(crate) fn pin(&self, job: usize) -> Option<u16> {
        self.pins.get(job).copied().filter(|&agent| agent != NO_AGENT)
    }

    /// The job's agent in the current plan.
    pub(crate) fn current_agent(&self, job: usize) -> Option<u16> {
        self.current_plan.get(job).copied().filter(|&agent| agent != NO_AGENT)
    }

    /// Whether the job has to leave its current agent to be on this one.
    pub(crate) fn moves(&self, agent: u16, job: usize) -> bool {
        self.current_agent(job).is_some_and(|current| current != agent)
    }

    /// A stated cost with the charge for a move.
    #[inline]
    pub(crate) fn charged(&self, stated: i32, agent: u16, job: usize) -> Option<i32> {
        let charge = if self.moves(agent, job) { self.sign() * self.move_cost(job) } else { 0 };
        (stated != FORBIDDEN).then(|| stated + charge)
    }

    /// Whether the job is pinned to some other agent.
    pub(crate) fn breaks_pin(&self, agent: u16, job: usize) -> bool {
        self.pin(job).is_some_and(|pin| pin != agent)
    }

    /// `[resource][agent]`.
    pub(crate) fn capacities(&self) -> &'a [i64] {
        self.capacity
    }

    pub(crate) fn replace_capacities(&mut self, capacity: &'a [i64]) {
        self.capacity = capacity;
    }

    pub(crate) fn capacity(&self, resource: usize, agent: usize) -> i64 {
        self.capacity[resource * self.dimensions.agents + agent]
    }

    /// Checks a table that holds one agent, or [`NO_AGENT`], per job or copy.
    pub(crate) fn check_agents(&self, table: Table, agents: &[u16]) -> Result<(), Error> {
        check_length(table, agents.len(), self.dimensions.positions())?;
        let unknown = |&agent| agent != NO_AGENT && usize::from(agent) >= self.dimensions.agents;
        agents
            .iter()
            .position(unknown)
            .map_or(Ok(()), |job| Err(Error::UnknownAgent { table, job }))
    }

    pub(crate) fn stated_cost(&self, agent: u16, job: usize) -> i32 {
        if agent == NO_AGENT {
            self.unassigned_cost.get(job).copied().unwrap_or(FORBIDDEN)
        } else {
            self.pairs.find(agent.into(), job).map_or(FORBIDDEN, |entry| entry.cost)
        }
    }
}
