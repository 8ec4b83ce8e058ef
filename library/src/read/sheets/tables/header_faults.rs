//! Headers that cannot be read, each refused for what is wrong with it.

use anyhow::{Result, bail};

use super::block::Block;
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{Sense, are_siblings, words};
use crate::read::sheets::sheet::Cell;

/// Refuses a grid whose first row, or first column, is data and no names.
pub fn check_has_names(block: &Block, account: &mut Account) -> Result<()> {
    check_header_is_one_row(block)?;
    check_has_one_quantity(block)?;
    if block.corner().keyword().is_some() || block.corner().is_blank() {
        return Ok(());
    }
    // Numbers that name agents or jobs rise, and have no fractions.
    let could_name = |cells: &[Cell]| {
        let numbers: Option<Vec<u64>> = cells.iter().map(|cell| cell.text.parse().ok()).collect();
        numbers.is_some_and(|numbers| numbers.is_sorted_by(|one, next| one < next))
    };
    let (corner, headings) = (block.corner(), Vec::from_iter(block.headings()));
    let labels = Vec::from_iter(block.sample().map(|row| block.label(row)));
    let is_named =
        corner.senses().mentions_any(&[Sense::Job, Sense::Agent, Sense::Identifier, Sense::Cost]);
    let is_like_a_label = labels.first().is_some_and(|first| are_siblings(corner.text, first.text));
    if headings.iter().any(|it| it.is_numeric()) && headings.iter().all(|it| !it.is_text()) {
        let is_counted = corner.text == "0" && could_name(&labels);
        if is_like_a_label
            || block.is_titled(&[Sense::Capacity])
            || (!is_named && (!could_name(&headings) || (corner.is_amount() && !is_counted)))
        {
            bail!(
                "{}: the table has no headings: add a first row with `job` and the agents' names, and \
                 a first column with the jobs' names",
                block.header.place()
            );
        } else if !is_named {
            account.warn(
                block.header.place(),
                format!("the numbers beside {} are taken for headings", corner.quoted()),
            );
        }
    } else if block.is_titled(&[Sense::Capacity])
        && matches!(labels[..], [only] if only.is_numeric())
    {
        return Err(corner
            .fault("the capacities have no heading: add a first column with `capacity` in it"));
    } else if !is_named && labels.iter().all(|it| it.is_numeric()) && !could_name(&labels) {
        let is_like_a_heading =
            headings.first().is_some_and(|next| are_siblings(corner.text, next.text));
        let doubt = format!("the numbers under {} are taken for the jobs' names", corner.quoted());
        if is_like_a_heading || block.has_repeats(corner.column) {
            return Err(corner.fault(format!("{doubt}: add a first column with the heading `job`")));
        }
        account.warn(corner.place(), doubt);
    }
    Ok(())
}

fn check_header_is_one_row(block: &Block) -> Result<()> {
    let heads_numbers = |cell: &Cell| {
        block.header.cell(cell.column).is_blank()
            && !block.is_key(cell.column)
            && block.has_numbers(*cell)
    };
    let second = block.rows().next().filter(|row| !row.has_amounts());
    match second.and_then(|row| row.cells().find(heads_numbers)) {
        Some(cell) => Err(cell.fault(format!(
            "the heading {} is below the header: put all headings in one row",
            cell.quoted()
        ))),
        None => Ok(()),
    }
}

/// Columns such as `Ann cost` and `Ann hours` would pass for two agents.
fn check_has_one_quantity(block: &Block) -> Result<()> {
    let about = |sense| {
        block
            .headings()
            .take(100)
            .filter(move |it| it.senses().mentions(sense) && !it.senses().are_all_known)
    };
    let is_same_agent = |one: Cell, other: Cell| {
        one.column != other.column
            && words(one.text).iter().any(|it| words(other.text).contains(it))
    };
    let mut twins = about(Sense::Cost).filter_map(|cost| {
        Some((cost, about(Sense::Resource).find(|&it| is_same_agent(cost, it))?))
    });
    match (twins.next(), twins.next()) {
        (Some((cost, demand)), Some(_)) if block.lists_jobs() => Err(demand.fault(format!(
            "{} and {} are about one agent: put the demands in a table of their own, titled after the resource, or list the pairs",
            cost.quoted(),
            demand.quoted()
        ))),
        _ => Ok(()),
    }
}
