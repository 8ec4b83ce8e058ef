//! Counts the jobs and agents in a CSV file while it is read, so that a file far past a limit is
//! refused without reading the rest. The exact count comes later, from the tables.

use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};

use anyhow::{Result, bail};

use crate::model::Kind;
use crate::read::sheets::language::Keyword;
use crate::read::sheets::sheet::Row;
use crate::read::sheets::texts::quick_hash;

/// Room for the rows that turn out not to be jobs or agents, such as capacities and subtotals.
const OTHER_ROWS: usize = 1 << 14;

pub struct Census([Tally; 2]);

struct Tally {
    kind: Kind,
    /// Where the last header has these names.
    column: Option<u32>,
    /// The rows under such headers so far. Names are told apart only once there could be too many.
    rows: usize,
    /// Those that `names` does not have yet: a column, and the first and last position.
    stretches: Vec<(u32, u32, u32)>,
    names: HashSet<u64, BuildHasherDefault<AlreadyHashed>>,
    /// By the number of a text.
    is_counted: Vec<bool>,
    past_limit: Option<String>,
}

#[derive(Default)]
struct AlreadyHashed(u64);

impl Hasher for AlreadyHashed {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash << 8 | u64::from(byte));
    }

    fn write_u64(&mut self, hash: u64) {
        self.0 = hash;
    }
}

impl Default for Census {
    fn default() -> Self {
        Self([Kind::Job, Kind::Agent].map(|kind| {
            let (column, rows, stretches, names, is_counted, past_limit) = Default::default();
            Tally { kind, column, rows, stretches, names, is_counted, past_limit }
        }))
    }
}

impl Census {
    #[inline]
    pub fn count(&mut self, row: Row) -> Result<()> {
        /// A header may come after a few titles.
        const TITLE_ROWS: u32 = 20;
        if row.width() < 2 {
            return Ok(());
        }
        if (row.position < TITLE_ROWS || row.follows_gap()) && !row.has_amounts() {
            let columns = [Keyword::Job, Keyword::Agent].map(|keyword| row.column_of(keyword));
            // Without a keyword, the first column is taken for the jobs.
            let guess =
                (row.position < TITLE_ROWS && self.0[0].rows == 0).then_some([Some(0), None]);
            if let Some(columns) = Some(columns).filter(|it| *it != [None; 2]).or(guess) {
                self.0.iter_mut().zip(columns).for_each(|(tally, column)| tally.column = column);
                return Ok(());
            }
        }
        self.0.iter_mut().try_for_each(|tally| tally.add(row))
    }
}

impl Tally {
    #[inline]
    fn add(&mut self, row: Row) -> Result<()> {
        let Some(column) = self.column else { return Ok(()) };
        match self.stretches.last_mut() {
            Some(last) if last.0 == column && last.2 + 1 == row.position => last.2 += 1,
            _ => self.stretches.push((column, row.position, row.position)),
        }
        self.rows += 1;
        let (kind, most) = (self.kind, self.kind.limit());
        if self.rows <= most || !self.rows.is_multiple_of(OTHER_ROWS) {
            return Ok(());
        }
        self.is_counted.resize(row.sheet.text_count(), false);
        for (column, first, last) in self.stretches.drain(..) {
            for cell in (first..=last).map(|position| row.sheet.row(position).cell(column)) {
                let is_repeat =
                    std::mem::replace(&mut self.is_counted[cell.text_number as usize], true);
                if !is_repeat
                    && self.names.insert(quick_hash(cell.text))
                    && self.names.len() == most + 1
                {
                    self.past_limit = Some(cell.place());
                }
            }
        }
        if let Some(place) =
            self.past_limit.as_ref().filter(|_| self.names.len() > most + OTHER_ROWS)
        {
            bail!("{place}: this is {kind} number {}, and the limit is {most}", most + 1);
        }
        Ok(())
    }
}
