//! The jobs that go to one agent as one, also where sets that are kept together overlap.

use crate::model::Instance;

/// Each group is one job, or all that are kept together.
pub struct Groups {
    /// Per job, its group. Groups are in the order of their first jobs.
    pub group_of: Vec<usize>,
    /// The jobs, sorted by group.
    jobs: Vec<usize>,
    /// Where each group starts in `jobs`, and where the last one ends.
    starts: Vec<usize>,
}

impl Groups {
    /// Finds the groups of a problem.
    pub fn new(instance: &Instance) -> Self {
        // Each job points to an earlier one of its group; the first points to itself.
        let mut earlier: Vec<_> = (0..instance.jobs.len()).collect();
        for pair in instance.together.iter().flat_map(|set| set.windows(2)) {
            let [one, other] = [pair[0], pair[1]].map(|mut job| {
                while earlier[job] != job {
                    earlier[job] = earlier[earlier[job]];
                    job = earlier[job];
                }
                job
            });
            earlier[one.max(other)] = one.min(other);
        }
        let (mut group_of, mut count) = (Vec::<usize>::new(), 0);
        for (job, &earlier) in earlier.iter().enumerate() {
            group_of.push(if earlier == job { count } else { group_of[earlier] });
            count += usize::from(earlier == job);
        }
        let mut jobs: Vec<_> = (0..group_of.len()).collect();
        jobs.sort_by_key(|&job| group_of[job]);
        let start = |group| jobs.partition_point(|&job| group_of[job] < group);
        Self { starts: (0..=count).map(start).collect(), group_of, jobs }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// A group's jobs, in rising order.
    pub fn members(&self, group: usize) -> &[usize] {
        &self.jobs[self.starts[group]..self.starts[group + 1]]
    }

    /// Each group's jobs.
    pub fn iter(&self) -> impl Iterator<Item = &[usize]> {
        (0..self.len()).map(|group| self.members(group))
    }
}

/// The largest sum over jobs that are kept together, of each one's highest amount. The core adds
/// such jobs up in 32 bits. `amounts` holds jobs with amounts that are not negative.
pub(super) fn heaviest_bundle(
    instance: &Instance,
    amounts: impl Iterator<Item = (usize, i64)>,
) -> i64 {
    if instance.together.is_empty() {
        return 0;
    }
    let mut highest = vec![0; instance.jobs.len()];
    for (job, amount) in amounts {
        highest[job] = amount.max(highest[job]);
    }
    let sum = |jobs: &[usize]| jobs.iter().map(|&job| highest[job]).sum();
    Groups::new(instance).iter().filter(|jobs| jobs.len() > 1).map(sum).fold(0, i64::max)
}
