//! What packing does about crowds, opening costs and a limit on open agents. The search reaches it
//! only through [`SideRules`], so a program without rules links none of it.

mod clique;
mod cover;
mod mix;
mod rivals;

use super::pool::Pool;
use super::shape::Shape;
use super::suitability::Goal;
use crate::memory::{Arena, Resident};
use crate::search::{Flow, Search};
use clique::Clique;
use cover::Cover;
use mix::Mix;
use rivals::Rivals;

pub(super) type Side<'a> = Option<&'a mut dyn SideRules>;

pub(super) trait SideRules: Send {
    fn has_crowds(&self) -> bool;

    fn has_many_rivals(&self) -> bool;

    /// Whether a job that is on no agent could join this one.
    fn admits(&mut self, search: &mut Search, job: usize, agent: usize) -> bool;

    /// Whether a crowd other than a set of rivals keeps the job from the agent.
    fn bars(&self, search: &mut Search, job: usize, agent: usize) -> bool;

    /// Adds `bits` to the marks of the jobs that may not share an agent with this one.
    fn mark_rivals(&mut self, search: &mut Search, job: usize, bits: u16, marks: &mut [u16]);

    /// Clears the marks that these jobs have made.
    fn unmark_rivals(&self, search: &mut Search, jobs: &[u32], marks: &mut [u16]);

    /// Whether the agents differ in their charges or capacities.
    fn has_classes(&self) -> bool;

    /// Chooses the open agents for an answer of at most `aim`, near those of the saved packing.
    fn begin_choice(&mut self, search: &mut Search, shape: &Shape, pool: &mut Pool, aim: i64);

    fn advance_choice(&mut self, search: &mut Search, shape: &Shape, pool: &mut Pool) -> Flow;

    /// Raises the bound on the opening costs.
    fn advance_bound(&mut self, search: &mut Search, shape: &Shape) -> Flow;
}

#[derive(Default)]
struct Handlers<'a> {
    rivals: Rivals<'a>,
    mix: Mix<'a>,
    cover: Cover<'a>,
    clique: Clique<'a>,
}

impl Resident for Handlers<'_> {
    const BYTES: u64 = 288;
}

pub(super) fn enlist<'a>(search: &mut Search, arena: &mut Arena<'a>) -> Side<'a> {
    let size = search.model.extent();
    let bytes = Handlers::BYTES + Mix::bytes(size) + Cover::bytes(size) + Clique::bytes(size);
    let handlers = (bytes <= arena.free() as u64).then(|| arena.place::<Handlers>())?.ok()?;
    handlers.mix.carve(size, arena).ok()?;
    handlers.cover.carve(size, arena).ok()?;
    handlers.clique.carve(size, arena).ok()?;
    handlers.rivals = Rivals::new(search, arena);
    Some(handlers)
}

impl SideRules for Handlers<'_> {
    fn has_crowds(&self) -> bool {
        self.rivals.has_crowds
    }

    fn has_many_rivals(&self) -> bool {
        self.rivals.are_many
    }

    fn admits(&mut self, search: &mut Search, job: usize, agent: usize) -> bool {
        !self.rivals.clashes(search, job, agent)
    }

    fn bars(&self, search: &mut Search, job: usize, agent: usize) -> bool {
        self.rivals.bars(search, job, agent)
    }

    fn mark_rivals(&mut self, search: &mut Search, job: usize, bits: u16, marks: &mut [u16]) {
        self.rivals.mark(search, job, bits, marks);
    }

    fn unmark_rivals(&self, search: &mut Search, jobs: &[u32], marks: &mut [u16]) {
        self.rivals.unmark(search, jobs, marks);
    }

    fn has_classes(&self) -> bool {
        self.mix.has_classes
    }

    fn begin_choice(&mut self, search: &mut Search, shape: &Shape, pool: &mut Pool, aim: i64) {
        self.mix.begin(search, shape, pool, aim);
    }

    fn advance_choice(&mut self, search: &mut Search, shape: &Shape, pool: &mut Pool) -> Flow {
        self.mix.advance(search, shape, pool)
    }

    fn advance_bound(&mut self, search: &mut Search, shape: &Shape) -> Flow {
        if shape.goal != Goal::Opening {
            return Flow::Done;
        }
        match self.cover.advance(search, shape) {
            Flow::Continue => Flow::Continue,
            Flow::Done => self.clique.advance(search, shape, &mut self.rivals, &mut self.cover),
        }
    }
}
