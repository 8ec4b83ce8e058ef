//! Holds the figures in a reason for infeasibility against the instance. A false one panics.

use std::collections::BTreeSet;

use gapfit_core::{FORBIDDEN, Infeasibility, NO_AGENT, Table};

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
        // Counting leaves set-ups aside.
        let mut instance = instance.clone();
        instance.rules.setups.clear();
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
        // Only the oracle can check an exhausted search or a conflict.
        let reason = self.infeasibility.filter(|&reason| reason != Infeasibility::SearchExhausted);
        assert_eq!(reason == Some(Infeasibility::Conflict), !self.conflict.is_empty());
        // The figures below do not tell a job's copies apart, as pins do.
        if reason == Some(Infeasibility::Conflict) || instance.has_pinned_copies() {
            return;
        }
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

    /// Whether nothing fits even without the limits that a conflict does not name, once each pair
    /// that is too large on its own is forbidden.
    pub fn conflict_is_complete(&self, instance: &Instance) -> bool {
        let names =
            |rule, index| self.conflict.iter().any(|it| (it.rule, it.index) == (rule, index));
        let (mut relaxed, stated) = (instance.clone(), &instance.rules);
        for bundle in Bundle::all(instance) {
            for agent in (0..instance.agents).filter(|agent| !bundle.hosts.contains(agent)) {
                bundle
                    .jobs
                    .iter()
                    .for_each(|job| relaxed.cost[agent * instance.jobs + job] = FORBIDDEN);
            }
        }
        for (resource, row) in relaxed.capacity.chunks_mut(instance.agents.max(1)).enumerate() {
            if !names(Table::Capacity, resource) {
                row.fill(i64::MAX);
            }
        }
        let rules = &mut relaxed.rules;
        rules.max_jobs.retain(|_| names(Table::MaxJobs, 0));
        rules.min_jobs.retain(|_| names(Table::MinJobs, 0));
        rules.min_use.retain(|_| (0..instance.resources).any(|row| names(Table::MinUse, row)));
        rules.max_open = stated.max_open.filter(|_| names(Table::MaxOpen, 0));
        rules.max_moves = stated.max_moves.filter(|_| names(Table::MaxMoves, 0));
        keep_where(&mut rules.apart, |set| names(Table::Apart, set));
        keep_where(&mut rules.agent_spread, |set| names(Table::AgentSpread, set));
        keep_where(&mut rules.zone_spread, |set| names(Table::ZoneSpread, set));
        keep_where(&mut rules.limits, |limit| names(Table::Limits, limit));
        optimum(&relaxed).is_none()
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

fn keep_where<T>(list: &mut Vec<T>, keeps: impl Fn(usize) -> bool) {
    let mut indices = 0..;
    list.retain(|_| indices.next().is_some_and(&keeps));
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
