//! The limits whose prices prove that no plan keeps them all.

use std::collections::BTreeSet;

use gapfit_core::{ConflictingLimit, Table};
use serde::Serialize;

use super::{Facts, Reason};
use crate::model::{Finding, Per, Scope, count, list};
use crate::search::Proof;

/// A rule's part in a conflict.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Party {
    /// Its key in a problem's JSON.
    pub rule: &'static str,
    /// The resource, the limit, or the sets or jobs, in rising order.
    pub indices: Vec<usize>,
    /// The agents on which it binds, or those of such zones.
    pub agents: Vec<usize>,
}

impl Facts<'_> {
    pub fn conflict(&self, proof: &Proof) -> Option<Finding<Reason>> {
        // Many sets of one rule are one party, but each resource or limit is its own.
        let key = |it: &ConflictingLimit| {
            let is_single = matches!(it.rule, Table::Capacity | Table::MinUse | Table::Limits);
            (it.rule as usize, is_single.then_some(it.index))
        };
        let mut limits = proof.limits.clone();
        limits.sort_by_key(key);
        let parties = limits.chunk_by(|one, next| key(one) == key(next)).map(|it| self.party(it));
        let (rules, phrases): (Vec<_>, Vec<_>) = parties.flatten().unzip();
        let others = if limits.len() == Proof::MOST_LIMITS { ", and others" } else { "" };
        let message = format!("No plan keeps all of these: {}{others}", phrases.join("; "));
        (!rules.is_empty()).then_some(Finding { fact: Reason::Conflict { rules }, message })
    }

    fn party(&self, limits: &[ConflictingLimit]) -> Option<(Party, String)> {
        let instance = self.instance;
        let distinct = |of: fn(&ConflictingLimit) -> usize| {
            Vec::from_iter(BTreeSet::from_iter(limits.iter().map(of)))
        };
        let (mut indices, scopes) = (distinct(|it| it.index), distinct(|it| it.scope));
        let (table, first) = (limits[0].rule, indices[0]);
        let resource =
            || (first < instance.resources.len()).then(|| instance.resource_names.label(first));
        let sets = |jobs: &[usize], all: usize| match all {
            1 => instance.jobs.phrase(jobs),
            _ => format!("{} (such as {})", count(all, "set"), instance.jobs.phrase(jobs)),
        };
        let (rule, per, what) = match table {
            Table::Capacity => ("capacity", Per::Agent, format!("the capacity of {}", resource()?)),
            Table::MinUse => ("min_use", Per::Agent, format!("the least use of {}", resource()?)),
            Table::MaxJobs => ("max_jobs", Per::Agent, "the most jobs".into()),
            Table::MinJobs => ("min_jobs", Per::Agent, "the fewest jobs".into()),
            Table::MaxOpen => (
                "max_open",
                Per::Plan,
                format!("at most {} open", count(instance.max_open?, "agent")),
            ),
            Table::MaxMoves => {
                ("max_moves", Per::Plan, format!("at most {}", count(instance.max_moves?, "move")))
            }
            Table::Copies => (
                "copies",
                Per::Agent,
                format!("one copy each of {}", instance.jobs.phrase(&indices)),
            ),
            Table::Apart => (
                "apart",
                Per::Agent,
                format!("keeping apart {}", sets(&instance.apart[first], indices.len())),
            ),
            Table::AgentSpread | Table::ZoneSpread => {
                let is_zone = table == Table::ZoneSpread;
                let is_alike = |&at: &usize| (instance.spread[at].per == Scope::Zone) == is_zone;
                let positions = Vec::from_iter((0..instance.spread.len()).filter(is_alike));
                indices.iter_mut().for_each(|index| *index = positions[*index]);
                let what = format!(
                    "the spread of {}",
                    sets(&instance.spread[indices[0]].jobs, indices.len())
                );
                ("spread", if is_zone { Per::Zone } else { Per::Agent }, what)
            }
            Table::Limits => {
                let limit = &instance.limits[first];
                (
                    "limits",
                    limit.per,
                    format!("{} ({})", limit.label(first), limit.subject(instance)),
                )
            }
            _ => return None,
        };
        let is_bound = |&agent: &usize| {
            per.of(instance, agent).is_some_and(|at| scopes.binary_search(&at).is_ok())
        };
        let agents = Vec::from_iter((0..instance.agents.len()).filter(is_bound));
        let place = match per {
            Per::Agent => format!(" on {}", instance.agents.phrase(&agents)),
            Per::Zone => format!(" in {}", list(scopes.iter().map(|&at| per.label(instance, at)))),
            Per::Plan => String::new(),
        };
        Some((Party { rule, indices, agents }, what + &place))
    }
}
