//! What the drivers do about side rules. They reach it only through a table that
//! `Problem::with_rules` names, so a program without rules links none of it.

use super::portfolio::Portfolio;
use super::ranking::{Ranking, Ranks};
use crate::memory::{Arena, NoRoom, Resident};
use crate::methods::annealing::RuleAnnealing;
use crate::methods::opening::Location;
use crate::methods::packing::Packing;
use crate::methods::prices::{Prices, Progress};
use crate::methods::screening::count_under_rules;
use crate::methods::tabu::{COUNTER_CODE, CounterCode};
use crate::methods::tree_search::{self, CounterPricing};
use crate::methods::{Method, Turn};
use crate::problem::{Dimensions, Feature, Problem};
use crate::search::{Flow, Model, Search};

/// In `exact`, the proof's effort beside the methods that give it answers to beat.
const EXACT_EFFORT: f32 = 20.0;

type AnyMethod<'a> = &'a mut dyn Method<'a>;
type Ranked<'a> = Option<&'a mut dyn Ranks<'a>>;
type Pricing<'a> = Option<&'a mut CounterPricing<'a>>;
/// The memory that no method has taken yet, the bytes of it that are wanted later, and the methods so far.
type Team<'t, 'a> = (&'t mut Arena<'a>, u64, &'t mut Portfolio<'a>);

pub(crate) struct DriverCode {
    /// Runs one test by counting, for every algorithm.
    pub count: fn(&mut Search, &mut usize) -> Flow,
    /// Ranks the goals, if there are several, given the usual work.
    pub rank: for<'a> fn(&Problem<'a>, u64, &mut Arena<'a>) -> Result<Ranked<'a>, NoRoom>,
    pub(super) tabu: &'static CounterCode,
    /// Adds the methods that need no prices to the default algorithm.
    pub(super) enlist: for<'a> fn(&mut Search<'a>, &mut Arena<'a>, &mut Portfolio<'a>),
    /// Does a piece of the pricing of counters. At its end it adds the proof, with some effort, and the patches.
    pub(super) price:
        for<'a> fn(&mut Pricing<'a>, &mut Search<'a>, &mut Prices, Team<'_, 'a>, f32) -> Progress,
    /// The one method of `exact`. It takes all of the arena.
    pub(super) exact: for<'a> fn(&Model, &mut Arena<'a>) -> Result<AnyMethod<'a>, NoRoom>,
    pub(super) annealing: for<'a> fn(&Model, &mut Arena<'a>) -> Result<AnyMethod<'a>, NoRoom>,
}

pub(crate) static DRIVER_CODE: DriverCode = match Feature::Trees.is_built() {
    true => DriverCode { enlist, price, exact, ..COMPACT },
    false => DriverCode { enlist, ..COMPACT },
};

/// No trees and no specialists, whatever the algorithm.
pub(crate) static COMPACT_EXTENDED_DRIVER_CODE: DriverCode = COMPACT;

/// Nor set-ups, nor tests by counting, nor any goal but the objective.
pub(crate) static COMPACT_DRIVER_CODE: DriverCode = DriverCode {
    count: |_, _| Flow::Done,
    rank: |_, _, _| Ok(None),
    enlist: enlist_annealing::<false>,
    exact: annealing::<false>,
    annealing: annealing::<false>,
    ..COMPACT
};

const COMPACT: DriverCode = DriverCode {
    count: count_under_rules,
    rank: |problem, usual_work, arena| Ranking::enlist(problem, usual_work, arena),
    tabu: &COUNTER_CODE,
    enlist: enlist_annealing::<true>,
    price: |_, _, _, _, _| Progress::Done,
    exact: annealing::<true>,
    annealing: annealing::<true>,
};

/// The table, if the problem has side rules.
pub(crate) fn driver_code(model: &Model) -> Option<&'static DriverCode> {
    rule_table(model.problem()).filter(|_| model.has_side_rules())
}

/// The table, if the problem has any rules attached.
pub(crate) fn rule_table(problem: &Problem) -> Option<&'static DriverCode> {
    problem.rule_code()?.layers[1].downcast_ref()
}

