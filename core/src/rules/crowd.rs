//! Crowds: at most so many jobs of a set in one *scope*, which is an agent or a zone.
//!
//! Each set has a slot for each member. A set with as many slots as there are scopes keeps a count
//! per scope in them. A smaller one lists its members' scopes, so memory never grows as
//! sets × agents.

use core::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::{Bundles, overload_growth};
use crate::memory::layout;
use crate::problem::{Dimensions, Problem};

/// In a list of scopes, a member that is on no agent.
const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
pub(crate) struct CrowdSize {
    jobs: u64,
    pub sets: u64,
    members: u64,
}

impl CrowdSize {
    /// The stated sets, and one for the copies of each job.
    pub const fn of(dimensions: Dimensions) -> Self {
        let Some(counts) = dimensions.rules() else { return Self { jobs: 0, sets: 0, members: 0 } };
        let copies = counts.copies as u64;
        let (sets, members) = (counts.sets as u64 + copies, counts.members as u64 + copies);
        Self { jobs: dimensions.positions() as u64, sets, members }
    }
}

/// A job's part in a set.
#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Membership {
    pub set: u32,
    /// How many of the set's members the job stands for: more than one only for a bundle.
    pub weight: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Set {
    first_slot: u32,
    max: u32,
}

#[derive(Default)]
pub(crate) struct Crowds<'a> {
    /// One more than there are sets, for the end of the slots.
    sets: &'a mut [Set],
    slots: &'a mut [u32],
    /// Per job, the range of its memberships.
    spans: &'a mut [[u32; 2]],
    memberships: &'a mut [Membership],
    set_count: usize,
    /// The sets that count per zone.
    zone_sets: Range<usize>,
    zone: &'a [u16],
    zones: usize,
    agents: usize,
    violation: i64,
}

impl<'a> Crowds<'a> {
    layout!(|size: CrowdSize| {
        sets: [Set; size.sets + 1],
        slots: [u32; size.members],
        spans: [[u32; 2]; size.jobs],
        memberships: [Membership; size.members],
    });

    /// Lists each job's sets. The stated sets keep their numbers, and those of copies follow.
    pub fn read(&mut self, problem: &Problem<'a>, bundles: &Bundles) {
        let rules = problem.rules();
        self.zone_sets = rules.crowd_count() - rules.zone_spread.sets.len()..rules.crowd_count();
        self.zones = rules.zone.iter().max().map_or(0, |&last| usize::from(last) + 1);
        (self.zone, self.agents) = (rules.zone, problem.dimensions().agents);
        self.set_count = rules.crowd_count() + rules.copies.len();
        // Count each job's memberships, turn the counts into ranges, and fill those.
        let mut slots = 0;
        for set in 0..self.set_count {
            let first_slot = slots;
            let max = for_members(problem, bundles, set, |job| {
                self.spans[job][1] += 1;
                slots += 1;
            });
            self.sets[set] = Set { first_slot, max };
        }
        self.sets[self.set_count].first_slot = slots;
        let mut start = 0;
        for span in &mut *self.spans {
            (*span, start) = ([start, start], start + span[1]);
        }
        for set in 0..self.set_count {
            if self.size(set) > self.max(set) as usize {
                for_members(problem, bundles, set, |job| self.enrol(job, set as u32));
            }
        }
    }

    fn enrol(&mut self, job: usize, set: u32) {
        let [start, end] = self.spans[job].map(|at| at as usize);
        match self.memberships[start..end].last_mut() {
            Some(last) if last.set == set => last.weight += 1,
            _ => {
                self.memberships[end] = Membership { set, weight: 1 };
                self.spans[job][1] += 1;
            }
        }
    }

    pub fn clear(&mut self) {
        for set in 0..self.set_count {
            let (slots, empty) =
                (self.slots_of(set), if self.has_counts(set) { 0 } else { NOWHERE });
            self.slots[slots].fill(empty);
        }
        self.violation = 0;
    }

    pub fn set_count(&self) -> usize {
        self.set_count
    }

    /// The members of a set, counting each copy.
    pub fn size(&self, set: usize) -> usize {
        self.slots_of(set).len()
    }

    /// The most members that one scope may hold.
    pub fn max(&self, set: usize) -> u32 {
        self.sets[set].max
    }

