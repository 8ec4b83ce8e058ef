//! Chooses the methods for a problem from what its tables show, and gives each its memory.

use super::layout::edges;
use super::portfolio::Portfolio;
use super::turns::Turns;
use crate::drivers::with_rules::driver_code;
use crate::memory::Arena;
use crate::methods::Method;
use crate::methods::packing::Packing;
use crate::search::{Model, Search};

/// A method that does not suit the problem, or does not fit, takes nothing.
type Enlist = for<'a> fn(&mut Search<'a>, &mut Arena<'a>, &mut Portfolio<'a>);

/// An algorithm's methods. A program links only those of the rosters that it names.
pub(super) struct Roster {
    /// Those that start after the first answer.
    pub early: Enlist,
    /// The turns on the graph, which wait for prices and take all the memory that is left.
    pub priced: for<'a> fn(u32, &Search<'a>, &mut Arena<'a>) -> Option<&'a mut dyn Method<'a>>,
    /// The edges that those have room for in so many bytes.
    pub edges: fn(&Model, usize) -> Option<u64>,
}

pub(super) static AUTO: Roster = Roster {
    early: enlist,
    priced: |effort, search, arena| Turns::<true>::enlist(effort, search, arena),
    edges: edges::<true>,
};
pub(super) static COMPACT: Roster = Roster {
    early: enlist_for_compact,
    priced: |effort, search, arena| Turns::<false>::enlist(effort, search, arena),
    edges: edges::<false>,
};

fn enlist<'a>(search: &mut Search<'a>, arena: &mut Arena<'a>, portfolio: &mut Portfolio<'a>) {
    if let Some(code) = driver_code(&search.model) {
        (code.enlist)(search, arena, portfolio);
    } else {
        portfolio.add(Packing::enlist(search, arena).map(|packing| packing as _));
    }
}

fn enlist_for_compact<'a>(
    search: &mut Search<'a>,
    arena: &mut Arena<'a>,
    portfolio: &mut Portfolio<'a>,
) {
    if let Some(code) = driver_code(&search.model) {
        portfolio.add((code.local_search)(&search.model, arena).ok());
    }
}
