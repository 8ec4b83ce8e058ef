//! Turns each rule into counters, and drops those that cannot bind. A new rule is a new case here,
//! and perhaps in `terms.rs`.

use super::{Amount, Counter, CounterSize, Counters, Kind, Membership, Origin, Per, UNLIMITED};
use crate::memory::{Arena, NoRoom};
use crate::problem::{self, FORBIDDEN, Feature, LimitRule, Objective, Scope};
use crate::search::{Measure, Model};

/// The members that show a counter's typical amount.
const SAMPLE: usize = 16;

/// Compiles the rules for the last of `goals`. The model has all but its counters. Limits, set-ups
/// and earlier goals take flash only if it `IS_EXTENDED`.
pub(in crate::search) fn compile<'a, const IS_EXTENDED: bool>(
    model: &Model<'a>,
    goals: &[Measure],
    stated_capacity: &'a [i64],
    arena: &mut Arena<'a>,
) -> Result<(&'a Counters<'a>, CounterSize), NoRoom> {
    let counters = arena.place::<Counters>()?;
    _ = counters.goals.extend_from_slice(goals);
    (counters.zone, counters.stated_capacity) = (model.problem().rules().zone, stated_capacity);
    let (places, rows) = (model.places() as u64, model.rows() as u64);
    let compiler =
        Compiler::<IS_EXTENDED> { model, goals, zones: model.problem().rules().zone_count() };

    let mut size = CounterSize { places, rows, ..CounterSize::default() };
    compiler.for_each(&mut |counter, memberships| {
        size.counters += 1;
        size.slots += u64::from(counter.slots);
        size.memberships += memberships as u64;
    });
    size.members = if size.memberships > 0 { model.jobs() as u64 } else { 0 };
    counters.carve(size, arena)?;

    let mut count = 0;
    compiler.for_each(&mut |counter, _| {
        counters.all[count] = Counter { first_slot: counters.slots as u32, ..counter };
        counters.slots += counter.slots as usize;
        count += 1;
        if counter.is_on_all_jobs {
            counters.on_all_jobs = model.rows()..count;
        }
    });
    counters.zone.iter().for_each(|&zone| counters.zones[usize::from(zone)] = true);
    counters.zones = &mut core::mem::take(&mut counters.zones)[..compiler.zones];
    counters.enrol_members(model);
    (0..count).for_each(|index| counters.gauge::<IS_EXTENDED>(model, index));
    Ok((counters, size))
}

struct Compiler<'c, 'a, const IS_EXTENDED: bool> {
    model: &'c Model<'a>,
    goals: &'c [Measure],
    zones: usize,
}

/// Takes a counter, and the number of its memberships.
type Sink<'s> = &'s mut dyn FnMut(Counter, usize);

fn counter(origin: Origin, source: usize) -> Counter {
    Counter {
        origin,
        source: source as u32,
        resource: source as u16,
        sign: 1,
        ..Counter::default()
    }
}

impl<const IS_EXTENDED: bool> Compiler<'_, '_, IS_EXTENDED> {
    /// The indices of so many limits, set-ups or goals.
    fn extended(count: usize) -> core::ops::Range<usize> {
        0..if IS_EXTENDED { count } else { 0 }
    }

    fn for_each(&self, sink: Sink) {
        let (model, rules) = (self.model, self.model.problem().rules());
        for row in 0..model.rows() {
            sink(Counter { is_on_all_jobs: true, ..counter(Origin::Row, row) }, 0);
        }
        self.on_all_jobs(sink);
        self.limits(false, sink);
        for index in Self::extended(rules.setup_count()) {
            let setup = rules.setup(index);
            let has_demand = (0..model.stated_resources()).any(|row| setup.demand(row) > 0);
            if setup.cost > 0 || has_demand {
                self.emit(Counter { kind: Kind::Switch, ..counter(Origin::Setup, index) }, sink);
            }
        }
        for index in 0..rules.crowd_count() {
            let crowd = rules.crowd(index);
            let per = if crowd.rule == problem::Table::ZoneSpread { Per::Zone } else { Per::Agent };
            self.emit(
                Counter { per, limit: crowd.max.into(), ..counter(Origin::Crowd, index) },
                sink,
            );
        }
        for job in 0..rules.copies().len() {
            self.emit(Counter { limit: 1, ..counter(Origin::Copies, job) }, sink);
        }
    }

