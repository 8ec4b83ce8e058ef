//! Random assignments.

use super::place_greedily;
use crate::search::Search;

/// Puts `job` on any place that it may go to, with room or without, unless it has a place.
pub(crate) fn place_anywhere(search: &mut Search, job: usize) {
    if !search.state.is_placed(job) {
        place_among(search, job, false);
    }
}

/// Puts the unplaced `job` on a random place with room. If there is none, it overloads one.
pub(crate) fn place_where_room(search: &mut Search, job: usize) {
    place_among(search, job, true);
    place_greedily(search, job);
}

fn place_among(search: &mut Search, job: usize, needs_room: bool) {
    let Search { model, state, random, .. } = search;
    let open = || {
        model.choices(job).filter(|&(place, _)| !needs_room || state.has_room(model, place, job))
    };
    let drawn = open().nth(random.below(open().count()));
    if let Some((place, _)) = drawn {
        state.put(model, job, place);
    }
    search.charge_pairs(2 + search.model.pair_count(job));
}
