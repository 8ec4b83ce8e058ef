//! What a file has said so far, in memory that grows with what it says.

use std::hash::BuildHasher;

use anyhow::Result;
use hashbrown::{DefaultHashBuilder, HashTable};

use crate::model::{Number, Table, check_entries};

/// One quantity, by job or by pair, as far as it has been stated. A stated absence forbids.
#[derive(Default)]
pub struct Stated {
    values: Table,
    is_stated: Vec<bool>,
}

impl Stated {
    /// Returns false if the entry was stated before.
    #[inline]
    pub fn state(&mut self, index: usize, value: Option<Number>) -> bool {
        if index < self.is_stated.len() {
            self.values.set(index, value);
            return !std::mem::replace(&mut self.is_stated[index], true);
        }
        self.values.extend((self.is_stated.len()..index).map(|_| None));
        self.is_stated.resize(index, false);
        self.values.push(value);
        self.is_stated.push(true);
        true
    }

    pub fn is_empty(&self) -> bool {
        self.is_stated.is_empty()
    }

    #[inline]
    pub fn has(&self, index: usize) -> bool {
        self.is_stated.get(index).is_some_and(|&stated| stated)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Option<Number>> {
        self.has(index).then(|| self.values.get(index))
    }

    /// Whether the entry is stated to be absent.
    #[inline]
    pub fn forbids(&self, index: usize) -> bool {
        self.has(index) && !self.values.has(index)
    }
}

/// The pairs that a file has mentioned, numbered in that order.
#[derive(Default)]
pub struct Mentions {
    pub job: Vec<u32>,
    pub agent: Vec<u16>,
    /// Per job, one more than its highest agent so far.
    next_agent: Vec<u16>,
    latest: usize,
    /// How many of the last pairs belong to one job, if that has no others.
    run: Option<usize>,
    /// Holds the first pairs. Grids, and lists by job or agent, seldom need it, so it is filled on demand.
    index: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl Mentions {
    /// A pair's number, in a problem with that many `resources`.
    #[inline]
    pub fn number(&mut self, agent: usize, job: usize, resources: usize) -> Result<usize> {
        let pair = (job as u32, agent as u16);
        if job >= self.next_agent.len() {
            self.next_agent.resize(job + 1, 0);
        }
        let known = if pair.1 < self.next_agent[job] { self.find(pair) } else { None };
        self.latest = known.unwrap_or(self.job.len());
        if known.is_none() {
            check_entries("pairs", self.job.len() as u64 + 1, resources)?;
            self.run = match self.job.last() {
                Some(&last) if last == pair.0 => self.run.map(|run| run + 1),
                _ => (self.next_agent[job] == 0).then_some(1),
            };
            self.next_agent[job] = self.next_agent[job].max(pair.1 + 1);
            self.job.push(pair.0);
            self.agent.push(pair.1);
        }
        Ok(self.latest)
    }

    fn find(&mut self, pair: (u32, u16)) -> Option<usize> {
        // Up to this many pairs, looking at each is quicker than hashing.
        const SHORT_RUN: usize = 128;
        let Self { job, agent, index, hasher, latest, run, .. } = self;
        let pair_at = |number: usize| (job[number], agent[number]);
        if let Some(run) = run.filter(|&run| run <= SHORT_RUN && job.last() == Some(&pair.0)) {
            return (job.len() - run..job.len()).rfind(|&number| agent[number] == pair.1);
        }
        // The next cell of the same row, or of a second table in the same order.
        let mut nearby = [*latest, (*latest + 1) % job.len()].into_iter();
        nearby.find(|&number| pair_at(number) == pair).or_else(|| {
            let hash = |&number: &u32| hasher.hash_one(key(pair_at(number as usize)));
            for number in index.len() as u32..job.len() as u32 {
                index.insert_unique(hash(&number), number, hash);
            }
            let is_pair = |&number: &u32| pair_at(number as usize) == pair;
            index.find(hasher.hash_one(key(pair)), is_pair).map(|&number| number as usize)
        })
    }
}

fn key((job, agent): (u32, u16)) -> u64 {
    u64::from(job) << u16::BITS | u64::from(agent)
}
