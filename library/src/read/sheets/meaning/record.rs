//! Enters the rows and columns of a table into the account.

use crate::model::{Names, count, list};
use crate::read::sheets::account::Account;
use crate::read::sheets::tables::{Column, Rows, Table};
use crate::read::sheets::words::Term;

pub fn record(table: &Table, resources: &Names, account: &mut Account) {
    let (header, key) = (table.header, table.corner.cell.column);
    let (noun, owners) = match table.rows_are {
        Some(Rows::Pairs(_)) => ("pair", "jobs"),
        Some(Rows::Agents) => ("agent", "agents"),
        Some(Rows::Zones) => ("zone", "zones"),
        Some(Rows::Families) => ("set-up", "families"),
        _ => ("job", "jobs"),
    };
    account.row(header, format!("the header of a table of {noun}s"));
    for run in table.body.chunk_by(|one, next| one + 1 == *next) {
        let ends = [run[0], run[run.len() - 1]].map(|it| header.sheet.row(it));
        let [from, to] = ends.map(|row| table.name(row).quoted());
        let names = if from == to { from } else { format!("{from} to {to}") };
        let role = format!("{}: {names}", count(run.len(), noun));
        account.lines(ends[0], false, ends.map(|row| row.index), role);
    }
    for (row, label) in &table.limits {
        account.row(*row, format!("{}: {}", label.term.unwrap_or(Term::Skip), label.cell.quoted()));
    }
    for (column, owners) in
        [(key, owners)].into_iter().chain(table.agent_column().zip(Some("agents")))
    {
        account.lines(header, true, [column; 2], format!("the {owners}' names"));
    }
    let are_agents = |one: &Column, next: &Column| [one.role, next.role] == [Some(Term::Agent); 2];
    for run in table.columns.chunk_by(are_agents) {
        let role = match (run[0].role.unwrap_or(Term::Skip), table.grid_resource) {
            (Term::Agent, None) => "costs on each agent".into(),
            (Term::Agent, Some(at)) => format!("demands for {} on each agent", resources.label(at)),
            (Term::Skip, _) => "skipped".into(),
            (term, _) => term.to_string(),
        };
        let role = format!("{role}: {}", list(run.iter().map(|it| it.label.cell.quoted())));
        account.lines(header, true, [run[0].index, run[run.len() - 1].index], role);
    }
}
