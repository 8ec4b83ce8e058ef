//! The true optimum, by trying every way to share the jobs out. It uses no bound and no float.
//!
//! A *set* is a bit set of the entries of an assignment. For each set, the oracle finds the best
//! ways in which one holder can take exactly that set, then a zone, and then all holders.

use std::collections::BTreeMap;

use gapfit_core::{NO_AGENT, Scope, Table};

use crate::shares::{Judge, Share};
use crate::{Front, Instance, OwnedGoal};

/// The most jobs that the oracle takes, counting each copy. Its time triples with each.
pub(crate) const ORACLE_JOBS: usize = 16;

/// A way to take a set: its value to minimise, and what it spends of the limited budgets.
#[derive(Clone, Copy, Default)]
struct Way {
    value: Option<i64>,
    open: u32,
    moves: u32,
}

/// Per set, the ways that no other beats on all three counts.
type Ways = Vec<Vec<Way>>;

/// The best objective of any feasible assignment, or `None` if there is none.
pub fn optimum(instance: &Instance) -> Option<i64> {
    if instance.rules.limits.iter().any(|limit| limit.per != Scope::Agent) {
        return Front::of(instance).best_within(&[]).map(|value| value * instance.sign());
    }
    let oracle = Oracle::new(instance);
    let mut zones = BTreeMap::new();
    for agent in 0..instance.agents as u16 {
        let zone = instance.rules.zone.get(usize::from(agent)).unwrap_or(&agent);
        let alone = oracle.alone(agent);
        let joint = zones.get(zone).map(|others| oracle.join(&alone, others));
        zones.insert(*zone, joint.unwrap_or(alone));
    }
    let mut all = oracle.alone(NO_AGENT);
    for mut ways in zones.into_values() {
        for (set, ways) in ways.iter_mut().enumerate().filter(|(_, ways)| !ways.is_empty()) {
            if oracle.is_crowded(&oracle.jobs_in(set), &[Table::ZoneSpread]) {
                ways.clear();
            }
        }
        all = oracle.join(&ways, &all);
    }
    let best = all.last()?.iter().map(|way| way.value.unwrap_or(0)).min();
    best.map(|value| value * instance.sign())
}

pub(crate) struct Oracle<'a> {
    instance: &'a Instance,
    pub positions: Vec<usize>,
}

impl<'a> Oracle<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        assert!(instance.positions().count() <= ORACLE_JOBS);
        Self { instance, positions: instance.positions().collect() }
    }

    pub fn jobs_in(&self, set: usize) -> Vec<usize> {
        (0..self.positions.len())
            .filter(|at| set >> at & 1 != 0)
            .map(|at| self.positions[at])
            .collect()
    }

    fn alone(&self, holder: u16) -> Ways {
        let (judge, rules) = (Judge::new(self.instance), &self.instance.rules);
        let ways = |set| {
            let share = self.share(holder, set).filter(|share| judge.keeps_limits(&[share]));
            let way = share.map(|share| Way {
                value: judge.objective(&[&share]),
                open: u32::from(rules.max_open.is_some() && holder != NO_AGENT && set != 0),
                moves: if rules.max_moves.is_some() { share.moves as u32 } else { 0 },
            });
            Vec::from_iter(way.filter(|&way| self.is_within_budgets(way)))
        };
        (0..1 << self.positions.len()).map(ways).collect()
    }

    /// `None` if a rule other than a limit keeps the holder from having just that set.
    pub fn share(&self, holder: u16, set: usize) -> Option<Share> {
        let jobs = self.jobs_in(set);
        self.may_hold(holder, &jobs).then(|| self.instance.share(holder, &jobs))
    }

    fn may_hold(&self, holder: u16, jobs: &[usize]) -> bool {
        let (instance, rules, agent) = (self.instance, &self.instance.rules, usize::from(holder));
        let holds = |&job: &u32| jobs.contains(&(job as usize));
        if rules.together.iter().any(|set| set.iter().any(holds) && !set.iter().all(holds)) {
            return false;
        }
        if holder == NO_AGENT {
            return jobs.iter().all(|&job| instance.charge(holder, job).is_some());
        }
        let meets_floor = |resource| {
            let used = instance.use_of(resource, agent, jobs);
            rules.min_use.get(resource * instance.agents + agent).is_none_or(|&floor| used >= floor)
        };
        let meets_floors = || {
            rules.min_jobs.get(agent).is_none_or(|&fewest| jobs.len() >= fewest as usize)
                && (0..instance.resources).all(meets_floor)
        };
        let has_pinned = |(&pin, job)| pin != holder || jobs.contains(job);
        instance.fits(agent, jobs)
            && instance.pins.iter().zip(&self.positions).all(has_pinned)
            && jobs.windows(2).all(|two| two[0] != two[1])
            && !self.is_crowded(jobs, &[Table::Apart, Table::AgentSpread])
            && ((jobs.is_empty() && rules.opening_cost_of(agent).is_some()) || meets_floors())
    }

    pub fn is_crowded(&self, jobs: &[usize], rules: &[Table]) -> bool {
        let copies = |&member: &u32| jobs.iter().filter(|&&job| job == member as usize).count();
        self.instance.rules.crowds().any(|(rule, _, members, max)| {
            rules.contains(&rule) && members.iter().map(copies).sum::<usize>() > max as usize
        })
    }

    fn is_within_budgets(&self, way: Way) -> bool {
        let rules = &self.instance.rules;
        way.open <= rules.max_open.unwrap_or(0) && way.moves <= rules.max_moves.unwrap_or(0)
    }

    /// The ways for two groups of holders together.
    fn join(&self, one: &Ways, other: &Ways) -> Ways {
        let mut joint = vec![Vec::new(); one.len()];
        let is_sum = !OwnedGoal::of(self.instance.objective).is_peak();
        for (set, ways) in one.iter().enumerate().filter(|(_, ways)| !ways.is_empty()) {
            for rest in subsets((one.len() - 1) & !set) {
                for second in &other[rest] {
                    for first in ways {
                        let sum = first.value.zip(second.value).map(|(one, other)| one + other);
                        let way = Way {
                            value: if is_sum { sum } else { first.value.max(second.value) },
                            open: first.open + second.open,
                            moves: first.moves + second.moves,
                        };
                        if self.is_within_budgets(way) {
                            keep_if_unbeaten(&mut joint[set | rest], way);
                        }
                    }
                }
            }
        }
        joint
    }
}

fn keep_if_unbeaten(ways: &mut Vec<Way>, new: Way) {
    let beats = |one: &Way, other: &Way| {
        one.value <= other.value && one.open <= other.open && one.moves <= other.moves
    };
    if !ways.iter().any(|old| beats(old, &new)) {
        ways.retain(|old| !beats(&new, old));
        ways.push(new);
    }
}

pub(crate) fn subsets(set: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), move |subset| Some(subset.checked_sub(1)? & set))
}
