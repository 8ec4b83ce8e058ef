//! A problem in the LP format of MIP solvers, straight from the original numbers and rules, so
//! that a second opinion also tests the translation.

mod goals;
mod limits;
mod text;

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};

use crate::model::{Instance, Number, Objective, Pairs, Place, Scope, check_entries};
use limits::LimitRow;
use text::{Term, Text};

/// The variable `x_A_J` puts job J on agent A, `out_J` leaves it out, and `open_A` lets agent A
/// have jobs.
pub fn lp(instance: &Instance, warnings: &mut Vec<String>) -> Result<String> {
    instance.check()?;
    instance.check_moves()?;
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
    if instance.pairs == Pairs::PerJob {
        check_entries("agents x jobs", agents as u64 * jobs as u64, instance.resources.len())
            .context("an LP model has a variable for every pair")?;
    }
    let mut model = Model::new(instance);
    model.legend(warnings);
    model.goals();
    for job in 0..jobs {
        let terms = places(instance, job).map(|place| one(place, job)).collect();
        model.text.row(&format!("job_{job}"), terms, "=", &whole(instance.copies_of(job)));
        // Pins that fill every copy leave the job no other variables.
        let is_partial = instance.pinned.of(job).len() < instance.copies_of(job);
        for agent in instance.pinned.of(job).filter(|_| is_partial) {
            model.text.row(
                &format!("pin_{agent}_{job}"),
                vec![one(Some(agent), job)],
                "=",
                &1.into(),
            );
        }
    }
    (0..agents).for_each(|agent| model.agent(agent));
    model.sets();
    model.budgets();
    model.write_limits();
    model.write_setups();
    model.text.line("Bounds\n zero = 0");
    model.bounds.iter().for_each(|bound| model.text.line(bound));
    let opens = (0..agents).filter(|&agent| model.has_switch(agent)).map(open);
    let setups =
        (0..agents).flat_map(|at| model.setups_of[at].iter().map(move |&it| setup_on(it, at)));
    let pairs = model.pairs().map(|(at, job)| variable(at, job));
    let variables = Vec::from_iter(pairs.chain(opens).chain(setups));
    Ok(model.text.finish(&variables, warnings))
}

fn allowed(instance: &Instance, job: usize) -> impl Iterator<Item = usize> {
    instance.candidates(job).filter(move |&at| instance.allowed_cost(Some(at), job).is_some())
}

fn places(instance: &Instance, job: usize) -> impl Iterator<Item = Place> {
    allowed(instance, job).map(Some).chain(instance.allowed_cost(None, job).map(|_| None))
}

fn variable(place: Place, job: usize) -> String {
    place.map_or_else(|| format!("out_{job}"), |agent| format!("x_{agent}_{job}"))
}

fn open(agent: usize) -> String {
    format!("open_{agent}")
}

fn setup_on(setup: usize, agent: usize) -> String {
    format!("setup_{setup}_{agent}")
}

fn one(place: Place, job: usize) -> Term {
    (1.into(), variable(place, job))
}

fn whole(count: usize) -> Number {
    (count as i64).into()
}

struct Model<'a> {
    instance: &'a Instance,
    /// Per agent, the jobs that it may take.
    jobs_of: Vec<Vec<usize>>,
    /// Per agent, the set-ups that those may need.
    setups_of: Vec<Vec<usize>>,
    limit_rows: Vec<LimitRow>,
    /// The lines for variables that may be negative.
    bounds: Vec<String>,
    text: Text,
}

impl<'a> Model<'a> {
    fn new(instance: &'a Instance) -> Self {
        let mut jobs_of = vec![Vec::new(); instance.agents.len()];
        let mut setups_of = jobs_of.clone();
        for job in 0..instance.jobs.len() {
            allowed(instance, job).for_each(|agent| jobs_of[agent].push(job));
        }
        for (index, setup) in instance.setups.iter().enumerate() {
            let agents =
                BTreeSet::from_iter(setup.jobs.iter().flat_map(|&job| allowed(instance, job)));
            agents.into_iter().for_each(|agent| setups_of[agent].push(index));
        }
        let (limit_rows, bounds, text) = Default::default();
        let model = Self { instance, jobs_of, setups_of, limit_rows, bounds, text };
        Self { limit_rows: model.limit_rows(), ..model }
    }

    fn legend(&mut self, warnings: &mut Vec<String>) {
        let Instance { agents, jobs, resource_names, goals, .. } = self.instance;
        self.text.line("\\ x_A_J = 1 puts job J on agent A; out_J = 1 leaves job J out.");
        if (0..agents.len()).any(|agent| self.has_switch(agent)) {
            self.text.line("\\ open_A = 1 lets agent A have jobs.");
        }
        if !self.instance.setups.is_empty() {
            self.text.line("\\ setup_S_A = 1 if agent A pays set-up S.");
        }
        if self.instance.has_soft_limits() {
            self.text
                .line("\\ over_L_A, under_L_A: how far agent or zone A is beyond soft limit L.");
        }
        if self.instance.has_goal(|it| it == Objective::MinMaxUtilisation) {
            self.text.line("\\ gapfit rounds a utilisation up to six decimals.");
        }
        if goals.len() > 1 {
            for (rank, goal) in (1..).zip(goals) {
                self.text.line(&format!("\\ goal_{rank}: {}", goal.objective));
            }
            warnings.push(
                "an LP model has one objective, which is the first goal: for the next, bound the \
                 variable goal_1 and optimise goal_2"
                    .into(),
            );
        }
        for (kind, names) in [("agent", agents), ("job", jobs), ("resource", resource_names)] {
            for index in (0..names.len()).filter(|_| names.are_given()) {
                // Some readers limit the length of a line, even in a comment.
                let name: String = names.label(index).chars().take(60).collect();
                self.text.line(&format!("\\ {kind} {index}: {name}"));
            }
        }
    }

