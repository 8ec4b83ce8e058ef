//! Why a call was refused. How a search ended is an [`Outcome`](crate::Outcome), never an error.

use core::fmt;

use super::{Flaw, MAX_AGENTS, MAX_ENTRIES, MAX_JOBS, MAX_RESOURCES};

/// One of the caller's tables, or the rule that it states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Table {
    /// Costs, profits or loads.
    Cost,
    /// Demands.
    Demand,
    /// Capacities.
    Capacity,
    /// What leaving each job out adds to the objective.
    UnassignedCost,
    /// The agent that each job is pinned to.
    Pins,
    /// The plan that moves are counted from.
    CurrentPlan,
    /// An assignment to evaluate, offer or start from.
    Assignment,
    /// Where each job's listed pairs start.
    PairStarts,
    /// The agent of each listed pair.
    PairAgents,
    /// [`Rules::min_jobs`](crate::Rules::min_jobs).
    MinJobs,
    /// [`Rules::max_jobs`](crate::Rules::max_jobs).
    MaxJobs,
    /// [`Rules::min_use`](crate::Rules::min_use).
    MinUse,
    /// [`Rules::opening_cost`](crate::Rules::opening_cost).
    OpeningCost,
    /// [`Rules::max_open`](crate::Rules::max_open).
    MaxOpen,
    /// [`Rules::max_moves`](crate::Rules::max_moves).
    MaxMoves,
    /// [`Rules::zone`](crate::Rules::zone).
    Zone,
    /// [`Rules::apart`](crate::Rules::apart).
    Apart,
    /// [`Rules::together`](field@crate::Rules::together).
    Together,
    /// [`Rules::agent_spread`](crate::Rules::agent_spread).
    AgentSpread,
    /// [`Rules::zone_spread`](crate::Rules::zone_spread).
    ZoneSpread,
    /// [`Rules::copies`](field@crate::Rules::copies).
    Copies,
    /// The index that each job had before an update.
    PreviousJobs,
    /// [`Rules::limits`](field@crate::Rules::limits).
    Limits,
    /// [`Rules::setups`](crate::Rules::setups).
    Setups,
    /// [`Rules::goals`](field@crate::Rules::goals).
    Goals,
    /// The charge for a move, or [`Rules::move_cost`](field@crate::Rules::move_cost).
    MoveCost,
}

