//! A quick first answer: each job takes the place where it is cheap and takes little of the room.

use crate::search::Search;

/// Places `job`, unless it has a place. It overloads an agent only if none has room.
pub(crate) fn place_greedily(search: &mut Search, job: usize) {
    let Search { model, state, .. } = search;
    if state.is_placed(job) {
        return;
    }
    let mut best = (f32::INFINITY, None);
    for (place, cost) in model.choices(job) {
        let mut score = if model.is_peak_load() {
            (state.load_of(place) + 4 * i64::from(cost)) as f32
                / model.typical_demand(model.resources())
        } else {
            cost as f32 / model.typical_cost_spread()
        };
        for (row, &slack) in state.slack(place)[..model.resources()].iter().enumerate() {
            let demand = model.demand(row, place, job);
            if i64::from(demand) > slack {
                score +=
                    1e3 * (1.0 + (i64::from(demand) - slack) as f32 / model.typical_demand(row));
            } else if demand > 0 {
                let jobs_to_come = (model.jobs() - job) as f32 / model.agents() as f32;
                score += 2.0 * demand as f32 * jobs_to_come / slack as f32;
            }
        }
        if score < best.0 {
            best = (score, Some(place));
        }
    }
    if let Some(place) = best.1 {
        state.put(model, job, place);
    }
    search.charge_pairs(2 * search.model.places());
}