/// What the search under side rules adds to a minimum workspace.
pub(super) const fn least_bytes(dimensions: Dimensions) -> u64 {
    if dimensions.rules().is_some() {
        <RuleAnnealing>::least_bytes(dimensions) + Ranking::bytes(dimensions)
    } else {
        0
    }
}

/// What the methods for side rules add to the recommended one. They also share the graph's memory.
pub(super) const fn further_bytes(dimensions: Dimensions) -> u64 {
    let location =
        if dimensions.rules().is_some() { Location::recommended_bytes(dimensions) } else { 0 };
    location + tree_search::recommended_bytes(dimensions)
}

/// What `exact` adds to the minimum beside the annealing.
pub(super) const fn exact_bytes(dimensions: Dimensions) -> u64 {
    if dimensions.rules().is_some() {
        ExactSearch::BYTES + tree_search::recommended_bytes(dimensions)
    } else {
        0
    }
}

fn annealing<'a, const IS_FULL: bool>(
    model: &Model,
    arena: &mut Arena<'a>,
) -> Result<AnyMethod<'a>, NoRoom> {
    Ok(RuleAnnealing::<IS_FULL>::enlist(model, arena)?)
}

fn enlist_annealing<'a, const IS_FULL: bool>(
    search: &mut Search<'a>,
    arena: &mut Arena<'a>,
    portfolio: &mut Portfolio<'a>,
) {
    portfolio.add(annealing::<IS_FULL>(&search.model, arena).ok());
}

fn enlist<'a>(search: &mut Search<'a>, arena: &mut Arena<'a>, portfolio: &mut Portfolio<'a>) {
    // First, as the minimum workspace has room for it alone, and it gives the first answer.
    let Ok(annealing) = <RuleAnnealing>::enlist(&search.model, arena) else { return };
    let location = Location::enlist(search, arena);
    annealing.add_candidates(&search.model, arena);
    portfolio.add(Some(annealing));
    portfolio.add(location);
    portfolio.add(Packing::enlist_with_rules(search, arena).map(|packing| packing as _));
}

fn price<'a>(
    pricing: &mut Pricing<'a>,
    search: &mut Search<'a>,
    prices: &mut Prices,
    (arena, reserved, portfolio): Team<'_, 'a>,
    effort: f32,
) -> Progress {
    let Some(begun) = pricing else {
        *pricing = CounterPricing::enlist(
            search,
            prices,
            (arena.free() as u64).saturating_sub(reserved),
            arena,
        );
        return if pricing.is_some() { Progress::Continue } else { Progress::Done };
    };
    let progress = begun.advance(search, arena.lend());
    if progress == Progress::Done {
        begun
            .finish(search, prices, effort, arena)
            .into_iter()
            .for_each(|method| portfolio.add(method));
    }
    progress
}

fn exact<'a>(_: &Model, arena: &mut Arena<'a>) -> Result<AnyMethod<'a>, NoRoom> {
    let exact = arena.place::<ExactSearch>()?;
    exact.spare = core::mem::take(arena);
    Ok(exact)
}

/// A turn of annealing, the prices, and then the proof in turns with the others.
#[derive(Default)]
struct ExactSearch<'a> {
    portfolio: Portfolio<'a>,
    pricing: Pricing<'a>,
    spare: Arena<'a>,
    has_begun: bool,
    is_priced: bool,
}

impl Resident for ExactSearch<'_> {
    const BYTES: u64 = 320;
}

impl<'a> Method<'a> for ExactSearch<'a> {
    fn share(&self, _: &Search<'a>, _: &Prices, _: usize) -> f32 {
        1.0
    }

    fn advance(&mut self, search: &mut Search<'a>, _: &Prices, _: usize) -> Turn {
        let prices = &mut Prices::default();
        if !core::mem::replace(&mut self.has_begun, true) {
            self.portfolio
                .add_and_start(annealing::<true>(&search.model, &mut self.spare).ok(), search);
        }
        if self.is_priced || !self.portfolio.is_between_turns() {
            self.portfolio.advance(search, prices);
        } else {
            let team = (&mut self.spare, 0, &mut self.portfolio);
            self.is_priced =
                price(&mut self.pricing, search, prices, team, EXACT_EFFORT) == Progress::Done;
        }
        Turn::Continue
    }
}
