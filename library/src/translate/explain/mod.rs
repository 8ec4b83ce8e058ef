//! Why a problem is infeasible, in the user's names and rules.
//!
//! The core says where to look. Shortages, and jobs that fit no agent, are then worked out again
//! from the original numbers, so they also hold where demands were rounded.

mod conflict;
mod counts;
mod fit;
mod shortage;

use gapfit_core::Infeasibility;
use serde::Serialize;

use super::{Groups, Translation};
use crate::model::{Finding, Instance, Number, Scope};
use crate::search::Proof;

/// Why no plan is feasible.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[allow(missing_docs, reason = "docs/file-formats.md describes the fields")]
pub enum Reason {
    JobFitsNoAgent {
        jobs: Vec<usize>,
    },
    Shortage {
        resource: usize,
        demand: Number,
        capacity: Number,
        agents: Vec<usize>,
        jobs: Vec<usize>,
    },
    MaxJobs {
        agents: Vec<usize>,
        jobs: Vec<usize>,
    },
    Apart {
        agents: Vec<usize>,
        jobs: Vec<usize>,
    },
    Spread {
        per: Scope,
        jobs: Vec<usize>,
        needed: i64,
        available: i64,
    },
    Copies {
        job: usize,
        agents: Vec<usize>,
    },
    MinJobs {
        agents: Vec<usize>,
        needed: Number,
        available: Number,
    },
    MinUse {
        resource: usize,
        agents: Vec<usize>,
        needed: Number,
        available: Number,
    },
    MaxMoves {
        needed: usize,
    },
    MaxOpen {
        needed: usize,
    },
    Conflict {
        rules: Vec<conflict::Party>,
    },
    SearchExhausted,
}

impl Reason {
    /// The reason where there is no simpler one.
    pub fn search_exhausted() -> Finding<Self> {
        let message = "No single limit is to blame, but a complete search ruled out every plan";
        Finding { fact: Self::SearchExhausted, message: message.into() }
    }
}

/// The reason behind the core's proof.
///
/// Any resources of `translation` beyond those of `instance` stand for its sets kept apart.
pub fn explain(instance: &Instance, translation: &Translation, proof: &Proof) -> Finding<Reason> {
    let facts = Facts { instance, translation, groups: Groups::new(instance) };
    let specific = match proof.reason {
        Infeasibility::JobFitsNoAgent { job } => facts.fits_no_agent(job),
        Infeasibility::Shortage { resource, .. } => {
            match resource.checked_sub(instance.resources.len()) {
                Some(set) => facts.apart(set, Some(&proof.agents)),
                None => facts.shortage(Some(resource), &proof.agents),
            }
        }
        Infeasibility::TooManyJobs { .. } => facts.shortage(None, &proof.agents),
        Infeasibility::TooFewAgents { job, .. } => facts.too_few_agents(job),
        Infeasibility::Conflict => facts.conflict(proof),
        reason => facts.count(reason),
    };
    specific.unwrap_or_else(Reason::search_exhausted)
}

struct Facts<'a> {
    instance: &'a Instance,
    translation: &'a Translation<'a>,
    groups: Groups,
}

impl Facts<'_> {
    /// What 1 stands for in the core's figures for a resource, if those are exact.
    fn unit(&self, resource: usize) -> Option<&Number> {
        Some(&self.translation.demands.scales[resource]).filter(|scale| scale.is_exact)?.unit()
    }
}
