//! Matches a plan's names against a problem's, whichever format they come in.

use anyhow::{Result, ensure};

use crate::model::{Instance, Names, Place, list, quoted};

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
    places: Vec<Option<Place>>,
    gone_jobs: Vec<String>,
    gone_agents: Vec<String>,
}

impl<'a> Plan<'a> {
    pub fn new(instance: &'a Instance, strictness: Strictness) -> Self {
        let places = vec![None; instance.jobs.len()];
        Self { instance, strictness, places, gone_jobs: Vec::new(), gone_agents: Vec::new() }
    }

    pub fn job(&mut self, name: &str) -> Result<Option<usize>> {
        find(&self.instance.jobs, name, self.strictness, &mut self.gone_jobs)
    }

    pub fn agent(&mut self, name: &str) -> Result<Place> {
        find(&self.instance.agents, name, self.strictness, &mut self.gone_agents)
    }

    pub fn put(&mut self, job: Option<usize>, place: Place) -> Result<()> {
        let Some(job) = job else { return Ok(()) };
        let is_new = self.places[job].replace(place).is_none();
        ensure!(is_new, "{} is in the plan twice", self.instance.jobs.label(job));
        Ok(())
    }

    pub fn finish(self, warnings: &mut Vec<String>) -> Vec<Place> {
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
        self.places.into_iter().map(Option::flatten).collect()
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
