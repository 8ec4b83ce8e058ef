//! One pivot: what leaves the basis, how the prices move, and the new basis.

use super::kernel::{TINY, add_multiple, dot, scatter};
use super::ratio::Entering;
use super::{Domain, NOISE, NONE, Simplex, Status};
use crate::bounds::program::Program;
use crate::search::Search;

/// A smaller violation counts as none. Rows are scaled so that their largest amount is 1.
const TOLERANCE: f64 = 1e-7;
/// A tight row that is further from its limit shows that the inverse has decayed.
const DECAYED: f64 = 1e-5;
/// The edges of so many broken rows are measured.
const WEIGHED_ROWS: usize = 8;
/// A start from no prices counts as this many pivots.
const RESTART_PIVOTS: usize = 100;

/// What is broken, and by how much: a row is above 0, and a column above 1 or below 0.
#[derive(Clone, Copy)]
enum Leaving {
    Row(usize),
    Basic(usize),
    /// The key of the group that this slot's column is in.
    Key(usize),
}

impl Simplex<'_> {
    pub(in crate::bounds) fn pivot(
        &mut self,
        search: &mut Search,
        program: &Program,
        domains: &[Domain],
    ) -> Status {
        let vectors = search.vectors;
        vectors.run(
            #[cfg_attr(not(target_os = "none"), inline(always))]
            || self.pivot_with_vectors(search, program, domains),
        )
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn pivot_with_vectors(
        &mut self,
        search: &mut Search,
        program: &Program,
        domains: &[Domain],
    ) -> Status {
        if self.objective > program.cutoff() as f64 + 1.2 * NOISE + 1e-12 * self.objective.abs() {
            return Status::TooDear;
        }
        if !self.find_values(search, program) {
            self.patience = self.patience.saturating_sub(RESTART_PIVOTS);

            self.forget_basis(program);
            self.reprice(search, program, domains);
            return Status::Working;
        }
        let found = self.choose_leaving(search, program, domains).filter(|_| self.patience > 0);
        let Some((leaving, excess)) = found else { return Status::Solved };

        self.patience -= 1;
        // A row is mended by its slack, which is below 0 where the row is above its limit.
        let (slot, excess) = match leaving {
            Leaving::Row(row) => (self.tighten(search, program, row), -excess),
            Leaving::Basic(slot) => (slot, excess),
            Leaving::Key(slot) => (self.swap_key(program, slot), excess),
        };
        let is_dense = self.find_drift(search, program, slot, -excess.signum());
        let Some((step, entering)) = self.ratio_test(search, program, domains, excess.abs()) else {
            if let Leaving::Row(row) = leaving {
                self.loosen(program, slot, slot, self.prices[row] > 0.0);
            }
            return Status::Unbounded;
        };
        self.move_prices(program, step, is_dense);

        let column = self.basic[slot] as usize;
        self.enter(search, program, slot, entering);
        if !matches!(leaving, Leaving::Row(_)) {
            let value =
                domains[column] == Domain::One || (domains[column] == Domain::Free && excess > 0.0);
            self.release(program, domains, column, value.into());
        }
        Status::Working
    }

    /// Works out the basic columns' values and the rows' excesses. It fails if those are not sound.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn find_values(&mut self, search: &mut Search, program: &Program) -> bool {
        let (size, rows) = (self.inverse.size, program.rows());
        for (factor, &row) in self.inverse.factors.iter_mut().zip(&self.tight[..size]) {
            *factor = -self.held_excess[row as usize] / rows[row as usize].largest as f64;
        }
        self.excess[..rows.len()].copy_from_slice(&self.held_excess[..rows.len()]);
        let mut work = size * (10 + size / 8) + rows.len() / 8;
        for &column in &self.basic[..size] {
            self.given[program.group_of(column as usize)] = 0.0;
        }
        for slot in 0..size {
            let (column, value) =
                (self.basic[slot] as usize, dot(self.inverse.line(slot), self.inverse.factors));
            let group = program.group_of(column);
            self.basic_value[slot] = value;
            self.given[group] += value;
            scatter(self.excess, value, program.by_column.of(column));
            scatter(self.excess, -value, program.by_column.of(self.key[group] as usize));
            work += 2 * program.by_column.len(column);
        }
        search.charge(work);
        let holds = |&row: &u32| {
            self.excess[row as usize].abs() <= DECAYED * rows[row as usize].largest as f64
        };
        self.tight[..size].iter().all(holds)
    }

    /// What is broken along the steepest edge, with its excess.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn choose_leaving(
        &mut self,
        search: &mut Search,
        program: &Program,
        domains: &[Domain],
    ) -> Option<(Leaving, f64)> {
        let (size, rows) = (self.inverse.size, program.rows().len());
        let (mut steepest, mut chosen, mut work) = (0.0, None, 0);
        for slot in 0..size {
            let group = program.group_of(self.basic[slot] as usize);
            let key = self.key[group] as usize;
            for (leaving, column, value) in [
                (Leaving::Basic(slot), self.basic[slot] as usize, self.basic_value[slot]),
                (Leaving::Key(slot), key, f64::from(self.held[key]) - self.given[group]),
            ] {
                let (least, most) =
                    (domains[column] == Domain::One, domains[column] != Domain::Zero);
                let excess = value - value.max(u8::from(least).into()).min(u8::from(most).into());
                if excess.abs() > TOLERANCE {
                    let line = self.inverse.line(slot);
                    let steepness = excess * excess / (dot(line, line) + TINY);
                    if steepness > steepest {
                        (steepest, chosen) = (steepness, Some((leaving, excess)));
                    }
                    work += 4 + size / 8;
                }
            }
        }
        for (violation, row) in
            self.most_broken_rows(if size < self.basic.len() { rows } else { 0 })
        {
            // No edge is shorter than 1.
            if violation * violation > steepest {
                self.read_row(search, program, row);
                let (length, lines) = self.inverse.squared_length();
                if violation * violation > steepest * length {
                    (steepest, chosen) = (
                        violation * violation / length,
                        Some((Leaving::Row(row), violation.copysign(self.side[row]))),
                    );
                }
                work += lines * (3 + size / 6);
            }
        }
        search.charge(work + rows / 2 + 8 * size);
        chosen
    }

    /// A few of the most broken among so many rows, the worst first. Others have a violation of 0.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn most_broken_rows(&self, rows: usize) -> [(f64, usize); WEIGHED_ROWS] {
        let (mut worst, mut least) = ([(0.0, 0); WEIGHED_ROWS], TOLERANCE);
        for (row, (excess, side)) in self.excess[..rows].iter().zip(&*self.side).enumerate() {
            if excess * side > least {
                let mut entry = (excess * side, row);
                for kept in &mut worst {
                    if entry.0 > kept.0 {
                        core::mem::swap(kept, &mut entry);
                    }
                }
                least = worst[WEIGHED_ROWS - 1].0.max(TOLERANCE);
            }
        }
        worst
    }

    /// Sets the inverse's factors to the basic columns' scaled amounts in a row, less their keys'.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn read_row(&mut self, search: &mut Search, program: &Program, row: usize) {
        let (scale, terms) = (self.side[row].abs(), program.by_row.of(row));
        terms.clone().for_each(|(column, amount)| self.amounts[column] = amount as f64);
        for (factor, &column) in
            self.inverse.factors.iter_mut().zip(&self.basic[..self.inverse.size])
        {
            let key = self.key[program.group_of(column as usize)];
            *factor = scale * (self.amounts[column as usize] - self.amounts[key as usize]);
        }
        terms.for_each(|(column, _)| self.amounts[column] = 0.0);
        search.charge(2 * self.inverse.size + program.by_row.len(row));
    }

    /// Takes a row into the basis, with its slack as a basic variable. Returns its slot.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn tighten(&mut self, search: &mut Search, program: &Program, row: usize) -> usize {
        let slot = self.inverse.size;
        self.read_row(search, program, row);
        search.charge(self.inverse.grow());
        (self.basic[slot], self.tight[slot]) = (NONE, row as u32);
        (self.slot_of_row[row], self.side[row]) = (slot as u32, 0.0);
        slot
    }

    /// Drops a tight row, whose slack is basic in `slot`. Its price is 0, or its whole soft price.
    fn loosen(&mut self, program: &Program, slot: usize, tight: usize, is_paid: bool) {
        let (row, last) = (self.tight[tight] as usize, self.inverse.size - 1);
        self.inverse.shrink(slot, tight);
        (self.basic[slot], self.tight[tight]) = (self.basic[last], self.tight[last]);
        self.slot_of_row[self.tight[tight] as usize] = tight as u32;
        if slot < last {
            self.slot_of_column[self.basic[slot] as usize] = slot as u32;
        }
        let stated = &program.rows()[row];
        self.slot_of_row[row] = NONE;
        self.prices[row] = if is_paid { stated.price as f64 } else { 0.0 };
        self.side[row] = if is_paid { -1.0 } else { 1.0 } / stated.largest as f64;
    }

    /// Makes the slot's column its group's key, and the key basic in its place.
    fn swap_key(&mut self, program: &Program, slot: usize) -> usize {
        let column = self.basic[slot] as usize;
        let group = program.group_of(column);
        for other in (0..self.inverse.size).filter(|&other| other != slot) {
            if program.group_of(self.basic[other] as usize) == group {
                self.inverse.add_line(slot, 1.0, other);
            }
        }
        self.inverse.scale_line(slot, -1.0);
        let key = core::mem::replace(&mut self.key[group], column as u32) as usize;
        self.hold(program, column, self.held[key]);
        self.hold(program, key, 0);
        (self.slot_of_column[column], self.slot_of_column[key]) = (NONE, slot as u32);
        self.basic[slot] = key as u32;
        slot
    }

    /// Sets the direction of the prices, and of the live columns' priced costs. Returns whether it has
    /// set that of all columns.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn find_drift(
        &mut self,
        search: &mut Search,
        program: &Program,
        slot: usize,
        sign: f64,
    ) -> bool {
        let (rows, size, mut row_terms) = (program.rows(), self.inverse.size, 0);
        self.ray[..rows.len()].fill(0.0);
        for (&row, &entry) in self.tight.iter().zip(self.inverse.line(slot)) {
            if entry.abs() > TINY {
                self.ray[row as usize] = sign * entry / rows[row as usize].largest as f64;
                row_terms += program.by_row.len(row as usize);
            }
        }
        // Deep in a tree, few of a row's columns are live.
        let live = &self.live[..self.live_start[program.groups()] as usize];
        let (by_rows, by_columns) =
            (row_terms + program.columns() / 8, self.live_terms + 2 * live.len());
        if by_rows < by_columns {
            self.drift[..program.columns()].fill(0.0);
            for row in self.tight[..size]
                .iter()
                .map(|&row| row as usize)
                .filter(|&row| self.ray[row] != 0.0)
            {
                scatter(self.drift, self.ray[row], program.by_row.of(row));
            }
        } else {
            for &column in live {
                let terms = program.by_column.of(column as usize);
                self.drift[column as usize] =
                    terms.map(|(row, amount)| self.ray[row] * amount as f64).sum();
            }
        }
        search.charge(by_rows.min(by_columns) + 4 * size + rows.len() / 8);
        by_rows < by_columns
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn move_prices(&mut self, program: &Program, step: f64, is_dense: bool) {
        for row in self.tight[..self.inverse.size].iter().map(|&row| row as usize) {
            self.prices[row] += step * self.ray[row];
        }
        if is_dense {
            return add_multiple(&mut self.priced[..program.columns()], step, self.drift);
        }
        for &column in &self.live[..self.live_start[program.groups()] as usize] {
            self.priced[column as usize] += step * self.drift[column as usize];
        }
    }

    /// Makes a column, or a tight row's slack, basic in the slot.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn enter(&mut self, search: &mut Search, program: &Program, slot: usize, entering: Entering) {
        self.inverse.factors.fill(0.0);
        match entering {
            Entering::Slack(tight) => self.inverse.add_entries(1.0, tight),
            Entering::Column(column) => {
                let key = self.key[program.group_of(column)] as usize;
                for (column, sign) in [(column, 1.0), (key, -1.0)] {
                    for (row, amount) in
                        program.by_column.of(column).filter(|term| self.slot_of_row[term.0] != NONE)
                    {
                        let factor = sign * amount as f64 / program.rows()[row].largest as f64;
                        self.inverse.add_entries(factor, self.slot_of_row[row] as usize);
                        search.charge(self.inverse.size);
                    }
                }
            }
        }
        if self.inverse.factors[slot].abs() < TINY {
            // Rounding has misled the ratio test. The check of the next values starts anew.
            self.inverse.factors[slot] = 1.0;
        }
        search.charge(self.inverse.exchange(slot));
        match entering {
            Entering::Slack(tight) => {
                let is_paid = self.ray[self.tight[tight] as usize] > 0.0;
                self.loosen(program, slot, tight, is_paid);
            }
            Entering::Column(column) => {
                let group = program.group_of(column);
                let key = self.key[group] as usize;
                self.hold(program, key, self.held[key] + self.held[column]);
                self.hold(program, column, 0);
                (self.basic[slot], self.slot_of_column[column]) = (column as u32, slot as u32);
                self.basics[group] += 1;
            }
        }
    }

    /// Gives a column that has left the basis its value.
    fn release(&mut self, program: &Program, domains: &[Domain], column: usize, value: i32) {
        let group = program.group_of(column);
        let key = self.key[group] as usize;
        self.slot_of_column[column] = NONE;
        self.basics[group] -= 1;
        self.hold(program, key, self.held[key] - value);
        self.hold(program, column, value);
        let is_sound = domains[key] == Domain::Free && (0..=1).contains(&self.held[key]);
        if self.basics[group] == 0 && !is_sound {
            let worth = |this: &Self| -> f64 {
                let live = &this.live
                    [this.live_start[group] as usize..this.live_start[group + 1] as usize];
                live.iter()
                    .map(|&at| this.priced[at as usize] * f64::from(this.held[at as usize]))
                    .sum()
            };
            let before = worth(self);
            self.settle(program, domains, group);
            self.objective += worth(self) - before;
        }
    }
}
