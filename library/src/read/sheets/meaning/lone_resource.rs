//! Finds the demands for a lone capacity that does not name them.

use crate::model::{Names, list, quoted};
use crate::read::sheets::language::{Keyword, Sense, Senses};
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::tables::{Block, names_resource};
use anyhow::Result;

/// The likeliest of the columns that are left over. The others are refused later, by their own names.
pub fn pick_demands<'a>(mut columns: Vec<Cell<'a>>, capacity: Cell) -> Result<Option<Cell<'a>>> {
    let mut narrow = |keep: &dyn Fn(&Cell) -> bool| {
        if columns.iter().any(keep) {
            columns.retain(keep);
        }
    };
    narrow(&|it| it.keyword().is_none_or(|keyword| !keyword.is_newer()));
    narrow(&|it| {
        it.sheet.rows().any(|row| row.index > it.row && row.cell(it.column).is_numeric())
            || names_resource(*it)
    });
    narrow(&|it| it.keyword() == Some(Keyword::Demand));
    narrow(&|it| names_resource(*it));
    narrow(&|it| !it.senses().mentions(Sense::Attribute));
    match columns[..] {
        [first, _, ..] if names_resource(first) => Err(capacity.fault(format!(
            "{} could be for {}: name it after one, as in {}, and give each of the others its own capacity \
             or a heading that starts with `note`",
            capacity.quoted(),
            list(columns.iter().map(|it| it.quoted())).replace("` and `", "` or `"),
            quoted(&format!("capacity {}", first.text))
        ))),
        _ => Ok(columns.first().copied()),
    }
}

/// Of two grids, the title of the one that does not hold the costs.
pub fn demand_grid<'a>(blocks: &[Block<'a>], agents: &Names) -> Option<&'a str> {
    let is_grid = |it: &&Block| {
        !it.body.is_empty()
            && (it.is_transposed
                || (it.lists_jobs() && it.headings().any(|it| agents.find(it.text).is_some())))
    };
    let grids = Vec::from_iter(blocks.iter().filter(is_grid));
    let mentioning = |grid: &Block<'a>, senses: &[Sense]| {
        grid.titles().into_iter().find(|it| Senses::of(it).mentions_any(senses))
    };
    let has_costs =
        |grid: &Block<'a>| mentioning(grid, &[Sense::Cost, Sense::Profit, Sense::Merit]).is_some();
    let has_cost_column = blocks
        .iter()
        .flat_map(|it| it.headings())
        .any(|it| it.senses().is_any(&[Sense::Cost, Sense::Profit]));
    let mut others = grids.iter().filter(|it| !has_costs(it));
    let resource = |grid: &Block<'a>| mentioning(grid, &[Sense::Resource, Sense::Hardware]);
    match (others.next()?, others.next()) {
        (only, None) if grids.len() == 2 => resource(only)
            .or(only.titles().into_iter().rfind(|it| {
                !it.is_empty() && !grids.iter().all(|grid| grid.titles().contains(it))
            })),
        (only, None) if has_cost_column => resource(only),
        (one, Some(other)) if grids.len() == 2 => resource(one).xor(resource(other)),
        _ => None,
    }
}
