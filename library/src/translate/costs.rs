//! Costs as 32-bit integers: exact where possible, and otherwise never worse than the real ones,
//! so that the core's bounds hold for the user's numbers.

use std::borrow::Cow;

use gapfit_core::FORBIDDEN;

use super::groups::heaviest_bundle;
use super::prices::Prices;
use super::scaling::{Layout, Part, Scale, Shape, Sum};
use super::{Focus, has_limit_on_stated_costs};
use crate::model::{Amounts, Assessment, Goal, Instance, Measure, Number, Objective, Table};

const PAIRS: usize = 0;
const MOVES: usize = 1;
const SETUPS: usize = 2;
const UNASSIGNED: usize = 3;
const OPENING: usize = 4;
const PRICES: usize = 5;
const KINDS: usize = 6;

/// The most that the core lets all soft limits charge, with room to spare.
const MOST_PENALTY: i128 = 1 << 58;

/// All that adds to any goal. Tables without any number are empty.
pub struct Costs<'a> {
    /// The costs, profits or loads, laid out as the user's.
    pub pairs: Cow<'a, [i32]>,
    /// Per job.
    pub unassigned: Vec<i32>,
    /// Per agent.
    pub opening: Vec<i32>,
    /// The charge for any move.
    pub move_cost: i32,
    /// Per job, in place of that.
    pub(super) move_costs: Vec<i32>,
    /// Per set-up.
    pub(super) setups: Vec<i32>,
    /// Per limit, the charge for each of the core's units beyond it.
    pub(super) prices: Vec<i32>,
    /// The scale of costs and loads, turned round where they are maximised.
    pub scale: Scale,
    /// The scale of the soft limits' charges.
    pub(super) penalty_scale: Scale,
    /// Whether no table was rounded.
    pub(super) is_exact: bool,
    /// Whether rounding left some table, or the prices, with hardly a digit.
    pub(super) is_blurred: bool,
    pub(super) are_prices_blurred: bool,
}

/// Each kind of cost but the pairs', and how often a plan can pay each entry.
struct Charges([(Table, Vec<i64>); KINDS]);

impl Charges {
    fn new(instance: &Instance, prices: Prices) -> Self {
        let (agents, jobs) = (instance.agents.len() as i64, 0..instance.jobs.len());
        let copies = jobs.map(|job| instance.copies_of(job) as i64);
        let or_none =
            |table: &Table| if table.has_any() { table.clone() } else { Table::default() };
        let moves = match &instance.move_cost {
            _ if instance.current_plan.is_empty() => Default::default(),
            Amounts::Same(cost) => (cost.iter().cloned().map(Some).collect(), vec![copies.sum()]),
            Amounts::Each(costs) => {
                (costs.iter().map(|it| Some(it.unwrap_or_default())).collect(), copies.collect())
            }
        };
        let setups =
            instance.setups.iter().map(|it| (Some(it.cost.clone()), it.most_holders(instance)));
        Self([
            Default::default(),
            moves,
            setups.unzip(),
            (or_none(&instance.unassigned_cost), Vec::new()),
            (or_none(&instance.opening_cost), vec![1; agents as usize]),
            (prices.per_step, prices.most_steps),
        ])
    }

    fn part<'a>(&'a self, kind: usize, is_maximised: bool) -> Part<'a, 'a> {
        let (table, times) = &self.0[kind];
        let layout = if kind == UNASSIGNED { Layout::Jobs } else { Layout::Times(times) };
        Part { table, layout, is_negated: is_maximised && kind == UNASSIGNED }
    }

    /// The most that a plan can pay of one kind.
    fn most(&self, kind: usize) -> Number {
        let (table, times) = &self.0[kind];
        table.iter().zip(times).filter_map(|(cost, &times)| Some(cost?.times(times))).sum()
    }
}

