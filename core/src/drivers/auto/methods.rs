//! Chooses the methods for a problem from what its tables show, and gives each its memory.

use super::layout::edges;
use super::turns::Turns;
use crate::drivers::portfolio::Portfolio;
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
    /// Under side rules, the exact search.
    pub proof: for<'a> fn(u32, &Search<'a>, &mut Arena<'a>) -> Option<&'a mut dyn Method<'a>>,
    /// The turns on the graph, which wait for prices and take all the memory that is left.
    pub priced: for<'a> fn(u32, &Search<'a>, &mut Arena<'a>) -> Option<&'a mut dyn Method<'a>>,
    /// The edges that those have room for in so many bytes.
    pub edges: fn(&Model, usize) -> Option<u64>,
}

pub(super) static AUTO: Roster = Roster {
    early: enlist,
    proof: |effort, search, arena| {
        (driver_code(&search.model)?.proof)(search, effort as f32 / 100.0, arena)
    },
    priced: priced::<true>,
    edges: edges::<true>,
};
pub(super) static COMPACT: Roster = Roster {
    early: enlist_for_compact,
    proof: |_, _, _| None,
    priced: priced::<false>,
    edges: edges::<false>,
};

fn priced<'a, const EXACT: bool>(
    effort: u32,
    search: &Search<'a>,
    arena: &mut Arena<'a>,
) -> Option<&'a mut dyn Method<'a>> {
    let size = search.model.extent().with_edges(edges::<EXACT>(&search.model, arena.free())?);
    Turns::<EXACT>::enlist(effort, size, arena)
}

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