    /// Every allowed place and job, by agent.
    fn pairs(&self) -> impl Iterator<Item = (Place, usize)> {
        let optional = (0..self.instance.jobs.len())
            .filter(|&job| self.instance.allowed_cost(None, job).is_some());
        let agents = self.jobs_of.iter().enumerate();
        let placed = agents.flat_map(|(at, jobs)| jobs.iter().map(move |&job| (Some(at), job)));
        placed.chain(optional.map(|job| (None, job)))
    }

    fn has_switch(&self, agent: usize) -> bool {
        self.instance.opening_cost.has(agent) || self.instance.max_open.is_some()
    }

    /// What an agent's jobs and set-ups use of a resource.
    fn uses(&self, resource: usize, agent: usize) -> Vec<Term> {
        let demand =
            |&job: &usize| (self.instance.demand(resource, agent, job), variable(Some(agent), job));
        self.jobs_of[agent].iter().map(demand).chain(self.setup_uses(resource, agent)).collect()
    }

    fn agent(&mut self, agent: usize) {
        let (instance, place, jobs) = (self.instance, Some(agent), self.jobs_of[agent].clone());
        for (resource, limits) in instance.resources.iter().enumerate() {
            let name = |kind: &str| format!("{kind}_{resource}_{agent}");
            let floor = (name("min_use"), limits.floor(agent));
            let ceiling = (name("capacity"), limits.capacity[agent].as_ref());
            self.limits(agent, &self.uses(resource, agent), floor, ceiling);
        }
        let terms = Vec::from_iter(jobs.iter().map(|&job| one(place, job)));
        let fewest = Some(instance.min_jobs[agent]).filter(|&fewest| fewest > 0).map(whole);
        let most = instance.max_jobs[agent].map(whole);
        let [floor, ceiling] = ["min_jobs", "max_jobs"].map(|kind| format!("{kind}_{agent}"));
        self.limits(agent, &terms, (floor, fewest.as_ref()), (ceiling, most.as_ref()));
        if self.has_switch(agent) {
            for job in jobs {
                let terms = vec![one(place, job), ((-1).into(), open(agent))];
                self.text.row(&format!("opens_{agent}_{job}"), terms, "<=", &Number::ZERO);
            }
        }
    }

    /// The rows that keep a sum on an agent between a floor and a ceiling, each with its name.
    fn limits(
        &mut self,
        agent: usize,
        terms: &[Term],
        floor: (String, Option<&Number>),
        ceiling: (String, Option<&Number>),
    ) {
        // A ceiling that falls to 0 on a closed agent is not needed, but gives a better bound.
        let switches = [self.instance.opening_cost.has(agent), self.has_switch(agent)];
        for (((name, limit), sense), is_switched) in
            [(floor, ">="), (ceiling, "<=")].into_iter().zip(switches)
        {
            let Some(limit) = limit else { continue };
            let switch = is_switched.then(|| (-limit, open(agent)));
            let right = if is_switched { &Number::ZERO } else { limit };
            self.text.row(&name, terms.iter().cloned().chain(switch).collect(), sense, right);
        }
    }

    fn sets(&mut self) {
        let instance = self.instance;
        for (number, set) in instance.apart.iter().enumerate() {
            self.spread(&format!("apart_{number}"), set, Scope::Agent, 1);
        }
        for (number, rule) in instance.spread.iter().enumerate() {
            self.spread(&format!("spread_{number}"), &rule.jobs, rule.per, rule.max);
        }
        for (number, pair) in instance.together.iter().flat_map(|set| set.windows(2)).enumerate() {
            for agent in BTreeSet::from_iter(pair.iter().flat_map(|&job| allowed(instance, job))) {
                let terms = [(1, pair[0]), (-1, pair[1])].into_iter().filter_map(|(sign, job)| {
                    instance.allowed_cost(Some(agent), job)?;
                    Some((sign.into(), variable(Some(agent), job)))
                });
                self.text.row(
                    &format!("together_{number}_{agent}"),
                    terms.collect(),
                    "=",
                    &Number::ZERO,
                );
            }
        }
    }

    fn spread(&mut self, name: &str, jobs: &[usize], per: Scope, most: usize) {
        let mut rows = BTreeMap::<_, Vec<_>>::new();
        for &job in jobs {
            for agent in allowed(self.instance, job) {
                let zone = self.instance.zone[agent].filter(|_| per == Scope::Zone);
                rows.entry(zone.unwrap_or(agent)).or_default().push(one(Some(agent), job));
            }
        }
        for (at, terms) in rows.into_iter().filter(|(_, terms)| terms.len() > most) {
            self.text.row(&format!("{name}_{at}"), terms, "<=", &whole(most));
        }
    }

    fn budgets(&mut self) {
        let instance = self.instance;
        if let Some(most) = instance.max_open {
            let terms = (0..instance.agents.len()).map(|agent| (1.into(), open(agent))).collect();
            self.text.row("max_open", terms, "<=", &whole(most));
        }
        if let Some(most) = instance.max_moves {
            self.text.row("max_moves", self.moves(), "<=", &whole(most));
        }
    }
}
