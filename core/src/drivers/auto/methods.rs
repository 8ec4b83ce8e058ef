//! Chooses the methods for a problem from what its tables show, and gives each its memory.

use super::Auto;
use super::portfolio::Portfolio;
use super::turns::Turns;
use crate::drivers::with_rules::driver_code;
use crate::memory::Arena;
use crate::search::Search;

/// A method that does not suit the problem, or does not fit, takes nothing.
pub(super) fn enlist<'a>(
    auto: &Auto,
    search: &mut Search<'a>,
    arena: &mut Arena<'a>,
    portfolio: &mut Portfolio<'a>,
) {
    if let Some(code) = driver_code(&search.model) {
        (code.enlist)(search, arena, portfolio);
    } else {
        // Last, as its graph takes all the memory that is left.
        portfolio.add(Turns::enlist(auto, &search.model, arena));
    }
}
