//! The columns that hold names or labels: pins, the current plan, and sets of jobs, each made of
//! those that share a label.

use std::collections::HashMap;

use anyhow::{Result, ensure};

use super::values::Values;
use crate::model::{Instance, Setup, Spread, fold, list};
use crate::read::sheets::account::Account;
use crate::read::sheets::numbers::is_dash;
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::tables::Rows;
use crate::read::sheets::texts::Content;
use crate::read::sheets::words::Term;

/// Labels that say a job is in no set, and those that may only say that it is in one.
const DENIALS: [&str; 9] = ["no", "none", "false", "n/a", "nein", "non", "nee", "nej", "não"];
const TICKS: [&str; 10] = ["yes", "y", "true", "x", "1", "✓", "ja", "oui", "sí", "sim"];

/// A term, the first cell with the set's label, and the jobs.
type JobSet<'a> = (Term, Cell<'a>, Vec<usize>);

/// What can be checked only once every table is read.
#[derive(Default)]
pub struct JobSets<'a> {
    agents: Vec<(Term, usize, Cell<'a>)>,
    by_label: HashMap<(Term, String), usize>,
    sets: Vec<JobSet<'a>>,
}

fn parts(cell: Cell<'_>) -> impl Iterator<Item = Cell<'_>> {
    let parts = cell.text.split([',', ';']).map(str::trim).filter(|part| !part.is_empty());
    parts.map(move |text| Cell { text, ..cell })
}

impl<'a> JobSets<'a> {
    pub fn add(&mut self, term: Term, cell: Cell<'a>, job: usize) {
        if matches!(term, Term::Pinned | Term::CurrentAgent) {
            self.agents.extend((!is_dash(cell.text)).then_some((term, job, cell)));
        } else if !is_dash(cell.text) && !DENIALS.contains(&fold(cell.text).as_str()) {
            for label in parts(cell) {
                let set = self.index(term, label);
                self.sets[set].2.push(job);
            }
        }
    }

    /// The position of the set that has this label.
    pub fn index(&mut self, term: Term, label: Cell<'a>) -> usize {
        let position = *self.by_label.entry((term, fold(label.text))).or_insert(self.sets.len());
        self.sets.extend((position == self.sets.len()).then_some((term, label, Vec::new())));
        position
    }

    pub fn finish(
        self,
        values: &Values,
        instance: &mut Instance,
        account: &mut Account,
    ) -> Result<()> {
        place_jobs(&self.agents, instance, account)?;
        // One flag says for all the labels that they are jobs.
        let are_jobs = self.sets.iter().any(|it| account.roles.term(it.1.text) == Some(Term::Job));
        for (index, (term, label, mut jobs)) in self.sets.into_iter().enumerate() {
            jobs.sort_unstable();
            jobs.dedup();
            match term {
                Term::Family => instance.setups.push(setup(label, jobs, index, values, instance)?),
                _ => add_set((term, label, jobs), are_jobs, instance, account)?,
            }
        }
        Ok(())
    }
}

/// Adds a set unless its label is in doubt. If labels `are_jobs`, each member pairs with that job.
fn add_set(
    (term, label, jobs): JobSet,
    are_jobs: bool,
    instance: &mut Instance,
    account: &mut Account,
) -> Result<()> {
    let has_copies = jobs.iter().any(|&job| instance.copies_of(job) > 1);
    let is_tick = has_copies && jobs.len() > 1 && TICKS.contains(&fold(label.text).as_str());
    let other = instance.jobs.find(label.text).filter(|it| !jobs.contains(it));
    let why = |other: &str| format!("under `{term}` could be a label, or {other}");
    match (account.roles.term(label.text), other) {
        (Some(Term::Skip), _) => {}
        (None | Some(Term::Job), Some(other)) if are_jobs => {
            jobs.iter().for_each(|&it| push_set(term, vec![it.min(other), it.max(other)], instance))
        }
        (None, Some(_)) => account.doubt(label, &why("the job of that name"), [term, Term::Job]),
        (None, _) if label.text == "0" => account.doubt(label, &why("mean none"), [term]),
        (None, _) if is_tick => account.doubt(label, &why("stand for one label per job"), [term]),
        // A slip of the finger must not drop a rule.
        _ if jobs.len() == 1 && (!has_copies || term == Term::Together) => {
            let (name, advice) = (label.quoted(), "check its spelling, or clear it");
            return Err(label.fault(format!("no other job has the label {name}: {advice}")));
        }
        _ => push_set(term, jobs, instance),
    }
    Ok(())
}

fn push_set(term: Term, jobs: Vec<usize>, instance: &mut Instance) {
    match term {
        Term::Spread(per, max) => instance.spread.push(Spread { jobs, per, max }),
        Term::Together => instance.together.push(jobs),
        _ => instance.apart.push(jobs),
    }
}

fn setup(
    label: Cell,
    jobs: Vec<usize>,
    index: usize,
    values: &Values,
    instance: &Instance,
) -> Result<Setup> {
    let get = |resource| values.get((Rows::Families, Term::Setup, resource), index);
    let (cost, demands) = (get(None), (0..instance.resources.len()).map(|it| get(Some(it))));
    let (place, name) = (label.place(), label.quoted());
    let has_demand = demands.clone().any(|it| it.is_some());
    ensure!(!jobs.is_empty(), "{place}: no job is in the family {name}");
    ensure!(
        cost.is_some() || has_demand,
        "{place}: the family {name} has no set-up: write 0 for none"
    );
    let demand = demands.filter(|_| has_demand).map(Option::unwrap_or_default).collect();
    Ok(Setup { name: Some(label.text.into()), jobs, cost: cost.unwrap_or_default(), demand })
}

fn place_jobs(
    cells: &[(Term, usize, Cell)],
    instance: &mut Instance,
    account: &mut Account,
) -> Result<()> {
    let mut gone = Vec::new();
    for &(term, job, cell) in cells {
        let is_one = instance.copies_of(job) == 1 || instance.agents.find(cell.text).is_some();
        for name in parts(cell).filter(|_| !is_one).chain(is_one.then_some(cell)) {
            let agent = instance.agents.find(name.text);
            if term == Term::CurrentAgent {
                instance.set_current(job, agent);
                gone.extend(agent.is_none().then_some(name));
            } else if agent.is_some() || name.content != Content::Mark || name.text.len() == 1 {
                name.with_text(|name| instance.pin(job, instance.agents.require(name)?))?;
            }
        }
    }
    if let Some(first) = gone.first() {
        let (place, names) = (first.place(), list(gone.iter().map(|it| it.quoted())));
        let what = "these agents are not in the problem, so their jobs count as new";
        account.warnings.push(format!("{place}: {what}: {names}"));
    }
    Ok(())
}
