//! The checks that the targets for the command's files share.

mod answers;
mod round_trip;
mod rules;

use gapfit::model::Instance;
use gapfit::read::{Format, Hints, Reader};
use gapfit::translate::Repair;

pub use answers::check_plan;

/// A short file can describe a large table, which is read but too slow to check on every input.
const MOST_CHECKED_ENTRIES: usize = 600;
const LONGEST_MESSAGE: usize = 20_000;

/// Any bytes give a clear error, or problems that pass [`check_problem`].
pub fn check_file(bytes: &[u8], format: Option<Format>, hints: Hints) {
    match (Reader { hints, warnings: Vec::new() }).problems(bytes, format) {
        Ok(instances) => {
            assert!(!instances.is_empty());
            instances.iter().take(2).for_each(|instance| check_problem(instance, None));
        }
        Err(error) => check_error(error),
    }
}

/// The problem reads back equal from each format, and its solution is true.
pub fn check_problem(instance: &Instance, repair: Option<Repair>) {
    if let Err(error) = instance.check_objective() {
        return check_error(error);
    }
    let sizes = [instance.agents.len(), instance.jobs.len(), instance.resources.len()];
    if sizes.iter().map(|size| size + 1).product::<usize>() <= MOST_CHECKED_ENTRIES {
        round_trip::check(instance);
        answers::check_solution(instance, repair);
    }
}

/// An error is in words, and of a length that a person can read.
pub fn check_error(error: anyhow::Error) {
    let message = format!("{error:#}");
    assert!(message.contains(' ') && message.len() <= LONGEST_MESSAGE, "unclear: {message}");
    assert!(!message.contains("a bug in gapfit"), "{message}");
}
