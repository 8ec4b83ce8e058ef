//! The true optimum, by trying every way to share the jobs out. It uses no bound and no float.
//!
//! A *set* is a bit set of the entries of an assignment. For each set, the oracle finds the best
//! ways in which one holder can take exactly that set, then a zone, and then all holders.

use std::collections::BTreeMap;

use gapfit_core::{NO_AGENT, Table};

use crate::Instance;

/// The most jobs that the oracle takes, counting each copy. Its time triples with each.
const ORACLE_JOBS: usize = 16;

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
    let oracle = Oracle { instance, positions: instance.positions().collect() };
    assert!(oracle.positions.len() <= ORACLE_JOBS);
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

struct Oracle<'a> {
    instance: &'a Instance,
    positions: Vec<usize>,
}

impl Oracle<'_> {
    fn jobs_in(&self, set: usize) -> Vec<usize> {
        (0..self.positions.len())
            .filter(|at| set >> at & 1 != 0)
            .map(|at| self.positions[at])
            .collect()
    }

    fn alone(&self, holder: u16) -> Ways {
        let (instance, rules) = (self.instance, &self.instance.rules);
        let ways = |set| {
            let jobs = self.jobs_in(set);
            let moved = jobs.iter().filter(|&&job| instance.moves(holder, job)).count();
            let way = self.may_hold(holder, &jobs).then(|| Way {
                value: instance.term(holder, &jobs).map(|term| term * instance.sign()),
                open: u32::from(rules.max_open.is_some() && holder != NO_AGENT && set != 0),
                moves: if rules.max_moves.is_some() { moved as u32 } else { 0 },
            });
            Vec::from_iter(way.filter(|&way| self.is_within_budgets(way)))
        };
        (0..1 << self.positions.len()).map(ways).collect()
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
            let used: i64 = jobs.iter().map(|&job| instance.demand(resource, agent, job)).sum();
            rules.min_use.get(resource * instance.agents + agent).is_none_or(|&floor| used >= floor)
        };
        let meets_floors = || {
            rules.min_jobs.get(agent).is_none_or(|&fewest| jobs.len() >= fewest as usize)
                && (0..instance.resources).all(meets_floor)
        };
        instance.fits(agent, jobs)
            && jobs.windows(2).all(|two| two[0] != two[1])
            && !self.is_crowded(jobs, &[Table::Apart, Table::AgentSpread])
            && ((jobs.is_empty() && rules.opening_cost_of(agent).is_some()) || meets_floors())
    }

    fn is_crowded(&self, jobs: &[usize], rules: &[Table]) -> bool {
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
        let (mut joint, is_sum) = (vec![Vec::new(); one.len()], self.instance.is_sum());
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

fn subsets(set: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), move |subset| Some(subset.checked_sub(1)? & set))
}
