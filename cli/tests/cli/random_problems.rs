//! Small random problems with every form of pairs, every rule and every kind of number.
//! The fuzz target `rules` draws them too.

use gapfit::model::{Instance, Number, Objective, PairList, Pairs, Resource, Scope, Spread};

const OBJECTIVES: [Objective; 5] = [
    Objective::MinCost,
    Objective::MaxProfit,
    Objective::MinMaxLoad,
    Objective::MaxMinLoad,
    Objective::MinMaxUtilisation,
];

const NUMBER_STYLES: usize = 8;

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
        }
        resource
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
            let jobs = (0..jobs).filter(|_| self.below(3) > 0).collect();
            instance.spread.push(Spread { jobs, per, max: 1 + self.below(2) });
        }
    }
}
