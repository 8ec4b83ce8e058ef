//! Which columns of a table of jobs hold demands, as far as its shape shows before the roles are known.

use super::block::Block;
use crate::read::sheets::language::{Keyword, Limit, LimitName, Sense};
use crate::read::sheets::numbers::is_unlimited;
use crate::read::sheets::sheet::{Cell, Row};

/// The columns that may hold demands: those that nearly every job fills, and no capacity does.
pub struct DemandColumns<'a> {
    pub headings: Vec<Cell<'a>>,
    /// Whether a row of capacities shows which they are. If not, the agents' columns are among them.
    pub are_known: bool,
}

impl<'a> DemandColumns<'a> {
    pub fn of(block: &Block<'a>) -> Self {
        let is_plain =
            |row: &Row<'a>| row.has_amounts() && LimitName::of(block.caption(*row).text).is_none();
        let jobs = Vec::from_iter(block.sample().filter(is_plain));
        let is_filled = |it: &Cell| {
            let amounts = jobs.iter().filter(|row| row.cell(it.column).is_amount()).count();
            2 * amounts > jobs.len() || (amounts > 0 && names_resource(*it))
        };
        let capacities =
            Vec::from_iter(block.limit_rows.iter().filter(|it| it.1.limit == Limit::Capacity));
        let has_no_capacity = |it: &Cell| {
            capacities.iter().all(|(row, _)| {
                !row.cell(it.column).is_amount() && !is_unlimited(row.cell(it.column).text)
            })
        };
        let may_be =
            |it: &Cell| !matches!(it.keyword(), Some(Keyword::UnassignedCost | Keyword::Total));
        let headings = block
            .value_headings()
            .filter(has_no_capacity)
            .filter(may_be)
            .filter(is_filled)
            .collect();
        Self { headings, are_known: !capacities.is_empty() }
    }

    /// The first column of demands that the row leaves empty, if it fills none.
    pub fn lacked_by(&self, row: Row) -> Option<Cell<'a>> {
        let lacks = |it: &&Cell| {
            !row.cell(it.column).is_amount() && !is_unlimited(row.cell(it.column).text)
        };
        if self.are_known {
            let telling =
                self.headings.iter().filter(|it| !it.senses().is_about(Sense::Identifier));
            return telling
                .clone()
                .next()
                .filter(|_| telling.clone().all(|it| lacks(&it)))
                .copied();
        }
        // Demands stand to one side of the agents' columns.
        let ends = [self.headings.first(), self.headings.last()].into_iter().flatten();
        self.headings.iter().filter(|it| names_resource(**it)).chain(ends).find(lacks).copied()
    }
}

pub fn names_resource(heading: Cell) -> bool {
    let senses = heading.senses();
    senses.is_about(Sense::Resource) || senses.is_about(Sense::Hardware)
}

/// A heading such as "GPU" may as well be an agent's.
pub fn is_surely_resource(heading: Cell) -> bool {
    heading.senses().is_about(Sense::Resource)
}
