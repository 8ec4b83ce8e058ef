//! Demands as 32-bit integers: exact where possible, and otherwise so that every plan that fits
//! the user's capacities and floors fits the core's. A safe translation has it the other way round.

use std::borrow::Cow;

use gapfit_core::FORBIDDEN;

use super::groups::heaviest_bundle;
use super::has_limit_on_stated_costs;
use super::scaling::{BEYOND_ANY_SUM, Layout, Part, Scale, Shape, Sum};
use crate::model::{Instance, Limit, Measure, Number, Objective, Pairs, Setup, Table};

const NO_LIMIT: i64 = i64::MAX;

/// The resources in the core's form. The costs follow as one more, where limits count them.
pub struct Demands<'a> {
    /// Each resource's demands in turn.
    pub demand: Cow<'a, [i32]>,
    /// Whether those are per job. If not, they are per pair.
    pub is_per_job: bool,
    /// `[resource][agent]`.
    pub capacity: Vec<i64>,
    /// `[resource][agent]`; empty without floors.
    pub min_use: Vec<i64>,
    /// `[resource][set-up]`.
    pub(super) setups: Vec<i32>,
    /// Per resource.
    pub scales: Vec<Scale>,
    /// Per resource, the largest demand of a job.
    pub(super) largest: Vec<i64>,
}

/// One resource's demands.
struct Row<'a> {
    demand: Cow<'a, [i32]>,
    is_per_job: bool,
    setups: Vec<i32>,
    scale: Scale,
}

/// How to round.
#[derive(Clone, Copy)]
pub(super) struct Rounding {
    pub is_safe: bool,
    /// The largest demand on a resource whose units have a price.
    pub priced_room: i64,
}

impl<'a> Demands<'a> {
    pub(super) fn new(instance: &'a Instance, rounding: Rounding) -> Self {
        let (agents, is_safe) = (0..instance.agents.len(), rounding.is_safe);
        let has_cost_row = instance.limits.iter().any(|limit| limit.of == Measure::Cost)
            && !has_limit_on_stated_costs(instance);
        let measures = (0..instance.resources.len()).map(Measure::Resource);
        let measures = measures.chain(has_cost_row.then_some(Measure::Cost));
        let mut rows: Vec<_> = measures.map(|of| Row::new(instance, of, rounding)).collect();
        let has_floors = instance.resources.iter().any(|resource| !resource.min_use.is_empty());
        let (mut capacity, mut min_use) = (Vec::new(), Vec::new());
        for (index, Row { scale, .. }) in rows.iter().enumerate() {
            let resource = instance.resources.get(index);
            // A utilisation divides by the capacity, which must not make it seem higher.
            let is_rounded_up = !is_safe && is_divisor(instance, index);
            let narrow = |most: &Number| match is_rounded_up {
                true => scale.soft_ceiling(most),
                false => scale.ceiling(most, is_safe),
            };
            for agent in agents.clone() {
                let most = resource.and_then(|it| it.capacity[agent].as_ref()).map(narrow);
                capacity.push(most.filter(|&most| most < BEYOND_ANY_SUM).unwrap_or(NO_LIMIT));
                let least = resource.and_then(|it| it.floor(agent));
                let least = || least.map_or(0, |least| scale.floor(least, is_safe).max(0));
                min_use.extend(has_floors.then(least));
            }
        }
        let largest = |row: &Row| row.demand.iter().copied().max().unwrap_or(0).into();
        let largest = rows.iter().filter(|_| instance.has_soft_limits()).map(largest).collect();
        let is_per_job = rows.iter().all(|row| row.is_per_job);
        let demand = match &mut rows[..] {
            [only] => std::mem::take(&mut only.demand),
            rows => join(instance, rows, is_per_job).into(),
        };
        let setups = rows.iter().flat_map(|row| &row.setups).copied().collect();
        let scales = rows.into_iter().map(|row| row.scale).collect();
        Self { demand, is_per_job, capacity, min_use, setups, scales, largest }
    }

    /// Whether the same plans fit as in the user's numbers.
    pub fn is_exact(&self) -> bool {
        self.scales.iter().all(|scale| scale.is_exact)
    }

    /// The resource that holds what a limit sums, if one does.
    pub(super) fn row(&self, instance: &Instance, of: Measure) -> Option<usize> {
        match of {
            Measure::Jobs => None,
            Measure::Cost => Some(instance.resources.len()).filter(|&row| row < self.scales.len()),
            Measure::Resource(resource) => Some(resource),
        }
    }
}

