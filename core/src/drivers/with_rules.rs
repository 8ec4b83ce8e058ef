//! What the drivers do about side rules. They reach it only through a table that
//! `Problem::with_rules` names, so a program without rules links none of it.

use super::auto::Portfolio;
use crate::memory::{Arena, NoRoom};
use crate::methods::Method;
use crate::methods::annealing::Annealing;
use crate::methods::packing::Packing;
use crate::methods::rule_prices::RulePrices;
use crate::problem::Dimensions;
use crate::search::{Model, Search};

pub(crate) struct DriverCode {
    /// Adds the methods that honour side rules to the default algorithm.
    pub(super) enlist: for<'a> fn(&mut Search<'a>, &mut Arena<'a>, &mut Portfolio<'a>),
    /// The one method of `local-search`.
    pub(super) local_search:
        for<'a> fn(&Model, &mut Arena<'a>) -> Result<&'a mut dyn Method<'a>, NoRoom>,
}

pub(crate) static DRIVER_CODE: DriverCode = DriverCode { enlist, local_search };

/// The table, if the problem has side rules.
pub(crate) fn driver_code(model: &Model) -> Option<&'static DriverCode> {
    let [_, drivers] = model.problem().rule_code().filter(|_| model.has_side_rules())?.layers;
    drivers.downcast_ref()
}

fn enlist<'a>(search: &mut Search<'a>, arena: &mut Arena<'a>, portfolio: &mut Portfolio<'a>) {
    // First, as the minimum workspace has room for it alone, and it gives the first answer.
    let Ok(annealing) = Annealing::enlist(&search.model, arena) else { return };
    annealing.add_prices(search, arena);
    portfolio.add(Some(annealing));
    portfolio.add(Packing::enlist_with_rules(search, arena).map(|packing| packing as _));
}

fn local_search<'a>(
    model: &Model,
    arena: &mut Arena<'a>,
) -> Result<&'a mut dyn Method<'a>, NoRoom> {
    Ok(Annealing::enlist(model, arena)?)
}

/// What the search under side rules adds to a minimum workspace.
pub(super) const fn least_bytes(dimensions: Dimensions) -> u64 {
    if dimensions.rules().is_some() { Annealing::least_bytes(dimensions) } else { 0 }
}

/// What the methods for side rules add to the recommended one. They also get the graph's memory.
pub(super) const fn further_bytes(dimensions: Dimensions) -> u64 {
    if dimensions.rules().is_some() { RulePrices::recommended_bytes(dimensions) } else { 0 }
}