    fn on_all_jobs(&self, sink: Sink) {
        let (model, rules) = (self.model, self.model.problem().rules());
        let all = |origin, source| Counter { is_on_all_jobs: true, ..counter(origin, source) };
        let budget =
            |origin, most: u32| Counter { per: Per::Plan, limit: most.into(), ..all(origin, 0) };
        let mut has_floors =
            Self::extended(rules.limit_count()).any(|index| self.has_floor(&rules.limit(index)));
        for row in 0..model.resources() {
            if (0..model.agents()).any(|agent| model.floor(row, agent) > 0) {
                let amount =
                    if row < model.stated_resources() { Amount::Demand } else { Amount::Jobs };
                self.emit(Counter { amount, sign: -1, ..all(Origin::Floor, row) }, sink);
                has_floors = true;
            }
        }
        if let Some(most) = rules.max_moves {
            self.emit(Counter { only_moves: true, ..budget(Origin::MaxMoves, most) }, sink);
        }
        let most_open = rules.max_open.filter(|&most| (most as usize) < model.agents());
        if let Some(most) = most_open {
            self.emit(Counter { amount: Amount::Nothing, ..budget(Origin::MaxOpen, most) }, sink);
        }
        let is_charged = self.goals.iter().any(|goal| goal.valuation.opening > 0);
        let matters = |&cost: &i32| cost != FORBIDDEN && (has_floors || (is_charged && cost > 0));
        if most_open.is_some() || rules.opening_cost.iter().any(matters) {
            self.emit(Counter { kind: Kind::Switch, ..all(Origin::Opening, 0) }, sink);
        }
        for (index, goal) in
            Self::extended(self.goals.len()).zip(Feature::Goals.or_default(self.goals))
        {
            // An earlier utilisation has lowered the capacities.
            if let Some(limit) = goal.allowed
                && goal.objective != Objective::MinMaxUtilisation
            {
                let per = if goal.objective.is_sum() { Per::Plan } else { Per::Agent };
                self.emit(
                    Counter { amount: Amount::Value, per, limit, ..all(Origin::Goal, index) },
                    sink,
                );
            }
        }
        self.limits(true, sink);
    }

    fn limits(&self, is_on_all_jobs: bool, sink: Sink) {
        let rules = self.model.problem().rules();
        let counts_penalties = self.goals.iter().any(|goal| goal.valuation.penalties > 0);
        for index in Self::extended(rules.limit_count()) {
            let limit = rules.limit(index);
            let is_free = limit.price.is_some_and(|price| price == 0 || !counts_penalties);
            if limit.jobs.is_none() != is_on_all_jobs || is_free {
                continue;
            }
            let ceiling = Counter {
                amount: match limit.of {
                    problem::Amount::Jobs => Amount::Jobs,
                    problem::Amount::Cost => Amount::StatedCost,
                    problem::Amount::Resource(_) => Amount::Demand,
                },
                per: match limit.per {
                    Scope::Agent => Per::Agent,
                    Scope::Zone => Per::Zone,
                    Scope::Plan => Per::Plan,
                },
                kind: if limit.price.is_some() { Kind::Soft } else { Kind::Hard },
                resource: if let problem::Amount::Resource(resource) = limit.of {
                    resource as u16
                } else {
                    0
                },
                only_moves: limit.moved,
                is_on_all_jobs,
                limit: limit.uniform_ceiling().unwrap_or(-1),
                ..counter(Origin::Limit, index)
            };
            if limit.has_ceilings() {
                self.emit(ceiling, sink);
            }
            if self.has_floor(&limit) {
                self.emit(Counter { sign: -1, limit: -1, ..ceiling }, sink);
            }
        }
    }

    /// Only costs can be negative, so a floor of 0 on anything else is none.
    fn has_floor(&self, limit: &LimitRule) -> bool {
        let binds = |floor: i64| floor > 0 || limit.of == problem::Amount::Cost;
        let scopes = self.model.problem().scope_count(limit.per, self.zones);
        limit.has_floors() && (0..scopes).any(|scope| limit.floor(scope).is_some_and(binds))
    }

