//! The `together` and `apart` columns: sets of jobs, each made of those that share a label.

use std::collections::{BTreeSet, HashMap};

use anyhow::Result;

use super::sheet::Cell;
use crate::model::{Names, fold, quoted};

#[derive(Default)]
pub struct JobSets<'a> {
    by_label: HashMap<String, usize>,
    sets: Vec<JobSet<'a>>,
}

struct JobSet<'a> {
    label: &'a str,
    first_cell: Cell<'a>,
    members: BTreeSet<usize>,
}

impl<'a> JobSets<'a> {
    pub fn add(&mut self, cell: Cell<'a>, job: usize) {
        // Jobs that all say "no" are no set.
        if ["no", "none", "false", "n/a"].contains(&fold(cell.text).as_str()) {
            return;
        }
        for label in cell.text.split([',', ';']).map(str::trim).filter(|label| !label.is_empty()) {
            let position = *self.by_label.entry(fold(label)).or_insert(self.sets.len());
            if position == self.sets.len() {
                self.sets.push(JobSet { label, first_cell: cell, members: BTreeSet::new() });
            }
            self.sets[position].members.insert(job);
        }
    }

    /// A label that only one job has is refused: a slip of the finger must not drop a rule.
    pub fn finish(self, jobs: &Names) -> Result<Vec<Vec<usize>>> {
        let complete = |JobSet { label, first_cell, members }| {
            if members.len() > 1 {
                return Ok(Vec::from_iter(members));
            }
            let advice = match jobs.find(label) {
                Some(_) => "write one label, of your choice, beside both jobs",
                None => "check its spelling, or clear it",
            };
            Err(first_cell.fault(format!("no other job has the label {}: {advice}", quoted(label))))
        };
        self.sets.into_iter().map(complete).collect()
    }
}
