//! Reasons for infeasibility, and the test for a shortage among some agents.

use crate::search::{Model, Search};

/// Why no assignment is feasible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Infeasibility {
    /// A compulsory job is forbidden to, or too large for, every agent that could take it.
    JobFitsNoAgent {
        /// The job.
        job: usize,
    },
    /// Some jobs fit only some agents, and need more of a resource than those agents have.
    /// [`Solver::shortage_includes_job`](crate::Solver::shortage_includes_job) and
    /// [`Solver::shortage_includes_agent`](crate::Solver::shortage_includes_agent) say which.
    Shortage {
        /// The resource.
        resource: usize,
        /// What the jobs need, each on the agent where it needs least.
        demand: i64,
        /// What the agents have together, which is less.
        capacity: i64,
    },
    /// No shortage of one resource was found, but bounds and search rule out every assignment.
    SearchExhausted,
}

/// Whether every place that the job fits is a marked agent.
pub(crate) fn is_confined(model: &Model, marks: &[u8], job: usize) -> bool {
    let is_marked = |place: usize| marks.get(place).is_some_and(|&mark| mark != 0);
    model.choices(job).all(|(place, _)| is_marked(place) || !model.fits_alone(place, job))
}

/// The least that a job needs of a resource on any place that it fits.
pub(super) fn least_demand(model: &Model, resource: usize, job: usize) -> i32 {
    let mut least = i32::MAX;
    for (place, _) in model.choices(job) {
        let demand = model.demand(resource, place, job);
        if demand < least && model.fits_alone(place, job) {
            least = demand;
        }
    }
    least
}

/// Records a shortage of `resource` if the agents in `Record::short_agents` have one.
pub(crate) fn test_shortage(search: &mut Search, resource: usize) {
    let Search { model, record, .. } = search;
    let marked = (0..model.agents()).filter(|&agent| record.short_agents[agent] != 0);
    let capacity =
        marked.fold(0_i64, |sum, agent| sum.saturating_add(model.capacity(resource, agent)));
    let mut demand = 0;
    for job in 0..model.jobs() {
        let least = least_demand(model, resource, job);
        if least > 0 && is_confined(model, record.short_agents, job) {
            demand += i64::from(least);
        }
    }
    if demand > capacity {
        record.infeasibility = Some(Infeasibility::Shortage { resource, demand, capacity });
    }
    search.work += (8 * search.model.places() as u64 + 4 * search.model.rows() as u64)
        * search.model.jobs() as u64;
}