fn is_divisor(instance: &Instance, resource: usize) -> bool {
    let goals = instance.stated_goals();
    let mut shares = goals.iter().filter(|goal| goal.objective == Objective::MinMaxUtilisation);
    shares.any(|goal| goal.resources(instance).contains(&resource))
}

/// The core takes all resources per job, or all per pair.
fn join(instance: &Instance, rows: &[Row], is_per_job: bool) -> Vec<i32> {
    let longest = rows.iter().map(|row| row.demand.len()).max().unwrap_or(0);
    let mut table = Vec::with_capacity(rows.len() * longest);
    for row in rows {
        match &instance.pairs {
            _ if row.is_per_job == is_per_job => table.extend_from_slice(&row.demand),
            Pairs::Listed(list) => {
                let of_job = |(job, &demand)| list.of_job(job).map(move |_| demand);
                table.extend(row.demand.iter().enumerate().flat_map(of_job));
            }
            _ => (0..instance.agents.len()).for_each(|_| table.extend_from_slice(&row.demand)),
        }
    }
    table
}

impl<'a> Row<'a> {
    fn new(instance: &'a Instance, of: Measure, rounding: Rounding) -> Self {
        let (table, mut is_per_job) = match of {
            Measure::Resource(at) => {
                (&instance.resources[at].demand, instance.resources[at].is_per_job)
            }
            _ => (&instance.cost, instance.pairs == Pairs::PerJob),
        };
        let of_setup = |setup: &Setup| match of {
            Measure::Resource(at) => setup.demand.get(at).cloned(),
            _ => Some(setup.cost.clone()),
        };
        let (setups, holders): (Table, Vec<_>) =
            instance.setups.iter().map(|it| (of_setup(it), it.most_holders(instance))).unzip();
        let layout = if is_per_job { Layout::Jobs } else { Layout::Pairs };
        let parts = [(table, layout), (&setups, Layout::Times(&holders))];
        let parts = parts.map(|(table, layout)| Part { table, layout, is_negated: false });
        let job = |index| if is_per_job { index } else { instance.job_at(index) };
        let scaled = sum(instance, of, parts.into(), rounding).scale(&|tables| {
            let demands = tables[0].iter().enumerate().map(|(at, &it)| (job(at), it.max(0).into()));
            heaviest_bundle(instance, demands) <= i32::MAX.into()
        });
        let setups = scaled.tables[1].iter().map(|&demand| demand.max(0)).collect();
        let mut demand = match scaled.tables.into_iter().next() {
            Some(Cow::Owned(demand)) => Cow::Owned(demand),
            _ => table.as_counts().unwrap_or_default().0.into(),
        };
        if demand.contains(&FORBIDDEN) {
            demand.to_mut().iter_mut().for_each(|count| *count = 0.max(*count));
        }
        let jobs = instance.jobs.len();
        let is_dense = !is_per_job && !matches!(instance.pairs, Pairs::Listed(_));
        if is_dense && !demand.is_empty() && demand.chunks(jobs).all(|it| it == &demand[..jobs]) {
            (demand, is_per_job) = (demand[..jobs].to_vec().into(), true);
        }
        Self { demand, is_per_job, setups, scale: scaled.scale }
    }
}

/// What scaling may do with a resource, given all that reads its entries.
fn sum<'a>(
    instance: &'a Instance,
    of: Measure,
    parts: Vec<Part<'a, 'a>>,
    rounding: Rounding,
) -> Sum<'a, 'a> {
    let is_priced = |limit: &&Limit| limit.of == of && limit.price.is_some();
    let priced = instance.limits.iter().filter(is_priced);
    let mut sum = Sum::new(instance, parts, Shape::Ordered);
    sum.grain.extend(priced.flat_map(|limit| limit.min.stated().chain(limit.max.stated())));
    if !sum.grain.is_empty() {
        sum.room = rounding.priced_room;
    }
    if let Measure::Resource(index) = of {
        let capacity = &instance.resources[index].capacity;
        sum.grain
            .extend(capacity.iter().flatten().filter(|_| is_divisor(instance, index)).cloned());
        // A demand above every capacity only has to stay above them, however large it is.
        let limits = capacity.iter().map(Option::as_ref).collect::<Option<Vec<_>>>();
        sum.cutoff = limits.and_then(|all| all.into_iter().max().cloned());
    }
    if rounding.is_safe || !sum.grain.is_empty() {
        sum.shape = Shape::Linear;
    }
    sum.rounds_up = rounding.is_safe;
    sum
}
