//! Sets of jobs as the flat tables that the core borrows.

use gapfit_core::JobSets;

#[derive(Default)]
pub struct Sets {
    starts: Vec<u32>,
    jobs: Vec<u32>,
    /// Per set, where the rule has a count.
    pub max: Vec<u32>,
}

impl Sets {
    /// Returns the number of the set.
    pub fn add(&mut self, jobs: &[usize]) -> usize {
        self.starts.extend(self.starts.is_empty().then_some(0));
        self.jobs.extend(jobs.iter().map(|&job| job as u32));
        self.starts.push(self.jobs.len() as u32);
        self.starts.len() - 2
    }

    pub fn view(&self) -> JobSets<'_> {
        JobSets { starts: &self.starts, jobs: &self.jobs }
    }

    pub fn spread(&self) -> gapfit_core::Spread<'_> {
        gapfit_core::Spread { sets: self.view(), max: &self.max }
    }
}

impl<'a> FromIterator<&'a Vec<usize>> for Sets {
    fn from_iter<I: IntoIterator<Item = &'a Vec<usize>>>(all: I) -> Self {
        let mut sets = Self::default();
        for jobs in all {
            sets.add(jobs);
        }
        sets
    }
}
