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

    fn instance(&mut self) -> Result<Instance> {
        let (agents, jobs) = (self.count("agents")?, self.count("jobs")?);
        ensure!(agents > 0, "an instance needs at least one agent");
        check_dimensions(agents, jobs, 1)?;
        let promised = agents * (2 * jobs + 1);
        let bytes_left = self.text.as_bytes().as_ptr_range().end.addr() - self.last.as_ptr().addr();
        ensure!(
            2 * promised <= bytes_left,
            "{agents} agents and {jobs} jobs take {promised} numbers, but the file holds only {} \
             more",
            self.rest.clone().count()
        );
        let (mut cost, mut resource) =
            (Table::default(), Resource::per_pair(Table::default(), Vec::new()));
        for _ in 0..agents * jobs {
            cost.push(self.number("last cost")?);
        }
        for _ in 0..agents * jobs {
            resource.demand.push(check_not_negative("demand", self.number("last demand")?)?);
        }
        for _ in 0..agents {
            resource.capacity.push(check_not_negative("capacity", self.number("last capacity")?)?);
        }
        Ok(Instance::unnamed(Objective::MinCost, agents, jobs, cost, vec![resource]))
    }
}
