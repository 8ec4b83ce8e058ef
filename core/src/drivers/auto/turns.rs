//! The iterated search: the methods take turns at improving the best answer.

use super::control::Control;
use super::patch::Patch;

use crate::drivers::with_rules::driver_code;
use crate::memory::{Arena, Extent, NoRoom, Resident, layout};
use crate::methods::exact::{ExactSearches, Proof, Strategy, Subproblem};
use crate::methods::graph::{Built, Graph, Reach, Scope, Scratch};
use crate::methods::messages::{Messages, Round};
use crate::methods::prices::Prices;
use crate::methods::shortest_chains::{Effort, ShortestChains, overloaded_places};
use crate::methods::tabu::ChainTabu;
use crate::methods::{Method, Turn};
use crate::numeric::fast_math::log2;
use crate::problem::Feature;
use crate::search::{Flow, Search};

/// The largest reduced cost of an edge, in temperatures. Messages weigh an edge by the exponential
/// of that, so further ones count for nothing.
const MESSAGE_REACH: f32 = 8.0;
/// The fewest edges of a job: messages need a choice.
const MESSAGE_EDGES: usize = 2;
/// The tabu search after a round of messages gets this share of the round's work, or the second
/// share if the round left an overload.
const POLISH: f32 = 0.1;
const REPAIR: f32 = 0.7;
/// Messages treat rows as independent, so each further resource, up to a number, leaves this much
/// more to mend.
const MENDING_PER_RESOURCE: f32 = 0.7;
const MOST_MENDED_RESOURCES: usize = 8;
/// Tabu search keeps two or three places overloaded, and mends few more than that. Past this many,
/// shortest chains mend the round, with these shares of its work for the repair and the descent.
const FEW_OVERLOADS: usize = 3;
const CHAIN_REPAIR: f32 = 0.3;
const CHAIN_DESCENT: f32 = 1.5;
/// In a turn of their own, chains may descend for this many lengths, as most end early.
const DESCENT_LENGTHS: u64 = 5;
/// Among this many agents, a round of messages gives a better answer sooner than tabu search does.
const TOO_MANY_FOR_TABU: usize = 400;
/// A turn of tabu search or patches lasts this share of all work so far, up to so much per job.
const TURN_SHARE: f32 = 0.1;
const LONGEST_TURN: f32 = 1e5;
/// Exact search waits for this much work per job. Until then it lacks a good answer to prune by.
const HEAD_START: u64 = 10_000;
/// The proof's share falls to this while its end is out of sight.
const DISTANT_PROOF: f32 = 0.15;
/// It is out of sight past two to this power times the work so far.
const PROOF_HORIZON: f32 = 6.0;
/// After this much work times the fifth power of the jobs, heuristics have little left to find.
const HEURISTIC_WORK: f32 = 0.1;
/// The proof's share grows with each multiple of that work, until the heuristics keep a hundredth.
const MOST_STALENESS: f32 = 100.0;

/// These methods see counters only through their prices. So their shares are the first number times
/// the usual where counters do not bind, and fall to the second as those decide the answer.
const UNDER_LOOSE_COUNTERS: f32 = 2.5;
const UNDER_TIGHT_COUNTERS: f32 = 0.3;
/// Counters count as tight where they account for this part of the gap to the rows' own bound.
const TIGHT_PART: f32 = 0.4;
/// Tabu search is the surest way to a first answer, and gets this many shares until there is one.
const FIRST_ANSWER_FACTOR: f32 = 8.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Activity {
    Messages,
    Tabu,
    Chains,
    TreePatch,
    EnumerationPatch,
    Proof,
}

/// Each activity, with its share before it has earned more.
const ACTIVITIES: [(Activity, f32); 6] = [
    (Activity::Messages, 0.4),
    (Activity::Tabu, 0.1),
    (Activity::Chains, 0.024),
    (Activity::TreePatch, 0.048),
    (Activity::EnumerationPatch, 0.04),
    (Activity::Proof, 0.4),
];

#[derive(Clone, Copy, Default)]
enum Task {
    #[default]
    First,
    Choose,
    BuildForMessages(Round),
    PassMessages,
    Tabu,
    Chains,
    Patch(Strategy),
    Prove,
}

#[derive(Default)]
pub(super) struct Turns<'a> {
    subproblem: Subproblem<'a>,
    messages: Messages<'a>,
    tabu: ChainTabu<'a>,
    chains: Option<&'a mut ShortestChains<'a>>,
    proof: Proof<'a>,
    /// The memory of exact search, until that begins. It is half of all, and takes long to clear.
    set_aside: Option<(Extent, Arena<'a>)>,
    patch: Patch,
    control: Control,

    proof_effort: f32,
    task: Task,
    /// The work, and the best value, when this turn began.
    began: (u64, Option<i64>),
    /// Whether the last turn found a better answer.
    improved: bool,
    /// The work that this turn's tabu search or patches may take.
    length: u64,
    /// The value that this turn aims at.
    target: i64,
}

