//! OR-Library text: optionally a count of instances; then per instance `agents jobs`, the costs,
//! the demands and the capacities, separated by any white space.

use std::str::SplitAsciiWhitespace;

use anyhow::{Context, Result, bail, ensure};

use super::locate;
use crate::model::{
    Instance, Number, Objective, Resource, Table, check_dimensions, check_not_negative, quoted,
};

const MAX_INSTANCES: usize = 10_000;

pub fn read(text: &str) -> Result<Vec<Instance>> {
    // A count usually has a line of its own, but line ends carry no meaning.
    let first_line = text.trim_start().split(['\n', '\r']).next().unwrap_or_default();
    let counted = first_line.split_ascii_whitespace().nth(1).is_none();
    read_all(text, counted).or_else(|error| read_all(text, !counted).map_err(|_| error))
}

fn read_all(text: &str, counted: bool) -> Result<Vec<Instance>> {
    let mut words = Words { text, rest: text.split_ascii_whitespace(), last: &text[..0] };
    let mut read = || {
        let count = if counted { words.count("instances")? } else { 1 };
        ensure!((1..=MAX_INSTANCES).contains(&count), "a file has 1 to {MAX_INSTANCES} instances");
        let instances = (0..count).map(|_| words.instance()).collect::<Result<_>>()?;
        if let Ok(extra) = words.next("") {
            bail!("{} follows the last capacity: the sizes do not match the data", quoted(extra));
        }
        Ok(instances)
    };
    read().with_context(|| locate(text, words.last))
}

struct Words<'a> {
    text: &'a str,
    rest: SplitAsciiWhitespace<'a>,
    last: &'a str,
}

impl<'a> Words<'a> {
    #[inline]
    fn next(&mut self, what: &str) -> Result<&'a str> {
        self.last = self.rest.next().with_context(|| format!("the file ends before the {what}"))?;
        Ok(self.last)
    }

    fn count(&mut self, what: &str) -> Result<usize> {
        let word = self.next(&format!("number of {what}"))?;
        word.parse().ok().with_context(|| format!("{} is not a number of {what}", quoted(word)))
    }

    #[inline]
    fn number(&mut self, what: &str) -> Result<Option<Number>> {
        let word = self.next(what)?;
        Number::parse_short(word.as_bytes()).map_or_else(|| word.parse(), Ok).map(Some)
    }

    /// Adds words of a few digits to a table, without the general parser. Returns whether the table
    /// is still short of `length`, as another kind of word comes next.
    fn plain_numbers(&mut self, table: &mut Table, length: usize) -> bool {
        const MOST_DIGITS: usize = 9;
        let bytes = self.text.as_bytes();
        let mut start = self.offset();
        let (mut whole, mut word) = (0, start..start);
        table.reserve(length - table.len());
        for (at, &byte) in bytes.iter().enumerate().skip(start) {
            if byte.is_ascii_digit() && at - start < MOST_DIGITS {
                whole = 10 * whole + i32::from(byte - b'0');
                continue;
            } else if !byte.is_ascii_whitespace() || table.len() == length {
                break;
            } else if at > start {
                table.push_whole(std::mem::take(&mut whole));
                word = start..at;
            }
            start = at + 1;
        }
        self.rest = self.text[word.end..].split_ascii_whitespace();
        self.last = if word.is_empty() { self.last } else { &self.text[word] };
        table.len() < length
    }

    /// Where the last word ends in the text.
    fn offset(&self) -> usize {
        self.last.as_ptr().addr() + self.last.len() - self.text.as_ptr().addr()
    }

    fn instance(&mut self) -> Result<Instance> {
        let (agents, jobs) = (self.count("agents")?, self.count("jobs")?);
        ensure!(agents > 0, "an instance needs at least one agent");
        check_dimensions(agents, jobs, 1)?;
        let promised = agents * (2 * jobs + 1);
        ensure!(
            2 * promised <= self.text.len() - self.offset(),
            "{agents} agents and {jobs} jobs take {promised} numbers, but the file holds only {} \
             more",
            self.rest.clone().count()
        );
        let (mut cost, mut resource) =
            (Table::default(), Resource::per_pair(Table::default(), Vec::new()));
        while self.plain_numbers(&mut cost, agents * jobs) {
            cost.push(self.number("last cost")?);
        }
        while self.plain_numbers(&mut resource.demand, agents * jobs) {
            resource.demand.push(check_not_negative("demand", self.number("last demand")?)?);
        }
        for _ in 0..agents {
            resource.capacity.push(check_not_negative("capacity", self.number("last capacity")?)?);
        }
        Ok(Instance::unnamed(Objective::MinCost, agents, jobs, cost, vec![resource]))
    }
}
