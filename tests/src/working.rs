//! Makes any moves on a public working assignment, beside a copy that is judged from scratch.

use std::collections::BTreeSet;

use gapfit_core::{Error, Move, NO_AGENT, Totals, Violation, WorkingAssignment};

use crate::{Choices, Instance, Storage};

/// Asks, applies and undoes `count` moves, sound or not. Returns how many were made.
pub fn check_working_assignment(instance: &Instance, choices: &mut Choices, count: usize) -> usize {
    let mut storage = Storage::default();
    let problem = instance.problem_in(&mut storage).expect("the instance is valid");
    let mut workspace = vec![0xA5; WorkingAssignment::workspace_size(problem.dimensions()).minimum];
    let mut working = WorkingAssignment::new(&problem, &mut workspace).expect("it has its minimum");
    assert!(working.assignment().all(|agent| agent == NO_AGENT));
    let start = instance.any_assignment(choices);
    working.load(&start).expect("any well-formed assignment is accepted");
    let mut plan = Vec::from_iter(working.assignment());
    assert!(instance.is_same_plan(&plan, &start) || instance.objective_of(&start).is_none());

    let (mut trail, mut made) = (Vec::new(), 0);
    for _ in 0..count {
        let before = working.totals();
        instance.check_totals(&plan, before);
        let step = instance.any_move(choices);
        let (change, undo) = (working.change(&step), working.apply(&step));
        match instance.after_move(&plan, &step) {
            Ok(next) => {
                let (change, after) = (figures(change.unwrap()), figures(working.totals()));
                assert_eq!(std::array::from_fn(|at| figures(before)[at] + change[at]), after);
                trail.push((undo.unwrap(), std::mem::replace(&mut plan, next)));
                made += 1;
            }
            Err(error) => assert_eq!((change, undo), (Err(error), Err(error))),
        }
        while choices.chance(25)
            && let Some((undo, earlier)) = trail.pop()
        {
            working.apply(&undo).expect("a move can be undone");
            plan = earlier;
        }
        assert_eq!(Vec::from_iter(working.assignment()), plan);
    }
    made
}

fn figures(totals: Totals) -> [i64; 4] {
    [totals.objective, totals.unassigned, totals.overload, totals.broken_rules]
}

impl Instance {
    /// A move that now and then names an unknown job or agent, or a job twice.
    pub fn any_move(&self, choices: &mut Choices) -> Move {
        let known = self.planted.len();
        let jobs = (known + usize::from(known == 0 || choices.chance(5))).max(1);
        let length = choices.pick(&[1, 1, 2, 2, 3, Move::MAX_JOBS]);
        let chain = Vec::from_iter((0..length).map(|_| choices.index(jobs)));
        let agent = if choices.chance(3) {
            self.agents as u16
        } else {
            choices.pick(&Vec::from_iter(self.holders()))
        };
        match chain[..] {
            [job] => Move::shift(job, agent),
            [job, other] if choices.chance(50) => Move::swap(job, other),
            _ => Move::ejection(&chain, choices.chance(50).then_some(agent)).expect("it is short"),
        }
    }

    /// The assignment that a move leads to.
    ///
    /// # Errors
    /// The one with which it must be refused.
    pub fn after_move(&self, plan: &[u16], step: &Move) -> Result<Vec<u16>, Error> {
        let (chain, job_at) = (step.jobs(), Vec::from_iter(self.positions()));
        if chain.iter().any(|&position| position >= plan.len()) {
            return Err(Error::InvalidParameter { name: "jobs" });
        }
        let last_agent = step.last_agent().unwrap_or(plan[chain[0]]);
        if self.holders().all(|holder| holder != last_agent) {
            return Err(Error::InvalidParameter { name: "last_agent" });
        }
        let groups = Vec::from_iter(chain.iter().map(|&position| self.moves_with(position)));
        if BTreeSet::from_iter(&groups).len() < groups.len() {
            return Err(Error::InvalidParameter { name: "jobs" });
        }
        let mut next = plan.to_vec();
        for (link, group) in groups.iter().enumerate() {
            let agent = chain.get(link + 1).map_or(last_agent, |&ejected| plan[ejected]);
            for &position in group {
                if agent != NO_AGENT && !self.may_place(agent, position, job_at[position]) {
                    return Err(Error::ForbiddenMove { job: chain[link] });
                }
                next[position] = agent;
            }
        }
        Ok(next)
    }

    /// The entries of an assignment that move with this one.
    fn moves_with(&self, position: usize) -> Vec<usize> {
        let bundles = if self.rules.together.is_empty() { Vec::new() } else { self.bundles() };
        bundles.into_iter().find(|jobs| jobs.contains(&position)).unwrap_or(vec![position])
    }

    fn check_totals(&self, plan: &[u16], totals: Totals) {
        let is_feasible = figures(totals)[1..] == [0; 3];
        assert_eq!(is_feasible.then_some(totals.objective), self.objective_of(plan));
        let misplaced =
            self.pairs(plan).enumerate().filter(|&(_, (job, at))| self.charge(at, job).is_none());
        let unassigned =
            BTreeSet::from_iter(misplaced.map(|(position, _)| self.moves_with(position)));
        assert_eq!(totals.unassigned, unassigned.len() as i64);

        let (mut overload, mut broken_rules) = (0, 0);
        for violation in self.violations(plan) {
            match violation {
                Violation::Overload { excess, .. } | Violation::TooManyJobs { excess, .. } => {
                    overload += excess
                }
                Violation::Crowded { excess, .. }
                | Violation::TooManyOpen { excess }
                | Violation::TooManyMoves { excess } => broken_rules += excess,
                Violation::TooFewJobs { .. } | Violation::Underuse { .. } => broken_rules += 1,
                _ => {}
            }
        }
        assert_eq!(totals.overload, overload);
        // A violation counts neither the extra copies on an agent, nor limits as the totals do, nor
        // as the totals do the move of a
        // job that has no place.
        if self.rules.copies.is_empty() && self.rules.limits.is_empty() && unassigned.is_empty() {
            assert_eq!(totals.broken_rules, broken_rules);
        }
    }
}
