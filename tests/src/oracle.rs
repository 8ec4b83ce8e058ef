//! The true optimum, by trying every way to share the jobs out. It uses no bound and no float.

use gapfit_core::NO_AGENT;

use crate::Instance;

/// The most jobs that the oracle takes. Its time triples with each.
const ORACLE_JOBS: usize = 16;

/// The best objective of any feasible assignment, or `None` if there is none.
pub fn optimum(instance: &Instance) -> Option<i64> {
    assert!(instance.jobs <= ORACLE_JOBS);
    let all_jobs = (1 << instance.jobs) - 1;
    // Per set of jobs, the lowest value at which the holders so far can take exactly that set.
    let mut best = values_alone(instance, NO_AGENT);
    for agent in 0..instance.agents {
        let mut next = vec![None; all_jobs + 1];
        for (set, value) in values_alone(instance, agent as u16).into_iter().enumerate() {
            let Some(value) = value else { continue };
            for others in subsets(all_jobs & !set) {
                let Some(rest) = best[others] else { continue };
                let joint = if instance.is_peak_load() { value.max(rest) } else { value + rest };
                let entry = &mut next[set | others];
                *entry = Some(entry.map_or(joint, |lowest: i64| lowest.min(joint)));
            }
        }
        best = next;
    }
    best[all_jobs].map(|value| value * instance.sign())
}

/// Per set of jobs, its value to minimise on one holder, if it is allowed there and fits.
fn values_alone(instance: &Instance, holder: u16) -> Vec<Option<i64>> {
    let mut values =
        sums(instance.jobs, |job| Some(instance.sign() * instance.charge(holder, job)?));
    for resource in (0..instance.resources).filter(|_| holder != NO_AGENT) {
        let capacity = instance.capacity(resource, holder.into());
        let uses = sums(instance.jobs, |job| Some(instance.demand(resource, holder.into(), job)));
        for (value, used) in values.iter_mut().zip(uses) {
            *value = value.filter(|_| used <= Some(capacity));
        }
    }
    values
}

/// Per set of jobs, the sum of their terms, if each has one.
fn sums(jobs: usize, term: impl Fn(usize) -> Option<i64>) -> Vec<Option<i64>> {
    let mut sums = vec![Some(0)];
    for term in (0..jobs).map(term) {
        for without in 0..sums.len() {
            sums.push(sums[without].zip(term).map(|(sum, term)| sum + term));
        }
    }
    sums
}

fn subsets(set: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), move |subset| Some(subset.checked_sub(1)? & set))
}
