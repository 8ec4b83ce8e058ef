//! The moves that a program can make on a working assignment.

use crate::problem::Error;

/// A shift, a swap or an ejection chain. All have one form: each job takes the agent of the next,
/// and the last goes to a given agent, or takes that of the first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    pub(super) jobs: heapless::Vec<usize, { Move::MAX_JOBS }>,
    pub(super) last_agent: Option<u16>,
}

impl Move {
    /// The most jobs in one move.
    pub const MAX_JOBS: usize = 8;

    /// Puts a job on `agent`, or takes it off its own with [`NO_AGENT`](crate::NO_AGENT).
    pub fn shift(job: usize, agent: u16) -> Self {
        Self { jobs: heapless::Vec::from_array([job]), last_agent: Some(agent) }
    }

    /// Gives each of two jobs the other's agent.
    pub fn swap(job: usize, other: usize) -> Self {
        Self { jobs: heapless::Vec::from_array([job, other]), last_agent: None }
    }

    /// Each job ejects the next from its agent. The last goes to `last_agent` or, with `None`, to the
    /// agent that the first has left.
    ///
    /// # Errors
    /// If there is no job, or more than [`Move::MAX_JOBS`].
    pub fn ejection(jobs: &[usize], last_agent: Option<u16>) -> Result<Self, Error> {
        let jobs = heapless::Vec::from_slice(jobs).ok().filter(|jobs| !jobs.is_empty());
        Ok(Self { jobs: jobs.ok_or(Error::InvalidParameter { name: "jobs" })?, last_agent })
    }

    /// The jobs, in the order of the chain.
    pub fn jobs(&self) -> &[usize] {
        &self.jobs
    }

    /// Where the last job goes; `None` if it takes the agent of the first.
    pub fn last_agent(&self) -> Option<u16> {
        self.last_agent
    }
}
