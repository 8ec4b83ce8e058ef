//! Agents that are alike share one price. That makes a pass shorter, and the climb far easier: it
//! would otherwise have to move all their prices in step.

use crate::search::{Model, Pair};

/// An agent is compared with at most this many others, which keeps the search linear.
const MOST_COMPARED: usize = 64;

/// What a search for classes has found.
#[derive(Clone, Copy, Default)]
pub(super) struct Census {
    /// The number of classes, or 0 if each place is on its own.
    pub count: usize,
    /// Whether some class adds up capacities that differ, so that its leader cannot tell which
    /// jobs are too large for it.
    pub pools_capacities: bool,
}

/// The first place of each class leads it. Without tables, each place is on its own.
#[derive(Default)]
pub(super) struct Classes<'s> {
    /// Per place.
    pub leader_of: &'s mut [u16],
    pub leaders: &'s mut [u16],
    pub census: Census,
}

impl Classes<'_> {
    /// Fills the tables, which have an entry per place. Returns the work done.
    pub fn find(&mut self, model: &Model) -> usize {
        let (mut count, mut work) = (0, 0);
        for place in 0..model.places() {
            let mut known = self.leaders[..count.min(MOST_COMPARED)].iter();
            let leader = known.find(|&&leader| are_alike(model, leader.into(), place)).copied();
            self.leader_of[place] = leader.unwrap_or(place as u16);
            work += 6 * count.min(MOST_COMPARED);
            if let Some(leader) = leader {
                self.census.pools_capacities |= !have_equal_room(model, leader.into(), place);
                work += if model.is_per_job() { 0 } else { model.jobs() / 4 };
            } else {
                self.leaders[count] = place as u16;
                count += 1;
            }
        }
        self.census.count = if count < model.places() { count } else { 0 };
        work
    }

    pub fn are_shared(&self) -> bool {
        self.census.count > 0
    }

    pub fn count(&self, model: &Model) -> usize {
        if self.are_shared() { self.census.count } else { model.places() }
    }

    pub fn leader(&self, class: usize) -> usize {
        if self.are_shared() { self.leaders[class].into() } else { class }
    }

    pub fn leader_of(&self, place: usize) -> usize {
        if self.are_shared() { self.leader_of[place].into() } else { place }
    }

    /// The job's allowed pairs with the leaders.
    #[inline(always)]
    pub fn pairs_of(&self, model: &Model, job: usize) -> impl Iterator<Item = Pair> {
        let count = if self.are_shared() { self.census.count } else { model.pair_count(job) };
        (0..count).filter_map(move |rank| model.nth_pair(job, self.leader(rank)))
    }

    /// As [`Classes::pairs_of`], at the speed of [`Model::for_each_pair`].
    #[inline(always)]
    pub fn for_each_pair(&self, model: &Model, job: usize, visit: impl FnMut(Pair)) {
        if model.has_plain_pairs() && !self.are_shared() {
            model.for_each_pair(job, visit);
        } else {
            self.pairs_of(model, job).for_each(visit);
        }
    }
}

/// Whether every agent has the same costs and demands, as far as the form of the problem shows.
pub(super) fn are_all_alike(model: &Model) -> bool {
    model.is_per_job() && !model.problem().has_pins() && !model.problem().has_current_plan()
}

fn are_alike(model: &Model, leader: usize, place: usize) -> bool {
    let same = |one: Option<&[i32]>, other: Option<&[i32]>| match (one, other) {
        (Some(one), Some(other)) => {
            one.first() == other.first() && (core::ptr::eq(one, other) || one == other)
        }
        _ => false,
    };
    let same_demands = |row| same(model.demand_slice(row, leader), model.demand_slice(row, place));
    let same_pairs = are_all_alike(model)
        || same(model.cost_slice(leader), model.cost_slice(place))
            && (0..model.stated_resources()).all(same_demands);
    // With several rows, pooling capacities of other proportions would weaken the bound.
    let may_pool = model.rows() <= 1 || model.is_vast();
    place < model.agents() && same_pairs && (may_pool || have_equal_room(model, leader, place))
}

fn have_equal_room(model: &Model, one: usize, other: usize) -> bool {
    (0..model.resources()).all(|row| model.capacity(row, one) == model.capacity(row, other))
}
