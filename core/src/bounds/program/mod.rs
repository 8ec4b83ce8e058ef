//! A linear program for completing the working assignment, in which the rules are only rows.
//!
//! A **column** is a choice of 0 or 1, and a **group** takes a fixed number of its columns. A job's
//! group has a column per place. A switch's has one for off and one for on. Under a peak objective a
//! last group, the **level**, mixes its two columns to say how far all ceilings could still fall.

mod build;
mod cuts;

use core::ops::Range;

use bytemuck::{Pod, Zeroable};

pub(crate) use build::Full;
pub(super) use cuts::Separation;

use super::keys::KeyIndex;
use super::rows::{RowKey, room};
use crate::memory::layout;
use crate::search::Search;

/// The price of a row that may not be broken.
pub(super) const HARD: i64 = i64::MAX;
/// A switch's group has this, plus the number of its counter, in place of a job.
const FIRST_SWITCH: usize = 1 << 31;
const NO_JOB: u32 = u32::MAX;

/// How large a program may be.
#[derive(Clone, Copy, Default)]
pub(crate) struct Room {
    pub columns: u64,
    pub rows: u64,
    pub terms: u64,
    /// The rows that the simplex method can hold tight at once.
    pub basis: u64,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Group {
    start: u32,
    /// The first of the `need` jobs that it places.
    job: u32,
    pub need: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Row {
    pub key: RowKey,
    pub limit: i64,
    /// What a unit beyond the limit costs, or [`HARD`].
    pub price: i64,
    /// The largest magnitude of its amounts, and at least 1.
    pub largest: i64,
}

/// The nonzero amounts, line by line.
#[derive(Default)]
pub(super) struct Lines<'a> {
    starts: &'a mut [u32],
    indices: &'a mut [u32],
    amounts: &'a mut [i64],
}

impl<'a> Lines<'a> {
    layout!(|size: (u64, u64)| {
        starts: [u32; size.0 + 2],
        indices: [u32; size.1],
        amounts: [i64; size.1],
    });

    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn span(&self, line: usize) -> Range<usize> {
        self.starts[line] as usize..self.starts[line + 1] as usize
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn len(&self, line: usize) -> usize {
        self.span(line).len()
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn of(&self, line: usize) -> impl Iterator<Item = (usize, i64)> + Clone {
        let span = self.span(line);
        let terms = self.indices[span.clone()].iter().zip(&self.amounts[span]);
        terms.map(|(&index, &amount)| (index as usize, amount))
    }

    /// Becomes the `count` crossing lines of the first `lines` of `other`. Returns the work.
    fn transpose(&mut self, other: &Lines, lines: usize, count: usize) -> usize {
        let (starts, terms) = (&mut self.starts[..count + 2], other.starts[lines] as usize);
        starts.fill(0);
        other.indices[..terms].iter().for_each(|&index| starts[index as usize + 2] += 1);
        for index in 2..starts.len() {
            starts[index] += starts[index - 1];
        }
        for line in 0..lines {
            for (index, amount) in other.of(line) {
                let at = starts[index + 1] as usize;
                (self.indices[at], self.amounts[at]) = (line as u32, amount);
                starts[index + 1] += 1;
            }
        }
        4 * terms + 2 * lines + count
    }
}

#[derive(Default)]
pub(crate) struct Program<'a> {
    /// Per column. Under a peak objective only the level has a cost.
    pub(super) cost: &'a mut [i64],
    place: &'a mut [u16],
    group_of: &'a mut [u32],
    groups: &'a mut [Group],
    rows: &'a mut [Row],
    pub(super) by_column: Lines<'a>,
    pub(super) by_row: Lines<'a>,
    /// While it is built: finds a row, and per row the one that was linked to its switch before it.
    index: KeyIndex<'a>,
    next_link: &'a mut [u32],
    columns: usize,
    group_count: usize,
    row_count: usize,
    terms: usize,
    /// The level's group, or the number of groups if there is none.
    level: usize,
    /// The cost of all that is decided already.
    pub(super) offset: i64,
    /// The largest magnitude of the cost of a choice.
    pub(super) largest_cost: i64,
    /// The value that the limits are for.
    aim: i64,
}

impl<'a> Program<'a> {
    layout!(|room: Room| {
        cost: [i64; room.columns],
        place: [u16; room.columns],
        group_of: [u32; room.columns],
        groups: [Group; room.columns + 1],
        rows: [Row; room.rows],
        by_column: (Lines, (room.columns, room.terms)),
        by_row: (Lines, (room.rows, room.terms)),
        index: (KeyIndex, room.rows),
        next_link: [u32; room.rows],
    });

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub(super) fn groups(&self) -> usize {
        self.group_count
    }

