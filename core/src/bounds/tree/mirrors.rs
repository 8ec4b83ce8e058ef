//! Skips the mirror images among twin agents.
//!
//! Say that A, B and C are twins, and no decision has given them anything. If any of them takes a
//! job, it may as well be A. So the branch that refuses the job to A refuses it to all three.

use super::branching::Decision;
use super::domains::Domains;
use crate::bounds::program::Program;
use crate::bounds::simplex::Domain;
use crate::memory::layout;
use crate::search::Search;

/// An agent is compared with this many before it.
const LOOK_BACK: usize = 16;

/// It has no tables in a patch, where the jobs that stay tell the agents apart.
#[derive(Default)]
pub(crate) struct Mirrors<'a> {
    /// Per place, the first of its twins.
    first_twin: &'a mut [u16],
    has_taken: &'a mut [bool],
    has_twins: bool,
}

impl<'a> Mirrors<'a> {
    layout!(|size| { first_twin: [u16; size.places], has_taken: [bool; size.places] });

    /// Looks for a place's twin. It must have been called for all places before it.
    pub fn find_twin(&mut self, Search { model, work, .. }: &mut Search, place: usize) {
        let counters = model.counters().filter(|_| place < model.agents());
        let twin = (place.saturating_sub(LOOK_BACK)..place)
            .rfind(|&other| counters.is_some_and(|it| it.are_twins(model, [place, other], work)));
        self.first_twin[place] = twin.map_or(place as u16, |twin| self.first_twin[twin]);
        self.has_twins |= twin.is_some();
    }

    /// Refuses the mirror images of a column that the last of these decisions has refused.
    pub(super) fn refuse_images(
        &mut self,
        search: &mut Search,
        program: &Program,
        domains: &mut Domains,
        decisions: &[Decision],
    ) {
        let Some(last) = decisions.last().filter(|it| self.has_twins && !it.is_taken()) else {
            return;
        };
        self.has_taken.fill(false);
        for decision in decisions.iter().filter(|it| it.is_taken()) {
            self.has_taken[program.place_of(decision.column as usize)] = true;
        }
        let class_of = |column| {
            let place = program.place_of(column);
            (!self.has_taken[place]).then_some(self.first_twin[place])
        };
        let Some(class) = class_of(last.column as usize) else { return };
        for image in program.same_choices(last.column as usize) {
            if class_of(image) == Some(class) && domains.of[image] == Domain::Free {
                domains.fix(program, image, false);
            }
        }
        search.charge(self.has_taken.len() + 2 * decisions.len() + program.groups());
    }
}
