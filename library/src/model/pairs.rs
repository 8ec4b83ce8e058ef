//! The three ways to state which agents may take which jobs.

use std::ops::Range;

use anyhow::{Result, bail};

/// How a problem's table of costs is laid out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Pairs {
    /// `[agent][job]`.
    #[default]
    Dense,
    /// `[job]`, the same on every agent.
    PerJob,
    /// `[pair]`. No other pair is allowed.
    Listed(PairList),
}

/// Pairs in the order of their jobs, and within a job in the order of their agents.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PairList {
    starts: Vec<u32>,
    agents: Vec<u16>,
}

impl PairList {
    /// Sorts pairs, whose jobs are below `jobs`. Also returns each pair's position before that,
    /// for [`Table::select`](super::Table::select). Refuses a pair that is given twice.
    pub fn sorted(jobs: usize, job: &[u32], agent: &[u16]) -> Result<(Self, Vec<u32>)> {
        let (starts, mut order) = group_by_job(jobs, job);
        for (job, ends) in starts.windows(2).enumerate() {
            let positions = &mut order[ends[0] as usize..ends[1] as usize];
            positions.sort_unstable_by_key(|&at| (agent[at as usize], at));
            let is_twice = |two: &&[u32]| agent[two[0] as usize] == agent[two[1] as usize];
            if let Some(&[first, second]) = positions.windows(2).find(is_twice) {
                let agent = agent[first as usize];
                bail!("job {job} on agent {agent} is listed twice, as pairs {first} and {second}");
            }
        }
        let agents = order.iter().map(|&at| agent[at as usize]).collect();
        Ok((Self { starts, agents }, order))
    }

    /// Adds the next job, whose agents rise.
    pub fn push_job(&mut self, agents: impl IntoIterator<Item = usize>) {
        self.agents.extend(agents.into_iter().map(|agent| agent as u16));
        self.starts.push(self.agents.len() as u32);
    }

    /// Where each job's pairs start, and where the last ones end.
    pub fn starts(&self) -> &[u32] {
        &self.starts
    }

    /// Each pair's agent.
    pub fn agents(&self) -> &[u16] {
        &self.agents
    }

    /// The positions of a job's pairs.
    #[inline]
    pub fn of_job(&self, job: usize) -> Range<usize> {
        self.starts[job] as usize..self.starts[job + 1] as usize
    }

    /// A pair's position, if it is listed.
    #[inline]
    pub fn find(&self, agent: usize, job: usize) -> Option<usize> {
        let pairs = self.of_job(job);
        Some(pairs.start + self.agents[pairs].binary_search(&(agent as u16)).ok()?)
    }
}

/// A list without jobs.
impl Default for PairList {
    fn default() -> Self {
        Self { starts: vec![0], agents: Vec::new() }
    }
}

/// A stable counting sort. Returns where each job starts, and the positions in sorted order.
pub(super) fn group_by_job(jobs: usize, job: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let mut starts = vec![0_u32; jobs + 1];
    job.iter().for_each(|&job| starts[job as usize] += 1);
    (1..=jobs).for_each(|job| starts[job] += starts[job - 1]);
    let mut order = vec![0; job.len()];
    for (position, &job) in job.iter().enumerate().rev() {
        starts[job as usize] -= 1;
        order[starts[job as usize] as usize] = position as u32;
    }
    (starts, order)
}
