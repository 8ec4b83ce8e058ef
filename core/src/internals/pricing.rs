//! The pricing pass on its own, for the benchmark.

use crate::memory::Arena;
use crate::methods::prices::{Prices, Pricing};
use crate::numeric::vectors::Vectors;
use crate::problem::{Error, Problem};
use crate::search::Search;

/// Makes `passes` pricing passes over a problem with a resource. With an empty `loan` they take one
/// job at a time.
///
/// # Errors
/// If the workspace is smaller than the default algorithm's minimum.
pub fn price_pairs<'a>(
    problem: &Problem<'a>,
    workspace: &'a mut [u8],
    loan: &mut [u8],
    passes: usize,
    portable: bool,
) -> Result<(), Error> {
    let (arena, mut loan) = (&mut Arena::new(workspace), Arena::new(loan));
    let (mut search, mut prices, mut pricing) =
        (Search::default(), Prices::default(), <Pricing>::default());
    search.set_up(problem, &[], arena)?;
    search.model.measure();
    search.vectors = if portable { Vectors::default() } else { Vectors::detect() };
    prices.carve(search.model.extent(), arena)?;
    pricing.carve(search.model.extent(), arena)?;
    (0..passes).for_each(|_| pricing.first_pass(&mut search, &prices, loan.lend()));
    Ok(())
}
