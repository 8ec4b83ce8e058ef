//! Sums that must be hit almost exactly: a floor just under a ceiling.
//!
//! Jobs of 4, 6 and 9 can make no sum from 11 to 12, but fractions of them can, so prices see
//! nothing amiss. Once few columns are left in such a window, the sums that they can make are
//! listed, and the tree decides those columns before any other.

use super::domains::Domains;
use crate::bounds::program::{HARD, Program, Room};
use crate::bounds::simplex::Domain;
use crate::memory::layout;
use crate::search::Search;

const MOST_WINDOWS: usize = 32;
/// A window is narrow if its mean amount is this many times its width.
const NARROW: i64 = 16;
/// With more free columns than this, nearly every sum can be made.
const MOST_FREE: usize = 32;
/// The list of sums has a bit for each, in this many words.
const WORDS: usize = 512;

#[derive(Default)]
pub(super) struct Windows<'a> {
    /// The rows of a floor and of its ceiling.
    rows: &'a mut [[u32; 2]],
    count: usize,
    sums: &'a mut [u64],
    /// The largest column of the window that had the fewest free ones, at the last check.
    pub urgent: Option<usize>,
}

impl<'a> Windows<'a> {
    layout!(|_room: Room| { rows: [[u32; 2]; MOST_WINDOWS as u64], sums: [u64; WORDS as u64] });

    /// Finds the program's narrow windows.
    pub fn begin(&mut self, search: &mut Search, program: &Program) {
        (self.count, self.urgent) = (0, None);
        let rows = program.rows();
        for floor in (0..rows.len()).filter(|&row| rows[row].price == HARD && rows[row].limit < 0) {
            let (total, length) = choices(program, floor)
                .fold((0_i64, 0), |(total, length), term| {
                    (total.saturating_sub(term.1), length + 1)
                });
            let is_ceiling = |&ceiling: &usize| {
                let width = rows[ceiling].limit.saturating_add(rows[floor].limit + 1);
                rows[ceiling].price == HARD
                    && width <= total / length / NARROW
                    && choices(program, ceiling)
                        .eq(choices(program, floor)
                            .map(|(column, amount)| (column, -amount.min(0))))
            };
            let first = choices(program, floor).next();
            let ceiling =
                first.and_then(|term| program.by_column.of(term.0).map(|it| it.0).find(is_ceiling));
            if let (Some(ceiling), Some(entry)) = (ceiling, self.rows.get_mut(self.count)) {
                (*entry, self.count) = ([floor as u32, ceiling as u32], self.count + 1);
            }
            search.charge(10 + 2 * length as usize);
        }
    }

    /// Returns false if some window cannot be hit.
    pub fn check(&mut self, search: &mut Search, program: &Program, domains: &Domains) -> bool {
        let mut urgent = (usize::MAX, None);
        for &[floor, ceiling] in &self.rows[..self.count] {
            let terms = |domain| {
                choices(program, ceiling as usize).filter(move |term| domains.of[term.0] == domain)
            };
            let taken: i64 = terms(Domain::One).map(|term| term.1).sum();
            let [least, most] = [floor, ceiling].map(|row| program.rows()[row as usize].limit);
            let (least, most, free) = (-least - taken, most - taken, terms(Domain::Free).count());
            search.charge(3 * choices(program, ceiling as usize).count());
            if least <= 0 || !(0..64 * WORDS as i64).contains(&most) || free > MOST_FREE {
                continue;
            }
            let sums = &mut self.sums[..=most as usize / 64];
            list_sums(sums, terms(Domain::Free).map(|term| term.1));
            search.charge(free * sums.len());
            if !(least..=most).any(|sum| sums[sum as usize / 64] >> (sum % 64) & 1 == 1) {
                return false;
            }
            let largest = terms(Domain::Free).max_by_key(|term| term.1).map(|term| term.0);
            urgent = urgent.min((free, largest));
        }
        self.urgent = urgent.1;
        true
    }
}

/// A row's terms, without that of the level.
fn choices(program: &Program, row: usize) -> impl Iterator<Item = (usize, i64)> {
    let level = program.level_column();
    program.by_row.of(row).filter(move |term| Some(term.0) != level)
}

/// Sets the bit of each sum that some of the amounts make.
fn list_sums(sums: &mut [u64], amounts: impl Iterator<Item = i64>) {
    sums.fill(0);
    sums[0] = 1;
    for amount in amounts {
        let (words, bits) = ((amount / 64).min(WORDS as i64) as usize, amount % 64);
        for word in (words..sums.len()).rev() {
            let lower = if word > words { sums[word - words - 1] } else { 0 };
            sums[word] |= sums[word - words] << bits | lower >> 1 >> (63 - bits);
        }
    }
}
