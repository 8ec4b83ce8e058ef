//! Depth-first branch and bound on a program, for proofs and patches under every rule.
//!
//! A node draws the consequences of its decisions, asks the simplex method for prices, checks their
//! bound in integers, and fixes the columns that it rules out. It then branches on a fraction,
//! switches first. A node closes only by such a check, or once all its jobs are decided, so poor
//! prices can slow the search but never mislead it.

mod branching;
mod check;
mod domains;
mod mirrors;
mod windows;

use branching::{Branching, Decision};
use check::Check;
use domains::Domains;
pub(crate) use mirrors::Mirrors;
use windows::Windows;

use super::program::{Program, Room, Separation};
use super::simplex::{Domain, Simplex, Status};
use crate::memory::layout;
use crate::search::Search;

/// Cutting ends when a round closes less than this share of the gap.
const LEAST_CLOSED: f64 = 0.01;

/// What a piece of the search has come to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Finding {
    Nothing,
    /// No answer within the aim is better than this.
    Bound(i64),
    /// The working assignment is now one that may meet the aim. If it does, lower the aim.
    Answer,
    /// Nothing, or nothing more, meets the aim.
    Exhausted,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Propagate,
    Solve,
    Cut,
    Branch,
    /// The relaxed answer was whole, and yet no better answer.
    BranchAnywhere,
    Backtrack,
}

#[derive(Default)]
pub(crate) struct Tree<'a> {
    pub program: Program<'a>,
    pub mirrors: Mirrors<'a>,
    simplex: Simplex<'a>,
    domains: Domains<'a>,
    windows: Windows<'a>,
    check: Check<'a>,
    branching: Branching<'a>,
    stack: &'a mut [Decision],
    depth: usize,
    stage: Stage,
    /// Whether the last decision has yet to learn what it did to the bound.
    is_fresh: bool,
    /// The rounds of cuts that are left, the rows that they come from, and the bound before the last.
    cut_rounds: u32,
    own_rows: usize,
    uncut: f64,
    /// The share of the tree that is done with, if every branch held half of its node.
    pub covered: f32,
    pub nodes: u32,
}

impl<'a> Tree<'a> {
    // The program is carved apart, as pricing uses it first, and so are the mirrors.
    layout!(|room: Room| {
        simplex: (Simplex),
        domains: (Domains),
        windows: (Windows),
        check: (Check),
        branching: (Branching),
        stack: [Decision; room.columns],
    });

    /// Starts on the program, once that is finished.
    pub fn begin(&mut self, search: &mut Search, cut_rounds: u32) {
        (self.depth, self.is_fresh, self.covered, self.nodes) = (0, false, 0.0, 1);
        (self.cut_rounds, self.own_rows, self.uncut) =
            (cut_rounds, self.program.rows().len(), f64::MIN);
        self.stage =
            if self.domains.begin(&self.program) { Stage::Propagate } else { Stage::Backtrack };
        self.simplex.begin(search, &self.program);
        self.windows.begin(search, &self.program);
        self.branching.begin(&self.program);
    }

    /// Looks only for answers of at most `aim` from now on.
    pub fn lower_aim(&mut self, search: &mut Search, aim: i64) {
        if aim >= self.program.aim() {
            return;
        }
        self.program.lower_aim(search, aim);
        if self.program.level_column().is_some() {
            self.simplex.read_limits(search, &self.program, 0);
            self.domains.add_rows(&self.program, 0);
        }
        if self.stage != Stage::Backtrack {
            self.stage = Stage::Propagate;
        }
    }

    pub fn advance(&mut self, search: &mut Search) -> Finding {
        match self.stage {
            Stage::Propagate
                if self.domains.propagate(search, &self.program)
                    && self.windows.check(search, &self.program, &self.domains) =>
            {
                self.simplex.resume(search, &self.program, self.domains.of);
                self.stage = Stage::Solve;
            }
            Stage::Propagate => self.close(),
            Stage::Solve => return self.solve(search),
            Stage::Cut => self.cut(search),
            Stage::Branch => return self.branch(search),
            Stage::BranchAnywhere => return self.branch_anywhere(search),
            Stage::Backtrack => return self.backtrack(search),
        }
        Finding::Nothing
    }

    fn solve(&mut self, search: &mut Search) -> Finding {
        let Self { program, simplex, domains, check, .. } = self;
        let status = simplex.pivot(search, program, domains.of);
        if status == Status::Working {
            return Finding::Nothing;
        }
        if (status == Status::Unbounded
            && check.refutes(search, program, domains.of, simplex.ray, false))
            || check.refutes(search, program, domains.of, simplex.prices, true)
        {
            self.close();
            return Finding::Nothing;
        }
        simplex.read_values(program);
        check.fix_columns(program, domains);
        self.learn(Some(self.simplex.objective));
        self.stage = if status == Status::Solved { Stage::Branch } else { Stage::BranchAnywhere };
        if !self.domains.propagate(search, &self.program) {
            self.close();
        } else if self.depth == 0 {
            self.stage = if self.stage == Stage::Branch { Stage::Cut } else { self.stage };
            return Finding::Bound(self.check.bound(search, &self.program, self.simplex.prices));
        }
        Finding::Nothing
    }

