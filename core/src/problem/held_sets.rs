//! The sets of jobs of a problem that changes, in tables of a fixed size.
//!
//! The rules lie one after another in each table, in the very form that [`Rules`] borrows.
#![allow(missing_docs)]

use core::ops::Range;

use super::{Error, JobSets, Rules, Spread, Table};

const RULES: [Table; 6] = [
    Table::Apart,
    Table::Together,
    Table::AgentSpread,
    Table::ZoneSpread,
    Table::Limits,
    Table::Setups,
];

/// Per rule, how many sets it has.
pub type SetCounts = [usize; RULES.len()];

/// `starts` has two entries for each of `max`: a rule that has any sets takes one start more.
#[derive(Default)]
pub struct HeldSets<'a> {
    pub starts: &'a mut [u32],
    pub max: &'a mut [u32],
    pub jobs: &'a mut [u32],
}

/// Where one rule lies in the tables.
#[derive(Clone, Default)]
struct Part {
    starts: Range<usize>,
    sets: Range<usize>,
    jobs: Range<usize>,
}

fn parts(counts: &SetCounts, starts: &[u32]) -> [Part; RULES.len()] {
    let mut last = Part::default();
    counts.map(|count| {
        let after = |range: &Range<usize>, length| range.end..range.end + length;
        let own_starts = after(&last.starts, count + count.min(1));
        let members = starts[own_starts.clone()].last().map_or(0, |&end| end as usize);
        let (sets, jobs) = (after(&last.sets, count), after(&last.jobs, members));
        last = Part { starts: own_starts, sets, jobs };
        last.clone()
    })
}

/// Rules that have these sets, and nothing else.
pub(super) fn rules_of<'a>(counts: &SetCounts, [starts, max, jobs]: [&'a [u32]; 3]) -> Rules<'a> {
    let [apart, together, agent_spread, zone_spread, limits, setups] =
        parts(counts, starts).map(|part| Spread {
            sets: JobSets { starts: &starts[part.starts], jobs: &jobs[part.jobs] },
            max: &max[part.sets],
        });
    let (apart, together) = (apart.sets, together.sets);
    let mut rules = Rules { apart, together, agent_spread, zone_spread, ..Rules::default() };
    (rules.limits.sets, rules.setups.sets) = (limits.sets, setups.sets);
    rules
}

impl HeldSets<'_> {
    pub fn rules(&self, counts: &SetCounts) -> Rules<'_> {
        rules_of(counts, [self.starts, self.max, self.jobs])
    }

    pub(super) fn join(
        &mut self,
        counts: &mut SetCounts,
        (rule, set): (Table, usize),
        job: u32,
    ) -> Result<(), Error> {
        let rule = position_of(rule)?;
        if set < counts[rule] && self.jobs[self.members(counts, rule, set)].contains(&job) {
            return Ok(());
        }
        let [.., all] = parts(counts, self.starts);
        if all.jobs.end == self.jobs.len() {
            return Err(Error::Full);
        }
        let part = self.open(counts, rule, set)?;
        let end = self.members(counts, rule, set).end;
        insert(self.jobs, end, 1, job);
        self.starts[part.starts][set + 1..].iter_mut().for_each(|start| *start += 1);
        Ok(())
    }

    pub(super) fn leave(
        &mut self,
        counts: &SetCounts,
        (rule, set): (Table, usize),
        job: u32,
    ) -> Result<(), Error> {
        let left = (position_of(rule)?, set);
        self.rewrite(counts, &|set, member| (set != left || member != job).then_some(member));
        Ok(())
    }

    pub(super) fn open_set(
        &mut self,
        counts: &mut SetCounts,
        (rule, set): (Table, usize),
    ) -> Result<(), Error> {
        self.open(counts, position_of(rule)?, set).map(drop)
    }

    pub(super) fn set_max(
        &mut self,
        counts: &mut SetCounts,
        (rule, set): (Table, usize),
        max: u32,
    ) -> Result<(), Error> {
        if !matches!(rule, Table::AgentSpread | Table::ZoneSpread) {
            return Err(NO_SUCH_RULE);
        }
        let part = self.open(counts, position_of(rule)?, set)?;
        self.max[part.sets.start + set] = max;
        Ok(())
    }

    pub(super) fn remove_job(&mut self, counts: &SetCounts, job: u32) {
        self.rewrite(counts, &|_, member| {
            (member != job).then(|| member - u32::from(member > job))
        });
    }

    fn members(&self, counts: &SetCounts, rule: usize, set: usize) -> Range<usize> {
        let part = &parts(counts, self.starts)[rule];
        let start = |set| part.jobs.start + self.starts[part.starts.start + set] as usize;
        start(set)..start(set + 1)
    }

    /// Gives the rule empty sets up to this one, and returns where it then lies.
    fn open(&mut self, counts: &mut SetCounts, rule: usize, set: usize) -> Result<Part, Error> {
        if set >= counts[rule] {
            let free = self.max.len() - counts.iter().sum::<usize>();
            if set - counts[rule] >= free {
                return Err(Error::Full);
            }
            let (part, added) = (&parts(counts, self.starts)[rule], set + 1 - counts[rule]);
            let added_starts = added + usize::from(counts[rule] == 0);
            insert(self.starts, part.starts.end, added_starts, part.jobs.len() as u32);
            insert(self.max, part.sets.end, added, 1);
            counts[rule] += added;
        }
        Ok(parts(counts, self.starts)[rule].clone())
    }

    /// Replaces or drops each member, given the position of its rule and its set.
    fn rewrite(&mut self, counts: &SetCounts, new: &dyn Fn((usize, usize), u32) -> Option<u32>) {
        let (mut read, mut written) = (0, 0);
        for (rule, part) in parts(counts, self.starts).into_iter().enumerate() {
            let first = written;
            for (set, end) in self.starts[part.starts].iter_mut().skip(1).enumerate() {
                while read < part.jobs.start + *end as usize {
                    if let Some(member) = new((rule, set), self.jobs[read]) {
                        self.jobs[written] = member;
                        written += 1;
                    }
                    read += 1;
                }
                *end = (written - first) as u32;
            }
        }
    }
}

const NO_SUCH_RULE: Error = Error::InvalidParameter { name: "rule" };

fn position_of(rule: Table) -> Result<usize, Error> {
    RULES.iter().position(|&known| known == rule).ok_or(NO_SUCH_RULE)
}

/// Inserts `count` copies of an entry. As many fall off the table's end, which must be unused.
fn insert(table: &mut [u32], at: usize, count: usize, entry: u32) {
    table.copy_within(at..table.len() - count, at + count);
    table[at..at + count].fill(entry);
}
