//! The exact value of any assignment, feasible or not, without working memory.

use core::ops::Range;

use super::rules::RuleCursor;
use super::{Amount, Dimensions, Error, FORBIDDEN, NO_AGENT, Objective, Problem, Table};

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
    /// A sum is above the ceiling of a limit.
    AboveLimit {
        /// The limit's position among the limits.
        limit: usize,
        /// The agent or the zone; 0 for the plan.
        scope: usize,
        /// The sum beyond the ceiling.
        excess: i64,
    },
    /// A sum is below the floor of a limit.
    BelowLimit {
        /// The limit's position among the limits.
        limit: usize,
        /// The agent or the zone; 0 for the plan.
        scope: usize,
        /// What the sum lacks.
        shortfall: i64,
    },
}

/// An entry of an assignment.
pub(super) struct Placement {
    pub position: usize,
    pub job: usize,
    pub agent: u16,
    /// The positions of all the job's copies.
    pub span: Range<usize>,
}

/// Finds the positions of jobs, walking from each job to the next that is asked for.
pub(super) struct Finder<'a> {
    copies: &'a [u16],
    job: usize,
    start: usize,
}

impl Finder<'_> {
    pub fn span(&mut self, job: usize) -> Range<usize> {
        let Some(&copies) = self.copies.get(job) else { return job..job + 1 };
        let between = &self.copies[job.min(self.job)..job.max(self.job)];
        let distance: usize = between.iter().map(|&copies| usize::from(copies)).sum();
        self.start = if job < self.job { self.start - distance } else { self.start + distance };
        self.job = job;
        self.start..self.start + usize::from(copies)
    }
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
        self.check_complete()?;
        self.check_agents(Table::Assignment, assignment)?;
        Ok(Evaluation { problem: self, assignment })
    }
}

impl<'a> Evaluation<'a> {
    /// The objective, with all the charges that it counts. Forbidden pairs and missing compulsory
    /// jobs add nothing.
    pub fn objective(&self) -> i64 {
        let problem = self.problem;
        if problem.rule_code().is_some() {
            self.goal(0).unwrap_or(0)
        } else if problem.objective() == Objective::MinMaxLoad {
            (0..problem.dimensions().agents).map(|agent| self.load(agent)).max().unwrap_or(0)
        } else {
            self.placements().map(|placement| self.cost(problem.sign().into(), &placement)).sum()
        }
    }

    /// The summed cost, profit or load of an agent's jobs, with their moves and set-ups; zero for
    /// an unknown agent.
    pub fn load(&self, agent: usize) -> i64 {
        self.load_under(self.problem.sign().into(), agent)
    }

    /// The load, where moves and set-ups count with this sign.
    pub(super) fn load_under(&self, sign: i64, agent: usize) -> i64 {
        let jobs: i64 = self.held_by(agent).map(|placement| self.cost(sign, &placement)).sum();
        jobs + sign * self.setups(agent, Amount::Cost)
    }

    /// How much of a resource an agent's jobs and set-ups use; zero for an unknown resource or agent.
    pub fn used(&self, resource: usize, agent: usize) -> i64 {
        if resource >= self.problem.dimensions().resources {
            return 0;
        }
        let demand =
            |it: Placement| i64::from(self.problem.pairs().demand(resource, agent, it.job));
        self.held_by(agent).map(demand).sum::<i64>()
            + self.setups(agent, Amount::Resource(resource))
    }

    /// Whether the assignment breaks no rule.
    pub fn is_feasible(&self) -> bool {
        self.violations().next().is_none()
    }

    /// Every broken rule: at most one per job or copy, in job order; the overloads, in agent
    /// order; then those of the [`Rules`](crate::Rules), with the hard limits last.
    pub fn violations(&self) -> impl Iterator<Item = Violation> + use<'a> {
        let this = *self;
        let Dimensions { agents, resources, .. } = self.problem.dimensions();
        let overloads = (0..agents * resources)
            .filter_map(move |index| this.overload(index / resources, index % resources));
        let mut next = RuleCursor::default();
        let of_rules = move || this.next_rule_violation(&mut next);
        let misplaced = self.placements().filter_map(move |placement| this.misplacement(placement));
        misplaced.chain(overloads).chain(core::iter::from_fn(of_rules))
    }

    pub(super) fn placements(&self) -> impl Iterator<Item = Placement> + use<'a> {
        let rules = self.problem.rules();
        let (mut jobs, mut span) = (0, 0..0);
        self.assignment.iter().enumerate().map(move |(position, &agent)| {
            if position == span.end {
                span = position..position + rules.copies_of(jobs);
                jobs += 1;
            }
            Placement { position, job: jobs - 1, agent, span: span.clone() }
        })
    }

    pub(super) fn finder(&self) -> Finder<'a> {
        Finder { copies: self.problem.rules().copies(), job: 0, start: 0 }
    }

    /// Whether the job with these positions had agents, and this one was not among them.
    pub(super) fn is_move(&self, agent: u16, span: Range<usize>) -> bool {
        let before = self.problem.current_plan().get(span).unwrap_or(&[]);
        let mut homes = before.iter().filter(|&&home| home != NO_AGENT).peekable();
        homes.peek().is_some() && homes.all(|&home| home != agent)
    }

    pub(super) fn move_cost(&self, placement: &Placement) -> i64 {
        let is_move = self.is_move(placement.agent, placement.span.clone());
        if is_move { self.problem.move_cost(placement.job).into() } else { 0 }
    }

    fn misplacement(&self, placement: Placement) -> Option<Violation> {
        let Placement { position, job, agent, span } = placement;
        if self.problem.stated_cost(agent, job) == FORBIDDEN {
            return Some(match agent {
                NO_AGENT => Violation::Unassigned { job },
                _ => Violation::Forbidden { job, agent: agent.into() },
            });
        }
        let pin = self.problem.pins().get(position).filter(|&&pin| pin != NO_AGENT)?;
        self.assignment[span].iter().all(|held| held != pin).then_some(Violation::PinBroken { job })
    }

    fn overload(&self, agent: usize, resource: usize) -> Option<Violation> {
        let excess = self.used(resource, agent) - self.problem.capacity(resource, agent);
        (excess > 0).then_some(Violation::Overload { agent, resource, excess })
    }

    fn cost(&self, sign: i64, placement: &Placement) -> i64 {
        match self.problem.stated_cost(placement.agent, placement.job) {
            FORBIDDEN => 0,
            stated => i64::from(stated) + sign * self.move_cost(placement),
        }
    }

    fn setups(&self, agent: usize, of: Amount) -> i64 {
        if agent < self.problem.dimensions().agents { self.setups_of(agent, of) } else { 0 }
    }

    fn held_by(&self, agent: usize) -> impl Iterator<Item = Placement> {
        self.placements().filter(move |it| it.agent != NO_AGENT && usize::from(it.agent) == agent)
    }
}
