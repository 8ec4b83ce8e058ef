//! Martello and Toth's heuristic, section 2.2 (a).

use super::memory::LongTermMemory;
use crate::drivers::Methods;
use crate::drivers::parameters::{choices, parameters};
use crate::drivers::published::parameters::{published_algorithm, require_summed_cost};
use crate::drivers::{Driver, Flow};
use crate::memory::{Arena, Extent, layout};
use crate::methods::construct::{Regret, capacity_share, combined_demand};
use crate::problem::Error;
use crate::search::{Model, Search};

parameters! {
    /// Martello and Toth's heuristic, after Osman (1995): regret construction, then a pass of shifts.
    ///
    /// It uses no random numbers, and may end without a feasible assignment. For costs and profits.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Mth {
        /// What draws a job to an agent.
        pub desirability: Desirability = Desirability::All,
        /// Whether each job then moves to its cheapest agent with room.
        pub shift_pass: bool = true,
    }
}

choices! {
    /// What draws a job to an agent in [`Mth`].
    pub enum Desirability {
        /// Each of the others in turn; the best result is kept.
        All = "all",
        /// A low cost, or a high profit.
        Cost = "cost",
        /// A high saving on the dearest or least profitable pair, per unit of demand.
        CostPerDemand = "cost-per-demand",
        /// A low demand.
        Demand = "demand",
        /// A low share of the agent's capacity.
        CapacityShare = "capacity-share",
    }
}

impl Mth {
    const fn bytes(&self, size: Extent) -> u64 {
        MthDriver::bytes(size)
    }
}

published_algorithm!(Mth, MthDriver);

const MEASURES: [Desirability; 4] = [
    Desirability::Cost,
    Desirability::CostPerDemand,
    Desirability::Demand,
    Desirability::CapacityShare,
];

#[derive(Default)]
pub struct MthDriver<'a> {
    parameters: Mth,
    regret: Regret<'a>,
    /// The position in `MEASURES`.
    measure: usize,
    stage: Stage,
    /// Just above the cost of the dearest pair.
    ceiling: f32,
    best: &'a mut [u16],
    best_cost: Option<i64>,
}

#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    Beginning,
    Placing,
    Shifting {
        job: usize,
    },
}

impl<'a> MthDriver<'a> {
    layout!(|size| {
        regret: (Regret),
        best: [u16; size.positions],
    });
}

impl<'a> Driver<'a, Mth> for MthDriver<'a> {
    fn set_up(
        &mut self,
        mth: &Mth,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        require_summed_cost(model)?;
        self.parameters = *mth;
        self.carve(model.extent(), arena)?;
        Ok(Methods { local_search: mth.shift_pass, ..Methods::default() })
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        self.build(search, &LongTermMemory::default())
    }
}

impl MthDriver<'_> {
    /// Does one piece. When done, the working assignment is the best that was built, if any was
    /// feasible, and the next call starts over.
    pub(super) fn build(&mut self, search: &mut Search, memory: &LongTermMemory) -> Flow {
        let Some(&measure) = MEASURES.get(self.measure) else {
            if self.best_cost.take().is_some() {
                search.state.load(&search.model, self.best);
                search.charge_pairs(2 * search.model.jobs());
            }
            self.measure = 0;
            return Flow::Done;
        };
        match self.stage {
            Stage::Beginning => {
                if [Desirability::All, measure].contains(&self.parameters.desirability) {
                    self.regret.begin(search);
                    if measure == Desirability::CostPerDemand {
                        self.ceiling = dearest_pair(search, memory) + 1.0;
                    }
                    self.stage = Stage::Placing;
                } else {
                    self.measure += 1;
                }
            }
            Stage::Placing => {
                let rule = |model: &Model, place, job| {
                    let cost = memory.cost(model, place, job).unwrap_or(0.0) as f32;
                    aversion(measure, model, place, job, cost, self.ceiling)
                };
                if self.regret.place_next(search, rule) == Flow::Done {
                    self.stage = Stage::Shifting { job: 0 };
                }
            }
            Stage::Shifting { job } if self.parameters.shift_pass && job < search.model.jobs() => {
                shift_to_cheapest(search, memory, job);
                self.stage = Stage::Shifting { job: job + 1 };
            }
            Stage::Shifting { .. } => self.end_measure(search),
        }
        Flow::Continue
    }

    fn end_measure(&mut self, search: &mut Search) {
        search.keep_if_best();
        let Search { model, state, .. } = search;
        if state.is_feasible() && self.best_cost.is_none_or(|best| state.cost() < best) {
            self.best_cost = Some(state.cost());
            state.save(model, self.best);
        }
        (self.measure, self.stage) = (self.measure + 1, Stage::Beginning);
    }
}

fn dearest_pair(search: &mut Search, memory: &LongTermMemory) -> f32 {
    let model = &search.model;
    let (mut dearest, mut pairs) = (f64::from(i32::MIN), 0);
    for job in 0..model.jobs() {
        for agent in model.stated_places(job).filter(|&place| place < model.agents()) {
            dearest = memory.cost(model, agent, job).map_or(dearest, |cost| cost.max(dearest));
            pairs += 1;
        }
    }
    search.charge(3 * pairs);
    dearest as f32
}

/// The paper's f, turned so that less is better.
fn aversion(
    measure: Desirability,
    model: &Model,
    place: usize,
    job: usize,
    cost: f32,
    ceiling: f32,
) -> f32 {
    /// Leaving a job out takes no room, which must not make it the favourite.
    const LAST_RESORT: f32 = 1e30;
    match measure {
        Desirability::All | Desirability::Cost => cost,
        _ if place == model.agents() => LAST_RESORT,
        // The cost itself over the demand would favour heavy jobs.
        Desirability::CostPerDemand => {
            (cost - ceiling) / combined_demand(model, place, job).max(1e-6)
        }
        Desirability::Demand => combined_demand(model, place, job),
        Desirability::CapacityShare => capacity_share(model, place, job),
    }
}

fn shift_to_cheapest(search: &mut Search, memory: &LongTermMemory, job: usize) {
    let Search { model, state, .. } = search;
    let price = |place| memory.cost(model, place, job).unwrap_or(f64::INFINITY);
    let mut cheapest = state.place_of(job);
    for place in model.stated_places(job) {
        if price(place) < price(cheapest) && state.has_room(model, place, job) {
            cheapest = place;
        }
    }
    state.put(model, job, cheapest);
    search.charge_pairs(2 + search.model.pair_count(job));
}
