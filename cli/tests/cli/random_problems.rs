//! Small random problems with every form of pairs, every rule and every kind of number.

use gapfit::model::{
    Assessment, Instance, Number, Objective, PairList, Pairs, Resource, Scope, Spread,
};
use rand_core::{RngCore, SeedableRng};
use rand_xoshiro::Xoshiro128PlusPlus;

const OBJECTIVES: [Objective; 5] = [
    Objective::MinCost,
    Objective::MaxProfit,
    Objective::MinMaxLoad,
    Objective::MaxMinLoad,
    Objective::MinMaxUtilisation,
];

struct Dice(Xoshiro128PlusPlus);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0.next_u32() as usize % limit
    }

    fn sometimes<T>(&mut self, one_in: usize, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.below(one_in) == 0).then(|| make(self))
    }

    /// A number below `limit`: whole, with cents, with 17 digits, scaled up, or at times huge.
    fn number(&mut self, style: usize, limit: usize) -> Number {
        let whole = self.below(limit);
        let text = match style {
            0 => whole.to_string(),
            1 => format!("{whole}.{}", self.below(100)),
            2 => format!("{whole}.{}", self.0.next_u64() % 10_u64.pow(16)),
            3 => format!("{whole}e12"),
            _ => {
                if self.below(6) == 0 {
                    "1e19".into()
                } else {
                    format!("{whole}.5")
                }
            }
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
        let (style, is_per_job) = (self.below(5), self.below(2) == 0);
        let entries = if is_per_job { jobs } else { pairs };
        let demand = (0..entries).map(|_| Some(self.number(style, 9))).collect();
        let capacity = (0..agents).map(|_| (self.below(8) > 0).then(|| self.number(style, 30)));
        let mut resource = Resource { is_per_job, ..Resource::per_job(demand, capacity.collect()) };
        for agent in 0..agents {
            resource.set_min_use(agent, self.sometimes(10, |dice| dice.number(style, 6))).unwrap();
        }
        resource
    }

    fn problem(&mut self) -> Instance {
        let objective = OBJECTIVES[self.below(OBJECTIVES.len())];
        let (agents, jobs, style) = (1 + self.below(3), 2 + self.below(3), self.below(5));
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
            instance.pinned[job] = pin.filter(|&agent| instance.cost(Some(agent), job).is_some());
        }
        while let Some(set) = self.sometimes(4, |dice| dice.two_jobs(jobs)) {
            instance.together.push(set);
        }
        if self.below(3) == 0 {
            instance.current_plan =
                (0..jobs).map(|_| self.below(agents + 1).checked_sub(1)).collect();
            instance.move_cost = self.number(style, 5);
            instance.max_moves = self.sometimes(2, |dice| dice.below(3));
        }
        instance
    }

    fn two_jobs(&mut self, jobs: usize) -> Vec<usize> {
        let first = self.below(jobs - 1);
        vec![first, first + 1 + self.below(jobs - 1 - first)]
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
        while let Some(set) = self.sometimes(5, |dice| dice.two_jobs(jobs)) {
            instance.apart.push(set);
        }
        while self.below(5) == 0 {
            let per = if has_zones { Scope::Zone } else { Scope::Agent };
            let jobs = (0..jobs).filter(|_| self.below(3) > 0).collect();
            instance.spread.push(Spread { jobs, per, max: 1 + self.below(2) });
        }
    }
}

pub fn problems() -> impl Iterator<Item = Instance> {
    let problem = |seed| Dice(Xoshiro128PlusPlus::seed_from_u64(seed)).problem();
    (0..1200).map(problem).filter(|instance| instance.check().is_ok())
}

/// Every assignment of the core, each with the command's verdict on it.
pub fn all_plans(instance: &Instance) -> Vec<(Vec<u16>, Assessment)> {
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
    let places = agents + usize::from(!instance.has_copies());
    let entries: usize = (0..jobs).map(|job| instance.copies_of(job)).sum();
    let assess = |code: usize| {
        let place = |entry| Some(code / places.pow(entry) % places).filter(|&at| at < agents);
        let mut places = (0..entries as u32).map(place);
        let assignment = gapfit::translate::to_core(places.clone());
        let of_job = |job| Vec::from_iter(places.by_ref().take(instance.copies_of(job)).flatten());
        (assignment, Assessment::new(instance, (0..jobs).map(of_job).collect()))
    };
    (0..places.pow(entries as u32)).map(assess).collect()
}
