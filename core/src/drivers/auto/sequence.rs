//! The order of things: a first answer, prices with other methods' turns between their stages, and
//! then turns alone.

use super::methods::Roster;
use crate::drivers::Methods;
use crate::drivers::portfolio::Portfolio;
use crate::memory::{Arena, NoRoom};
use crate::methods::construct::{Construction, Preference};
use crate::methods::prices::{Prices, Pricing, Progress};
use crate::methods::tabu::PlainTabu;
use crate::search::{Flow, Model, Search};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Begin,
    /// The textbook rule, which may run out of room.
    PlaceCheaply,
    PlaceSparingly,
    Enlist,
    /// The portfolio has turns until it has caught up with its share.
    Share,
    Price,
    Turns,
    /// Local search on the problem's own tables, as no method asks for work.
    Fallback,
}

#[derive(Default)]
pub struct Sequence<'a> {
    roster: Option<&'static Roster>,
    proof_effort: u32,
    stage: Stage,
    construction: Construction,
    prices: Prices<'a>,
    pricing: Pricing<'a>,
    portfolio: Portfolio<'a>,
    plain: PlainTabu<'a>,
    /// The memory that no method has taken yet. Construction and pricing borrow it.
    pub(super) spare: Arena<'a>,
    /// The work that the portfolio has had before the prices are ready.
    shared_work: u64,
}

impl<'a> Sequence<'a> {
    pub(super) fn prepare(
        &mut self,
        roster: &'static Roster,
        proof_effort: u32,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, NoRoom> {
        self.plain.carve(model.extent(), arena)?;
        self.prices.carve(model.extent(), arena)?;
        self.pricing.carve(model.extent(), arena)?;
        (self.roster, self.proof_effort) = (Some(roster), proof_effort);
        self.spare = core::mem::take(arena);
        let message_passing = self.has_room_for_graph(model) && !model.has_side_rules();
        Ok(Methods { local_search: true, prices: true, message_passing, exact_search: false })
    }

    pub(super) fn has_room_for_graph(&self, model: &Model) -> bool {
        self.roster.is_some_and(|roster| (roster.edges)(model, self.spare.free()).is_some())
    }

    pub(super) fn price_table(&self) -> &[f32] {
        self.prices.values()
    }

    pub(super) fn resume_from(&mut self, prices: &[f32]) {
        self.pricing.resume(&mut self.prices, prices);
    }

    pub(super) fn advance_stage(&mut self, search: &mut Search<'a>) -> Flow {
        let Some(roster) = self.roster else { return Flow::Done };
        self.stage = match self.stage {
            // Those methods make their own first answer and prices.
            Stage::Begin if search.model.has_side_rules() => {
                (roster.early)(search, &mut self.spare, &mut self.portfolio);
                self.portfolio.add((roster.proof)(self.proof_effort, search, &mut self.spare));
                Stage::Turns
            }
            Stage::Begin if search.state.unplaced() < search.model.jobs() => self.begin_sparingly(),
            Stage::Begin => Stage::PlaceCheaply,
            Stage::PlaceCheaply | Stage::PlaceSparingly => self.construct(search),
            Stage::Enlist => {
                (roster.early)(search, &mut self.spare, &mut self.portfolio);
                Stage::Share
            }
            Stage::Share => self.share(search),
            Stage::Price => match self.pricing.advance(search, &mut self.prices, self.spare.lend())
            {
                Progress::Continue => Stage::Price,
                Progress::StageOver => Stage::Share,
                Progress::Done => {
                    let turns = (roster.priced)(self.proof_effort, search, &mut self.spare);
                    self.portfolio.add_and_start(turns, search);
                    Stage::Turns
                }
            },
            Stage::Turns | Stage::Fallback => self.take_turns(search),
        };
        Flow::Continue
    }

    fn begin_sparingly(&mut self) -> Stage {
        self.construction = Construction::new(Preference::Sparing);
        Stage::PlaceSparingly
    }

    fn construct(&mut self, search: &mut Search) -> Stage {
        let flow = self.construction.advance(search, &self.prices, self.spare.lend());
        if self.stage == Stage::PlaceCheaply && search.state.overload() > 0 {
            search.state.clear(&search.model);
            return self.begin_sparingly();
        }
        if flow == Flow::Done { Stage::Enlist } else { self.stage }
    }

    fn share(&mut self, search: &mut Search<'a>) -> Stage {
        let (before, own_work) = (search.work, search.work - self.shared_work);
        if self.portfolio.is_between_turns()
            && self.shared_work as f32
                >= self.portfolio.share(search, &self.prices) * own_work as f32
        {
            return Stage::Price;
        }
        self.portfolio.advance(search, &self.prices);
        self.shared_work += search.work - before;
        Stage::Share
    }

    fn take_turns(&mut self, search: &mut Search<'a>) -> Stage {
        if self.portfolio.advance(search, &self.prices) == Flow::Continue {
            return Stage::Turns;
        }
        if self.stage == Stage::Fallback {
            self.plain.advance(search);
        } else {
            self.plain.resume(search);
        }
        Stage::Fallback
    }
}
