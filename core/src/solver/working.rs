//! The solver's own working assignment, for a program's own search.

use super::Move;
use crate::memory::{Arena, WorkspaceSize};
use crate::problem::{Dimensions, Error, NO_AGENT, Problem, Table, check_index};
use crate::search::Search;

/// The figures of a working assignment, or what a move adds to them. The assignment is feasible
/// when the last three are zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Totals {
    /// The objective of the jobs that have a place.
    pub objective: i64,
    /// The compulsory jobs that have no agent. Jobs that stay together count as one.
    pub unassigned: i64,
    /// The use beyond capacities, and the jobs beyond `max_jobs`, summed.
    pub overload: i64,
    /// The jobs beyond `apart`, spreads, `copies` and `max_moves`, the agents beyond `max_open`, and
    /// the floors that are missed, summed. It is also above 0 while a hard limit is broken.
    pub broken_rules: i64,
}

/// An assignment that keeps its [`Totals`] exact as jobs move, in a workspace that the caller owns.
///
/// It may break any limit, but never holds a forbidden pair, and jobs that stay together move as
/// one. A move's time follows its jobs' resources and sets, and the agents if the objective is a
/// peak. With copies, a job here is an entry of the assignment, and a pin holds the entry that states it.
///
/// ```
/// use gapfit_core::{Move, Objective, Problem, WorkingAssignment};
///
/// let problem = Problem::new(Objective::MinCost, 2, 3, &[4, 1, 3, /* agent 1 */ 2, 5, 4])?
///     .with_resources(1, &[2, 2, 2], &[2, 4])?;
/// let mut workspace = [0; 256];
/// let mut plan = WorkingAssignment::new(&problem, &mut workspace)?;
/// plan.load(&[0, 1, 1])?;
///
/// assert_eq!(plan.change(&Move::shift(1, 0))?.overload, 2);
/// let undo = plan.apply(&Move::swap(0, 1))?;
/// assert_eq!(plan.totals().objective, 7);
/// plan.apply(&undo)?;
/// assert_eq!(plan.totals().objective, 13);
/// # Ok::<(), gapfit_core::Error>(())
/// ```
#[derive(Default)]
pub struct WorkingAssignment<'a> {
    search: Search<'a>,
}

impl<'a> WorkingAssignment<'a> {
    /// The workspace for a problem of this size. Any algorithm's is at least as large.
    pub const fn workspace_size(dimensions: Dimensions) -> WorkspaceSize {
        if dimensions.check().is_err() {
            return WorkspaceSize::UNREACHABLE;
        }
        WorkspaceSize::new(Search::bytes(dimensions), Search::bytes(dimensions))
    }

    /// An assignment in which no job has an agent.
    ///
    /// # Errors
    /// If the workspace is too small, or the problem lacks the rules that its objective needs.
    #[inline(always)]
    pub fn new(problem: &Problem<'a>, workspace: &'a mut [u8]) -> Result<Self, Error> {
        Self::workspace_size(problem.dimensions()).admit(workspace)?;
        let mut working = Self::default();
        working.search.set_up(problem, &[], &mut Arena::new(workspace))?;
        (0..working.search.model.jobs()).for_each(|job| working.put(job, NO_AGENT));
        Ok(working)
    }

    /// Takes over an assignment. A job that it puts where it may not go gets no agent, and jobs
    /// that stay together follow the last of them.
    ///
    /// # Errors
    /// If it has the wrong length or names an unknown agent.
    pub fn load(&mut self, assignment: &[u16]) -> Result<(), Error> {
        self.search.model.problem().check_agents(Table::Assignment, assignment)?;
        for position in 0..assignment.len() {
            let agent = self.search.model.agent_for(position, |at| assignment[at]);
            let job = self.search.model.bundles().job_at(position);
            self.put(job, if self.allows(job, agent) { agent } else { NO_AGENT });
        }
        Ok(())
    }

    /// The agent of each job, or [`NO_AGENT`].
    pub fn assignment(&self) -> impl ExactSizeIterator<Item = u16> {
        (0..self.positions()).map(|position| self.agent_at(position))
    }

    /// One job's agent; [`NO_AGENT`] also for a job that does not exist.
    pub fn agent_of(&self, job: usize) -> u16 {
        if job < self.positions() { self.agent_at(job) } else { NO_AGENT }
    }

    /// The objective and the violations, as they stand.
    pub fn totals(&self) -> Totals {
        let Search { model, state, .. } = &self.search;
        Totals {
            objective: state.value(model) * i64::from(model.problem().sign()),
            unassigned: state.unplaced() as i64,
            overload: state.overload(),
            broken_rules: state.rule_violation(),
        }
    }

    /// What a move would add to the totals. It leaves the assignment as it was.
    ///
    /// # Errors
    /// As [`WorkingAssignment::apply`].
    pub fn change(&mut self, step: &Move) -> Result<Totals, Error> {
        let before = self.totals();
        let undo = self.apply(step)?;
        let after = self.totals();
        self.apply(&undo)?;
        Ok(Totals {
            objective: after.objective - before.objective,
            unassigned: after.unassigned - before.unassigned,
            overload: after.overload - before.overload,
            broken_rules: after.broken_rules - before.broken_rules,
        })
    }

    /// Makes a move, and returns the one that undoes it. Undo several in the reverse order.
    ///
    /// # Errors
    /// [`Error::ForbiddenMove`], or if the move names a job twice, or an unknown job or agent.
    /// Nothing has moved then.
    pub fn apply(&mut self, step: &Move) -> Result<Move, Error> {
        let model = &self.search.model;
        for &position in step.jobs() {
            check_index(position, self.positions(), "jobs")?;
        }
        if let Some(agent) = step.last_agent.filter(|&agent| agent != NO_AGENT) {
            check_index(agent.into(), model.agents(), "last_agent")?;
        }
        let first_agent = self.agent_at(step.jobs[0]);
        let mut shifts = [(0, NO_AGENT); Move::MAX_JOBS];
        for (link, &position) in step.jobs.iter().enumerate() {
            let job = model.bundles().job_at(position);
            let next = step.jobs.get(link + 1).map(|&next| self.agent_at(next));
            shifts[link] = (job, next.or(step.last_agent).unwrap_or(first_agent));
            if shifts[..link].iter().any(|&(earlier, _)| earlier == job) {
                return Err(Error::InvalidParameter { name: "jobs" });
            }
        }
        let shifts = &shifts[..step.jobs.len()];
        if let Some(link) = shifts.iter().position(|&(job, agent)| !self.allows(job, agent)) {
            return Err(Error::ForbiddenMove { job: step.jobs[link] });
        }
        shifts.iter().for_each(|&(job, agent)| self.put(job, agent));
        // Backwards, each job takes the agent that it has just given to the one before it.
        Ok(Move { jobs: step.jobs.iter().rev().copied().collect(), last_agent: Some(first_agent) })
    }

    fn positions(&self) -> usize {
        self.search.model.problem().dimensions().positions()
    }

    fn agent_at(&self, position: usize) -> u16 {
        let Search { model, state, .. } = &self.search;
        model.agent_at(state.place_of(model.bundles().job_at(position)))
    }

    fn allows(&self, job: usize, agent: u16) -> bool {
        agent == NO_AGENT || self.search.model.allowed_place(agent, job).is_some()
    }

    fn put(&mut self, job: usize, agent: u16) {
        let Search { model, state, .. } = &mut self.search;
        match model.allowed_place(agent, job) {
            Some(place) => state.put(model, job, place),
            None => state.remove(model, job),
        }
    }
}