    /// A limit below 0 marks a counter that needs a sum for every scope, even one without a member.
    fn emit(&self, mut counter: Counter, sink: Sink) {
        let model = self.model;
        let mut members = 0;
        if counter.is_on_all_jobs {
            members = model.problem().dimensions().positions();
        } else {
            counter.for_members(model, |_, _| members += 1);
        }
        let is_count = counter.amount == Amount::Jobs && counter.kind != Kind::Switch;
        if is_count && counter.limit >= members as i64 && counter.sign > 0 {
            return;
        }
        let scopes = match counter.per {
            Per::Agent => model.agents(),
            Per::Zone => self.zones,
            Per::Plan => 1,
        };
        counter.is_dense = counter.is_on_all_jobs || counter.limit < 0 || members >= scopes;
        let may_be_waived = counter.is_floor() && !model.problem().rules().opening_cost.is_empty();
        counter.is_simple = counter.amount == Amount::Jobs
            && !counter.only_moves
            && counter.per != Per::Plan
            && !may_be_waived;
        counter.slots = if counter.is_dense { scopes } else { members } as u32;
        sink(counter, if counter.is_on_all_jobs { 0 } else { members });
    }
}

impl Counters<'_> {
    /// Counts each job's memberships, turns the counts into ends, and fills from those backwards.
    fn enrol_members(&mut self, model: &Model) {
        let (all, starts) = (&*self.all, &mut *self.starts);
        let on_some_jobs = self.on_all_jobs.end..all.len();
        for counter in &all[on_some_jobs.clone()] {
            counter.for_members(model, |job, _| starts[job] += 1);
        }
        for job in 1..starts.len() {
            starts[job] += starts[job - 1];
        }
        for index in on_some_jobs.rev() {
            all[index].for_members(model, |job, member| {
                starts[job] -= 1;
                self.memberships[starts[job] as usize] =
                    Membership { counter: index as u32, member: member as u32 };
            });
        }
    }

    /// Finds a counter's typical amount, and what it can charge.
    fn gauge<const IS_EXTENDED: bool>(&mut self, model: &Model, index: usize) {
        let counter = self.all[index];
        let unit = self.typical_amount(model, &counter);
        (self.all[index].per_unit, self.all[index].price) =
            (1.0 / unit, self.price(model, &counter, 0) as f32);
        if counter.is_on_all_jobs || (counter.is_floor() && counter.per == Per::Agent) {
            self.opening_reach = index + 1;
        }
        self.has_floors |= counter.is_floor();
        self.has_switches |= counter.kind == Kind::Switch;
        self.limits_moves |= counter.only_moves;
        self.rewards_leaving |= counter.per == Per::Plan;
        self.switches_add_to_rows |=
            IS_EXTENDED && counter.origin == Origin::Setup && model.rows() > 0;
        self.switches_have_effects |= self.switches_add_to_rows
            || counter.amount == Amount::Nothing
            || counter.is_floor() && !model.problem().rules().opening_cost.is_empty()
            || IS_EXTENDED
                && counter.is_on_all_jobs
                && matches!(counter.origin, Origin::Limit | Origin::Goal)
                && counter.amount != Amount::Jobs;
        let scopes = if counter.is_dense { counter.slots as usize } else { 1 };
        let price = |scope| self.price(model, &counter, scope);
        let prices = (0..scopes).map(price).fold(0, i64::saturating_add);
        let (most, typical) = match counter.kind {
            Kind::Soft if IS_EXTENDED => {
                (UNLIMITED / 2 * i64::from(prices > 0), prices as f32 * unit)
            }
            Kind::Switch if !IS_EXTENDED || counter.is_dense => (prices, prices as f32),
            Kind::Switch => (prices * i64::from(counter.slots), prices as f32),
            Kind::Hard | Kind::Soft => (0, 0.0),
        };
        self.most_charges = (self.most_charges + most).min(UNLIMITED / 2);
        if IS_EXTENDED && counter.origin != Origin::Opening {
            let jobs = if counter.is_on_all_jobs { 1 } else { model.jobs() };
            self.typical_charge += typical / (scopes * jobs).max(1) as f32;
        }
    }

    fn typical_amount(&self, model: &Model, counter: &Counter) -> f32 {
        if counter.origin == Origin::Row || matches!(counter.amount, Amount::Jobs | Amount::Nothing)
        {
            return 1.0;
        }
        let (mut total, mut count) = (0.0, 0.0_f32);
        for draw in 0..SAMPLE {
            let Some((job, member)) = counter.member(model, |count| draw * count / SAMPLE) else {
                break;
            };
            let pair =
                draw.checked_rem(model.pair_count(job)).and_then(|rank| model.nth_pair(job, rank));
            let amount =
                pair.map_or(0, |pair| self.member_amount(model, counter, pair.place, member));
            (total, count) = (total + amount.abs() as f32, count + f32::from(amount != 0));
        }
        (total / count.max(1.0)).max(1.0)
    }
}
