//! Large tables of exact numbers, at four bytes an entry where the numbers allow it.

use std::collections::HashMap;

use gapfit_core::FORBIDDEN;

use super::Number;

/// A flat table of numbers, any of which may be absent.
///
/// While all fit 32 bits as counts of one power of ten, the entries are those counts, ready for
/// the core. After that they are positions in a list of numbers.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// [`FORBIDDEN`] marks an absent number.
    entries: Vec<i32>,
    decimals: u32,
    listed: Option<Vec<Number>>,
}

impl Table {
    /// A table of absent numbers.
    pub fn absent(length: usize) -> Self {
        Self { entries: vec![FORBIDDEN; length], ..Self::default() }
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Whether the table has a number at `index`.
    #[inline]
    pub fn has(&self, index: usize) -> bool {
        self.entries.get(index).is_some_and(|&entry| entry != FORBIDDEN)
    }

    /// The number at `index`; `None` if it is absent or past the end.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Number> {
        let entry = *self.entries.get(index).filter(|&&entry| entry != FORBIDDEN)?;
        Some(match &self.listed {
            Some(listed) => listed[entry as usize].clone(),
            None => Number::from_parts(entry.into(), self.decimals),
        })
    }

    /// Every entry in order.
    pub fn iter(&self) -> impl Iterator<Item = Option<Number>> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Replaces the entry at `index`.
    pub fn set(&mut self, index: usize, number: Option<Number>) {
        self.entries[index] = self.encode(number);
    }

    /// Makes room for this many more entries.
    pub fn reserve(&mut self, more: usize) {
        self.entries.reserve(more);
    }

    /// Adds an entry at the end.
    #[inline]
    pub fn push(&mut self, number: Option<Number>) {
        let entry = self.encode(number);
        self.entries.push(entry);
    }

    /// Adds a whole number at the end, which is not [`FORBIDDEN`].
    #[inline]
    pub fn push_whole(&mut self, whole: i32) {
        if self.decimals == 0 && self.listed.is_none() {
            self.entries.push(whole);
        } else {
            self.push(Some(i64::from(whole).into()));
        }
    }

    /// A table of the entries at `positions`.
    pub fn select(&self, positions: &[u32]) -> Self {
        let entries = positions.iter().map(|&position| self.entries[position as usize]).collect();
        Self { entries, decimals: self.decimals, listed: self.listed.clone() }
    }

    /// Whether any number is present.
    pub fn has_any(&self) -> bool {
        self.entries.iter().any(|&entry| entry != FORBIDDEN)
    }

    /// Where the first number below zero is.
    pub fn first_negative(&self) -> Option<usize> {
        match self.listed {
            None => self.entries.iter().position(|&entry| entry < 0 && entry != FORBIDDEN),
            Some(_) => self.iter().position(|entry| entry.is_some_and(|it| it.is_negative())),
        }
    }

    /// The entries as counts of 10^-decimals, with the decimals, if they fit 32 bits.
    pub fn as_counts(&self) -> Option<(&[i32], u32)> {
        self.listed.is_none().then_some((&self.entries, self.decimals))
    }

    #[inline]
    fn encode(&mut self, number: Option<Number>) -> i32 {
        let Some(number) = number else { return FORBIDDEN };
        if self.listed.is_none() {
            match number.parts().and_then(|parts| self.count(parts)) {
                Some(count) => return count,
                None => self.listed = Some(self.list_counts()),
            }
        }
        let listed = self.listed.get_or_insert_default();
        listed.push(number);
        (listed.len() - 1) as i32
    }

    #[inline]
    fn count(&mut self, (mut units, decimals): (i64, u32)) -> Option<i32> {
        if decimals > self.decimals {
            self.refine(decimals)?;
        } else if decimals < self.decimals {
            units = units.checked_mul(10_i64.pow(self.decimals - decimals))?;
        }
        i32::try_from(units).ok().filter(|&count| count != FORBIDDEN)
    }

    /// Moves to more decimals, if every entry still fits.
    #[cold]
    fn refine(&mut self, decimals: u32) -> Option<()> {
        let factor = 10_i64.pow(decimals - self.decimals);
        let most = i64::from(i32::MAX) / factor;
        if self.present().any(|entry| i64::from(entry.abs()) > most) {
            return None;
        }
        self.present().for_each(|entry| *entry = (i64::from(*entry) * factor) as i32);
        self.decimals = decimals;
        Some(())
    }

    #[cold]
    fn list_counts(&mut self) -> Vec<Number> {
        let (mut listed, mut positions, decimals) = (Vec::new(), HashMap::new(), self.decimals);
        for entry in self.present() {
            *entry = *positions.entry(*entry).or_insert_with_key(|&count| {
                listed.push(Number::from_parts(count.into(), decimals));
                (listed.len() - 1) as i32
            });
        }
        listed
    }

    fn present(&mut self) -> impl Iterator<Item = &mut i32> {
        self.entries.iter_mut().filter(|entry| **entry != FORBIDDEN)
    }
}

impl Extend<Option<Number>> for Table {
    fn extend<I: IntoIterator<Item = Option<Number>>>(&mut self, numbers: I) {
        numbers.into_iter().for_each(|number| self.push(number));
    }
}

impl FromIterator<Option<Number>> for Table {
    fn from_iter<I: IntoIterator<Item = Option<Number>>>(numbers: I) -> Self {
        let mut table = Self::default();
        table.extend(numbers);
        table
    }
}

/// From the core's form, in which [`FORBIDDEN`] is an absent number.
impl From<Vec<i32>> for Table {
    fn from(entries: Vec<i32>) -> Self {
        Self { entries, ..Self::default() }
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}