    /// The sets that hold the job and could be broken, in rising order.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn memberships(&self, job: usize) -> &[Membership] {
        let [start, end] = self.spans[job];
        &self.memberships[start as usize..end as usize]
    }

    #[inline]
    pub fn counts_per_zone(&self, set: usize) -> bool {
        self.zone_sets.contains(&set)
    }

    /// The scope in which a set counts the jobs of a place. Jobs that are left out have none.
    #[inline]
    pub fn scope(&self, set: usize, place: usize) -> Option<u32> {
        if self.counts_per_zone(set) {
            self.zone.get(place).map(|&zone| zone.into())
        } else {
            (place < self.agents).then_some(place as u32)
        }
    }

    /// The number of agents or zones in which the set counts.
    #[inline]
    pub fn scopes(&self, set: usize) -> usize {
        if self.counts_per_zone(set) { self.zones } else { self.agents }
    }

    /// How many more members the scope may take; negative if it has too many.
    #[cfg_attr(target_os = "none", inline)]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn room(&self, set: usize, scope: u32) -> i64 {
        let slots = &self.slots[self.slots_of(set)];
        let count = match *slots {
            _ if self.has_counts(set) => slots[scope as usize],
            // Most sets are pairs, which need no loop.
            [one, other] => u32::from(one == scope) + u32::from(other == scope),
            _ => slots.iter().map(|&other| u32::from(other == scope)).sum(),
        };
        i64::from(self.max(set)) - i64::from(count)
    }

    /// What a job's arrival at a place (`sign` is 1) or departure (-1) adds to one set's violation.
    #[inline]
    pub fn growth(&self, membership: Membership, place: usize, sign: i32) -> i64 {
        let (set, added) =
            (membership.set as usize, i64::from(sign) * i64::from(membership.weight));
        self.scope(set, place).map_or(0, |scope| overload_growth(self.room(set, scope), added))
    }

    /// Visits each set whose violation would change if a job moved between two places, with the
    /// change. `earlier` is another job's move, which comes first.
    #[inline]
    pub fn visit_growths(
        &self,
        (job, from, to): (usize, usize, usize),
        earlier: Option<(usize, usize, usize)>,
        mut visit: impl FnMut(usize, i64),
    ) {
        let (mut others, other_from, other_to) =
            earlier.map_or((&[][..], 0, 0), |(job, from, to)| (self.memberships(job), from, to));
        for membership in self.memberships(job) {
            let (set, weight) = (membership.set as usize, i64::from(membership.weight));
            let (left, entered) = (self.scope(set, from), self.scope(set, to));
            if left == entered {
                continue;
            }
            while let [other, rest @ ..] = others
                && other.set < membership.set
            {
                others = rest;
            }
            let shared = others.first().filter(|other| other.set == membership.set);
            let room = |scope: u32| {
                let is_at = |place| i64::from(self.scope(set, place) == Some(scope));
                self.room(set, scope)
                    - shared.map_or(0, |other| {
                        i64::from(other.weight) * (is_at(other_to) - is_at(other_from))
                    })
            };
            // Leaving can only matter to a set that is broken, or that the earlier move may break.
            let left = left.filter(|_| self.violation > 0 || shared.is_some());
            let growth = left.map_or(0, |scope| overload_growth(room(scope), -weight))
                + entered.map_or(0, |scope| overload_growth(room(scope), weight));
            if growth != 0 {
                visit(set, growth);
            }
        }
    }

    /// A set that has too many jobs where this one is.
    pub fn broken_set(&self, job: usize, place: usize) -> Option<usize> {
        let mut sets = self.memberships(job).iter().map(|membership| membership.set as usize);
        sets.find(|&set| self.scope(set, place).is_some_and(|scope| self.room(set, scope) < 0))
    }

    /// Whether a job that is on no agent could join the place without breaking a set.
    pub fn admits(&self, job: usize, place: usize) -> bool {
        self.memberships(job).iter().all(|&membership| self.growth(membership, place, 1) == 0)
    }

    /// Counts a job that arrives at a place (`sign` is 1) or leaves it (-1).
    pub fn account(&mut self, job: usize, place: usize, sign: i32) {
        for index in 0..self.memberships(job).len() {
            let membership @ Membership { set, weight } = self.memberships(job)[index];
            let Some(scope) = self.scope(set as usize, place) else { continue };
            self.violation += self.growth(membership, place, sign);
            let (has_counts, slots) = (self.has_counts(set as usize), self.slots_of(set as usize));
            let slots = &mut self.slots[slots];
            if has_counts {
                slots[scope as usize] =
                    slots[scope as usize].wrapping_add_signed(sign * weight as i32);
            } else {
                let (old, new) = if sign > 0 { (NOWHERE, scope) } else { (scope, NOWHERE) };
                let matching = slots.iter_mut().filter(|slot| **slot == old);
                matching.take(weight as usize).for_each(|slot| *slot = new);
            }
        }
    }

    /// The members beyond the limits, summed over sets and scopes.
    pub fn violation(&self) -> i64 {
        self.violation
    }

    #[inline]
    fn slots_of(&self, set: usize) -> Range<usize> {
        self.sets[set].first_slot as usize..self.sets[set + 1].first_slot as usize
    }

    #[inline]
    fn has_counts(&self, set: usize) -> bool {
        self.size(set) >= self.scopes(set)
    }
}

/// Visits the search's job for each member of a set, and returns the set's limit.
#[inline]
pub(crate) fn for_members(
    problem: &Problem,
    bundles: &Bundles,
    set: usize,
    mut visit: impl FnMut(usize),
) -> u32 {
    let rules = problem.rules();
    let copied = [set.saturating_sub(rules.crowd_count()) as u32];
    let stated = (set < rules.crowd_count()).then(|| rules.crowd(set));
    for &job in stated.map_or(&copied[..], |crowd| crowd.jobs) {
        let first = bundles.first_job(job as usize);
        (first..first + rules.copies_of(job as usize)).for_each(&mut visit);
    }
    stated.map_or(1, |crowd| crowd.max)
}