impl Resident for Turns<'_> {
    const BYTES: u64 = 2080;
}

impl<'a> Method<'a> for Turns<'a> {
    fn activities(&self) -> usize {
        ACTIVITIES.len()
    }

    fn share(&self, search: &Search<'a>, prices: &Prices, activity: usize) -> f32 {
        let (activity, share) = ACTIVITIES[activity];
        weight_under_counters(search, prices)
            * share
            * match activity {
                Activity::Messages => 1.0,
                Activity::Tabu if search.record.value().is_none() => FIRST_ANSWER_FACTOR,
                Activity::Tabu => 1.0,
                Activity::Chains => self.chains.is_some().into(),
                _ if search.age() <= HEAD_START * search.model.jobs() as u64 => 0.0,
                Activity::Proof => self.proof_share(search),
                Activity::TreePatch | Activity::EnumerationPatch => 1.0,
            }
    }

    fn advance(&mut self, search: &mut Search<'a>, prices: &Prices, activity: usize) -> Turn {
        self.advance_task(search, prices, ACTIVITIES[activity].0);
        if !matches!(self.task, Task::Choose) {
            return Turn::Continue;
        }
        self.improved = search.record.value() != self.began.1;
        Turn::Over
    }
}

impl<'a> Turns<'a> {
    layout!(|size| {
        messages: (Messages),
        tabu: (ChainTabu),
        subproblem.graph: (Graph),
        subproblem.scratch: (Scratch),
    });

    /// What exact search adds to [`Turns::bytes`].
    pub const fn exact_bytes(size: Extent) -> u64 {
        Proof::bytes(size) + ExactSearches::bytes(size)
    }

    fn carve_exact(&mut self) -> Result<(), NoRoom> {
        let Some((size, mut arena)) = self.set_aside.take() else { return Ok(()) };
        self.proof.carve(size, &mut arena)?;
        self.subproblem.searches.carve(size, &mut arena)
    }

    /// The turns, in all of the arena.
    pub fn enlist(
        proof_effort: f32,
        chains: Option<&'a mut ShortestChains<'a>>,
        size: Extent,
        arena: &mut Arena<'a>,
    ) -> Option<&'a mut dyn Method<'a>> {
        let turns = arena.place::<Self>().ok()?;
        if chains.is_some() {
            turns.control.count_on_chains();
        }
        (turns.proof_effort, turns.chains) = (proof_effort, chains);
        turns.set_aside = Some((size, arena.set_aside(Self::exact_bytes(size)).ok()?));
        turns.carve(size, arena).ok()?;
        Some(turns)
    }

    fn advance_task(&mut self, search: &mut Search, prices: &Prices, activity: Activity) {
        let Subproblem { graph, scratch, .. } = &mut self.subproblem;
        self.task = match self.task {
            Task::First => self.begin_first_turn(search, prices),
            Task::Choose => self.begin_turn(search, prices, activity),
            Task::BuildForMessages(round) => match graph.build(search, scratch) {
                None => self.task,
                Some(Built::Hopeless) => Task::Choose,
                Some(_) if graph.jobs().is_empty() => {
                    graph.record_only_answer(search);
                    Task::Choose
                }
                Some(_) => {
                    self.messages.begin(search, graph, round);
                    Task::PassMessages
                }
            },
            Task::PassMessages => match self.messages.advance(search, graph, scratch) {
                Flow::Continue => self.task,
                Flow::Done => self.begin_polish(search, prices),
            },
            Task::Tabu => match self.tabu.advance(search, graph, scratch) {
                Flow::Continue => self.task,
                Flow::Done => {
                    if self.chains.is_some() {
                        search.keep_better_parts();
                    }
                    Task::Choose
                }
            },
            Task::Chains => match Feature::Specialists
                .or_default(self.chains.as_mut())
                .map(|it| it.advance(search, prices))
            {
                Some(Flow::Continue) => self.task,
                // Tabu search may get further, as it can add to one overload to lessen another.
                _ if !search.state.keeps_all_limits() => self.request_repair(search, prices),
                _ => Task::Choose,
            },
            Task::Patch(strategy) => {
                match self.patch.advance(search, prices, &mut self.subproblem, strategy) {
                    Flow::Done if search.work >= self.began.0 + self.length => Task::Choose,
                    _ => self.task,
                }
            }
            Task::Prove => match self.proof.advance(search, prices, &mut self.subproblem) {
                Flow::Continue => self.task,
                Flow::Done => Task::Choose,
            },
        };
    }

