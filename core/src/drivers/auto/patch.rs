//! Large neighbourhood search: re-solves a few agents at a time, exactly.

use heapless::Vec;

use crate::methods::exact::{ROOT_PASSES, Strategy, Subproblem, Verdict};
use crate::methods::graph::{Built, Reach, Scope};
use crate::methods::prices::Prices;
use crate::search::{Flow, Model, Search};

/// Exact search never manages more places than this within its work.
const MOST_PLACES: usize = 48;
/// The work that one patch may take, by tree and by enumeration.
const WORK_PER_PATCH: [u64; 2] = [3_000_000, 300_000];
/// A patch is one of many, so its root gets a third of the usual passes.
const PATCH_ROOT_PASSES: u32 = ROOT_PASSES / 3;
/// Patches grow by the first fraction when one is searched to its end, and else shrink by the second.
const GROWTH: f32 = 0.02;
const SHRINK: f32 = 0.06;
/// Each added place is the best alternative of one of this many random jobs in the patch.
const SAMPLED_JOBS: usize = 4;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    BetweenPatches,
    Build,
    Start,
    Search,
}

#[derive(Default)]
pub(super) struct Patch {
    stage: Stage,
    /// Per strategy, how many places beyond two it manages within its work.
    extra_places: [f32; 2],
    /// The work at which the patch in hand is given up.
    deadline: u64,
}

impl Patch {
    /// Does a piece of a patch of the working assignment. It is `Done` when the patch is over.
    pub fn advance(
        &mut self,
        search: &mut Search,
        prices: &Prices,
        subproblem: &mut Subproblem,
        strategy: Strategy,
    ) -> Flow {
        self.stage = match self.stage {
            Stage::BetweenPatches => {
                let count =
                    2 + (self.extra_places[strategy as usize] + search.random.unit()) as usize;
                let places = choose_places(search, prices, count.min(search.model.places()));
                subproblem.graph.begin(
                    search,
                    prices,
                    Scope::Places(&places),
                    Reach::Exact,
                    search.wanted_value(),
                );
                Stage::Build
            }
            Stage::Build => match subproblem.graph.build(search, &mut subproblem.scratch) {
                None => Stage::Build,
                Some(Built::Complete) => Stage::Start,
                Some(built) => self.end(&search.model, strategy, built == Built::Hopeless),
            },
            Stage::Start => {
                subproblem.begin(search, strategy, PATCH_ROOT_PASSES);
                self.deadline = search.work + WORK_PER_PATCH[strategy as usize];
                Stage::Search
            }
            Stage::Search => self.search(search, subproblem, strategy),
        };
        if self.stage == Stage::BetweenPatches { Flow::Done } else { Flow::Continue }
    }

    fn search(
        &mut self,
        search: &mut Search,
        subproblem: &mut Subproblem,
        strategy: Strategy,
    ) -> Stage {
        match subproblem.advance(search, strategy) {
            Verdict::Open if search.work < self.deadline => Stage::Search,
            Verdict::Found => {
                let improved = search.keep_if_best();
                search.state.set_load_cap(&search.model, search.wanted_value());
                // Counters may rule out what the rows allow.
                if !improved && search.model.has_side_rules() {
                    search.restore_best();
                    return self.end(&search.model, strategy, false);
                }
                if !improved || search.model.is_peak_load() {
                    return Stage::BetweenPatches;
                }
                subproblem.graph.lower_cutoff(search.wanted_value());
                Stage::Search
            }
            verdict => self.end(&search.model, strategy, verdict == Verdict::Exhausted),
        }
    }

    /// Makes the next patches larger if this one was searched to its end, and else smaller.
    fn end(&mut self, model: &Model, strategy: Strategy, finished: bool) -> Stage {
        let extra = &mut self.extra_places[strategy as usize];
        let most = model.places().clamp(2, MOST_PLACES - 1) - 2;
        let change = (2.0 + *extra) * if finished { GROWTH } else { -SHRINK };
        *extra = (*extra + change).clamp(0.0, most as f32);
        Stage::BetweenPatches
    }
}

/// Starts from an overloaded place, if there is one, and adds places that its jobs would like.
fn choose_places(search: &mut Search, prices: &Prices, count: usize) -> Vec<u16, MOST_PLACES> {
    let Search { model, state, random, .. } = search;
    let start = random.below(model.places());
    let mut rotation = (start..model.places()).chain(0..start);
    let overloaded = rotation.find(|&place| state.is_overloaded(place));
    let mut places = Vec::new();
    _ = places.push(overloaded.unwrap_or(start) as u16);
    let mut visits = model.places();
    while places.len() < count {
        let mut best = (f32::INFINITY, random.below(model.places()));
        for _ in 0..SAMPLED_JOBS {
            let home = usize::from(places[random.below(places.len())]);
            let held = state.jobs_on(home).count();
            let Some(job) = state.jobs_on(home).nth(random.below(held)) else { continue };
            let current = prices.priced_cost(model, home, job).unwrap_or(0.0);
            let count = model.pair_count(job);
            let start = random.below(count);
            for pair in (start..count).chain(0..start).filter_map(|rank| model.nth_pair(job, rank))
            {
                let extra = prices.priced(model, &pair) - current;
                if extra < best.0 && !places.contains(&(pair.place as u16)) {
                    best = (extra, pair.place);
                }
            }
            visits += held + count;
        }
        if !places.contains(&(best.1 as u16)) {
            _ = places.push(best.1 as u16);
        }
    }
    search.charge_pairs(visits);
    places
}
