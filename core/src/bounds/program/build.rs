//! Builds a program, column by column. The working assignment holds all that is decided, and must
//! stay as it is until the program is finished.

use super::{FIRST_SWITCH, Group, HARD, NO_JOB, Program, Row};
use crate::bounds::rows::{RowKey, for_each_further_row, room};
use crate::numeric::excess::overload;
use crate::search::counters::{Counter, Kind};
use crate::search::{Pair, Search, UNREACHABLE_USE};

const END: u32 = u32::MAX;
const WORK_PER_TERM: usize = 12;

/// The program has no room for more.
pub(crate) struct Full;

impl Program<'_> {
    /// Whether the keys of rows can tell the problem's counters apart.
    pub fn can_state(search: &Search) -> bool {
        search.model.counters().is_some_and(|it| it.all().len() < RowKey::MOST_COUNTERS)
    }

    /// Starts a program for answers whose value is at most `aim`.
    pub fn begin(&mut self, search: &mut Search, aim: i64) {
        (self.columns, self.group_count, self.row_count, self.terms, self.aim) = (0, 0, 0, 0, aim);
        let is_sum = search.model.objective().is_sum();
        self.offset = if is_sum { search.state.cost() + search.state.charges() } else { 0 };
        search.charge(self.index.clear());
    }

    /// Starts the group that places `need` jobs from this one on. They are copies of each other.
    pub fn add_group(&mut self, job: usize, need: usize) -> Result<(), Full> {
        let group = self.groups[..self.cost.len()].get_mut(self.group_count).ok_or(Full)?;
        *group = Group { start: self.columns as u32, job: job as u32, need: need as u32 };
        self.group_count += 1;
        Ok(())
    }

    /// Adds a pair to the last group.
    pub fn add_pair(&mut self, search: &mut Search, pair: &Pair) -> Result<(), Full> {
        let (Search { model, state, .. }, first_term) = (&*search, self.terms);
        self.add_column(if model.objective().is_sum() { pair.cost.into() } else { 0 }, pair.place)?;
        for row in 0..model.rows() {
            let demand = model.demand_of(row, pair);
            self.add_term(search, RowKey::new(row, pair.place), demand.into())?;
        }
        let is_open_question = |_, counter: &Counter, scope| {
            counter.kind != Kind::Switch
                || state.tallies.as_ref().is_some_and(|it| it.slack(counter, scope) == 0)
        };
        let mut result = Ok(());
        for_each_further_row(model, pair, is_open_question, |key, amount| {
            if result.is_ok() {
                result = self.add_term(search, key, amount);
            }
        });
        search.charge(WORK_PER_TERM * (2 + self.terms - first_term));
        result
    }

    fn add_column(&mut self, cost: i64, place: usize) -> Result<(), Full> {
        *self.cost.get_mut(self.columns).ok_or(Full)? = cost;
        (self.place[self.columns], self.group_of[self.columns]) =
            (place as u16, self.group_count as u32 - 1);
        self.by_column.starts[self.columns] = self.terms as u32;
        self.columns += 1;
        Ok(())
    }

    fn add_term(&mut self, search: &Search, key: RowKey, amount: i64) -> Result<(), Full> {
        if amount == 0 {
            return Ok(());
        }
        let row = self.row_of(search, key)?;
        self.push_term(row, amount)
    }

    fn push_term(&mut self, row: usize, amount: i64) -> Result<(), Full> {
        let lines = &mut self.by_column;
        // A bundle's members in one counter follow each other, but for a twin's terms between them.
        let recent = (lines.starts[self.columns - 1] as usize).max(self.terms.saturating_sub(2));
        if let Some(at) = (recent..self.terms).find(|&at| lines.indices[at] as usize == row) {
            lines.amounts[at] += amount;
            return Ok(());
        }
        *lines.indices.get_mut(self.terms).ok_or(Full)? = row as u32;
        lines.amounts[self.terms] = amount;
        self.terms += 1;
        Ok(())
    }

    /// Finds or adds a row. A switch gets one without terms, which heads the list of its links.
    fn row_of(&mut self, search: &Search, key: RowKey) -> Result<usize, Full> {
        let (known, row) = (self.row_count, self.find_or_add(search, key)?);
        let counters = search.model.counters().ok_or(Full)?;
        if row == known && !key.is_plain() && counters.all()[key.counter()].kind != Kind::Soft {
            let opening =
                counters.beyond_rows().take_while(|_| key.is_twin()).find(|it| it.1.is_opening());
            let switch = opening.map_or(key.counter(), |(index, _)| index);
            let head = self.find_or_add(search, RowKey::new(switch, key.scope()))?;
            self.next_link[row] = core::mem::replace(&mut self.next_link[head], row as u32);
        }
        Ok(row)
    }

    fn find_or_add(&mut self, search: &Search, key: RowKey) -> Result<usize, Full> {
        let bucket = match self.index.find(key, |row| self.rows[row].key) {
            Ok(row) => return Ok(row),
            Err(bucket) => bucket,
        };
        let (model, row) = (&search.model, self.row_count);
        let counters = model.counters().ok_or(Full)?;
        let counter = &counters.all()[key.counter()];
        let is_soft = counter.kind == Kind::Soft && key.is_plain();
        let price = if is_soft { counters.price(model, counter, 0) } else { HARD };
        let limit = room(search, key, self.aim);
        *self.rows.get_mut(row).ok_or(Full)? = Row { key, limit, price, largest: 0 };
        self.offset -= if is_soft { price * overload(limit) } else { 0 };
        self.index.insert(bucket, row);
        (self.next_link[row], self.row_count) = (END, row + 1);
        Ok(row)
    }

    /// Adds the rows that doing nothing would break, as no column need touch them. With
    /// `all_switches`, those that no column can turn on get their groups too.
    pub fn add_untouched(&mut self, search: &mut Search, all_switches: bool) -> Result<(), Full> {
        let model = &search.model;
        let counters = model.counters().ok_or(Full)?;
        for (index, counter) in counters.all().iter().enumerate() {
            let is_wanted_switch = all_switches && counter.kind == Kind::Switch;
            let scopes = if is_wanted_switch || index < model.rows() {
                model.agents()
            } else {
                counter.dense_scopes()
            };
            for key in (0..scopes).map(|scope| RowKey::new(index, scope)) {
                if is_wanted_switch || room(search, key, self.aim) < 0 || key.tightens(model) {
                    self.row_of(search, key)?;
                }
            }
        }
        search.charge(4 * (counters.all().len() + counters.slots()) + 20 * self.row_count);
        Ok(())
    }

    /// Adds the switches and the level, and drops the rows that cannot bind. Under a peak objective,
    /// the agents that `may_stay` need only be no worse than the best answer.
    pub fn finish(
        &mut self,
        search: &mut Search,
        may_stay: &dyn Fn(usize) -> bool,
    ) -> Result<(), Full> {
        let mut row = 0;
        while row < self.row_count {
            self.add_switch(search, row)?;
            row += 1;
        }
        self.level = self.group_count;
        self.largest_cost =
            self.cost[..self.columns].iter().fold(0, |largest, cost| cost.abs().max(largest));
        if !search.model.objective().is_sum() {
            self.add_level(search, may_stay)?;
        }
        self.groups[self.group_count].start = self.columns as u32;
        self.by_column.starts[self.columns] = self.terms as u32;
        self.drop_loose_rows(search);
        let work = self.by_row.transpose(&self.by_column, self.columns, self.row_count);
        search.charge(work + 8 * self.terms + 20 * row);
        Ok(())
    }

    fn add_switch(&mut self, search: &Search, head: usize) -> Result<(), Full> {
        let (model, key) = (&search.model, self.rows[head].key);
        let counters = model.counters().ok_or(Full)?;
        let (switch, agent) = (&counters.all()[key.counter()], key.scope());
        if switch.kind != Kind::Switch || !key.is_plain() {
            return Ok(());
        }
        self.add_group(FIRST_SWITCH + key.counter(), 1)?;
        self.add_column(0, agent)?;
        self.add_column(counters.price(model, switch, agent), agent)?;
        let mut link = self.next_link[head] as usize;
        while let Some(&Row { key, .. }) = self.rows.get(link) {
            let amount = if key.is_twin() {
                search.ceiling(key.counter(), agent, self.aim).max(0)
            } else {
                1
            };
            self.push_term(link, -amount)?;
            link = self.next_link[link] as usize;
        }
        let mut result = Ok(());
        counters.for_each_effect(model, switch, agent, &mut |term| {
            let key = RowKey::new(term.counter, term.scope);
            let has_twin = counters.allowed_excess(model, &counters.all()[term.counter]).is_some();
            for key in [Some(key), has_twin.then(|| key.twin())].into_iter().flatten() {
                if result.is_ok() {
                    result = self.add_term(search, key, term.amount);
                }
            }
        });
        result
    }

    /// Taking all of its second column lowers the aim by as much as it is. The cost of that is such
    /// that the prices of the loads average 1.
    fn add_level(&mut self, search: &Search, may_stay: &dyn Fn(usize) -> bool) -> Result<(), Full> {
        let (model, range) =
            (&search.model, self.aim.abs().max(search.record.bound().unwrap_or(0).abs()).max(1));
        self.add_group(NO_JOB as usize, 1)?;
        self.add_column(0, 0)?;
        self.add_column(-range.saturating_mul(model.agents() as i64), 0)?;
        for row in 0..self.row_count {
            let key = self.rows[row].key;
            if key.tightens(model) && may_stay(key.scope()) {
                self.rows[row].limit -= self.fall(search, key, self.aim + 1);
                self.rows[row].key = RowKey::FIXED;
            } else if key.tightens(model) && self.rows[row].limit < UNREACHABLE_USE / 2 {
                let ceiling = |aim| model.ceiling(key.counter(), key.scope(), aim);
                self.push_term(row, ceiling(self.aim) - ceiling(self.aim - range))?;
            }
        }
        Ok(())
    }

    fn drop_loose_rows(&mut self, search: &Search) {
        let (lines, rows) = (&mut self.by_column, &mut self.rows[..self.row_count]);
        let choices = self.groups[self.level].start as usize;
        let choice_terms = lines.starts[choices] as usize;
        // For now, `largest` is the most that the row can sum to.
        for (&row, &amount) in lines.indices.iter().zip(&lines.amounts[..choice_terms]) {
            let row = &mut rows[row as usize];
            let is_capacity = row.key.is_twin() && row.key.counter() < search.model.rows();
            row.largest =
                row.largest.saturating_add(if is_capacity { amount } else { amount.max(0) });
        }
        self.row_count = 0;
        for index in 0..rows.len() {
            let row = rows[index];
            let may_fall = row.key.tightens(&search.model) && row.limit < UNREACHABLE_USE / 2;
            let binds = (row.largest > row.limit && row.price > 0) || may_fall;
            self.next_link[index] = if binds { self.row_count as u32 } else { END };
            rows[self.row_count] = Row { largest: 1, ..row };
            self.row_count += usize::from(binds);
        }
        self.terms = 0;
        for column in 0..self.columns {
            let span = lines.span(column);
            lines.starts[column] = self.terms as u32;
            for at in span {
                let (row, amount) = (self.next_link[lines.indices[at] as usize], lines.amounts[at]);
                if row != END && amount != 0 {
                    (lines.indices[self.terms], lines.amounts[self.terms]) = (row, amount);
                    self.terms += 1;
                    let largest = &mut rows[row as usize].largest;
                    *largest = if column < choices { amount.abs().max(*largest) } else { *largest };
                }
            }
        }
        lines.starts[self.columns] = self.terms as u32;
    }
}