impl<'a> Costs<'a> {
    pub(super) fn new(instance: &'a Instance, prices: Prices, focus: Focus) -> Self {
        let charges = Charges::new(instance, prices);
        let mut tables = [const { Vec::new() }; KINDS];
        let one = Scale::linear(1.into());
        let (mut pairs, mut scale, mut penalty_scale) = (None, one.clone(), one);
        let (mut is_exact, mut is_blurred) = (true, [false; KINDS]);
        for kinds in families(instance) {
            let fits = |tables: &[Cow<[i32]>]| {
                let of = |kind| {
                    kinds.iter().position(|&it| it == kind).map_or(&[][..], |at| &*tables[at])
                };
                can_add_up(instance, of, &charges.0[PRICES].1)
            };
            let scaled = sum(instance, &charges, &kinds, focus).scale(&fits);
            for ((&kind, table), blurs) in kinds.iter().zip(scaled.tables).zip(scaled.is_blurred) {
                is_blurred[kind] = blurs;
                match (kind, table) {
                    (PAIRS, Cow::Owned(table)) => pairs = Some(table),
                    (PAIRS, Cow::Borrowed(_)) => {}
                    (_, table) => tables[kind] = table.into_owned(),
                }
            }
            is_exact &= scaled.scale.is_exact;
            if kinds.contains(&PRICES) {
                penalty_scale = scaled.scale.clone();
                penalty_scale.offset = Number::ZERO;
            }
            if kinds.contains(&PAIRS) {
                scale = scaled.scale;
            }
        }
        let as_stated = || instance.cost.as_counts().unwrap_or_default().0.into();
        let [_, mut move_costs, setups, unassigned, opening, prices] = tables;
        let is_same = matches!(instance.move_cost, Amounts::Same(_));
        Self {
            pairs: pairs.map_or_else(as_stated, Cow::Owned),
            unassigned,
            opening,
            move_cost: move_costs.pop_if(|_| is_same).unwrap_or(0),
            move_costs,
            setups,
            prices,
            scale,
            penalty_scale,
            is_exact,
            is_blurred: is_blurred.contains(&true),
            are_prices_blurred: is_blurred[PRICES],
        }
    }
}

/// The kinds of cost that some goal adds up, and that therefore share a scale.
fn families(instance: &Instance) -> Vec<Vec<usize>> {
    let mut families = vec![vec![PAIRS, MOVES, SETUPS]];
    let are_apart =
        |is_own_goal| !instance.has_goal(Objective::is_sum) && instance.has_goal(is_own_goal);
    let is_penalty: fn(Objective) -> bool = |it| it == Objective::MinPenalty;
    for (kinds, own_goal) in
        [(&[UNASSIGNED, OPENING][..], Objective::is_load as _), (&[PRICES], is_penalty)]
    {
        match families.last_mut().filter(|_| !are_apart(own_goal)) {
            Some(last) => last.extend(kinds),
            None => families.push(kinds.into()),
        }
    }
    families
}

