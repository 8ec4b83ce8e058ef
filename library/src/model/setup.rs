//! What an agent pays once for a family of jobs.

use anyhow::{Result, ensure};

use super::{Instance, Number, check_not_negative, quoted};

/// Each agent that has any of `jobs` pays the cost and the demand once.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Setup {
    /// What messages call it.
    pub name: Option<String>,
    /// The family, each job once.
    pub jobs: Vec<usize>,
    /// Added to a cost or a peak load, and taken from a profit or a least load.
    pub cost: Number,
    /// Per resource; empty if it uses none.
    pub demand: Vec<Number>,
}

impl Setup {
    /// The most agents that can pay for it.
    pub fn most_holders(&self, instance: &Instance) -> i64 {
        let copies: usize = self.jobs.iter().map(|&job| instance.copies_of(job)).sum();
        copies.min(instance.agents.len()) as i64
    }

    /// Such as "set-up `database`", or by its `index` in the problem "set-up 2".
    pub fn label(&self, index: usize) -> String {
        format!("set-up {}", self.name.as_deref().map_or_else(|| index.to_string(), quoted))
    }

    /// How much of a resource it uses.
    pub fn demand(&self, resource: usize) -> Number {
        self.demand.get(resource).cloned().unwrap_or_default()
    }

    pub(crate) fn check(&self, instance: &Instance) -> Result<()> {
        let resources = instance.resources.len();
        ensure!([0, resources].contains(&self.demand.len()), "it needs a demand for each resource");
        check_not_negative("set-up cost", Some(self.cost.clone()))?;
        self.demand
            .iter()
            .try_for_each(|it| check_not_negative("demand", Some(it.clone())).map(drop))
    }
}
