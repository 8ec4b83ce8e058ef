//! One view of the pairs, whether the caller stated them as a table, per job or as a list.

use super::checks::{check_length, check_range, check_starts};
use super::{Error, Feature, Table};

/// In a cost table, forbids the pair. Among unassigned costs, makes the job compulsory. Among
/// opening costs, is none.
pub const FORBIDDEN: i32 = i32::MIN;

/// A stated pair.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub agent: usize,
    /// May be [`FORBIDDEN`].
    pub cost: i32,
    /// Where its demand on the first resource lies.
    pub demand_at: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pairs<'a> {
    /// Empty if every cost is zero.
    pub cost: &'a [i32],
    /// The distance between two agents' costs: zero when they share one row.
    pub cost_stride: usize,
    /// Per job, where its listed pairs start, and then their end. Empty unless pairs are listed.
    pub starts: &'a [u32],
    pub agents: &'a [u16],
    pub demand: &'a [i32],
    /// As `cost_stride`; for listed pairs, 1 if each has demands of its own.
    pub demand_stride: usize,
    pub resource_stride: usize,
}

impl<'a> Pairs<'a> {
    pub(super) fn listed(
        (agents, jobs): (usize, usize),
        starts: &'a [u32],
        agent: &'a [u16],
        cost: &'a [i32],
    ) -> Result<Self, Error> {
        check_length(Table::PairStarts, starts.len(), jobs + 1)?;
        check_length(Table::Cost, cost.len(), agent.len())?;
        check_starts(Table::PairStarts, starts, agent.len())?;
        check_range(Table::PairAgents, agent, |&agent| usize::from(agent) >= agents)?;
        let pairs = Self { cost, starts, agents: agent, ..Self::default() };
        for job in 0..jobs {
            let mut neighbours = agent[pairs.span(job)].windows(2);
            if let Some(&[agent, next]) = neighbours.find(|two| two[0] >= two[1]) {
                let duplicate = Error::DuplicatePair { job, agent: agent.into() };
                return Err(if agent == next { duplicate } else { Error::UnsortedPairs { job } });
            }
        }
        Ok(pairs)
    }

    #[inline]
    pub fn is_listed(&self) -> bool {
        Feature::PairForms.is_built() && !self.starts.is_empty()
    }

    /// Whether every agent has the same costs and demands, because they were stated once.
    pub fn is_per_job(&self) -> bool {
        Feature::PairForms.is_built()
            && !self.is_listed()
            && self.cost_stride == 0
            && self.demand_stride == 0
    }

    /// The positions of a job's pairs in the list.
    #[inline]
    pub fn span(&self, job: usize) -> core::ops::Range<usize> {
        self.starts[job] as usize..self.starts[job + 1] as usize
    }

    /// A job's pairs in the list.
    #[inline(always)]
    pub fn listed_for(&self, job: usize) -> impl Iterator<Item = Entry> {
        let (span, step) = (self.span(job), self.demand_stride);
        let first = if step == 0 { job } else { span.start };
        let pairs = self.agents[span.clone()].iter().zip(&self.cost[span]).enumerate();
        pairs.map(move |(rank, (&agent, &cost))| Entry {
            agent: agent.into(),
            cost,
            demand_at: first + step * rank,
        })
    }

    /// The pair, unless a list leaves it out.
    #[inline]
    pub fn find(&self, agent: usize, job: usize) -> Option<Entry> {
        if self.is_listed() { self.find_listed(agent, job) } else { Some(self.at(agent, job)) }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn find_listed(&self, agent: usize, job: usize) -> Option<Entry> {
        Some(self.listed_at(self.position(agent, job)?, job))
    }

    /// Where a pair lies in the list.
    #[inline]
    pub fn position(&self, agent: usize, job: usize) -> Option<usize> {
        let span = self.span(job);
        Some(span.start + self.agents[span].binary_search(&(agent as u16)).ok()?)
    }

    /// A job's pair of this rank among those stated for it.
    #[inline]
    pub fn nth(&self, job: usize, rank: usize) -> Entry {
        if self.is_listed() {
            self.listed_at(self.starts[job] as usize + rank, job)
        } else {
            self.at(rank, job)
        }
    }

    /// A pair of a table that is no list.
    #[inline(always)]
    pub fn at(&self, agent: usize, job: usize) -> Entry {
        let cost = self.cost.get(agent * self.cost_stride + job).copied().unwrap_or(0);
        Entry { agent, cost, demand_at: agent * self.demand_stride + job }
    }

    #[inline]
    fn listed_at(&self, index: usize, job: usize) -> Entry {
        let demand_at = if self.demand_stride == 0 { job } else { index };
        Entry { agent: self.agents[index].into(), cost: self.cost[index], demand_at }
    }

    /// The demand of an [`Entry`].
    #[inline]
    pub fn demand_at(&self, resource: usize, demand_at: usize) -> i32 {
        self.demand[resource * self.resource_stride + demand_at]
    }

    /// A pair's demand; zero if it would have its own, and the list leaves it out.
    #[inline]
    pub fn demand(&self, resource: usize, agent: usize, job: usize) -> i32 {
        if self.demand_stride == 1 && self.is_listed() {
            let entry = self.find_listed(agent, job);
            return entry.map_or(0, |entry| self.demand_at(resource, entry.demand_at));
        }
        self.demand_at(resource, agent * self.demand_stride + job)
    }
}
