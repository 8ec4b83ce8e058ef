//! What pairs and switches add to counters, and what the counters allow.

use super::{Amount, Counter, Counters, Kind, Membership, Origin, Per, UNLIMITED};
use crate::problem::Feature;
use crate::search::{Model, Pair, UNREACHABLE_USE};

/// What is added to one counter in one scope.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub counter: usize,
    pub scope: usize,
    pub amount: i64,
}

impl Counter {
    /// The stated jobs of a counter on some jobs.
    fn stated_members<'s>(&'s self, model: &'s Model) -> &'s [u32] {
        let (rules, source) = (model.problem().rules(), self.source as usize);
        match self.origin {
            Origin::Crowd => rules.crowd(source).jobs,
            Origin::Setup => rules.setup(source).jobs,
            Origin::Limit => rules.limit(source).jobs.unwrap_or(&[]),
            _ => core::slice::from_ref(&self.source),
        }
    }

    /// Visits the search's job and the stated one, for each member of a counter on some jobs.
    #[inline]
    pub fn for_members(&self, model: &Model, mut visit: impl FnMut(usize, usize)) {
        for member in self.stated_members(model).iter().map(|&member| member as usize) {
            model.copies_of(member).for_each(|job| visit(job, member));
        }
    }

    /// How many stated jobs it is on.
    pub fn member_count(&self, model: &Model) -> usize {
        match self.is_on_all_jobs {
            true => model.problem().dimensions().jobs,
            false => self.stated_members(model).len(),
        }
    }

    /// One member, as [`Counter::for_members`] gives it. `below` picks a number below another.
    pub fn member(
        &self,
        model: &Model,
        mut below: impl FnMut(usize) -> usize,
    ) -> Option<(usize, usize)> {
        let rank = below(Some(self.member_count(model)).filter(|&count| count > 0)?);
        let member =
            if self.is_on_all_jobs { rank } else { self.stated_members(model)[rank] as usize };
        let copies = model.copies_of(member);
        Some((copies.start + below(copies.len()), member))
    }

    /// A floor that holds only while the agent is open. Opening then adds it, against a limit of 0.
    #[inline]
    pub(super) fn waived_floor(&self, model: &Model, agent: usize) -> Option<i64> {
        (self.is_floor() && self.per == Per::Agent)
            .then(|| model.problem().rules().opening_cost_of(agent))??;
        stated_floor(model, self, agent)
    }

    /// Of a soft limit.
    pub(super) fn stated_price(&self, model: &Model) -> i64 {
        model.problem().rules().limit(self.source as usize).price.unwrap_or(0)
    }
}

