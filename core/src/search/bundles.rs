//! Bundles: jobs that move as one.
//!
//! The search's jobs are not always the stated ones. All the members of a bundle make one, and
//! each copy of a job is one of its own. A problem never has both.

use crate::memory::{Arena, NoRoom, layout};
use crate::problem::{Dimensions, Feature, Problem};

const END: u32 = u32::MAX;

/// With empty tables, the search's jobs are the stated ones.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bundles<'a> {
    /// Per job of the search, its first stated job.
    lead: &'a [u32],
    /// Per stated job, the next member of its bundle.
    next_member: &'a [u32],
    /// Per stated job, its bundle, or the first of its copies.
    first_job: &'a [u32],
}

/// The same tables, while they are filled.
#[derive(Default)]
pub(crate) struct BundleTables<'a> {
    lead: &'a mut [u32],
    next_member: &'a mut [u32],
    first_job: &'a mut [u32],
}

impl<'a> BundleTables<'a> {
    layout!(|size: Dimensions| {
        lead: [u32; size.positions() as u64],
        next_member: [u32; size.jobs as u64],
        first_job: [u32; size.jobs as u64],
    });
}

impl<'a> Bundles<'a> {
    /// Returns the number of the search's jobs too.
    pub fn new(problem: &Problem, arena: &mut Arena<'a>) -> Result<(Self, usize), NoRoom> {
        let (rules, dimensions) = (problem.rules(), problem.dimensions());
        let jobs = dimensions.jobs;
        if rules.together().len() == 0 && dimensions.positions() == jobs {
            return Ok((Self::default(), jobs));
        }
        let mut tables = BundleTables::default();
        tables.carve(dimensions, arena)?;
        let BundleTables { lead, next_member, first_job } = tables;
        let next_member = &mut next_member[..if rules.together.len() == 0 { 0 } else { jobs }];
        next_member.fill(END);
        merge_sets(problem, first_job);
        let mut count = 0;
        for job in 0..jobs {
            // Every job points at an earlier member of its bundle, which has been numbered.
            let earlier = first_job[job] as usize;
            if earlier == job {
                first_job[job] = count as u32;
                lead[count..][..rules.copies_of(job)].fill(job as u32);
                count += rules.copies_of(job);
            } else {
                first_job[job] = first_job[earlier];
                next_member[job] = core::mem::replace(&mut next_member[earlier], job as u32);
            }
        }
        Ok((Self { lead: &lead[..count], next_member, first_job }, count))
    }

    /// Whether the search's jobs are the stated ones.
    #[inline]
    pub fn is_identity(&self) -> bool {
        !Feature::Bundles.is_built() || self.lead.is_empty()
    }

    /// Whether some job of the search may have several members.
    #[inline]
    pub fn merges_jobs(&self) -> bool {
        Feature::Bundles.is_built() && !self.next_member.is_empty()
    }

    /// The first stated job behind one of the search's.
    #[inline]
    pub fn lead(&self, job: usize) -> usize {
        Feature::Bundles.or_default(self.lead).get(job).map_or(job, |&lead| lead as usize)
    }

    /// All the stated jobs behind one of the search's.
    pub fn members(&self, job: usize) -> impl Iterator<Item = usize> {
        let links = Feature::Bundles.or_default(self.next_member);
        let next = move |&member: &usize| links.get(member).filter(|&&next| next != END);
        core::iter::successors(Some(self.lead(job)), move |at| next(at).map(|&next| next as usize))
    }

    /// The search's job for a stated one. Its other copies follow it.
    pub fn first_job(&self, stated: usize) -> usize {
        Feature::Bundles.or_default(self.first_job).get(stated).map_or(stated, |&job| job as usize)
    }

    /// The search's job for an entry of a caller's assignment.
    #[inline]
    pub fn job_at(&self, position: usize) -> usize {
        if self.merges_jobs() { self.first_job(position) } else { position }
    }
}

/// Union-find over sets that may overlap. Leaves each job's parent, which is never a later job.
fn merge_sets(problem: &Problem, parent: &mut [u32]) {
    parent.iter_mut().zip(0..).for_each(|(parent, job)| *parent = job);
    let together = problem.rules().together;
    for two in (0..together.len()).flat_map(|set| together.get(set).windows(2)) {
        let [one, other] = [two[0], two[1]].map(|mut job| {
            while parent[job as usize] != job {
                parent[job as usize] = parent[parent[job as usize] as usize];
                job = parent[job as usize];
            }
            job
        });
        parent[one.max(other) as usize] = one.min(other);
    }
}
