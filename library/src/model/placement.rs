//! The agents that jobs are pinned to, or that they have now.

use smallvec::SmallVec;

use super::{Assignment, Place};

/// Per job, a set of agents. Unlike an [`Assignment`], it can be filled in any order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Placement(Vec<SmallVec<[u16; 4]>>);

impl Placement {
    /// Whether nothing was stated, not even that the jobs have no agents.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A job's agents, in rising order.
    #[inline]
    pub fn of(&self, job: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.agents(job).iter().map(|&agent| agent.into())
    }

    /// The lowest of a job's agents, which is the only one unless it has copies.
    #[inline]
    pub fn first(&self, job: usize) -> Place {
        self.of(job).next()
    }

    /// Whether the agent is among the job's.
    #[inline]
    pub fn has(&self, job: usize, agent: usize) -> bool {
        self.agents(job).binary_search(&(agent as u16)).is_ok()
    }

    /// Whether some job has more than one agent.
    pub fn has_several(&self) -> bool {
        self.0.iter().any(|agents| agents.len() > 1)
    }

    /// Adds the agent, if there is one, to those of one of `jobs`.
    pub(super) fn add(&mut self, job: usize, jobs: usize, place: Place) {
        self.0.resize(jobs, SmallVec::new());
        let Some(agent) = place.map(|agent| agent as u16) else { return };
        if let Err(position) = self.0[job].binary_search(&agent) {
            self.0[job].insert(position, agent);
        }
    }

    /// The same as a plan.
    pub fn to_assignment(&self) -> Assignment {
        (0..self.0.len()).map(|job| self.of(job)).collect()
    }

    #[inline]
    fn agents(&self, job: usize) -> &[u16] {
        self.0.get(job).map_or(&[], |agents| agents)
    }
}

/// From each job's agents, such as its [`Place`].
impl<A: IntoIterator<Item = usize>> FromIterator<A> for Placement {
    fn from_iter<I: IntoIterator<Item = A>>(jobs: I) -> Self {
        let set = |agents: A| {
            let mut set = SmallVec::from_iter(agents.into_iter().map(|agent| agent as u16));
            set.sort_unstable();
            set.dedup();
            set
        };
        Self(jobs.into_iter().map(set).collect())
    }
}

impl From<&Assignment> for Placement {
    fn from(plan: &Assignment) -> Self {
        (0..plan.jobs()).map(|job| plan.agents_of(job)).collect()
    }
}
