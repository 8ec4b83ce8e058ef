//! What a node has decided about each column, and what follows from that on the rows and groups.

use crate::bounds::program::{HARD, Program, Room};
use crate::bounds::simplex::Domain;
use crate::memory::layout;
use crate::search::Search;

#[derive(Default)]
pub(super) struct Domains<'a> {
    pub of: &'a mut [Domain],
    /// The columns that are fixed, in order. Those from `followed` on have consequences to draw.
    trail: &'a mut [u32],
    length: usize,
    followed: usize,
    /// Per row, the least that it can sum to.
    least: &'a mut [i64],
    /// Per group, how many of its columns are fixed at 0, and at 1.
    fixed: &'a mut [[u32; 2]],
    /// The rows from this one on must be checked, whatever has been fixed.
    unchecked: usize,
    work: usize,
}

impl<'a> Domains<'a> {
    layout!(|room: Room| {
        of: [Domain; room.columns],
        trail: [u32; room.columns],
        least: [i64; room.rows],
        fixed: [[u32; 2]; room.columns],
    });

    /// Returns false if some group has too few columns.
    pub fn begin(&mut self, program: &Program) -> bool {
        self.of[..program.columns()].fill(Domain::Free);
        self.fixed[..program.groups()].fill([0, 0]);
        (self.length, self.followed) = (0, 0);
        self.add_rows(program, 0);
        (0..program.choices()).all(|group| self.check_group(program, group))
    }

    /// Takes in the rows from `first` on, which are new or have new limits.
    pub fn add_rows(&mut self, program: &Program, first: usize) {
        for row in first..program.rows().len() {
            let least = |(column, amount): (usize, i64)| match self.of[column] {
                Domain::Free => amount.min(0),
                domain => amount * i64::from(domain == Domain::One),
            };
            self.least[row] = program.by_row.of(row).map(least).sum();
            self.work += 2 * program.by_row.len(row);
        }
        self.unchecked = first;
    }

    pub fn mark(&self) -> usize {
        self.length
    }

    /// The column must be free.
    pub fn fix(&mut self, program: &Program, column: usize, is_taken: bool) {
        self.of[column] = if is_taken { Domain::One } else { Domain::Zero };
        self.trail[self.length] = column as u32;
        self.length += 1;
        self.fixed[program.group_of(column)][usize::from(is_taken)] += 1;
        self.account(program, column, is_taken, 1);
    }

    pub fn undo(&mut self, program: &Program, mark: usize) {
        while self.length > mark {
            self.length -= 1;
            let column = self.trail[self.length] as usize;
            let is_taken = core::mem::replace(&mut self.of[column], Domain::Free) == Domain::One;
            self.fixed[program.group_of(column)][usize::from(is_taken)] -= 1;
            self.account(program, column, is_taken, -1);
        }
        self.followed = self.followed.min(mark);
    }

    fn account(&mut self, program: &Program, column: usize, is_taken: bool, sign: i64) {
        for (row, amount) in program.by_column.of(column) {
            self.least[row] += sign * if is_taken { amount.max(0) } else { -amount.min(0) };
        }
        self.work += 8 + 2 * program.by_column.len(column);
    }

    /// Fixes all that follows. Returns false if nothing can satisfy the rows and the groups.
    pub fn propagate(&mut self, search: &mut Search, program: &Program) -> bool {
        let rows =
            core::mem::replace(&mut self.unchecked, program.rows().len())..program.rows().len();
        let mut holds = rows.into_iter().all(|row| self.check_row(program, row));
        while holds && self.followed < self.length {
            let column = self.trail[self.followed] as usize;
            self.followed += 1;
            let is_taken = self.of[column] == Domain::One;
            let mut raised = program.by_column.of(column).filter(|term| (term.1 > 0) == is_taken);
            holds = self.check_group(program, program.group_of(column))
                && raised.all(|(row, _)| self.check_row(program, row));
        }
        search.charge(core::mem::take(&mut self.work));
        holds
    }

    fn check_group(&mut self, program: &Program, group: usize) -> bool {
        let (columns, need) = (program.columns_of(group), program.need(group));
        let [refused, taken] = self.fixed[group].map(|count| count as usize);
        let possible = columns.len() - refused;
        if taken < possible && (taken == need || possible == need) {
            self.work += columns.len();
            for column in columns {
                if self.of[column] == Domain::Free {
                    self.fix(program, column, taken < need);
                }
            }
        }
        (taken..=possible).contains(&need)
    }

    fn check_row(&mut self, program: &Program, index: usize) -> bool {
        let row = &program.rows()[index];
        let room = row.limit - self.least[index];
        self.work += 3;
        if row.price == HARD && (0..row.largest).contains(&room) {
            self.work += program.by_row.len(index);
            for (column, amount) in program.by_row.of(index) {
                if amount.abs() > room
                    && self.of[column] == Domain::Free
                    && Some(column) != program.level_column()
                {
                    self.fix(program, column, amount < 0);
                }
            }
        }
        room >= 0 || row.price != HARD
    }
}
