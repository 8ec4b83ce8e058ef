//! The iterated search: the methods take turns at improving the best answer.

use super::climate::Climate;
use super::patch::Patch;
use super::schedule::{Method, Schedule};
use super::{Auto, layout};
use crate::memory::{Arena, Footprint, NoRoom, Resident};
use crate::methods::exact::{Proof, Way, Workshop};
use crate::methods::graph::{Built, Reach, Scope};
use crate::methods::messages::{Messages, Round};
use crate::methods::prices::Prices;
use crate::methods::tabu::Tabu;
use crate::methods::{self, Turn};
use crate::numeric::fast_math::log2;
use crate::search::{Model, Search};

/// The largest reduced cost of an edge, in temperatures.
const MESSAGE_REACH: f32 = 8.0;
const TABU_REACH: f32 = 4.0;
/// The tabu search's reach grows by this share of its hardness.
const HARD_REACH: f32 = 0.6;
/// The tabu search after a round of messages gets this share of the round's work, or the second
/// share if the round left an overload.
const POLISH: f32 = 0.1;
const REPAIR: f32 = 0.7;
const MENDING_PER_RESOURCE: f32 = 0.7;
/// A turn of tabu search or patches lasts this share of all work so far, up to so much per job.
const TURN_SHARE: f32 = 0.1;
const LONGEST_TURN: f32 = 1e5;
/// The proof's share falls to this while its end is out of sight.
const DISTANT_PROOF: f32 = 0.15;
/// It is out of sight past two to this power times the work so far.
const PROOF_HORIZON: f32 = 6.0;
/// After this much work times the fifth power of the jobs, heuristics have little left to find.
const HEURISTIC_WORK: f32 = 0.1;

#[derive(Clone, Copy, Default)]
enum Task {
    #[default]
    Choose,
    BuildForMessages(Round),
    PassMessages,
    BuildForTabu,
    Tabu,
    Patch(Way),
    Prove,
}

#[derive(Default)]
pub(super) struct Turns<'a> {
    workshop: Workshop<'a>,
    messages: Messages<'a>,
    tabu: Tabu<'a>,
    proof: Proof<'a>,
    patch: Patch,
    climate: Climate,
    schedule: Schedule,
    proof_effort: f32,
    task: Task,
    /// The work, and the best value, when this turn began.
    began: (u64, Option<i64>),
    /// The work of the last turn, and whether it found a better answer.
    last_turn: (u64, bool),
    deadline: u64,
    /// The value that this turn aims at.
    aim: i64,
}

impl Resident for Turns<'_> {
    const BYTES: u64 = 1920;
}

impl<'a> methods::Method<'a> for Turns<'a> {
    fn share(&self, _: &Search<'a>, prices: &Prices) -> f32 {
        if prices.are_ready() { 1.0 } else { 0.0 }
    }

    fn advance(&mut self, search: &mut Search<'a>, prices: &Prices) -> Turn {
        self.advance_task(search, prices);
        if !matches!(self.task, Task::Choose) {
            return Turn::Continue;
        }
        let (work, value) = self.began;
        self.last_turn = (search.work - work, search.record.value() != value);
        Turn::Over
    }
}

impl<'a> Turns<'a> {
    pub const FOOTPRINT: Footprint = Footprint::sum(&[
        Workshop::FOOTPRINT,
        Messages::FOOTPRINT,
        Tabu::FOOTPRINT,
        Proof::FOOTPRINT,
    ]);

