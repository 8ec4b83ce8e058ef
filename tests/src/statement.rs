//! States an [`Instance`] to the solver, in any of the three forms of pairs.

use gapfit_core::{Dimensions, Error, FORBIDDEN, JobSets, Objective, Problem, Rules, Spread};

use crate::{FlatWishes, Instance, OwnedRules};

/// How the pairs are stated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Form {
    /// A table of agents and jobs.
    #[default]
    Dense,
    /// One cost per job. All agents must have the same.
    PerJob,
    /// A list of pairs.
    Listed,
}

/// The tables that a [`Problem`] borrows and an [`Instance`] does not hold.
#[derive(Default)]
pub struct Storage<'a> {
    list: List,
    sets: [FlatSets; 4],
    wishes: FlatWishes,
    rules: Rules<'a>,
}

/// The arguments of [`Problem::listed`], and the demands per listed pair.
#[allow(missing_docs)]
#[derive(Default)]
pub struct List {
    pub starts: Vec<u32>,
    pub agents: Vec<u16>,
    pub cost: Vec<i32>,
    pub demand: Vec<i32>,
}

/// The tables of a [`Spread`].
#[allow(missing_docs)]
#[derive(Default)]
pub struct FlatSets {
    pub starts: Vec<u32>,
    pub jobs: Vec<u32>,
    pub max: Vec<u32>,
}

impl FlatSets {
    pub(crate) fn of<'s>(sets: impl Iterator<Item = (&'s Vec<u32>, u32)>) -> Self {
        let mut flat = Self { starts: vec![0], ..Self::default() };
        for (jobs, max) in sets {
            flat.jobs.extend(jobs);
            flat.starts.push(flat.jobs.len() as u32);
            flat.max.push(max);
        }
        flat
    }

    pub(crate) fn view(&self) -> Spread<'_> {
        Spread { sets: JobSets { starts: &self.starts, jobs: &self.jobs }, max: &self.max }
    }
}

impl Instance {
    /// The solver's view of the tables, which must be valid. It leaks its [`Storage`], which a
    /// test can afford and a fuzzer cannot.
    pub fn problem(&self) -> Problem<'_> {
        self.problem_in(Box::leak(Box::default())).expect("the instance is valid")
    }

    /// The solver's view of the tables.
    ///
    /// # Errors
    /// If they are not valid.
    pub fn problem_in<'a>(&'a self, storage: &'a mut Storage<'a>) -> Result<Problem<'a>, Error> {
        let Storage { list, sets, wishes, rules } = storage;
        let mut problem = self.state_pairs(list)?;
        if !self.unassigned_cost.is_empty() {
            problem = problem.with_unassigned_cost(&self.unassigned_cost)?;
        }
        if self.rules != OwnedRules::default() || self.has_objective_of_rules() {
            *wishes = self.rules.flat_wishes();
            wishes.state(rules);
            self.rules.state(sets, rules);
            problem = problem.with_rules(rules)?;
        }
        if !self.pins.is_empty() {
            problem = problem.with_pins(&self.pins)?;
        }
        if !self.current_plan.is_empty() {
            problem = problem.with_current_plan(&self.current_plan, self.move_cost)?;
        }
        Ok(problem)
    }

    /// The problem's size.
    pub fn dimensions(&self) -> Dimensions {
        self.problem_in(&mut Storage::default()).expect("the instance is valid").dimensions()
    }

    /// Whether the objective is one that comes with the rules.
    pub fn has_objective_of_rules(&self) -> bool {
        !matches!(self.objective, Objective::MinCost | Objective::MaxProfit | Objective::MinMaxLoad)
    }

    /// The forms that can state the problem.
    pub fn forms(&self) -> Vec<Form> {
        let is_per_job =
            self.cost.chunks(self.jobs.max(1)).all(|row| row == &self.cost[..self.jobs]);
        [Form::Dense, Form::Listed].into_iter().chain(is_per_job.then_some(Form::PerJob)).collect()
    }

    /// Whether a list names the pair. It may name forbidden ones, and names a few.
    pub(crate) fn is_listed(&self, agent: usize, job: usize) -> bool {
        self.cost[agent * self.jobs + job] != FORBIDDEN || (agent + job) % 5 == 4
    }

    fn state_pairs<'a>(&'a self, list: &'a mut List) -> Result<Problem<'a>, Error> {
        let Self { objective, agents, jobs, resources, .. } = *self;
        let problem = match self.form {
            Form::Dense => Problem::new(objective, agents, jobs, &self.cost)?,
            Form::PerJob => {
                let is_free = self.cost.iter().all(|&cost| cost == 0);
                Problem::per_job(
                    objective,
                    agents,
                    jobs,
                    if is_free { &[] } else { &self.cost[..jobs] },
                )?
            }
            Form::Listed => {
                *list = self.list();
                let problem = Problem::listed(
                    objective,
                    agents,
                    jobs,
                    &list.starts,
                    &list.agents,
                    &list.cost,
                )?;
                if !self.has_shared_demands() {
                    return problem.with_listed_resources(resources, &list.demand, &self.capacity);
                }
                problem
            }
        };
        problem.with_resources(resources, &self.demand, &self.capacity)
    }

    /// The pairs, as a list.
    pub fn list(&self) -> List {
        let (mut starts, mut pairs) = (vec![0], Vec::new());
        for job in 0..self.jobs {
            pairs.extend(
                (0..self.agents)
                    .map(|agent| (agent, job))
                    .filter(|&(agent, _)| self.is_listed(agent, job)),
            );
            starts.push(pairs.len() as u32);
        }
        let demands = |resource| {
            pairs.iter().map(move |&(agent, job)| self.demand(resource, agent, job) as i32)
        };
        List {
            starts,
            agents: pairs.iter().map(|&(agent, _)| agent as u16).collect(),
            cost: pairs.iter().map(|&(agent, job)| self.cost[agent * self.jobs + job]).collect(),
            demand: (0..self.resources).flat_map(demands).collect(),
        }
    }
}

impl OwnedRules {
    /// `apart`, `together`, `agent_spread` and `zone_spread`.
    pub fn flat_sets(&self) -> [FlatSets; 4] {
        let [apart, together] = [&self.apart, &self.together]
            .map(|sets| FlatSets::of(sets.iter().map(|jobs| (jobs, 1))));
        let [by_agent, by_zone] = [&self.agent_spread, &self.zone_spread]
            .map(|sets| FlatSets::of(sets.iter().map(|(jobs, max)| (jobs, *max))));
        [apart, together, by_agent, by_zone]
    }

    fn state<'a>(&'a self, sets: &'a mut [FlatSets; 4], rules: &mut Rules<'a>) {
        *sets = self.flat_sets();
        (rules.apart, rules.together) = (sets[0].view().sets, sets[1].view().sets);
        (rules.agent_spread, rules.zone_spread) = (sets[2].view(), sets[3].view());
        (rules.min_jobs, rules.max_jobs) = (&self.min_jobs, &self.max_jobs);
        (rules.min_use, rules.opening_cost) = (&self.min_use, &self.opening_cost);
        (rules.max_open, rules.max_moves) = (self.max_open, self.max_moves);
        (rules.zone, rules.copies) = (&self.zone, &self.copies);
        rules.move_cost = &self.move_cost;
    }
}
