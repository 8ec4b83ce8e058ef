//! Small random problems with every form of pairs, every rule and every kind of number.
//! The fuzz target `rules` draws them too.

use gapfit::model::{
    Amounts, Goal, Instance, Limit, Measure, Number, Objective, PairList, Pairs, Per, Resource,
    Scope, Setup, Spread, Table,
};

const OBJECTIVES: [Objective; 5] = [
    Objective::MinCost,
    Objective::MaxProfit,
    Objective::MinMaxLoad,
    Objective::MaxMinLoad,
    Objective::MinMaxUtilisation,
];

const NUMBER_STYLES: usize = 12;

/// Draws a number below a limit.
pub struct Dice<'a>(pub &'a mut dyn FnMut(usize) -> usize);

impl Dice<'_> {
    fn below(&mut self, limit: usize) -> usize {
        self.0(limit)
    }

    fn sometimes<T>(&mut self, one_in: usize, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.below(one_in) == one_in - 1).then(|| make(self))
    }

    /// A number near or below `limit`, as people write them: some the core holds only scaled or
    /// rounded.
    fn number(&mut self, style: usize, limit: usize) -> Number {
        let whole = self.below(limit);
        let text = match style {
            0 | 1 => whole.to_string(),
            2 => format!("{whole}.{}", self.below(100)),
            3 => format!("{whole}.{:08}{}", self.below(100_000_000), self.below(100_000_000)),
            4 => format!("{whole}e12"),
            5 => format!("{}e-19", whole as u64 * 1_000_000_007),
            6 => ((whole as u64) << 27 | self.below(2) as u64).to_string(),
            // Priorities, some with an ordinary cost on top.
            8 | 9 if self.below(3) == 2 => {
                let tier = 10_u128.pow([9, 12, 15, 18, 24, 30][self.below(6)]);
                (tier * (1 + self.below(3) as u128) + (whole * self.below(2)) as u128).to_string()
            }
            8 => whole.to_string(),
            9 => format!("{whole}.{:08}", self.below(100_000_000)),
            // Bytes: whole gibibytes, a little more, or any size.
            10 => {
                let odd = [0, 1, 1_000_001, self.below(1 << 30)][self.below(4)];
                (((whole as u64) << 30) + odd as u64).to_string()
            }
            11 if self.below(3) == 2 => {
                format!("{}{:09}123", 1 + self.below(3), self.below(1_000_000_000))
            }
            11 => whole.to_string(),
            _ if self.below(6) == 5 => "1e19".into(),
            _ => format!("{whole}.5"),
        };
        text.parse().unwrap()
    }

    fn pairs(&mut self, agents: usize, jobs: usize) -> (Pairs, usize) {
        let mut list = PairList::default();
        (0..jobs).for_each(|_| list.push_job((0..agents).filter(|_| self.below(5) > 0)));
        let listed = list.agents().len();
        match self.below(3) {
            0 => (Pairs::Dense, agents * jobs),
            1 => (Pairs::PerJob, jobs),
            _ => (Pairs::Listed(list), listed),
        }
    }

    fn resource(&mut self, agents: usize, jobs: usize, pairs: usize) -> Resource {
        let (style, is_per_job) = (self.below(NUMBER_STYLES), self.below(2) == 0);
        let entries = if is_per_job { jobs } else { pairs };
        let demand = (0..entries).map(|_| Some(self.number(style, 9))).collect();
        let capacity = (0..agents).map(|_| (self.below(8) > 0).then(|| self.number(style, 30)));
        let mut resource = Resource { is_per_job, ..Resource::per_job(demand, capacity.collect()) };
        for agent in 0..agents {
            resource.set_min_use(agent, self.sometimes(10, |dice| dice.number(style, 6))).unwrap();
            if is_per_job && self.below(2) == 1 {
                let fit = Some(self.near_fit(&resource));
                match self.below(5) {
                    4 if fit != Some(Number::ZERO) => resource.set_min_use(agent, fit).unwrap(),
                    _ => resource.capacity[agent] = fit,
                }
            }
        }
        resource
    }

    /// Exactly what some of the jobs need, or the last digit more or less.
    fn near_fit(&mut self, resource: &Resource) -> Number {
        let demands = || resource.demand.iter().flatten();
        let decimals = demands().map(|demand| demand.decimals()).max().unwrap_or(0);
        let slip = format!("{}e-{decimals}", [0, -1, 0, 1][self.below(4)]).parse().unwrap();
        let some = demands().filter(|_| self.below(2) == 1);
        some.chain([slip]).sum::<Number>().max(Number::ZERO)
    }

    /// A problem, which may combine rules that are refused.
    pub fn problem(&mut self) -> Instance {
        let objective = OBJECTIVES[self.below(OBJECTIVES.len())];
        let (agents, style) = (1 + self.below(3), self.below(NUMBER_STYLES));
        let jobs = [2, 3, 4, 2, 3, 4, 1, 0][self.below(8)];
        let cost = |dice: &mut Self| {
            let cost = dice.number(style, 20);
            if objective.is_sum() && dice.below(4) == 0 { -&cost } else { cost }
        };
        let (pairs, entries) = self.pairs(agents, jobs);
        let costs = (0..entries).map(|_| (self.below(12) > 0).then(|| cost(self))).collect();
        let entries = if pairs == Pairs::PerJob { agents * jobs } else { entries };
        let resources = (0..self.below(3)).map(|_| self.resource(agents, jobs, entries)).collect();
        let mut instance =
            Instance { pairs, ..Instance::unnamed(objective, agents, jobs, costs, resources) };
        self.add_agent_rules(&mut instance, style);
        if self.below(5) == 0 {
            instance.copies = (0..jobs).map(|_| 1 + u16::from(self.below(3) == 0)).collect();
            return instance;
        }
        let may_leave_out = objective.is_sum() || objective.is_maximised();
        for job in 0..jobs {
            instance.unassigned_cost.set(job, self.sometimes(3, cost).filter(|_| may_leave_out));
            let pin = self.sometimes(12, |dice| dice.below(agents));
            if let Some(agent) = pin.filter(|&agent| instance.cost(Some(agent), job).is_some()) {
                instance.pin(job, agent).unwrap();
            }
        }
        while let Some(set) = self.sometimes(4, |dice| dice.two_jobs(jobs)).flatten() {
            instance.together.push(set);
        }
        if self.below(3) == 0 {
            instance.current_plan =
                (0..jobs).map(|_| self.below(agents + 1).checked_sub(1)).collect();
            instance.move_cost = self.number(style, 5).into();
            instance.max_moves = self.sometimes(2, |dice| dice.below(3));
        }
        instance
    }

    /// A problem that may also have limits, set-ups and goals.
    pub fn problem_with_wishes(&mut self) -> Instance {
        let (mut instance, style) = (self.problem(), self.below(NUMBER_STYLES));
        let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
        for job in (0..jobs).filter(|_| !instance.copies.is_empty()).collect::<Vec<_>>() {
            let pin = self.sometimes(5, |dice| dice.below(agents));
            if let Some(agent) = pin.filter(|&agent| instance.cost(Some(agent), job).is_some()) {
                instance.pin(job, agent).unwrap();
            }
            for _ in 0..self.below(instance.copies_of(job) + 1) {
                instance.set_current(job, Some(self.below(agents)));
            }
        }
        if !instance.current_plan.is_empty() && self.below(2) == 1 {
            instance.move_cost =
                Amounts::Each((0..jobs).map(|_| Some(self.number(style, 5))).collect());
        }
        while self.below(3) == 2 && instance.setups.len() < 3 {
            let demand = instance.resources.iter().map(|_| self.number(style, 3)).collect();
            let (jobs, cost) = (self.some_jobs(jobs), self.number(style, 9));
            instance.setups.push(Setup { name: None, jobs, cost, demand });
        }
        while self.below(2) == 1 && instance.limits.len() < 3 {
            instance.limits.push(self.limit(&instance, style));
        }
        if self.below(2) == 1 {
            let mut objectives = OBJECTIVES.to_vec();
            objectives.extend(instance.has_soft_limits().then_some(Objective::MinPenalty));
            objectives.extend((!instance.current_plan.is_empty()).then_some(Objective::MinMoves));
            let goals = (0..1 + self.below(3)).map(|_| Goal {
                enough: self.sometimes(6, |dice| dice.number(style, 20)),
                within: self.sometimes(6, |_| "0.25".parse().unwrap()),
                ..objectives[self.below(objectives.len())].into()
            });
            instance.set_goals(goals.collect());
        }
        if instance.objective.is_peak() && !instance.objective.is_maximised() {
            instance.unassigned_cost = Table::absent(jobs);
        }
        instance
    }

    fn limit(&mut self, instance: &Instance, style: usize) -> Limit {
        let of = match self.below(2 + instance.resources.len()) {
            0 => Measure::Jobs,
            1 => Measure::Cost,
            resource => Measure::Resource(resource - 2),
        };
        let per = [Per::Agent, Per::Plan, Per::Zone]
            [self.below(2 + usize::from(instance.zone[0].is_some()))];
        let amount = |dice: &mut Self| match of {
            Measure::Jobs => dice.number(0, 3),
            _ => dice.number(style, 20),
        };
        let amounts = match self.below(3) {
            2 => Amounts::Each((0..per.count(instance)).map(|_| Some(amount(self))).collect()),
            _ => amount(self).into(),
        };
        let (min, max) =
            if self.below(3) == 2 { (amounts, Amounts::NONE) } else { (Amounts::NONE, amounts) };
        let jobs = self.sometimes(2, |dice| dice.some_jobs(instance.jobs.len()));
        let moved = !instance.current_plan.is_empty() && self.below(4) == 3;
        let needs_whole_price = of == Measure::Cost && instance.cost.first_negative().is_some();
        let price =
            self.sometimes(2, |dice| dice.number(if needs_whole_price { 0 } else { style }, 9));
        Limit { name: None, of, per, jobs, moved, min, max, price }
    }

    fn some_jobs(&mut self, jobs: usize) -> Vec<usize> {
        (0..jobs).filter(|_| self.below(3) > 0).collect()
    }

    fn two_jobs(&mut self, jobs: usize) -> Option<Vec<usize>> {
        let first = (jobs > 1).then(|| self.below(jobs - 1))?;
        Some(vec![first, first + 1 + self.below(jobs - 1 - first)])
    }

    fn add_agent_rules(&mut self, instance: &mut Instance, style: usize) {
        let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
        let (has_openings, has_zones) = (self.below(3) == 0, self.below(3) == 0);
        for agent in 0..agents {
            instance.max_jobs[agent] = self.sometimes(4, |dice| dice.below(4));
            instance.min_jobs[agent] = self.sometimes(8, |dice| dice.below(3)).unwrap_or(0);
            let opening = self.sometimes(2, |dice| dice.number(style, 20));
            instance.opening_cost.set(agent, opening.filter(|_| has_openings));
            if has_zones {
                instance.set_zone(agent, &(agent / 2).to_string()).unwrap();
            }
        }
        instance.max_open = self.sometimes(6, |dice| 1 + dice.below(2));
        while let Some(set) = self.sometimes(5, |dice| dice.two_jobs(jobs)).flatten() {
            instance.apart.push(set);
        }
        while self.below(5) == 4 {
            let per = if has_zones { Scope::Zone } else { Scope::Agent };
            let jobs = self.some_jobs(jobs);
            instance.spread.push(Spread { jobs, per, max: 1 + self.below(2) });
        }
    }
}
