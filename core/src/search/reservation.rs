//! Lets methods that know nothing of crowds keep them.
//!
//! The room that a crowd has left in each scope is reserved for one of its members, by lot. Any
//! number of jobs may then move at once to places that are reserved for them.

use super::{Model, Search};

/// With more crowds per job than this, hardly a place is reserved for a job in all of its crowds.
const MOST_CROWDS_PER_JOB: usize = 2;

impl Model<'_> {
    /// Whether the side rules leave enough of the plain problem for its methods to be of use.
    /// Floors and a limit on moves may well hold by themselves, and answers are checked.
    pub fn has_light_rules(&self) -> bool {
        let (rules, counts) = (self.problem().rules(), self.problem().dimensions().rules());
        !self.objective().needs_rules()
            && rules.opening_cost.is_empty()
            && rules.max_open.is_none_or(|most| most as usize >= self.agents())
            && rules.copies.is_empty()
            && counts.is_none_or(|counts| counts.members <= MOST_CROWDS_PER_JOB * self.jobs())
    }
}

impl Search<'_> {
    /// Whether the job may go to the place, whatever other jobs do under the same draw of lots.
    #[inline]
    pub(crate) fn is_reserved(&self, job: usize, place: usize, draw: u32) -> bool {
        self.model.rule_code.is_none_or(|code| (code.is_reserved)(self, job, place, draw))
    }
}

pub(super) fn is_reserved(search: &Search, job: usize, place: usize, draw: u32) -> bool {
    let (model, Some(rules)) = (&search.model, &search.state.rules) else { return true };
    rules.crowds.memberships(job).iter().all(|membership| {
        let set = membership.set as usize;
        let Some(scope) = rules.crowds.scope(set, place) else { return true };
        if rules.crowds.scope(set, search.state.place_of(job)) == Some(scope) {
            return true;
        }
        let members = model.problem().rules().crowd(set).jobs;
        let winner = members[lot(draw, membership.set, scope) as usize % members.len()];
        model.bundles().first_job(winner as usize) == job
            && rules.crowds.room(set, scope) >= membership.weight.into()
    })
}

/// A hash, by multiplying with the fraction of the golden ratio.
fn lot(draw: u32, set: u32, scope: u32) -> u32 {
    let mix = |hash: u32, word: u32| (hash ^ word).wrapping_mul(0x9E37_79B9).rotate_left(16);
    [set, scope, 0].into_iter().fold(draw, mix)
}
