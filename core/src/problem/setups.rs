//! Set-ups: what an agent pays once for a family of jobs.

use super::{Amount, JobSets};

/// Families of jobs. An agent that has any job of one pays its cost and its demands, once. The
/// default is no set-up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Setups<'a> {
    /// The jobs of each family.
    pub sets: JobSets<'a>,
    /// Per family, or empty for zeros: what is added to a cost or a peak load, and taken from a
    /// profit or a least load. Not negative.
    pub cost: &'a [i32],
    /// `[resource][family]`, or empty for zeros. Not negative.
    pub demand: &'a [i32],
}

/// A checked set-up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SetupRule<'a> {
    /// May name a job twice.
    pub jobs: &'a [u32],
    pub cost: i32,
    /// From its demand on the first resource on.
    demands: &'a [i32],
    stride: usize,
}

impl SetupRule<'_> {
    pub fn demand(&self, resource: usize) -> i32 {
        self.demands.get(resource * self.stride).copied().unwrap_or(0)
    }

    /// What it adds to a limit that counts set-ups.
    pub fn amount(&self, of: Amount) -> i32 {
        match of {
            Amount::Jobs => 0,
            Amount::Cost => self.cost,
            Amount::Resource(resource) => self.demand(resource),
        }
    }
}

impl<'a> Setups<'a> {
    pub(super) fn get(&self, index: usize) -> SetupRule<'a> {
        SetupRule {
            jobs: self.sets.get(index),
            cost: self.cost.get(index).copied().unwrap_or(0),
            demands: self.demand.get(index..).unwrap_or(&[]),
            stride: self.sets.len(),
        }
    }
}
