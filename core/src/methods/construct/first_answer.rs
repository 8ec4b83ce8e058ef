//! The first answer: the textbook rule or, if that runs out of room, a more sparing one.

use super::{Construction, Preference};
use crate::memory::Arena;
use crate::search::{Flow, Search};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Begin,
    PlaceCheaply,
    PlaceSparingly,
}

#[derive(Default)]
pub(crate) struct FirstAnswer {
    stage: Stage,
    construction: Construction,
}

impl FirstAnswer {
    /// Completes the working assignment and records it. `loan` is as for [`Construction::advance`].
    pub fn advance(&mut self, search: &mut Search, loan: Arena) -> Flow {
        if self.stage == Stage::Begin {
            self.stage = Stage::PlaceCheaply;
            // The caller's start may be overloaded, and must be kept all the same.
            if search.state.unplaced() < search.model.jobs() {
                self.turn_sparing();
            }
        }
        let flow = self.construction.advance(search, &[], loan);
        if self.stage == Stage::PlaceCheaply && search.state.overload() > 0 {
            search.state.clear(&search.model);
            self.turn_sparing();
            return Flow::Continue;
        }
        flow
    }

    fn turn_sparing(&mut self) {
        (self.stage, self.construction) =
            (Stage::PlaceSparingly, Construction::new(Preference::Sparing));
    }
}
