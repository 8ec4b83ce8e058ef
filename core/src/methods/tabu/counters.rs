//! What the tabu search does about counters. Chains are found on the rows and the surcharges, and
//! the best from each job is then weighed in full. A search that starts from a broken limit weighs
//! its first job's every edge.

use heapless::Vec;

use super::ChainTabu;
use super::chains::DEPTH;
use crate::methods::graph::Graph;
use crate::search::counters::Mend;
use crate::search::{Link, Search};

/// In typical spreads of cost, for a typical amount: a first weight, and the range of all.
const FIRST_WEIGHT: f32 = 0.3;
const LIGHTEST: f32 = 0.02;
const HEAVIEST: f32 = 1000.0;

/// The functions here. Only drivers that meet side rules name them.
pub(crate) struct CounterCode {
    pub(super) begin: fn(&mut Search, f32),
    pub(super) adapt: fn(&mut Search, f32, f32),
    pub(super) starting_job: fn(&mut Search, &Graph) -> Option<usize>,
    pub(super) search_from: fn(&mut ChainTabu, &mut Search, &Graph, usize, &mut [f32]),
}

pub(crate) static COUNTER_CODE: CounterCode =
    CounterCode { begin, adapt, starting_job, search_from };

fn begin(search: &mut Search, difficulty: f32) {
    let weight = difficulty * FIRST_WEIGHT * search.model.typical_cost_spread();
    if let Some(tallies) = &mut search.state.tallies {
        tallies.weights.fill(weight);
        search.work += tallies.weights.len() as u64 / 8;
    }
}

/// Grows the weights of the broken limits by the fraction `up`, and shrinks a few others by `down`.
fn adapt(search: &mut Search, up: f32, down: f32) {
    let (spread, count) = (search.model.typical_cost_spread(), search.state.broken().len());
    for rank in 0..count {
        if let (Some((counter, _, scope)), Some(tallies)) =
            (search.broken_limit(rank), &mut search.state.tallies)
        {
            let at = counter.weight_at(scope);
            tallies.weights[at] = (tallies.weights[at] * (1.0 + 2.0 * up)).min(HEAVIEST * spread);
        }
    }
    // Those on all jobs come first. The others are many, and seldom broken.
    let (Some(tallies), Some(counters)) = (&mut search.state.tallies, search.model.counters())
    else {
        return;
    };
    let weights = &mut tallies.weights[..counters.slots_on_all_jobs()];
    weights
        .iter_mut()
        .for_each(|weight| *weight = (*weight * (1.0 - down.max(0.0))).max(LIGHTEST * spread));
    search.work += (weights.len() + 30 * count) as u64;
}

/// A job of the graph whose move may mend a broken limit.
fn starting_job(search: &mut Search, graph: &Graph) -> Option<usize> {
    let rank = search.random.below(search.state.broken().len());
    let (job, place) = match search.suggest_mend(rank)? {
        Mend::Evict(job) => (Some(job), 0),
        Mend::Take(pair) if search.random.below(2) == 0 => (Some(pair.job), 0),
        Mend::Take(pair) => (None, pair.place),
        Mend::Unload(place) => (
            search
                .state
                .jobs_on(place)
                .nth(search.random.below(search.state.jobs_on(place).count())),
            place,
        ),
        Mend::Close => return None,
    };
    let near = graph.jobs_at(place);
    let job = job.or(near.get(search.random.below(near.len())).map(|&job| job as usize))?;
    (!graph.edges_of(job).is_empty()).then_some(job)
}

fn search_from(
    tabu: &mut ChainTabu,
    search: &mut Search,
    graph: &Graph,
    job: usize,
    values: &mut [f32],
) {
    let before = tabu.best.clone();
    let edges = graph.edges_of(job);
    let edges =
        &edges[..if search.state.broken().is_empty() { 0 } else { edges.len().min(MOST_EDGES) }];
    let mut extras = Vec::<f32, MOST_EDGES>::new();
    for &edge in edges {
        let extra =
            if tabu.finder.chosen[job] == edge { 0.0 } else { correction(search, graph, &[edge]) };
        tabu.finder.entry[edge as usize] += extra;
        _ = extras.push(extra);
    }
    tabu.search_chains(search, graph, job, values);
    tabu.finder.settle(graph, tabu.finder.chosen[job] as usize);
    if tabu.best.change < before.change {
        let counted =
            edges.iter().zip(extras).find(|(edge, _)| tabu.best.edges.last() == Some(edge));
        tabu.best.change +=
            correction(search, graph, &tabu.best.edges) - counted.map_or(0.0, |it| it.1);
        if tabu.best.change >= before.change {
            tabu.best = before;
        }
    }
    search.charge(10 + 4 * graph.edges_of(job).len());
}

const MOST_EDGES: usize = 16;

/// What the counters make of moving jobs to these edges, beyond the edges' surcharges.
fn correction(search: &mut Search, graph: &Graph, edges: &[u32]) -> f32 {
    let links: Vec<Link, { DEPTH + 1 }> = edges
        .iter()
        .take(DEPTH + 1)
        .map(|&edge| (graph.job(edge as usize), graph.place(edge as usize)))
        .fold(Vec::new(), |mut links, link| {
            _ = links.push(link);
            links
        });
    let surcharge =
        |place, job| search.model.pair(place, job).map_or(0, |pair| graph.surcharge(search, &pair));
    let surcharges: i64 = links
        .iter()
        .map(|&(job, to)| surcharge(to, job) - surcharge(search.state.place_of(job), job))
        .sum();
    search.charge(30 * links.len());
    search.weigh(&links) - surcharges as f32 / graph.scale() as f32
}
