//! Prices, proofs and patches on linear programs, under every rule and objective.

mod patches;
mod pricing;
mod proof;
mod room;

pub(crate) use pricing::CounterPricing;
pub(crate) use room::recommended_bytes;

use crate::search::Model;

/// How many jobs from this one on are copies that can trade places, while `is_free` says so.
fn copies_from(model: &Model, job: usize, is_free: impl Fn(usize) -> bool) -> usize {
    let copies = job..model.copies_of(model.bundles().lead(job)).end;
    copies.take_while(|&copy| model.pin(copy).is_none() && is_free(copy)).count().max(1)
}
