//! Agents and jobs that can trade roles in any answer, so that the tree tries only one of them.

use crate::memory::layout;
use crate::search::{Flow, Model, Search};

/// How far back each agent or job looks for a twin: all the way, in any problem that a tree ends.
const LOOK_BACK: usize = 64;

#[derive(Default)]
pub(super) struct Twins<'a> {
    /// Per place, and per job, how far before it its nearest twin lies; 0 for none.
    places: &'a mut [u8],
    jobs: &'a mut [u8],
    /// The next agent to look at, or past the agents the next job; and how far back.
    next: usize,
    distance: usize,
}

impl<'a> Twins<'a> {
    layout!(|size| { places: [u8; size.places], jobs: [u8; size.jobs] });

    pub fn place_before(&self, place: usize) -> Option<usize> {
        Some(place - usize::from(self.places[place])).filter(|&twin| twin != place)
    }

    pub fn job_before(&self, job: usize) -> Option<usize> {
        Some(job - usize::from(self.jobs[job])).filter(|&twin| twin != job)
    }

    /// Compares two agents or two jobs.
    pub fn advance(&mut self, search: &mut Search) -> Flow {
        let agents = search.model.agents();
        if self.next == agents + search.model.jobs() {
            return Flow::Done;
        }
        let (index, table, are_twins): (_, _, fn(&mut Search, usize, usize) -> bool) =
            match self.next.checked_sub(agents) {
                None => (self.next, &mut *self.places, are_twin_agents),
                Some(job) => (job, &mut *self.jobs, are_twin_jobs),
            };
        self.distance += 1;
        if self.distance <= index.min(LOOK_BACK) {
            if !are_twins(search, index, index - self.distance) {
                return Flow::Continue;
            }
            table[index] = self.distance as u8;
        }
        (self.next, self.distance) = (self.next + 1, 0);
        Flow::Continue
    }
}

fn are_twin_agents(search: &mut Search, one: usize, other: usize) -> bool {
    let (model, mut read) = (&search.model, 2);
    let rules = model.problem().rules();
    let has_same_limits = |row| {
        model.capacity(row, one) == model.capacity(row, other)
            && model.floor(row, one) == model.floor(row, other)
    };
    let are_twins = rules.opening_cost_of(one) == rules.opening_cost_of(other)
        && (rules.zone_spread.sets.len() == 0 || rules.zone[one] == rules.zone[other])
        && (0..model.resources()).all(has_same_limits)
        && (0..model.jobs())
            .inspect(|_| read += 2)
            .all(|job| are_alike(model, (one, job), (other, job)));
    search.charge_pairs(read);
    are_twins
}

fn are_twin_jobs(search: &mut Search, one: usize, other: usize) -> bool {
    let (model, mut read) = (&search.model, 2);
    let crowds = search.state.rules.as_ref().map(|rules| &rules.crowds);
    let are_twins = crowds
        .is_some_and(|crowds| crowds.memberships(one) == crowds.memberships(other))
        && [one, other].into_iter().all(|job| {
            let mut pairs = model.pairs_of(job).inspect(|_| read += 2);
            pairs.all(|pair| are_alike(model, (pair.place, one), (pair.place, other)))
        });
    search.charge_pairs(read);
    are_twins
}

/// Whether two pairs of a place and a job count the same towards every limit.
fn are_alike(model: &Model, one: (usize, usize), other: (usize, usize)) -> bool {
    model.is_same_pair(one, other) && model.moves(one.0, one.1) == model.moves(other.0, other.1)
}
