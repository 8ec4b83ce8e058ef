//! Enters the rows and columns that are read into the account.

use super::roles::{Role, Vocabulary};
use crate::model::{count, list};
use crate::read::draft::Quantity;
use crate::read::sheets::account::Account;
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::tables::Block;

pub fn record(
    block: &Block,
    columns: &[(Cell, Role)],
    grid: Quantity,
    vocabulary: &Vocabulary,
    account: &mut Account,
) {
    let noun = if block.is_pairs() {
        "pair"
    } else if block.job.is_some() {
        "job"
    } else {
        "agent"
    };
    account.row(block.header, format!("the header of a table of {noun}s"));
    for run in block.body.chunk_by(|one, next| one + 1 == *next) {
        let [first, last] = [run[0], run[run.len() - 1]].map(|it| block.sheet().row(it));
        let [from, to] = [first, last].map(|row| block.label(row).quoted());
        let names = if from == to { from } else { format!("{from} to {to}") };
        account.rows(
            block.sheet(),
            first.index..=last.index,
            format!("{}: {names}", count(run.len(), noun)),
        );
    }
    for &(row, _) in &block.limit_rows {
        if let Some((limit, resource)) = vocabulary.resources.limit_in(block.caption(row).text) {
            account.row(row, vocabulary.describe(Role::Limit(limit, resource), grid));
        }
    }
    for (column, role) in [(block.job, "the jobs' names"), (block.agent, "the agents' names")] {
        column.into_iter().for_each(|column| account.columns(block.header, column..=column, role));
    }
    let are_agents = |one: &(Cell, Role), next: &(Cell, Role)| {
        matches!((one.1, next.1), (Role::Agent(_), Role::Agent(_)))
            && one.0.column + 1 == next.0.column
    };
    for run in columns.chunk_by(are_agents) {
        let role = format!(
            "{}: {}",
            vocabulary.describe(run[0].1, grid),
            list(run.iter().map(|it| it.0.quoted()))
        );
        account.columns(block.header, run[0].0.column..=run[run.len() - 1].0.column, role);
    }
    if let Some((first, last)) =
        block.headings().next().zip(block.headings().last()).filter(|_| block.is_transposed)
    {
        let role = format!("{} for each job", vocabulary.describe(Role::Amount(grid), grid));
        account.columns(block.header, first.column..=last.column, role);
    }
}
