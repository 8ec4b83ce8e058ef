//! Crowds as an exchange meets them. Two jobs are *rivals* if a set allows only one of them on an
//! agent: a bit mask then tells which jobs must leave for another to enter.

use crate::rules::{Crowds, for_members};
use crate::search::Search;

#[derive(Default)]
pub(super) struct Rivals {
    pub has_crowds: bool,
    /// Whether some set counts per zone, or allows several jobs.
    pub has_other_crowds: bool,
}

impl Rivals {
    pub fn new(search: &mut Search) -> Self {
        let Some(rules) = &search.state.rules else { return Self::default() };
        let (crowds, sets) = (&rules.crowds, rules.crowds.set_count());
        search.work += 2 * sets as u64;
        Self {
            has_crowds: sets > 0,
            has_other_crowds: (0..sets).any(|set| !makes_rivals(crowds, set)),
        }
    }
}

fn makes_rivals(crowds: &Crowds, set: usize) -> bool {
    crowds.max(set) == 1 && !crowds.counts_per_zone(set)
}

pub(super) fn mark(search: &mut Search, job: usize, bits: u16, marks: &mut [u16]) {
    let Search { model, state, work, .. } = search;
    let Some(rules) = &state.rules else { return };
    for set in rules.crowds.memberships(job).iter().map(|membership| membership.set as usize) {
        if makes_rivals(&rules.crowds, set) {
            for_members(model.problem(), model.bundles(), set, |rival| {
                marks[rival] = if bits == 0 { 0 } else { marks[rival] | bits };
            });
            *work += 4 + 2 * rules.crowds.size(set) as u64;
        }
    }
}

/// Whether the job's arrival would break a set.
pub(super) fn is_crowded(search: &mut Search, job: usize, agent: usize, with_rivals: bool) -> bool {
    let Search { state, work, .. } = search;
    let Some(rules) = &state.rules else { return false };
    rules.crowds.memberships(job).iter().any(|&membership| {
        *work += 5;
        (with_rivals || !makes_rivals(&rules.crowds, membership.set as usize))
            && rules.crowds.growth(membership, agent, 1) > 0
    })
}
