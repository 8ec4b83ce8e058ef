//! The greedy rule of Bektur (2020), Figure 2.

use super::place_greedily;
use crate::search::Search;

/// Puts the unplaced `job` on its cheapest place with room. If there is none, it overloads one.
pub(crate) fn place_where_cheapest(search: &mut Search, job: usize) {
    let Search { model, state, .. } = search;
    let open = model.choices(job).filter(|&(place, _)| state.has_room(model, place, job));
    match open.min_by_key(|&(_, cost)| cost) {
        Some((place, _)) => state.put(model, job, place),
        None => place_greedily(search, job),
    }
    search.charge_pairs(2 + search.model.pair_count(job));
}