    /// Repairs and polishes the assignment that pricing has left.
    fn begin_first_turn(&mut self, search: &mut Search, prices: &Prices) -> Task {
        self.tabu.counters = driver_code(&search.model).map(|code| code.tabu);
        if !search.state.is_complete() {
            search.restore_best();
        }
        self.began = (search.work, search.record.value());
        self.target = self.control.next_target(search, true);
        if self.chains.is_some()
            && search.model.agents() >= TOO_MANY_FOR_TABU
            && search.record.value().is_some()
        {
            return Task::Choose;
        }
        self.request_tabu(search, prices, ChainTabu::first_length(search))
    }

    fn begin_turn(&mut self, search: &mut Search, prices: &Prices, activity: Activity) -> Task {
        self.began = (search.work, search.record.value());
        if matches!(activity, Activity::TreePatch | Activity::EnumerationPatch | Activity::Proof)
            && self.carve_exact().is_err()
        {
            return Task::Choose;
        }
        self.target = self.control.next_target(search, self.improved);
        let length =
            (TURN_SHARE * search.age() as f32).min(LONGEST_TURN * search.model.jobs() as f32);
        self.length = length as u64;
        search.state.set_load_cap(&search.model, search.wanted_value());
        if activity == Activity::Proof {
            if !search.state.is_complete() {
                search.restore_best();
            }
            return Task::Prove;
        }
        search.restore_best();
        match activity {
            Activity::Messages => {
                let round = self.control.next_round(search, prices);
                let reduced_cost = MESSAGE_REACH * round.temperature;
                let reach = Reach::Promising { at_least: MESSAGE_EDGES, reduced_cost };
                self.subproblem.graph.begin(search, prices, Scope::Whole, reach, self.target);
                Task::BuildForMessages(round)
            }
            Activity::Chains => {
                search.state.set_load_cap(&search.model, self.target);
                let effort = Effort { repair: self.length, descent: DESCENT_LENGTHS * self.length };
                self.chains.iter_mut().for_each(|chains| chains.request(search, effort));
                Task::Chains
            }
            Activity::TreePatch => Task::Patch(Strategy::Tree),
            Activity::EnumerationPatch => Task::Patch(Strategy::Enumeration),
            Activity::Tabu | Activity::Proof => self.request_tabu(search, prices, self.length),
        }
    }

    fn proof_share(&self, search: &Search) -> f32 {
        if self.proof.is_stalled(search) {
            return 0.0;
        }
        let (work, jobs) = (search.age() as f32, search.model.jobs() as f32);
        let is_distant = self.proof.log_work_left(search) > log2(work) + PROOF_HORIZON;
        let staleness =
            (work / (HEURISTIC_WORK * jobs * jobs * jobs * jobs * jobs)).min(MOST_STALENESS);
        self.proof_effort * (1.0 + staleness) * if is_distant { DISTANT_PROOF } else { 1.0 }
    }

    fn request_tabu(&mut self, search: &mut Search, prices: &Prices, length: u64) -> Task {
        let (graph, temperature) =
            (&mut self.subproblem.graph, self.control.temperature(search, prices));
        self.tabu.request(search, prices, graph, temperature, self.target, length);
        Task::Tabu
    }

    /// Repairs and polishes what a round of messages has left.
    fn begin_polish(&mut self, search: &mut Search, prices: &Prices) -> Task {
        search.keep_if_best();
        self.control.learn(search);
        if let Some(chains) = &mut self.chains
            && overloaded_places(search) > FEW_OVERLOADS
        {
            let part = |share: f32| (share * (search.work - self.began.0) as f32) as u64;
            let effort = Effort { repair: part(CHAIN_REPAIR), descent: part(CHAIN_DESCENT) };
            chains.request(search, effort);
            return Task::Chains;
        }
        self.request_repair(search, prices)
    }

    /// Asks for tabu search, for a share of this turn's work so far.
    fn request_repair(&mut self, search: &mut Search, prices: &Prices) -> Task {
        let share = if search.state.keeps_all_limits() { POLISH } else { REPAIR };
        let further_resources = search.model.resources().clamp(1, MOST_MENDED_RESOURCES) - 1;
        let share = share * (1.0 + MENDING_PER_RESOURCE * further_resources as f32);
        let round_work = search.work - self.began.0;
        self.request_tabu(search, prices, (share * round_work as f32) as u64)
    }
}

fn weight_under_counters(search: &Search, prices: &Prices) -> f32 {
    match search.model.counters() {
        None => 1.0,
        Some(counters) if counters.has_switches => UNDER_TIGHT_COUNTERS,
        Some(_) => (UNDER_LOOSE_COUNTERS * (1.0 - prices.part_of_counters(search) / TIGHT_PART))
            .max(UNDER_TIGHT_COUNTERS),
    }
}