/// What scaling may do with a family, given all that reads its entries.
fn sum<'a>(
    instance: &'a Instance,
    charges: &'a Charges,
    kinds: &[usize],
    focus: Focus,
) -> Sum<'a, 'a> {
    let is_maximised = instance.cost_objective().is_maximised();
    let part = |&kind: &usize| match kind {
        PAIRS => Part { table: &instance.cost, layout: Layout::Pairs, is_negated: is_maximised },
        _ => charges.part(kind, is_maximised),
    };
    let has = |kind| kinds.contains(&kind);
    let reads = |goal: &&Goal| match goal.objective {
        Objective::MinPenalty => has(PRICES),
        objective => objective.counts_costs() && has(PAIRS),
    };
    let goals = instance.stated_goals();
    let readers = Vec::from_iter(goals.iter().filter(reads));
    let is_limited = has(PAIRS) && has_limit_on_stated_costs(instance);
    let is_turned = |goal: &Goal| {
        goal.objective.counts_costs() && goal.objective.is_maximised() != is_maximised
    };
    let is_linear = is_limited || readers.iter().any(|it| it.within.is_some() || is_turned(it));
    let shape = match () {
        () if is_linear => Shape::Linear,
        () if readers.iter().any(|goal| goal.enough.is_some()) => Shape::Ordered,
        () => Shape::Guiding,
    };
    let mut sum = Sum::new(instance, kinds.iter().map(part).collect(), shape);
    sum.has_offset = has(PAIRS) && !is_linear && !instance.has_goal(Objective::is_load);
    if is_limited {
        let limits =
            instance.limits.iter().filter(|it| it.of == Measure::Cost && it.price.is_some());
        sum.grain.extend(limits.flat_map(|it| it.min.stated().chain(it.max.stated())));
    }
    let Some(plan) = focus.plan.filter(|_| has(PAIRS) && !is_limited && readers.len() <= 1) else {
        return sum;
    };
    let total = Goal::from(instance.cost_objective());
    let goal = readers.first().copied().unwrap_or(&total);
    sum.cutoff = match goal.objective {
        // No load matters beyond what the least can be, once its charges are taken off.
        Objective::MaxMinLoad => (focus.bound.filter(|_| instance.objective == goal.objective))
            .map(|bound| {
                [bound.clone(), charges.most(MOVES), charges.most(SETUPS)].into_iter().sum()
            }),
        objective
            if sum.has_offset || objective == Objective::MinMaxLoad || only_pays(instance) =>
        {
            Some(goal.allowance(&objective.minimised(&plan.value(instance, goal))))
        }
        _ => None,
    };
    if sum.has_offset {
        sum.raised = paid(instance, plan, kinds);
    }
    sum
}

/// Whether no term lowers the total, so that one large term decides it.
fn only_pays(instance: &Instance) -> bool {
    let tables = [&instance.cost, &instance.unassigned_cost];
    !instance.cost_objective().is_maximised()
        && tables.iter().all(|it| it.first_negative().is_none())
}

/// The terms that a plan pays once. With these rounded up and the others down, a plan that is
/// still the best one is the best for the real numbers.
fn paid(instance: &Instance, plan: &Assessment, kinds: &[usize]) -> Vec<(usize, usize)> {
    let places = plan.assignment.rows().filter_map(|(job, place)| match place {
        Some(agent) => Some((PAIRS, instance.cost_index(agent, job)?)),
        None => instance.unassigned_cost.has(job).then_some((UNASSIGNED, job)),
    });
    let open = plan.open_agents().filter(|&agent| instance.opening_cost.has(agent));
    let terms = places.chain(open.map(|agent| (OPENING, agent)));
    terms
        .filter_map(|(kind, index)| Some((kinds.iter().position(|&it| it == kind)?, index)))
        .collect()
}

/// Whether a place with its move, the jobs that are kept together, and all penalties fit the core.
fn can_add_up<'a>(
    instance: &Instance,
    of: impl Fn(usize) -> &'a [i32],
    most_steps: &[i64],
) -> bool {
    let move_cost = of(MOVES).iter().copied().max().map_or(0, i64::from);
    let size =
        |&entry: &i32| if entry == FORBIDDEN { 0 } else { i64::from(entry).abs() + move_cost };
    let pairs = of(PAIRS).iter().enumerate().map(|(index, it)| (instance.job_at(index), size(it)));
    let places = pairs.chain(of(UNASSIGNED).iter().map(size).enumerate());
    let penalties = of(PRICES).iter().zip(most_steps);
    let has_room = |kind| of(kind).iter().all(|entry| size(entry) <= i32::MAX.into());
    (move_cost == 0 || (has_room(PAIRS) && has_room(UNASSIGNED)))
        && heaviest_bundle(instance, places) <= i32::MAX.into()
        && penalties.map(|(&price, &steps)| i128::from(price) * i128::from(steps)).sum::<i128>()
            <= MOST_PENALTY
}
