//! The exact value of any assignment, feasible or not, without working memory.

use super::{Dimensions, Error, NO_AGENT, Objective, Problem, Table};

/// One way in which an assignment breaks a problem's rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Violation {
    /// A compulsory job is left out.
    Unassigned {
        /// The job.
        job: usize,
    },
    /// A job is on an agent that is forbidden to it.
    Forbidden {
        /// The job.
        job: usize,
        /// The agent that holds it.
        agent: usize,
    },
    /// A pinned job is not on its agent.
    PinBroken {
        /// The job.
        job: usize,
    },
    /// An agent uses more of a resource than it has.
    Overload {
        /// The agent.
        agent: usize,
        /// The resource.
        resource: usize,
        /// The use beyond the capacity.
        excess: i64,
    },
    /// An agent has more jobs than its `max_jobs`.
    TooManyJobs {
        /// The agent.
        agent: usize,
        /// The jobs beyond the limit.
        excess: i64,
    },
    /// An agent has fewer jobs than its `min_jobs`.
    TooFewJobs {
        /// The agent.
        agent: usize,
        /// The jobs that it lacks.
        shortfall: i64,
    },
    /// An agent uses less of a resource than its `min_use`.
    Underuse {
        /// The agent.
        agent: usize,
        /// The resource.
        resource: usize,
        /// The use that it lacks.
        shortfall: i64,
    },
    /// More agents have a job than `max_open`.
    TooManyOpen {
        /// The agents beyond the limit.
        excess: i64,
    },
    /// More jobs have left their agent than `max_moves`.
    TooManyMoves {
        /// The moves beyond the limit.
        excess: i64,
    },
    /// The jobs of a `together` set do not share their place.
    Separated {
        /// The set's position in that rule.
        set: usize,
    },
    /// Some agent or zone has too many jobs of a set.
    Crowded {
        /// [`Table::Apart`], [`Table::AgentSpread`] or [`Table::ZoneSpread`].
        rule: Table,
        /// The set's position in that rule.
        set: usize,
        /// The jobs beyond the limit, summed over the agents or zones.
        excess: i64,
    },
    /// Two copies of a job are on one agent.
    SharedAgent {
        /// The job.
        job: usize,
        /// The agent.
        agent: usize,
    },
}

/// An assignment seen against a problem. Each figure is computed when it is asked for. There is
/// no working memory, so each one about an agent takes a pass over the assignment.
#[derive(Clone, Copy, Debug)]
pub struct Evaluation<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) assignment: &'a [u16],
}

impl Problem<'_> {
    /// Evaluates `assignment`, which holds the agent of each job or copy, or [`NO_AGENT`].
    ///
    /// # Errors
    /// If it has the wrong length or names an unknown agent. Broken rules are no error: see
    /// [`Evaluation::violations`].
    pub fn evaluate<'a>(&'a self, assignment: &'a [u16]) -> Result<Evaluation<'a>, Error> {
        self.check_rules_attached()?;
        self.check_agents(Table::Assignment, assignment)?;
        Ok(Evaluation { problem: self, assignment })
    }
}

impl<'a> Evaluation<'a> {
    /// The objective, with move and opening costs. Forbidden pairs and missing compulsory jobs
    /// add nothing.
    pub fn objective(&self) -> i64 {
        match self.problem.rule_code() {
            Some(code) => (code.objective)(self),
            None => self.objective_of_pairs(),
        }
    }

    pub(super) fn objective_of_pairs(&self) -> i64 {
        if self.problem.objective() == Objective::MinMaxLoad {
            (0..self.problem.dimensions().agents).map(|agent| self.load(agent)).max().unwrap_or(0)
        } else {
            self.pairs().map(|(job, agent)| self.cost(agent, job)).sum()
        }
    }

    /// The summed cost, profit or load of an agent's jobs; zero for an unknown agent.
    pub fn load(&self, agent: usize) -> i64 {
        self.jobs_of(agent).map(|job| self.cost(agent as u16, job)).sum()
    }

    /// How much of a resource an agent's jobs use; zero for an unknown resource or agent.
    pub fn used(&self, resource: usize, agent: usize) -> i64 {
        if resource >= self.problem.dimensions().resources {
            return 0;
        }
        self.jobs_of(agent)
            .map(|job| i64::from(self.problem.pairs().demand(resource, agent, job)))
            .sum()
    }

    /// Whether the assignment breaks no rule.
    pub fn is_feasible(&self) -> bool {
        self.violations().next().is_none()
    }

    /// Every broken rule: at most one per job or copy, in job order; the overloads, in agent
    /// order; then those of the [`Rules`](crate::Rules).
    pub fn violations(&self) -> impl Iterator<Item = Violation> + use<'a> {
        let this = *self;
        let Dimensions { agents, resources, .. } = self.problem.dimensions();
        let overloads = (0..agents * resources)
            .filter_map(move |index| this.overload(index / resources, index % resources));
        let mut next = 0;
        let of_rules = move || (this.problem.rule_code()?.next_violation)(&this, &mut next);
        let misplaced = self.pairs().filter_map(move |(job, agent)| this.misplacement(job, agent));
        misplaced.chain(overloads).chain(core::iter::from_fn(of_rules))
    }

    /// The job and the agent of each entry of the assignment.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (usize, u16)> + use<'a> {
        let rules = self.problem.rules();
        let (mut job, mut copy) = (0, 0);
        self.assignment.iter().map(move |&agent| {
            if copy == rules.copies_of(job) {
                (job, copy) = (job + 1, 0);
            }
            copy += 1;
            (job, agent)
        })
    }

    fn misplacement(&self, job: usize, agent: u16) -> Option<Violation> {
        match self.problem.cost(agent, job) {
            None if agent == NO_AGENT => Some(Violation::Unassigned { job }),
            None => Some(Violation::Forbidden { job, agent: agent.into() }),
            Some(_) => self.problem.breaks_pin(agent, job).then_some(Violation::PinBroken { job }),
        }
    }

    fn overload(&self, agent: usize, resource: usize) -> Option<Violation> {
        let excess = self.used(resource, agent) - self.problem.capacity(resource, agent);
        (excess > 0).then_some(Violation::Overload { agent, resource, excess })
    }

    fn cost(&self, agent: u16, job: usize) -> i64 {
        self.problem.cost(agent, job).map_or(0, i64::from)
    }

    fn jobs_of(&self, agent: usize) -> impl Iterator<Item = usize> {
        let holds = move |holder: u16| holder != NO_AGENT && usize::from(holder) == agent;
        self.pairs().filter(move |&(_, at)| holds(at)).map(|(job, _)| job)
    }
}
