//! A bound on the open agents: jobs of which no two can share an agent, as they are rivals or too
//! large together. The set grows greedily, once for each way to rank the jobs.

use super::cover::Cover;
use super::rivals::Rivals;
use crate::memory::layout;
use crate::methods::packing::shape::Shape;
use crate::search::{Flow, Search};

/// What a job's sets count for beside its bulk, if it is in as many as there are jobs.
const SET_WEIGHTS: [f32; 3] = [0.0, 3.0, 1000.0];

#[derive(Default)]
pub(super) struct Clique<'a> {
    /// The first `left` clash with every member.
    candidates: &'a mut [u32],
    left: usize,
    members: usize,
    marks: &'a mut [u16],
    /// Per row, the largest capacity.
    largest: &'a mut [i64],
    attempts: usize,
}

impl<'a> Clique<'a> {
    layout!(|size| {
        candidates: [u32; size.jobs],
        marks: [u16; size.jobs],
        largest: [i64; size.rows],
    });

    /// Adds one member.
    pub fn advance(
        &mut self,
        search: &mut Search,
        shape: &Shape,
        rivals: &mut Rivals,
        cover: &mut Cover,
    ) -> Flow {
        let Some(&set_weight) = SET_WEIGHTS.get(self.attempts) else { return Flow::Done };
        if self.members == 0 {
            self.begin(search);
        }
        let per_set = set_weight / shape.items.len() as f32;
        let mut best = (-1.0, 0);
        for job in self.candidates[..self.left].iter().map(|&job| job as usize) {
            let sets =
                search.model.counters().map_or(0, |counters| counters.memberships(job).len());
            let merit = shape.items[job].bulk + per_set * sets as f32;
            best = if merit > best.0 { (merit, job) } else { best };
        }
        self.admit(search, shape, rivals, best.1);
        if self.left == 0 {
            cover.raise_bound(search, shape, self.members as i64, &|_, _| 1);
            (self.members, self.attempts) = (0, self.attempts + 1);
        }
        Flow::Continue
    }

    fn begin(&mut self, search: &mut Search) {
        self.candidates.iter_mut().enumerate().for_each(|(job, entry)| *entry = job as u32);
        self.left = self.candidates.len();
        let model = &search.model;
        for (row, largest) in self.largest.iter_mut().enumerate() {
            *largest =
                (0..model.agents()).map(|agent| model.capacity(row, agent)).fold(0, i64::max);
        }
        search.charge(2 * search.model.agents() * self.largest.len());
    }

    fn admit(&mut self, search: &mut Search, shape: &Shape, rivals: &mut Rivals, member: usize) {
        rivals.mark(search, member, 1, self.marks);
        search.charge(self.left * (6 + shape.rows));
        let mut kept = 0;
        for index in 0..self.left {
            let job = self.candidates[index] as usize;
            let mut rows = shape.sizes(job).iter().zip(shape.sizes(member)).zip(&*self.largest);
            let is_too_large =
                rows.any(|((&one, &other), &most)| i64::from(one) + i64::from(other) > most);
            self.candidates[kept] = job as u32;
            kept += usize::from(job != member && (is_too_large || self.marks[job] != 0));
        }
        rivals.unmark(search, &[member as u32], self.marks);
        (self.left, self.members) = (kept, self.members + 1);
    }
}