    /// The groups whose columns are whole choices: all but the level.
    pub(super) fn choices(&self) -> usize {
        self.level
    }

    /// The level's column that lowers the ceilings, if there is a level.
    pub(super) fn level_column(&self) -> Option<usize> {
        (self.level < self.group_count).then(|| self.columns - 1)
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn columns_of(&self, group: usize) -> Range<usize> {
        self.groups[group].start as usize..self.groups[group + 1].start as usize
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn group_of(&self, column: usize) -> usize {
        self.group_of[column] as usize
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn need(&self, group: usize) -> usize {
        self.groups[group].need as usize
    }

    pub(super) fn is_job(&self, group: usize) -> bool {
        (self.groups[group].job as usize) < FIRST_SWITCH
    }

    pub(super) fn place_of(&self, column: usize) -> usize {
        self.place[column].into()
    }

    /// The columns that make the same choice on any place: of one job, or of one switch.
    pub(super) fn same_choices(&self, column: usize) -> impl Iterator<Item = usize> {
        let own = self.group_of(column);
        let side = column - self.columns_of(own).start;
        let groups = (0..self.level).filter(move |&it| self.groups[it].job == self.groups[own].job);
        groups.flat_map(move |group| {
            let columns = self.columns_of(group);
            if self.is_job(own) { columns } else { columns.start + side..columns.start + side + 1 }
        })
    }

    pub(super) fn rows(&self) -> &[Row] {
        &self.rows[..self.row_count]
    }

    pub fn aim(&self) -> i64 {
        self.aim
    }

    /// The most that the columns and the offset may cost.
    pub(super) fn cutoff(&self) -> i64 {
        if self.level_column().is_some() { 0 } else { self.aim }
    }

    /// How much a row's limit falls with a lower aim.
    pub(super) fn fall(&self, search: &Search, key: RowKey, aim: i64) -> i64 {
        let ceiling = |aim| search.ceiling(key.counter(), key.scope(), aim);
        if key.tightens(&search.model) { ceiling(self.aim) - ceiling(aim) } else { 0 }
    }

    /// Lets each hard row be broken as far as the working assignment, which is complete, breaks it.
    /// Those of one counter and scope, or with `None` all rows of one agent, must get better.
    pub fn tolerate(&mut self, search: &mut Search, (counter, scope): (Option<usize>, usize)) {
        for row in self.rows[..self.row_count]
            .iter_mut()
            .filter(|row| row.key.is_plain() && row.price == HARD)
        {
            let is_target = row.key.scope() == scope
                && counter.map_or(row.key.is_cell(&search.model), |it| it == row.key.counter());
            let excess = -room(search, row.key, self.aim) - if is_target { row.largest } else { 0 };
            row.limit += excess.max(0);
        }
        search.charge(20 * self.row_count);
    }

    /// Under a peak objective, the peak among the agents whose ceilings fall with the aim.
    pub fn peak(&self, search: &mut Search) -> i64 {
        search.charge(10 * self.row_count);
        let falling = self.rows().iter().filter(|row| row.key.tightens(&search.model));
        falling
            .map(|row| search.state.peak_of(&search.model, row.key.scope()))
            .max()
            .unwrap_or(self.aim)
    }

    pub(super) fn lower_aim(&mut self, search: &Search, aim: i64) {
        for row in (0..self.row_count).take_while(|_| !search.model.objective().is_sum()) {
            self.rows[row].limit -= self.fall(search, self.rows[row].key, aim);
        }
        self.aim = aim;
    }

    /// Puts the jobs on the columns that are taken, as far as there are enough of those.
    pub(super) fn apply(&self, search: &mut Search, is_taken: impl Fn(usize) -> bool) {
        let Search { model, state, .. } = search;
        for group in (0..self.level).filter(|&group| self.is_job(group)) {
            let taken = self.columns_of(group).filter(|&column| is_taken(column));
            for (job, column) in
                (self.groups[group].job as usize..).zip(taken.take(self.need(group)))
            {
                if state.place_of(job) != self.place[column].into() {
                    state.put(model, job, self.place[column].into());
                }
            }
        }
        search.charge(self.columns);
        search.charge_pairs(4 * self.level);
    }
}
