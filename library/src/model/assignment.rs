//! Where each job is.

use super::pairs::group_by_job;

/// A job's agent, or `None` if it is left out.
pub type Place = Option<usize>;

/// Per job, its agents: none if it is left out, and several if it has copies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    starts: Vec<u32>,
    agents: Vec<u16>,
}

impl Assignment {
    /// From the job and the agent of each placed copy, in any order.
    pub fn from_pairs(jobs: usize, job: &[u32], agent: &[u16]) -> Self {
        let (starts, order) = group_by_job(jobs, job);
        let mut agents: Vec<_> = order.iter().map(|&at| agent[at as usize]).collect();
        for ends in starts.windows(2) {
            agents[ends[0] as usize..ends[1] as usize].sort_unstable();
        }
        Self { starts, agents }
    }

    /// The number of jobs.
    pub fn jobs(&self) -> usize {
        self.starts.len() - 1
    }

    /// A job's agents, in rising order.
    #[inline]
    pub fn agents_of(&self, job: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        let agents = &self.agents[self.starts[job] as usize..self.starts[job + 1] as usize];
        agents.iter().map(|&agent| agent.into())
    }

    /// The agent of a job, or of its first copy.
    #[inline]
    pub fn place(&self, job: usize) -> Place {
        self.agents_of(job).next()
    }

    /// [`Assignment::place`] for every job.
    pub fn places(&self) -> impl ExactSizeIterator<Item = Place> {
        (0..self.jobs()).map(|job| self.place(job))
    }

    /// A job's agents, or one `None` if it is left out.
    #[inline]
    pub fn places_of(&self, job: usize) -> impl Iterator<Item = Place> {
        self.agents_of(job).map(Some).chain(self.place(job).is_none().then_some(None))
    }

    /// The rows of a plan: a job and a place for each copy, and for each job that is left out.
    pub fn rows(&self) -> impl Iterator<Item = (usize, Place)> {
        (0..self.jobs()).flat_map(|job| self.places_of(job).map(move |place| (job, place)))
    }
}

/// From each job's agents, such as its [`Place`].
impl<A: IntoIterator<Item = usize>> FromIterator<A> for Assignment {
    fn from_iter<I: IntoIterator<Item = A>>(jobs: I) -> Self {
        let (mut starts, mut agents) = (vec![0], Vec::new());
        for of_job in jobs {
            let start = agents.len();
            agents.extend(of_job.into_iter().map(|agent| agent as u16));
            agents[start..].sort_unstable();
            starts.push(agents.len() as u32);
        }
        Self { starts, agents }
    }
}
