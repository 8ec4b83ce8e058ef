//! A dual simplex method that suggests prices. Nothing rests on its arithmetic.
//!
//! Each group has one **key** column, which takes whatever the group still needs, so the groups'
//! equations need no rows (Dantzig and Van Slyke, 1967). Only the **tight** rows, whose prices are
//! free to move, are in the basis, with as many **basic** columns. A pivot finds a broken row or
//! bound, and moves the prices until it holds. Every column has two bounds, so any prices are a valid
//! start, and a node of a tree goes on from the last one's.

pub(crate) mod kernel;
mod pivot;
mod ratio;

use kernel::Inverse;

use super::program::{Program, Room};
use crate::memory::layout;
use crate::search::Search;

const NONE: u32 = u32::MAX;
/// Random noise on the costs breaks ties. It comes to at most this in any answer.
const NOISE: f64 = 0.05;
/// A smaller reduced cost is no reason to move a column.
const LEAST_REDUCED_COST: f64 = 1e-9;

/// What a tree has decided about a column.
#[derive(Clone, Copy, PartialEq, Eq, bytemuck::NoUninit, bytemuck::CheckedBitPattern)]
#[repr(u8)]
pub(super) enum Domain {
    Free,
    Zero,
    One,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Working,
    /// It has the best prices that it can find.
    Solved,
    /// The prices pass the cutoff.
    TooDear,
    /// Prices can grow without end, along [`Simplex::ray`].
    Unbounded,
}

#[derive(Default)]
pub(super) struct Simplex<'a> {
    /// Per column: its noisy cost, that plus its priced amounts, and how fast that changes.
    cost: &'a mut [f64],
    priced: &'a mut [f64],
    drift: &'a mut [f64],
    /// Per column, its value if all basic columns were 0.
    held: &'a mut [i32],
    /// Per column, its value as of [`Simplex::read_values`].
    pub values: &'a mut [f64],
    /// Per column, 0 but while a row is read.
    amounts: &'a mut [f64],
    slot_of_column: &'a mut [u32],
    /// Per group: its key, its number of basic columns, and what those take of the key.
    key: &'a mut [u32],
    basics: &'a mut [u32],
    given: &'a mut [f64],
    /// The columns that can still change, and per group where its own start.
    live: &'a mut [u32],
    live_start: &'a mut [u32],
    live_terms: usize,
    /// Per row: its price, and how fast that changes.
    pub prices: &'a mut [f64],
    pub ray: &'a mut [f64],
    /// Per row, how far it is past its limit: by the held values, and by the true ones.
    held_excess: &'a mut [f64],
    excess: &'a mut [f64],
    /// Per row, what turns its excess into a violation: its scale, the opposite if its whole soft
    /// price is paid, and 0 while it is tight.
    side: &'a mut [f64],
    slot_of_row: &'a mut [u32],
    /// Per slot of the basis: its column with its value, and its tight row.
    basic: &'a mut [u32],
    basic_value: &'a mut [f64],
    tight: &'a mut [u32],
    inverse: Inverse<'a>,
    /// Has an entry per column. Others may use it between pivots.
    pub heap: &'a mut [u64],
    /// The bound that the prices give, with the noise.
    pub objective: f64,
    /// The pivots that this solve may still take.
    patience: usize,
}

impl<'a> Simplex<'a> {
    layout!(|room: Room| {
        cost: [f64; room.columns],
        priced: [f64; room.columns],
        drift: [f64; room.columns],
        held: [i32; room.columns],
        values: [f64; room.columns],
        amounts: [f64; room.columns],
        slot_of_column: [u32; room.columns],
        key: [u32; room.columns],
        basics: [u32; room.columns],
        given: [f64; room.columns],
        live: [u32; room.columns],
        live_start: [u32; room.columns + 1],
        prices: [f64; room.rows],
        ray: [f64; room.rows],
        held_excess: [f64; room.rows],
        excess: [f64; room.rows],
        side: [f64; room.rows],
        slot_of_row: [u32; room.rows],
        basic: [u32; room.basis],
        basic_value: [f64; room.basis],
        tight: [u32; room.basis],
        inverse: (Inverse, room.basis),
        heap: [u64; room.columns],
    });

    /// Starts on a new program, without prices.
    pub fn begin(&mut self, search: &mut Search, program: &Program) {
        let needs: usize = (0..program.groups()).map(|group| program.need(group)).sum();
        let noise = NOISE / needs.max(1) as f64;
        for column in 0..program.columns() {
            let is_level = program.group_of(column) >= program.choices();
            let draw = if is_level { 0.0 } else { f64::from(search.random.unit()) };
            (self.cost[column], self.held[column]) =
                (program.cost[column] as f64 + noise * draw, 0);
        }
        self.forget_basis(program);
        self.read_limits(search, program, 0);
        search.charge(4 * program.columns());
    }

    fn forget_basis(&mut self, program: &Program) {
        self.inverse.size = 0;
        self.slot_of_column[..program.columns()].fill(NONE);
        self.basics[..program.groups()].fill(0);
        self.loosen_rows(program, 0);
    }

