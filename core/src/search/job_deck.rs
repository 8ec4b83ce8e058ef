//! The jobs in random order, dealt one at a time.

use super::Random;
use crate::memory::{Extent, layout};

#[derive(Default)]
pub(crate) struct JobDeck<'a> {
    jobs: &'a mut [u32],
    dealt: usize,
}

impl<'a> JobDeck<'a> {
    layout!(|size| { jobs: [u32; size.jobs] } then number_jobs);

    fn number_jobs(&mut self, _: Extent) {
        self.jobs.iter_mut().zip(0..).for_each(|(slot, job)| *slot = job);
    }

    /// Takes back all that was dealt.
    pub fn gather(&mut self) {
        self.dealt = 0;
    }

    /// One of the jobs that are left, each as likely as the others.
    #[inline]
    pub fn deal(&mut self, random: &mut Random) -> Option<usize> {
        let left = self.jobs.get_mut(self.dealt..).filter(|left| !left.is_empty())?;
        left.swap(0, random.below(left.len()));
        self.dealt += 1;
        Some(left[0] as usize)
    }
}
