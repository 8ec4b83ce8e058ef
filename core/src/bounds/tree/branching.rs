//! Chooses the column to branch on, by what branching on it has gained before.

use bytemuck::{Pod, Zeroable};

use crate::bounds::program::{Program, Room};
use crate::bounds::simplex::Simplex;
use crate::memory::layout;
use crate::search::Search;

/// A value that is this near to 0 or 1 is no fraction.
const WHOLE: f64 = 1e-6;
/// A column is first tried as taken if its value is above this. Taking decides more.
const TAKE_FIRST: f64 = 0.3;
/// A column's own record is mixed with this many branches of the typical gain.
const PRIOR: f32 = 0.3;
/// A closed branch counts as at most this many typical gains.
const CLOSING_GAIN: f32 = 100.0;
const SWITCH_PRIORITY: f32 = 1e6;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Decision {
    /// The bound and the column's value before it.
    bound: f64,
    value: f32,
    pub column: u32,
    pub mark: u32,
    /// 1 once the first branch is done with.
    turns: u32,
}

impl Decision {
    pub fn new(column: usize, mark: usize, value: f64, bound: f64) -> Self {
        Self {
            bound,
            value: value.clamp(0.0, 1.0) as f32,
            column: column as u32,
            mark: mark as u32,
            turns: 0,
        }
    }

    pub fn is_taken(&self) -> bool {
        (f64::from(self.value) > TAKE_FIRST) != self.is_second()
    }

    pub fn is_second(&self) -> bool {
        self.turns > 0
    }

    pub fn turn(&mut self) {
        self.turns = 1;
    }
}

#[derive(Default)]
pub(super) struct Branching<'a> {
    /// Per column and branch: the summed gains per unit of its value, and their number.
    records: &'a mut [[[f32; 2]; 2]],
    typical: f32,
    /// The trail's mark when a node was last solved again.
    solved_at: usize,
}

impl<'a> Branching<'a> {
    layout!(|room: Room| { records: [[[f32; 2]; 2]; room.columns] });

    pub fn begin(&mut self, program: &Program) {
        self.records[..program.columns()].fill([[0.0; 2]; 2]);
        (self.typical, self.solved_at) = (0.0, usize::MAX);
    }

    /// Takes note of the bound that a branch has come to; `None` if it is closed.
    pub fn learn(&mut self, decision: &Decision, bound: Option<f64>, cutoff: f64) {
        let distance =
            if decision.is_taken() { 1.0 - decision.value } else { decision.value }.max(1e-3);
        let mut gain = (bound.unwrap_or(cutoff) - decision.bound).clamp(0.0, 1e15) as f32;
        if bound.is_some() {
            self.typical +=
                (gain / distance - self.typical) * if self.typical == 0.0 { 1.0 } else { 0.02 };
        } else {
            gain = gain.min(CLOSING_GAIN * (self.typical + 1.0));
        }
        let [sum, count] =
            &mut self.records[decision.column as usize][usize::from(decision.is_taken())];
        (*sum, *count) = (*sum + gain / distance, *count + 1.0);
    }

    /// The fraction whose two branches promise the largest product of gains.
    pub fn choose(
        &self,
        search: &mut Search,
        program: &Program,
        simplex: &Simplex,
    ) -> Option<usize> {
        let (mut best, typical) = ((-1.0, None), self.typical.max(1e-6));
        for column in simplex.fractional(program) {
            let (value, group) = (simplex.values[column], program.group_of(column));
            if group < program.choices() && (WHOLE..1.0 - WHOLE).contains(&value) {
                let [down, up] = self.records[column]
                    .map(|[sum, count]| (sum / typical + PRIOR) / (count + PRIOR));
                let gains = (down * value as f32).clamp(1e-6, 1e6)
                    * (up * (1.0 - value) as f32).clamp(1e-6, 1e6);
                let priority = if program.is_job(group) { 1.0 } else { SWITCH_PRIORITY };
                let score = gains * priority * search.random.between(1.0, 1.1);
                best = if score > best.0 { (score, Some(column)) } else { best };
            }
        }
        best.1
    }

    /// Whether more is fixed than when this was last asked, so that solving again cannot loop.
    pub fn may_solve_again(&mut self, mark: usize) -> bool {
        core::mem::replace(&mut self.solved_at, mark) != mark
    }
}