    fn learn(&mut self, bound: Option<f64>) {
        if core::mem::take(&mut self.is_fresh) {
            self.branching.learn(&self.stack[self.depth - 1], bound, self.program.cutoff() as f64);
        }
    }

    fn close(&mut self) {
        self.learn(None);
        self.covered += crate::numeric::fast_math::exp2(-(self.depth as f32));
        self.stage = Stage::Backtrack;
    }

    fn cut(&mut self, search: &mut Search) {
        let Self { program, simplex, domains, check, .. } = self;
        let (first, level) = (program.rows().len(), program.level_column());
        let gap =
            (program.cutoff() as f64 - simplex.objective).min(simplex.objective.abs().max(1.0));
        let has_gained = simplex.objective > self.uncut + LEAST_CLOSED * gap;
        if self.cut_rounds > 0 && has_gained && simplex.has_spare_slots() {
            let fixed = |column| match domains.of[column] {
                Domain::Free if Some(column) != level => None,
                domain => Some(domain == Domain::One),
            };
            let mut separation = Separation {
                values: simplex.values,
                fixed: &fixed,
                order: simplex.heap,
                sizes: check.reduced,
            };
            (0..self.own_rows).for_each(|row| search.charge(program.cut(row, &mut separation)));
        }
        if program.rows().len() == first {
            (self.cut_rounds, self.stage) = (0, Stage::Branch);
            return;
        }
        search.charge(program.index_cuts());
        simplex.add_rows(search, program, first);
        domains.add_rows(program, first);
        (self.cut_rounds, self.uncut, self.stage) =
            (self.cut_rounds - 1, simplex.objective, Stage::Propagate);
    }

    fn branch(&mut self, search: &mut Search) -> Finding {
        let Self { program, simplex, domains, .. } = self;
        search.charge(40 * simplex.tight_rows());
        let urgent = self.windows.urgent.filter(|&column| domains.of[column] == Domain::Free);
        match self.branching.choose(search, program, simplex).map(|it| urgent.unwrap_or(it)) {
            Some(column) if domains.of[column] == Domain::Free => self.decide(search, column),
            // The fraction has just been ruled out.
            Some(_) if self.branching.may_solve_again(domains.mark()) => {
                self.stage = Stage::Propagate
            }
            Some(_) => self.stage = Stage::BranchAnywhere,
            None => {
                program.apply(search, |column| simplex.values[column] > 0.5);
                self.stage = Stage::BranchAnywhere;
                return Finding::Answer;
            }
        }
        Finding::Nothing
    }

    /// Decides any job that is still free. Once none is, the one assignment that is left is offered.
    fn branch_anywhere(&mut self, search: &mut Search) -> Finding {
        let (program, domains) = (&self.program, &*self.domains.of);
        let is_free = |&column: &usize| {
            domains[column] == Domain::Free && program.is_job(program.group_of(column))
        };
        let mut free = (0..program.columns()).filter(is_free);
        search.charge(2 * program.columns());
        if let Some(column) =
            free.clone().find(|&column| self.simplex.values[column] > 0.5).or_else(|| free.next())
        {
            self.decide(search, column);
            return Finding::Nothing;
        }
        program.apply(search, |column| domains[column] == Domain::One);
        self.close();
        Finding::Answer
    }

    fn decide(&mut self, search: &mut Search, column: usize) {
        let decision = Decision::new(
            column,
            self.domains.mark(),
            self.simplex.values[column],
            self.simplex.objective,
        );
        self.stack[self.depth] = decision;
        self.depth += 1;
        self.descend(search);
    }

    /// Carries out the last decision.
    fn descend(&mut self, search: &mut Search) {
        let (decisions, decision) = (&self.stack[..self.depth], self.stack[self.depth - 1]);
        self.domains.fix(&self.program, decision.column as usize, decision.is_taken());
        self.mirrors.refuse_images(search, &self.program, &mut self.domains, decisions);
        (self.is_fresh, self.stage, self.nodes) =
            (true, Stage::Propagate, self.nodes.saturating_add(1));
    }

    fn backtrack(&mut self, search: &mut Search) -> Finding {
        let Some(last) =
            self.stack[..self.depth].iter().rposition(|decision| !decision.is_second())
        else {
            return Finding::Exhausted;
        };
        self.depth = last + 1;
        self.stack[last].turn();
        self.domains.undo(&self.program, self.stack[last].mark as usize);
        self.descend(search);
        Finding::Nothing
    }
}
