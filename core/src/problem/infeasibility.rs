//! Reasons for infeasibility.

use super::Table;

/// Why no assignment is feasible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Infeasibility {
    /// A compulsory job is forbidden to, or too large for, every agent that could take it.
    JobFitsNoAgent {
        /// The job.
        job: usize,
    },
    /// Some jobs fit only some agents, and need more of a resource than those agents have.
    /// [`Solver::shortage_includes_job`](crate::Solver::shortage_includes_job) and
    /// [`Solver::shortage_includes_agent`](crate::Solver::shortage_includes_agent) say which.
    Shortage {
        /// The resource.
        resource: usize,
        /// What the jobs need, each on the agent where it needs least.
        demand: i64,
        /// What the agents have together, which is less.
        capacity: i64,
    },
    /// Some jobs fit only some agents, and are more than those agents' `max_jobs` allow. The same
    /// two calls say which.
    TooManyJobs {
        /// The jobs, counting each copy.
        jobs: i64,
        /// What the agents take together, which is less.
        room: i64,
    },
    /// A job has more copies than there are agents that could take it.
    TooFewAgents {
        /// The job.
        job: usize,
        /// The agents that it fits.
        agents: usize,
    },
    /// The jobs of a set cannot be spread as thinly as its rule says.
    TooCrowded {
        /// [`Table::Apart`], [`Table::AgentSpread`] or [`Table::ZoneSpread`].
        rule: Table,
        /// The set's position in that rule.
        set: usize,
        /// Its compulsory jobs, counting each copy; or those of them that must stay together.
        jobs: i64,
        /// How many of them the agents or zones that they fit can take, which is less.
        room: i64,
    },
    /// The agents' floors ask for more than the jobs can give.
    FloorsTooHigh {
        /// The resource of `min_use`, or `None` for `min_jobs`.
        resource: Option<usize>,
        /// The one agent at fault, or `None` for all of them together.
        agent: Option<usize>,
        /// What the floors ask for.
        floor: i64,
        /// The most that the jobs can give, which is less.
        available: i64,
    },
    /// More jobs must leave their agent than `max_moves` allows.
    TooFewMoves {
        /// At least this many must.
        needed: usize,
    },
    /// The jobs need more agents than `max_open` allows.
    TooFewOpen {
        /// They need at least this many.
        needed: usize,
    },
    /// Some limits cannot all be kept, even if jobs could be split.
    /// [`Solver::conflicting_limit`](crate::Solver::conflicting_limit) says which.
    Conflict,
    /// No shortage of one resource was found, but bounds and search rule out every assignment.
    SearchExhausted,
}

/// One of the limits that an [`Infeasibility::Conflict`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct ConflictingLimit {
    /// [`Table::Capacity`], or the rule that states it.
    pub rule: Table,
    /// The resource of a capacity or `min_use`, the job of `copies`, the position of a set or a limit
    /// in its rule, and else 0.
    pub index: usize,
    /// The agent or the zone that it holds for; 0 for the whole plan.
    pub scope: usize,
}