    /// The turns, in all of the arena, if that has room for them.
    pub fn enlist(
        auto: &Auto,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Option<&'a mut dyn methods::Method<'a>> {
        let edges = layout::edges(model, arena.free())?;
        let turns = arena.place::<Self>().ok()?;
        turns.set_up(auto, model, edges, arena).ok()?;
        Some(turns)
    }

    fn set_up(
        &mut self,
        auto: &Auto,
        model: &Model,
        edges: usize,
        arena: &mut Arena<'a>,
    ) -> Result<(), NoRoom> {
        self.proof_effort = auto.proof_effort as f32 / 100.0;
        self.messages.set_up(model, edges, arena)?;
        self.tabu.set_up(model, edges, arena)?;
        self.proof.set_up(model, edges, arena)?;
        self.workshop.set_up(model, edges, arena)
    }

    fn advance_task(&mut self, search: &mut Search, prices: &Prices) {
        let Workshop { graph, scratch, .. } = &mut self.workshop;
        self.task = match self.task {
            Task::Choose => self.begin_turn(search, prices),
            Task::BuildForMessages(_) | Task::BuildForTabu => match graph.build(search, scratch) {
                None => self.task,
                Some(Built::Hopeless) => Task::Choose,
                Some(_) => self.begin_on_graph(search),
            },
            Task::PassMessages if self.messages.advance(search, graph, scratch) => self.task,
            Task::PassMessages => self.begin_polish(search, prices),
            Task::Tabu if search.work < self.deadline => {
                self.tabu.advance(search, graph, scratch);
                self.task
            }
            Task::Patch(way)
                if self.patch.advance(search, prices, &mut self.workshop, way)
                    || search.work < self.deadline =>
            {
                self.task
            }
            Task::Prove if self.proof.advance(search, prices, &mut self.workshop) => self.task,
            Task::Tabu | Task::Patch(_) | Task::Prove => Task::Choose,
        };
    }

    fn begin_turn(&mut self, search: &mut Search, prices: &Prices) -> Task {
        self.began = (search.work, search.record.value());
        let (work, improved) = self.last_turn;
        let has_answer = search.record.value().is_some();
        let method =
            self.schedule.next(work as f32, improved, self.proof_share(search), has_answer);
        self.aim = self.climate.next_aim(search, improved);
        let length =
            (TURN_SHARE * search.work as f32).min(LONGEST_TURN * search.model.jobs() as f32);
        self.deadline = search.work + length as u64;
        search.state.set_load_cap(&search.model, search.wanted_value());
        if method == Method::Proof {
            if !search.state.is_complete() {
                search.restore_best();
            }
            return Task::Prove;
        }
        search.restore_best();
        match method {
            Method::Messages => {
                let round = self.climate.next_round(search, prices);
                self.request_graph(search, prices, 2, MESSAGE_REACH * round.temperature);
                Task::BuildForMessages(round)
            }
            Method::TreePatch => Task::Patch(Way::Tree),
            Method::EnumerationPatch => Task::Patch(Way::Enumeration),
            Method::Tabu | Method::Proof => self.request_tabu(search, prices),
        }
    }

    fn proof_share(&self, search: &Search) -> f32 {
        if self.proof.is_stalled(search) {
            return 0.0;
        }
        let (work, jobs) = (search.work as f32, search.model.jobs() as f32);
        let is_distant = self.proof.log_work_left(search) > log2(work) + PROOF_HORIZON;
        let staleness = (work / (HEURISTIC_WORK * jobs * jobs * jobs * jobs * jobs)).min(100.0);
        self.proof_effort * (1.0 + staleness) * if is_distant { DISTANT_PROOF } else { 1.0 }
    }

    fn request_graph(
        &mut self,
        search: &mut Search,
        prices: &Prices,
        at_least: usize,
        reduced_cost: f32,
    ) {
        let reach = Reach::Promising { at_least, reduced_cost };
        self.workshop.graph.begin(
            search,
            prices,
            Scope::Whole,
            reach,
            self.aim.min(search.wanted_value()),
        );
    }

    fn request_tabu(&mut self, search: &mut Search, prices: &Prices) -> Task {
        let reach = TABU_REACH
            * self.climate.temperature(search, prices)
            * (1.0 + HARD_REACH * (self.tabu.hardness() - 1.0));
        self.request_graph(search, prices, 3, reach);
        Task::BuildForTabu
    }

    fn begin_on_graph(&mut self, search: &mut Search) -> Task {
        let graph = &self.workshop.graph;
        if graph.jobs().is_empty() {
            graph.apply(search, |_| 0);
            search.keep_if_best();
            return Task::Choose;
        }
        if let Task::BuildForMessages(round) = self.task {
            self.messages.begin(search, graph, round);
            return Task::PassMessages;
        }
        self.tabu.begin(search, graph);
        Task::Tabu
    }

    /// Repairs and polishes what a round of messages has left.
    fn begin_polish(&mut self, search: &mut Search, prices: &Prices) -> Task {
        search.keep_if_best();
        self.climate.learn(search);
        let share = if search.state.overload() > 0 { REPAIR } else { POLISH };
        // Messages treat rows as independent, so the more rows, the more is left to mend.
        let further_resources = search.model.resources().clamp(1, 8) - 1;
        let share = share * (1.0 + MENDING_PER_RESOURCE * further_resources as f32);
        let round_work = search.work - self.began.0;
        self.deadline = search.work + (share * round_work as f32) as u64;
        self.request_tabu(search, prices)
    }
}
