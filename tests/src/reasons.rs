//! Holds the figures in a reason for infeasibility against the instance. A false one panics.

use std::collections::BTreeSet;

use gapfit_core::{Infeasibility, NO_AGENT, Table};

use crate::{Instance, OwnedRules, Report, optimum};

/// Up to this many jobs, the oracle checks how many moves or agents a reason calls for.
const ORACLE_JOBS: usize = 9;

/// Jobs that share a holder, with the agents that they fit.
struct Bundle {
    jobs: Vec<usize>,
    hosts: Vec<usize>,
    is_compulsory: bool,
}

impl Bundle {
    fn all(instance: &Instance) -> Vec<Self> {
        let describe = |jobs: Vec<usize>| Self {
            hosts: (0..instance.agents).filter(|&agent| instance.fits(agent, &jobs)).collect(),
            is_compulsory: jobs.iter().any(|&job| instance.charge(NO_AGENT, job).is_none()),
            jobs,
        };
        instance.bundles().into_iter().map(describe).collect()
    }

    /// Its use of a resource on an agent, or with `None` its number of jobs.
    fn demand(&self, instance: &Instance, resource: Option<usize>, agent: usize) -> i64 {
        let demand = |&job| resource.map_or(1, |resource| instance.demand(resource, agent, job));
        self.jobs.iter().map(demand).sum()
    }
}

impl Report {
    pub(crate) fn audit_reason(&self, instance: &Instance) {
        // Only the oracle can check an exhausted search.
        let reason = self.infeasibility.filter(|&reason| reason != Infeasibility::SearchExhausted);
        let bundles = if reason.is_some() { Bundle::all(instance) } else { Vec::new() };
        let bundle_of =
            |job| bundles.iter().find(|bundle| bundle.jobs.contains(&job)).expect("the job exists");
        let rules = &instance.rules;
        match reason {
            None => {}
            Some(Infeasibility::Shortage { resource, demand, capacity }) => {
                return self.audit_shortage(instance, &bundles, Some(resource), (demand, capacity));
            }
            Some(Infeasibility::TooManyJobs { jobs, room }) => {
                return self.audit_shortage(instance, &bundles, None, (jobs, room));
            }
            Some(Infeasibility::JobFitsNoAgent { job }) => {
                assert!(
                    bundle_of(job).is_compulsory && bundle_of(job).hosts.is_empty(),
                    "job {job} fits"
                );
            }
            Some(Infeasibility::TooFewAgents { job, agents }) => {
                assert!(agents == bundle_of(job).hosts.len() && agents < rules.copies_of(job));
            }
            Some(Infeasibility::TooCrowded { rule, set, jobs, room }) => {
                audit_crowd(rules, &bundles, (rule, set), (jobs, room));
            }
            Some(Infeasibility::FloorsTooHigh { resource, agent, floor, available }) => {
                audit_floors(instance, &bundles, resource, agent, (floor, available));
            }
            Some(Infeasibility::TooFewMoves { needed }) => {
                audit_budget(instance, needed, |rules| &mut rules.max_moves);
            }
            Some(Infeasibility::TooFewOpen { needed }) => {
                audit_budget(instance, needed, |rules| &mut rules.max_open);
            }
            Some(other) => panic!("no audit is written for {other:?}"),
        }
        assert!(self.short_agents.is_empty() && self.short_jobs.is_empty());
    }

    fn audit_shortage(
        &self,
        instance: &Instance,
        bundles: &[Bundle],
        resource: Option<usize>,
        (demand, capacity): (i64, i64),
    ) {
        let least_demand = |bundle: &Bundle| {
            assert!(bundle.is_compulsory, "{:?} could be left out", bundle.jobs);
            assert!(bundle.hosts.iter().all(|agent| self.short_agents.contains(agent)));
            bundle
                .hosts
                .iter()
                .map(|&agent| bundle.demand(instance, resource, agent))
                .min()
                .unwrap_or(0)
        };
        let capacity_of = |&agent: &usize| match resource {
            Some(resource) => instance.capacity(resource, agent),
            None => instance.rules.most_jobs(agent),
        };
        let named = bundles.iter().filter(|bundle| self.short_jobs.contains(&bundle.jobs[0]));
        assert_eq!(demand, named.map(least_demand).sum());
        assert_eq!(capacity, self.short_agents.iter().map(capacity_of).sum());
        assert!(demand > capacity);
    }
}

/// Either the whole set is too many for its agents or zones, or one bundle is too many for any.
fn audit_crowd(rules: &OwnedRules, bundles: &[Bundle], named: (Table, usize), claim: (i64, i64)) {
    let (rule, _, members, max) =
        rules.crowds().find(|&(rule, set, ..)| (rule, set) == named).expect("the set exists");
    let weight = |bundle: &Bundle| {
        members.iter().filter(|&&job| bundle.jobs.contains(&(job as usize))).count() as i64
    };
    let concerned = || bundles.iter().filter(|bundle| bundle.is_compulsory && weight(bundle) > 0);
    let hosts = concerned().flat_map(|bundle| &bundle.hosts);
    let scopes = BTreeSet::from_iter(hosts.map(|&agent| rules.scope(rule, agent)));
    let whole = (concerned().map(weight).sum(), scopes.len() as i64 * i64::from(max));
    assert!(
        claim == whole || concerned().any(|bundle| claim == (weight(bundle), max.into())),
        "{whole:?}"
    );
    assert!(claim.0 > claim.1);
}

fn audit_floors(
    instance: &Instance,
    bundles: &[Bundle],
    resource: Option<usize>,
    agent: Option<usize>,
    (floor, available): (i64, i64),
) {
    let rules = &instance.rules;
    let is_concerned = |at: &usize| agent.is_none_or(|agent| agent == *at);
    let floor_of = |agent: usize| match resource {
        Some(resource) => rules.min_use[resource * instance.agents + agent],
        None => rules.min_jobs[agent].into(),
    };
    let bound =
        (0..instance.agents).filter(is_concerned).filter(|&at| rules.opening_cost_of(at).is_none());
    assert_eq!(floor, bound.map(floor_of).fold(0, i64::saturating_add));

    // An agent takes only one copy of a job, and no more than its capacity.
    let mut givers = Vec::from_iter(bundles);
    givers.dedup_by(|one, other| agent.is_some() && one.jobs == other.jobs);
    let most = |bundle: &&Bundle| {
        let hosts = bundle.hosts.iter().filter(|at| is_concerned(at));
        hosts.map(|&at| bundle.demand(instance, resource, at)).max().unwrap_or(0)
    };
    let capacity = agent.map_or(i64::MAX, |agent| {
        resource.map_or(rules.most_jobs(agent), |resource| instance.capacity(resource, agent))
    });
    assert!(available >= capacity.min(givers.iter().map(most).sum()), "the jobs can give more");
    assert!(available < floor);
}

/// The limit is below what is `needed`, and even one less than that would not do.
fn audit_budget(
    instance: &Instance,
    needed: usize,
    limit: fn(&mut OwnedRules) -> &mut Option<u32>,
) {
    let mut relaxed = instance.clone();
    let stated = limit(&mut relaxed.rules).replace(needed as u32 - 1);
    assert!(stated.is_some_and(|stated| (stated as usize) < needed));
    if instance.positions().count() <= ORACLE_JOBS {
        assert_eq!(optimum(&relaxed), None, "fewer than {needed} would do");
    }
}
