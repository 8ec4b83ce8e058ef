//! What the drivers do about side rules. They reach it only through a table that
//! `Problem::with_rules` names, so a program without rules links none of it.

use super::portfolio::Portfolio;
use crate::memory::{Arena, Extent, NoRoom, Resident};
use crate::methods::annealing::RuleAnnealing;
use crate::methods::opening::Location;
use crate::methods::packing::Packing;
use crate::methods::prices::Prices;
use crate::methods::rule_prices::RulePrices;
use crate::methods::rule_tree::RuleTree;
use crate::methods::screening::count_under_rules;
use crate::methods::{Method, Turn};
use crate::problem::Dimensions;
use crate::search::{Flow, Model, Search};

/// Past so many jobs × places, a node of the tree takes too long: beside other methods, and at all.
const MOST_PAIRS_FOR_PROOF: u64 = 1 << 17;
const MOST_PAIRS_FOR_EXACT: u64 = 1 << 24;
/// In `exact`, the tree's effort beside the annealing that gives it answers to beat.
const EXACT_EFFORT: f32 = 20.0;

type AnyMethod<'a> = &'a mut dyn Method<'a>;

pub(crate) struct DriverCode {
    /// Runs one test by counting, for every algorithm.
    pub count: fn(&mut Search, &mut usize) -> Flow,
    /// The exact search of the default algorithm, with some effort.
    pub(super) proof: for<'a> fn(&Search, f32, &mut Arena<'a>) -> Option<AnyMethod<'a>>,
    /// The one method of `exact`. It takes all of the arena.
    pub(super) exact: for<'a> fn(&Model, &mut Arena<'a>) -> Result<AnyMethod<'a>, NoRoom>,
    /// Adds the methods that honour side rules to the default algorithm.
    pub(super) enlist: for<'a> fn(&mut Search<'a>, &mut Arena<'a>, &mut Portfolio<'a>),
    /// The one method of `local-search`.
    pub(super) local_search:
        for<'a> fn(&Model, &mut Arena<'a>) -> Result<&'a mut dyn Method<'a>, NoRoom>,
}

pub(crate) static DRIVER_CODE: DriverCode =
    DriverCode { count: count_under_rules, proof, exact, enlist, local_search };

/// The annealing alone, whatever the algorithm.
pub(crate) static COMPACT_DRIVER_CODE: DriverCode = DriverCode {
    count: count_under_rules,
    proof: |_, _, _| None,
    exact: local_search,
    enlist: |search, arena, portfolio| portfolio.add(local_search(&search.model, arena).ok()),
    local_search,
};

/// The table, if the problem has side rules.
pub(crate) fn driver_code(model: &Model) -> Option<&'static DriverCode> {
    let [_, drivers] = model.problem().rule_code().filter(|_| model.has_side_rules())?.layers;
    drivers.downcast_ref()
}

fn enlist<'a>(search: &mut Search<'a>, arena: &mut Arena<'a>, portfolio: &mut Portfolio<'a>) {
    // First, as the minimum workspace has room for it alone, and it gives the first answer.
    let Ok(annealing) = RuleAnnealing::enlist(&search.model, arena) else { return };
    let location = Location::enlist(search, arena);
    if location.is_none() || !Location::sees_all(&search.model) {
        annealing.add_prices(search, arena);
    }
    portfolio.add(Some(annealing));
    portfolio.add(location);
    portfolio.add(Packing::enlist_with_rules(search, arena).map(|packing| packing as _));
}

fn local_search<'a>(
    model: &Model,
    arena: &mut Arena<'a>,
) -> Result<&'a mut dyn Method<'a>, NoRoom> {
    Ok(RuleAnnealing::enlist(model, arena)?)
}

/// What the search under side rules adds to a minimum workspace.
pub(super) const fn least_bytes(dimensions: Dimensions) -> u64 {
    if dimensions.rules().is_some() { RuleAnnealing::least_bytes(dimensions) } else { 0 }
}

/// What the methods for side rules add to the recommended one. They also get the graph's memory.
pub(super) const fn further_bytes(dimensions: Dimensions) -> u64 {
    if dimensions.rules().is_some() {
        RulePrices::recommended_bytes(dimensions) + Location::recommended_bytes(dimensions)
    } else {
        0
    }
}

/// What `exact` adds to the minimum beside the annealing.
pub(super) const fn exact_bytes(dimensions: Dimensions) -> u64 {
    let tree = ExactSearch::BYTES + RuleTree::least_bytes(Extent::of(dimensions));
    if dimensions.rules().is_some() { tree } else { 0 }
}

fn proof<'a>(search: &Search, effort: f32, arena: &mut Arena<'a>) -> Option<AnyMethod<'a>> {
    tree(search, effort, MOST_PAIRS_FOR_PROOF, arena)
}

fn tree<'a>(
    search: &Search,
    effort: f32,
    most_pairs: u64,
    arena: &mut Arena<'a>,
) -> Option<AnyMethod<'a>> {
    let Extent { jobs, places, .. } = search.model.extent();
    if jobs * places > most_pairs {
        return None;
    }
    Some(RuleTree::enlist(search, effort, arena).ok()?)
}

fn exact<'a>(_: &Model, arena: &mut Arena<'a>) -> Result<AnyMethod<'a>, NoRoom> {
    let exact = arena.place::<ExactSearch>()?;
    exact.spare = Some(core::mem::take(arena));
    Ok(exact)
}

/// The tree, in turns with a little annealing.
#[derive(Default)]
struct ExactSearch<'a> {
    portfolio: Portfolio<'a>,
    /// Their memory, until the problem has been measured.
    spare: Option<Arena<'a>>,
}

impl Resident for ExactSearch<'_> {
    const BYTES: u64 = 384;
}

impl<'a> Method<'a> for ExactSearch<'a> {
    fn share(&self, _: &Search<'a>, _: &Prices) -> f32 {
        1.0
    }

    fn advance(&mut self, search: &mut Search<'a>, prices: &Prices) -> Turn {
        if let Some(mut arena) = self.spare.take() {
            self.portfolio.add(local_search(&search.model, &mut arena).ok());
            self.portfolio.add(tree(search, EXACT_EFFORT, MOST_PAIRS_FOR_EXACT, &mut arena));
        }
        self.portfolio.advance(search, prices);
        Turn::Continue
    }
}
