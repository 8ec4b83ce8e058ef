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
}

/// An assignment seen against a problem. Each figure is computed when it is asked for.
#[derive(Clone, Copy, Debug)]
pub struct Evaluation<'a> {
    problem: &'a Problem<'a>,
    assignment: &'a [u16],
}

impl Problem<'_> {
    /// Evaluates `assignment`, which holds each job's agent, or [`NO_AGENT`].
    ///
    /// # Errors
    /// If it has the wrong length or names an unknown agent. Broken rules are no error: see
    /// [`Evaluation::violations`].
    pub fn evaluate<'a>(&'a self, assignment: &'a [u16]) -> Result<Evaluation<'a>, Error> {
        self.check_agents(Table::Assignment, assignment)?;
        Ok(Evaluation { problem: self, assignment })
    }
}

impl<'a> Evaluation<'a> {
    /// The objective, move costs included. Forbidden pairs and missing compulsory jobs add nothing.
    pub fn objective(&self) -> i64 {
        if self.problem.objective() == Objective::MinMaxLoad {
            (0..self.problem.dimensions().agents).map(|agent| self.load(agent)).max().unwrap_or(0)
        } else {
            self.assignment.iter().enumerate().map(|(job, &agent)| self.cost(agent, job)).sum()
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
        self.jobs_of(agent).map(|job| i64::from(self.problem.demand(resource, agent, job))).sum()
    }

    /// Whether the assignment breaks no rule.
    pub fn is_feasible(&self) -> bool {
        self.violations().next().is_none()
    }

    /// Every broken rule: at most one per job, in job order, then the overloads in agent order.
    pub fn violations(&self) -> impl Iterator<Item = Violation> + use<'a> {
        let this = *self;
        let Dimensions { agents, jobs, resources } = self.problem.dimensions();
        let overloads = (0..agents * resources)
            .filter_map(move |index| this.overload(index / resources, index % resources));
        (0..jobs).filter_map(move |job| this.misplacement(job)).chain(overloads)
    }

    fn misplacement(&self, job: usize) -> Option<Violation> {
        let agent = self.assignment[job];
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
        self.assignment.iter().enumerate().filter(move |&(_, &at)| holds(at)).map(|(job, _)| job)
    }
}
