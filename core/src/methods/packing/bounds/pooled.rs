//! Dantzig's bound on the profit of optional jobs: all agents as one knapsack, whose room is priced
//! at the rate of the first job that no longer fits. Any rate would give a valid bound.

use crate::methods::packing::shape::Shape;
use crate::methods::packing::suitability::Goal;
use crate::search::Search;

pub(super) fn bound_profit(search: &mut Search, shape: &Shape) {
    let Some(row) = shape.main_row.filter(|_| shape.goal == Goal::Profit) else { return };
    let (model, total) = (&search.model, shape.totals[row]);
    let (mut room, mut largest) = (0, 0);
    for capacity in (0..model.agents()).map(|agent| model.capacity(row, agent).min(total)) {
        (room, largest) = (total.min(room + capacity), largest.max(capacity));
    }
    let size = |job: usize| i64::from(shape.sizes(job)[row]);
    let jobs = (0..shape.items.len()).map(|rank| shape.job_at(rank));
    let jobs = jobs.filter(|&job| size(job) <= largest);
    let mut left = room;
    let critical = jobs.clone().find(|&job| {
        left -= size(job);
        left < 0 && shape.items[job].is_optional() && size(job) > 0
    });
    let (rate, per) = critical.map_or((0, 1), |job| (shape.items[job].profit, size(job)));
    let mut profit = 0;
    for job in jobs {
        let item = &shape.items[job];
        if !item.is_optional() || item.profit * per > rate * size(job) {
            profit += if item.is_optional() { item.profit } else { 0 };
            room -= size(job);
        }
    }
    // A product that overflows would give no useful bound.
    if let Some(rest) = room.checked_mul(rate) {
        search.record.raise_bound(shape.base_cost - profit.saturating_add(rest.div_euclid(per)));
    }
    search.charge(12 * shape.items.len() + 2 * search.model.agents());
}
