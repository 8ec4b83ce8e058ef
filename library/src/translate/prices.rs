//! What soft limits charge for each of the core's units beyond them.

use super::demands::Demands;
use super::scaling::Scale;
use crate::model::{Instance, Limit, Measure, Table};

/// Per limit; 0 for a hard one.
pub struct Prices {
    /// The charge for one of the core's units.
    pub per_step: Table,
    /// The most of those by which a plan can break the limit.
    pub most_steps: Vec<i64>,
}

impl Prices {
    pub fn new(instance: &Instance, demands: &Demands) -> Self {
        let one = Scale::linear(1.into());
        let of_limit = |limit: &Limit| {
            let (price, row) = (limit.price.as_ref()?, demands.row(instance, limit.of));
            let (scale, largest, setups) = match row {
                Some(row) => {
                    let demands_of = &demands.setups[row * instance.setups.len()..];
                    let setups = instance.setups.iter().zip(demands_of);
                    let setups =
                        setups.map(|(it, &demand)| it.most_holders(instance) * i64::from(demand));
                    (
                        &demands.scales[row],
                        demands.largest[row],
                        setups.filter(|_| limit.counts_everything()).sum(),
                    )
                }
                None if limit.of == Measure::Jobs => (&one, 1, 0),
                None => return None,
            };
            let copies = |job| instance.copies_of(job) as i64;
            let members: i64 = match &limit.jobs {
                Some(jobs) => jobs.iter().copied().map(copies).sum(),
                None => (0..instance.jobs.len()).map(copies).sum(),
            };
            let floor = limit.min.stated().max().map_or(0, |it| scale.floor(&it, true).max(0));
            let floors = floor.saturating_mul(limit.per.count(instance) as i64);
            Some((price * scale.finest_unit(), floors.saturating_add(members * largest + setups)))
        };
        let prices = instance.limits.iter().map(|limit| of_limit(limit).unwrap_or_default());
        let (per_step, most_steps) = prices.map(|(price, steps)| (Some(price), steps)).unzip();
        Self { per_step, most_steps }
    }
}