impl Counters<'_> {
    /// The scope in which a counter sums the pairs of a place.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn scope(&self, model: &Model, counter: &Counter, place: usize) -> Option<usize> {
        let counts_left_out = || matches!(counter.origin, Origin::MaxMoves | Origin::Goal);
        match counter.per {
            Per::Agent => (place < model.agents()).then_some(place),
            Per::Zone => self.zone.get(place).map(|&zone| zone.into()),
            Per::Plan => (place < model.agents() || counts_left_out()).then_some(0),
        }
    }

    /// Visits what a pair adds to the counters beyond the rows.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn for_each_term(&self, model: &Model, pair: &Pair, mut visit: impl FnMut(&Counter, Term)) {
        let (shared, memberships) = (self.on_all_jobs.len(), self.memberships(pair.job));
        for at in 0..shared + memberships.len() {
            let own = at.checked_sub(shared).map(|at| memberships[at]);
            let index = own.map_or(self.on_all_jobs.start + at, |own| own.counter as usize);
            let counter = &self.all[index];
            let Some(scope) = self.scope(model, counter, pair.place) else { continue };
            let amount = self.amount(model, counter, own, pair);
            if amount != 0 {
                visit(counter, Term { counter: index, scope, amount });
            }
        }
    }

    /// What a pair adds by one membership, or without one to a counter on all jobs.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn amount(
        &self,
        model: &Model,
        counter: &Counter,
        own: Option<Membership>,
        pair: &Pair,
    ) -> i64 {
        let is_one = counter.amount == Amount::Jobs && !counter.only_moves;
        match own {
            Some(_) if is_one => counter.sign.into(),
            Some(own) => self.member_amount(model, counter, pair.place, own.member as usize),
            None if is_one && !model.bundles().merges_jobs() => counter.sign.into(),
            None => self.pair_amount(model, counter, pair),
        }
    }

    #[cfg_attr(not(target_os = "none"), inline)]
    fn pair_amount(&self, model: &Model, counter: &Counter, pair: &Pair) -> i64 {
        match counter.amount {
            Amount::Nothing => 0,
            Amount::Jobs if counter.only_moves => {
                i64::from(counter.sign) * model.moves(pair.place, pair.job)
            }
            Amount::Demand if !counter.only_moves => {
                i64::from(counter.sign)
                    * i64::from(model.demand_of(counter.resource as usize, pair))
            }
            _ => {
                let members = model.bundles().members(pair.job);
                members.map(|member| self.member_amount(model, counter, pair.place, member)).sum()
            }
        }
    }

    /// What one stated job adds on a place that is allowed to it.
    pub(super) fn member_amount(
        &self,
        model: &Model,
        counter: &Counter,
        place: usize,
        member: usize,
    ) -> i64 {
        if counter.only_moves && !model.is_move(place, member) {
            return 0;
        }
        let stated_cost = || model.problem().stated_cost(model.agent_at(place), member);
        let amount = match counter.amount {
            Amount::Jobs => 1,
            Amount::Nothing => 0,
            Amount::Demand if place >= model.agents() => 0,
            Amount::Demand => {
                model.problem().pairs().demand(counter.resource as usize, place, member).into()
            }
            Amount::StatedCost => stated_cost().into(),
            Amount::Value if !Feature::Goals.is_built() => 0,
            Amount::Value => model.value_of(
                &self.goals[counter.source as usize].valuation,
                stated_cost(),
                place,
                member,
            ),
        };
        i64::from(counter.sign) * amount
    }

    /// Visits what a switch adds to the rows and to other counters while it is on for an agent.
    pub fn for_each_effect(
        &self,
        model: &Model,
        switch: &Counter,
        agent: usize,
        visit: &mut dyn FnMut(Term),
    ) {
        let is_setup = Feature::Limits.is_built() && switch.origin == Origin::Setup;
        let setup = || model.problem().rules().setup(switch.source as usize);
        let end = if is_setup { self.on_all_jobs.end } else { self.opening_reach };
        for (index, counter) in self.all[..end].iter().enumerate() {
            let amount = match (counter.origin, counter.amount) {
                _ if counter.kind == Kind::Switch || (is_setup && counter.only_moves) => 0,
                (Origin::Row, _) if !is_setup => 0,
                (Origin::Row, _) if index < model.stated_resources() => {
                    setup().demand(index).into()
                }
                (Origin::Row, _) if index < model.resources() => 0,
                (Origin::Row, _) => setup().cost.into(),
                (_, Amount::Value) => self.charge(model, switch, agent, counter.source as usize),
                (_, Amount::Demand) if is_setup => setup().demand(counter.resource as usize).into(),
                (_, Amount::StatedCost) if is_setup => setup().cost.into(),
                _ if is_setup => 0,
                (_, Amount::Nothing) => 1,
                _ => -counter.waived_floor(model, agent).unwrap_or(0),
            };
            if let Some(scope) = self.scope(model, counter, agent).filter(|_| amount != 0) {
                visit(Term { counter: index, scope, amount: i64::from(counter.sign) * amount });
            }
        }
    }

    /// Visits what a unit beyond a soft limit adds to earlier goals.
    pub(super) fn for_each_penalty(
        &self,
        model: &Model,
        soft: &Counter,
        visit: &mut dyn FnMut(Term),
    ) {
        for index in
            self.on_all_jobs.clone().filter(|&index| self.all[index].origin == Origin::Goal)
        {
            let amount = self.charge(model, soft, 0, self.all[index].source as usize);
            if amount != 0 {
                visit(Term { counter: index, scope: 0, amount });
            }
        }
    }

    /// What a switch costs on an agent, or a unit beyond a soft limit, in the present summed cost.
    pub fn price(&self, model: &Model, counter: &Counter, scope: usize) -> i64 {
        if self.goal().objective.is_sum() {
            self.charge(model, counter, scope, self.goals.len() - 1)
        } else {
            0
        }
    }

    fn charge(&self, model: &Model, counter: &Counter, agent: usize, goal: usize) -> i64 {
        let (rules, valuation) = (model.problem().rules(), &self.goals[goal].valuation);
        let source = counter.source as usize;
        let (factor, stated) = match counter.origin {
            Origin::Opening => (valuation.opening, rules.opening_cost_of(agent).map(i64::from)),
            Origin::Setup => (valuation.setups, Some(rules.setup(source).cost.into())),
            Origin::Limit => (valuation.penalties, rules.limit(source).price),
            _ => (0, None),
        };
        i64::from(factor) * stated.unwrap_or(0)
    }

    /// The most that a counter beyond the rows may sum to in a scope.
    pub fn limit(&self, model: &Model, counter: &Counter, scope: usize) -> i64 {
        if counter.per == Per::Zone && !self.zones[scope] {
            UNLIMITED
        } else if counter.waived_floor(model, scope).is_some() {
            0
        } else if counter.is_floor() {
            stated_floor(model, counter, scope).map_or(UNLIMITED, |floor| -floor)
        } else if counter.origin == Origin::Limit {
            model
                .problem()
                .rules()
                .limit(counter.source as usize)
                .ceiling(scope)
                .unwrap_or(UNLIMITED)
        } else {
            counter.limit
        }
    }

    /// How far earlier goals let a soft limit be passed, if they count it.
    pub fn allowed_excess(&self, model: &Model, soft: &Counter) -> Option<i64> {
        let allowance = |(index, goal): (usize, &crate::search::Measure)| {
            let only_charges = (goal.valuation.pairs, goal.valuation.unassigned) == (0, 0);
            goal.allowed.filter(|_| only_charges)?.checked_div(self.charge(model, soft, 0, index))
        };
        self.goals.iter().enumerate().filter_map(allowance).min()
    }

    /// How many times the soft limits' charges add to a counter.
    pub(super) fn penalty_factor(&self, counter: &Counter) -> i64 {
        if counter.origin == Origin::Goal {
            self.goals[counter.source as usize].valuation.penalties.into()
        } else {
            0
        }
    }

    /// The counter of an earlier goal; `None` if that is a utilisation, or part of the costs.
    pub(super) fn of_goal(&self, goal: usize) -> Option<&Counter> {
        let mut counters = self.all[self.on_all_jobs.clone()].iter();
        counters.find(|counter| counter.origin == Origin::Goal && counter.source as usize == goal)
    }
}

fn stated_floor(model: &Model, counter: &Counter, scope: usize) -> Option<i64> {
    let source = counter.source as usize;
    match counter.origin {
        Origin::Limit => model.problem().rules().limit(source).floor(scope),
        _ => Some(model.floor(source, scope).min(UNREACHABLE_USE)),
    }
}
