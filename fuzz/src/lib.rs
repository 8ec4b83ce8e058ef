//! The checks that the targets for the command's files share.

mod answers;
mod mutation;
mod round_trip;
mod rules;

use gapfit::model::{Instance, Pairs, Resource};
use gapfit::read::{Format, Hints, Reader};

pub use answers::{check_optimum, check_plan};
pub use mutation::mutate_text;

/// A short file can describe a large table, which is read but too slow to check on every input.
const MOST_CHECKED_ENTRIES: usize = 600;
const LONGEST_MESSAGE: usize = 20_000;

/// Any bytes give a clear error, or problems that pass [`check_problem`].
pub fn check_file(bytes: &[u8], format: Option<Format>, hints: Hints) {
    match (Reader { hints, ..Reader::default() }).problems(bytes, format) {
        Ok(instances) => {
            assert!(!instances.is_empty());
            instances.iter().take(2).for_each(check_problem);
        }
        Err(error) => check_error(error),
    }
}

/// The problem reads back equal from each format, and its solution is true.
pub fn check_problem(instance: &Instance) {
    check_well_formed(instance);
    if let Err(error) = instance.check().and_then(|()| instance.check_moves()) {
        return check_error(error);
    }
    let sizes = [instance.agents.len(), instance.jobs.len(), instance.resources.len()];
    if sizes.iter().map(|size| size + 1).product::<usize>() <= MOST_CHECKED_ENTRIES {
        round_trip::check(instance);
        answers::check_solution(instance);
    }
}

/// What a reader must have refused, as only it can name the place in the file.
fn check_well_formed(instance: &Instance) {
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
    let (costs, pairs) = match &instance.pairs {
        Pairs::Dense => (agents * jobs, agents * jobs),
        Pairs::PerJob => (jobs, agents * jobs),
        Pairs::Listed(list) => (list.agents().len(), list.agents().len()),
    };
    assert_eq!((instance.cost.len(), instance.unassigned_cost.len()), (costs, jobs));
    if let Pairs::Listed(list) = &instance.pairs {
        assert!(
            list.starts().len() == jobs + 1
                && list.agents().iter().all(|&at| usize::from(at) < agents)
        );
        assert!((0..jobs).all(|job| instance.candidates(job).is_sorted_by(|one, next| one < next)));
    }
    assert_eq!(instance.max_jobs.len(), agents);
    assert_eq!(instance.resource_names.len(), instance.resources.len());
    for Resource { demand, is_per_job, capacity, min_use } in &instance.resources {
        assert!(demand.len() == if *is_per_job { jobs } else { pairs });
        assert!(capacity.len() == agents && [0, agents].contains(&min_use.len()));
        let mut amounts = demand.iter().chain(capacity.iter().cloned()).flatten();
        assert!(amounts.all(|amount| !amount.is_negative()));
    }
    for (job, pin) in (0..jobs).flat_map(|job| instance.pinned.of(job).map(move |pin| (job, pin))) {
        assert!(instance.cost(Some(pin), job).is_some(), "a pin to a forbidden agent");
    }
    let spread = instance.spread.iter().map(|rule| &rule.jobs);
    assert!(
        instance
            .together
            .iter()
            .chain(&instance.apart)
            .chain(spread)
            .flatten()
            .all(|&job| job < jobs)
    );
    assert!((0..jobs).flat_map(|job| instance.current_plan.of(job)).all(|agent| agent < agents));
}

/// An error is in words, and of a length that a person can read.
pub fn check_error(error: anyhow::Error) {
    let message = format!("{error:#}");
    assert!(message.contains(' ') && message.len() <= LONGEST_MESSAGE, "unclear: {message}");
    assert!(!error.is::<gapfit::Bug>(), "{message}");
}
