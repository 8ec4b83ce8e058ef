//! Matches a plan's names against a problem's, whichever format they come in.

use anyhow::{Result, ensure};

use crate::model::{Assignment, Instance, Names, Place, list, quoted};

/// What to do about names that the problem does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strictness {
    /// Refuse them: the plan claims to be for this problem.
    SameProblem,
    /// Warn: jobs get finished and agents drop out between one plan and the next.
    EarlierProblem,
}

pub struct Plan<'a> {
    pub instance: &'a Instance,
    strictness: Strictness,
    is_mentioned: Vec<bool>,
    /// The job and the agent of each placed copy.
    placed: (Vec<u32>, Vec<u16>),
    gone_jobs: Vec<String>,
    gone_agents: Vec<String>,
}

impl<'a> Plan<'a> {
    pub fn new(instance: &'a Instance, strictness: Strictness) -> Self {
        let (is_mentioned, placed) = (vec![false; instance.jobs.len()], Default::default());
        Self {
            instance,
            strictness,
            is_mentioned,
            placed,
            gone_jobs: Vec::new(),
            gone_agents: Vec::new(),
        }
    }

    pub fn job(&mut self, name: &str) -> Result<Option<usize>> {
        find(&self.instance.jobs, name, self.strictness, &mut self.gone_jobs)
    }

    pub fn agent(&mut self, name: &str) -> Result<Place> {
        find(&self.instance.agents, name, self.strictness, &mut self.gone_agents)
    }

    /// Places a job, or one of its copies.
    pub fn put(&mut self, job: Option<usize>, place: Place) -> Result<()> {
        let Some(job) = job else { return Ok(()) };
        let is_new = !std::mem::replace(&mut self.is_mentioned[job], true);
        let may_repeat = self.instance.copies_of(job) > 1;
        ensure!(is_new || may_repeat, "{} is in the plan twice", self.instance.jobs.label(job));
        self.placed.extend(place.map(|agent| (job as u32, agent as u16)));
        Ok(())
    }

    pub fn finish(self, warnings: &mut Vec<String>) -> Assignment {
        for (mut names, what) in [
            (self.gone_jobs, "these jobs are not in the problem, and are ignored"),
            (self.gone_agents, "these agents are not in the problem, so their jobs count as new"),
        ] {
            names.sort();
            names.dedup();
            if !names.is_empty() {
                warnings.push(format!("{what}: {}", list(names.iter())));
            }
        }
        Assignment::from_pairs(self.instance.jobs.len(), &self.placed.0, &self.placed.1)
    }
}

fn find(
    names: &Names,
    name: &str,
    strictness: Strictness,
    gone: &mut Vec<String>,
) -> Result<Option<usize>> {
    if strictness == Strictness::EarlierProblem && names.find(name).is_none() {
        gone.push(quoted(name));
        return Ok(None);
    }
    names.require(name).map(Some)
}