/// Why a call was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// The problem passes [`MAX_AGENTS`], [`MAX_JOBS`], [`MAX_RESOURCES`] or [`MAX_ENTRIES`].
    TooLarge,
    /// A table's length does not match the dimensions.
    WrongLength {
        /// The table at fault.
        table: Table,
        /// The entries that it should have.
        expected: usize,
        /// The entries that it has.
        found: usize,
    },
    /// A demand, capacity or load is below zero.
    Negative {
        /// The table at fault.
        table: Table,
        /// The entry's position in the flat table.
        index: usize,
    },
    /// A table names an agent that does not exist.
    UnknownAgent {
        /// The table at fault.
        table: Table,
        /// The job whose entry is wrong.
        job: usize,
    },
    /// A job is pinned to an agent that is forbidden to it.
    ForbiddenPin {
        /// The pinned job.
        job: usize,
    },
    /// The move cost is negative, or takes some cost out of the 32-bit range.
    MoveCostOutOfRange,
    /// Optional jobs were combined with a peak load or utilisation, which would leave them all out.
    OptionalJobsWithPeakLoad,
    /// The algorithm does not handle the problem's objective.
    UnsupportedObjective,
    /// The algorithm does not handle optional jobs.
    UnsupportedOptionalJobs,
    /// An algorithm's parameter, or an argument, is out of its range.
    InvalidParameter {
        /// The field at fault.
        name: &'static str,
    },
    /// The workspace is below the algorithm's minimum.
    WorkspaceTooSmall {
        /// The minimum, in bytes.
        needed: usize,
        /// The workspace's length, in bytes.
        found: usize,
    },
    /// A starting assignment came after the first step.
    AlreadyStarted,
    /// An index names no job, agent or zone; a start is out of order; or a job has no copies.
    OutOfRange {
        /// The table at fault.
        table: Table,
        /// The entry's position in the flat table.
        index: usize,
    },
    /// A pair is listed twice.
    DuplicatePair {
        /// The pair's job.
        job: usize,
        /// The pair's agent.
        agent: usize,
    },
    /// A job's listed agents are not in rising order.
    UnsortedPairs {
        /// The job.
        job: usize,
    },
    /// Copies were combined with something that needs a job to have one agent.
    CopiesConflict {
        /// `together`, or the unassigned costs.
        with: Table,
    },
    /// The costs or demands of jobs that stay together add up to more than 32 bits.
    TogetherOutOfRange {
        /// One of those jobs.
        job: usize,
    },
    /// Resources or unassigned costs were set after [`Problem::with_rules`](crate::Problem::with_rules).
    RulesNotLast,
    /// The objective needs [`Problem::with_rules`](crate::Problem::with_rules), if only with
    /// empty rules.
    ObjectiveNeedsRules,
    /// The problem needs a [`Feature`](crate::Feature) that this build leaves out.
    NotBuilt {
        /// Its name.
        feature: &'static str,
    },
    /// Moves have a cost, a limit or a goal, but there is no current plan to count them from.
    NoCurrentPlan {
        /// What speaks of moves.
        rule: Table,
    },
    /// The algorithm does not handle one of the problem's rules.
    UnsupportedRule {
        /// The rule.
        rule: Table,
    },
    /// A [`FixedProblem`](crate::FixedProblem) has no room for another job, set or member of a set.
    Full,
    /// A move would put a job on an agent that is forbidden to it, or off its pin.
    ForbiddenMove {
        /// The job.
        job: usize,
    },
    /// The algorithm needs all of an agent's allowed pairs to have the same demand.
    UnevenDemands {
        /// A resource on which they differ.
        resource: usize,
    },
    /// The algorithm handles the peak load only if no agent has room for two jobs.
    PeakLoadOfSeveralJobs {
        /// An agent that has.
        agent: usize,
    },
    /// A limit, a set-up or a goal is malformed.
    Malformed {
        /// [`Table::Limits`], [`Table::Setups`] or [`Table::Goals`].
        table: Table,
        /// Its position among those.
        index: usize,
        /// What is wrong with it.
        flaw: Flaw,
    },
    /// There are soft limits beside a peak objective, and no goals to say which comes first.
    GoalsNeeded,
    /// Two copies of a job are pinned to one agent.
    RepeatedPin {
        /// The job.
        job: usize,
    },
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cost => "cost",
            Self::Demand => "demand",
            Self::Capacity => "capacity",
            Self::UnassignedCost => "unassigned cost",
            Self::Pins => "pin",
            Self::CurrentPlan => "current plan",
            Self::Assignment => "assignment",
            Self::PairStarts => "pair starts",
            Self::PairAgents => "pair agents",
            Self::MinJobs => "min_jobs",
            Self::MaxJobs => "max_jobs",
            Self::MinUse => "min_use",
            Self::OpeningCost => "opening_cost",
            Self::MaxOpen => "max_open",
            Self::MaxMoves => "max_moves",
            Self::Zone => "zone",
            Self::Apart => "apart",
            Self::Together => "together",
            Self::AgentSpread => "spread per agent",
            Self::ZoneSpread => "spread per zone",
            Self::Copies => "copies",
            Self::PreviousJobs => "previous jobs",
            Self::Limits => "limits",
            Self::Setups => "setups",
            Self::Goals => "goals",
            Self::MoveCost => "move_cost",
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => write!(
                f,
                "the problem is too large: the limits are {MAX_AGENTS} agents, {MAX_JOBS} jobs, \
                 {MAX_RESOURCES} resources and {MAX_ENTRIES} costs and demands in all"
            ),
            Self::WrongLength { table, expected, found } => {
                write!(f, "the {table} table has {found} entries, but needs {expected}")
            }
            Self::Negative { table, index } => {
                write!(f, "entry {index} of the {table} table is negative")
            }
            Self::UnknownAgent { table, job } => {
                write!(f, "the {table} table gives job {job} an agent that does not exist")
            }
            Self::ForbiddenPin { job } => {
                write!(f, "job {job} is pinned to an agent that is forbidden to it")
            }
            Self::MoveCostOutOfRange => {
                f.write_str("the move cost is negative, or takes a cost out of the 32-bit range")
            }
            Self::OptionalJobsWithPeakLoad => f.write_str(
                "optional jobs cannot be combined with min-max-load or min-max-utilisation",
            ),
            Self::UnsupportedObjective => {
                f.write_str("the algorithm does not support this objective")
            }
            Self::UnsupportedOptionalJobs => {
                f.write_str("the algorithm does not support optional jobs")
            }
            Self::InvalidParameter { name } => write!(f, "the parameter `{name}` is out of range"),
            Self::WorkspaceTooSmall { needed, found } => {
                write!(f, "the workspace has {found} bytes, but needs at least {needed}")
            }
            Self::AlreadyStarted => {
                f.write_str("a starting assignment must be given before the first step")
            }
            Self::OutOfRange { table, index } => {
                write!(f, "entry {index} of the {table} table is out of range")
            }
            Self::DuplicatePair { job, agent } => {
                write!(f, "the pair of job {job} and agent {agent} is listed twice")
            }
            Self::UnsortedPairs { job } => {
                write!(f, "the listed agents of job {job} are not in rising order")
            }
            Self::CopiesConflict { with } => write!(
                f,
                "copies cannot be combined with the {with} table: write the copies as jobs"
            ),
            Self::TogetherOutOfRange { job } => write!(
                f,
                "the costs or demands of the jobs together with job {job} add up past 32 bits"
            ),
            Self::Full => f.write_str("the problem has no room for another job, set or member"),
            Self::ForbiddenMove { job } => write!(f, "job {job} may not go to that agent"),
            Self::RulesNotLast => {
                f.write_str("rules must be attached after resources and unassigned costs")
            }
            Self::ObjectiveNeedsRules => {
                f.write_str("the objective needs rules to be attached, if only empty ones")
            }
            Self::NotBuilt { feature } => {
                write!(f, "gapfit was built without its feature `{feature}`")
            }
            Self::NoCurrentPlan { rule } => {
                write!(f, "`{rule}` needs a current plan to count moves from")
            }
            Self::UnevenDemands { resource } => write!(
                f,
                "the algorithm needs each agent's jobs to have equal demands, \
                 but they differ on resource {resource}"
            ),
            Self::PeakLoadOfSeveralJobs { agent } => write!(
                f,
                "the algorithm supports min-max-load only with one job an agent, \
                 but agent {agent} has room for more"
            ),
            Self::Malformed { table, index, flaw } => {
                write!(f, "entry {index} of the {table} {flaw}")
            }
            Self::GoalsNeeded => f.write_str(
                "soft limits beside a peak objective need goals, to say which comes first",
            ),
            Self::RepeatedPin { job } => {
                write!(f, "two copies of job {job} are pinned to one agent")
            }
            Self::UnsupportedRule { rule } => {
                write!(f, "the algorithm does not support the rule `{rule}`")
            }
        }
    }
}

impl core::error::Error for Error {}