    fn loosen_rows(&mut self, program: &Program, first: usize) {
        for (index, row) in program.rows().iter().enumerate().skip(first) {
            (self.prices[index], self.ray[index]) = (0.0, 0.0);
            (self.side[index], self.slot_of_row[index]) = (1.0 / row.largest as f64, NONE);
        }
    }

    /// Takes in the rows from `first` on, which are new.
    pub fn add_rows(&mut self, search: &mut Search, program: &Program, first: usize) {
        self.loosen_rows(program, first);
        self.read_limits(search, program, first);
    }

    pub fn read_limits(&mut self, search: &mut Search, program: &Program, first: usize) {
        for (index, row) in program.rows().iter().enumerate().skip(first) {
            let terms = program.by_row.of(index);
            let sum: f64 =
                terms.map(|(column, amount)| amount as f64 * f64::from(self.held[column])).sum();
            self.held_excess[index] = sum - row.limit as f64;
            search.charge(4 + program.by_row.len(index));
        }
    }

    /// Starts a solve under new domains: each column goes to the bound that its price asks for.
    pub fn resume(&mut self, search: &mut Search, program: &Program, domains: &[Domain]) {
        self.patience = 200 + 4 * (program.groups() + self.basic.len());

        self.reprice(search, program, domains);
    }

    fn reprice(&mut self, search: &mut Search, program: &Program, domains: &[Domain]) {
        let (columns, mut work) = (program.columns(), 0);
        self.priced[..columns].copy_from_slice(&self.cost[..columns]);
        self.objective = program.offset as f64;
        for (index, (&price, row)) in self.prices.iter().zip(program.rows()).enumerate() {
            if price != 0.0 {
                kernel::scatter(self.priced, price, program.by_row.of(index));
                self.objective -= price * row.limit as f64;
                work += program.by_row.len(index);
            }
        }
        let mut count = 0;
        self.live_terms = 0;
        for group in 0..program.groups() {
            self.settle(program, domains, group);
            self.live_start[group] = count as u32;
            for column in program.columns_of(group) {
                self.objective += self.priced[column] * f64::from(self.held[column]);
                let is_held_open = self.basics[group] > 0
                    && (self.slot_of_column[column] != NONE || self.key[group] as usize == column);
                if domains[column] == Domain::Free || is_held_open {
                    self.live[count] = column as u32;
                    self.live_terms += program.by_column.len(column);
                    count += 1;
                }
            }
        }
        self.live_start[program.groups()] = count as u32;
        search.charge(work + 5 * columns + 10 * program.groups() + program.rows().len());
    }

    /// Gives a group's columns the values that their priced costs ask for. A group without basic
    /// columns takes its cheapest, and the dearest of those is its key.
    fn settle(&mut self, program: &Program, domains: &[Domain], group: usize) {
        let (columns, mut need) = (program.columns_of(group), program.need(group) as i32);
        if self.basics[group] > 0 {
            let key = self.key[group] as usize;
            for column in columns.filter(|&column| column != key) {
                let reduced = self.priced[column] - self.priced[key];
                let value = match domains[column] {
                    _ if self.slot_of_column[column] != NONE => 0,
                    Domain::Free if reduced.abs() <= LEAST_REDUCED_COST => self.held[column],
                    Domain::Free => (reduced < 0.0).into(),
                    domain => (domain == Domain::One).into(),
                };
                need -= value;
                self.hold(program, column, value);
            }
            return self.hold(program, key, need);
        }
        self.key[group] = columns.start as u32;
        for column in columns.clone() {
            self.values[column] = f64::from(u8::from(domains[column] == Domain::One));
            need -= i32::from(domains[column] == Domain::One);
        }
        for _ in 0..need {
            let mut cheapest = (f64::INFINITY, None);
            for column in columns.clone() {
                if domains[column] == Domain::Free
                    && self.priced[column] < cheapest.0
                    && self.values[column] == 0.0
                {
                    cheapest = (self.priced[column], Some(column));
                }
            }
            let Some(column) = cheapest.1 else { break };
            (self.values[column], self.key[group]) = (1.0, column as u32);
        }
        columns.for_each(|column| self.hold(program, column, self.values[column] as i32));
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn hold(&mut self, program: &Program, column: usize, value: i32) {
        let added = value - self.held[column];
        if added != 0 {
            self.held[column] = value;
            kernel::scatter(self.held_excess, added.into(), program.by_column.of(column));
        }
    }

    /// Fills [`Simplex::values`], once a solve has ended.
    pub fn read_values(&mut self, program: &Program) {
        let values = &mut self.values[..program.columns()];
        values.iter_mut().zip(&*self.held).for_each(|(value, &held)| *value = held.into());
        for (&column, &value) in self.basic.iter().zip(&self.basic_value[..self.inverse.size]) {
            values[column as usize] = value;
            values[self.key[program.group_of(column as usize)] as usize] -= value;
        }
    }

    /// The columns whose values may be fractions.
    pub fn fractional(&self, program: &Program) -> impl Iterator<Item = usize> {
        let basic = self.basic[..self.inverse.size].iter().map(|&column| column as usize);
        basic.flat_map(|column| [column, self.key[program.group_of(column)] as usize])
    }

    pub fn tight_rows(&self) -> usize {
        self.inverse.size
    }

    pub fn has_spare_slots(&self) -> bool {
        2 * self.inverse.size < self.basic.len()
    }
}
