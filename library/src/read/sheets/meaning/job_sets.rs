//! The columns that hold names or labels: pins, the current plan, and sets of jobs, each made of
//! those that share a label.

use std::collections::HashMap;

use anyhow::Result;

use super::roles::Role;
use crate::model::{Instance, Scope, Spread, fold, quoted};
use crate::read::sheets::account::Account;
use crate::read::sheets::numbers::is_dash;
use crate::read::sheets::sheet::Cell;

/// What can be checked only once every table is read.
#[derive(Default)]
pub struct JobRules<'a> {
    agents: Vec<(Role, usize, Cell<'a>)>,
    by_label: HashMap<(Role, String), usize>,
    sets: Vec<JobSet<'a>>,
}

struct JobSet<'a> {
    role: Role,
    label: &'a str,
    first_cell: Cell<'a>,
    members: Vec<usize>,
}

impl<'a> JobRules<'a> {
    pub fn add(&mut self, role: Role, cell: Cell<'a>, job: usize) {
        match role {
            _ if is_dash(cell.text) => {}
            Role::Pinned | Role::CurrentAgent => self.agents.push((role, job, cell)),
            Role::Together | Role::Apart | Role::Spread(..) => self.add_labels(role, cell, job),
            _ => {}
        }
    }

    fn add_labels(&mut self, role: Role, cell: Cell<'a>, job: usize) {
        // Jobs that all say "no" are no set.
        if ["no", "none", "false", "n/a", "nein", "non", "nee", "nej", "não"]
            .contains(&fold(cell.text).as_str())
        {
            return;
        }
        for label in cell.text.split([',', ';']).map(str::trim).filter(|label| !label.is_empty()) {
            let position = *self.by_label.entry((role, fold(label))).or_insert(self.sets.len());
            if position == self.sets.len() {
                self.sets.push(JobSet { role, label, first_cell: cell, members: Vec::new() });
            }
            self.sets[position].members.push(job);
        }
    }

    pub fn finish(self, instance: &mut Instance, account: &mut Account) -> Result<()> {
        let mut gone = Vec::new();
        for (role, job, cell) in self.agents {
            let agent = instance.agents.find(cell.text);
            if role == Role::CurrentAgent {
                instance.set_current(job, agent);
                gone.extend(agent.is_none().then_some(cell));
            } else if agent.is_some()
                || cell.content != crate::read::sheets::texts::Content::Mark
                || cell.text.len() == 1
            {
                cell.with_text(|name| instance.pin(job, instance.agents.require(name)?))?;
            }
        }
        account
            .warn_of_all(&gone, "these agents are not in the problem, so their jobs count as new");
        for JobSet { role, label, first_cell, mut members } in self.sets {
            members.sort_unstable();
            members.dedup();
            // A label that only one job has is refused: a slip of the finger must not drop a rule.
            if members.len() == 1
                && !(matches!(role, Role::Spread(..)) && instance.copies_of(members[0]) > 1)
            {
                let advice = match instance.jobs.find(label) {
                    Some(_) => "write one label, of your choice, beside both jobs",
                    None => "check its spelling, or clear it",
                };
                return Err(first_cell
                    .fault(format!("no other job has the label {}: {advice}", quoted(label))));
            }
            match role {
                Role::Spread(per, max) => instance.spread.push(Spread { jobs: members, per, max }),
                Role::Together => instance.together.push(members),
                _ => instance.apart.push(members),
            }
        }
        if instance.zone_names.are_given() && instance.spread.iter().all(|it| it.per != Scope::Zone)
        {
            account.warnings.push("the zones have no effect: to keep jobs in different zones, give them a label in a column `spread`".into());
        }
        Ok(())
    }
}
