//! Chooses the methods for a problem from what its tables show, and gives each its memory.

use crate::drivers::portfolio::Portfolio;
use crate::drivers::with_rules::driver_code;
use crate::memory::Arena;
use crate::methods::packing::Packing;
use crate::search::Search;

/// Adds the methods that need no prices. One that does not suit the problem, or does not fit, takes
/// nothing. `proof_effort` is 1 for the usual share.
pub(super) fn enlist<'a>(
    proof_effort: f32,
    search: &mut Search<'a>,
    arena: &mut Arena<'a>,
    portfolio: &mut Portfolio<'a>,
) {
    if let Some(code) = driver_code(&search.model) {
        (code.enlist)(search, arena, portfolio);
        portfolio.add((code.proof)(search, proof_effort, arena));
    } else {
        portfolio.add(Packing::enlist(search, arena).map(|packing| packing as _));
    }
}
