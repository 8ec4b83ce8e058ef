//! The exact value of any plan, and the rules that it breaks, from the file's own numbers.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Instance, Number, Objective, Place, count, list};

/// A fact for programs, with a sentence for people.
#[derive(Clone, Debug, Serialize)]
pub struct Finding<T> {
    /// The fact, in indices and numbers.
    #[serde(flatten)]
    pub fact: T,
    /// The fact, in the user's names.
    pub message: String,
}

/// One way in which a plan breaks a problem's rules.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[allow(missing_docs, reason = "docs/file-formats.md describes the fields")]
pub enum Violation {
    Unassigned { job: usize },
    Forbidden { job: usize, agent: usize },
    PinBroken { job: usize, agent: usize },
    Overload { agent: usize, resource: usize, excess: Number },
    MaxJobs { agent: usize, excess: usize },
    Together { jobs: Vec<usize> },
    Apart { agent: usize, jobs: Vec<usize> },
}

/// A plan seen against a problem.
#[derive(Clone, Debug)]
pub struct Assessment {
    /// Each job's place.
    pub assignment: Vec<Place>,
    /// The objective. Forbidden pairs and missing compulsory jobs add nothing.
    pub objective: Number,
    /// Per agent, its jobs.
    pub jobs_of: Vec<Vec<usize>>,
    /// The jobs without an agent.
    pub left_out: Vec<usize>,
    /// The jobs that left their agent in the current plan, each with that agent.
    pub moved: Vec<(usize, usize)>,
    /// Whether the objective includes a charge for some move.
    pub has_move_costs: bool,
    /// Per agent, the summed cost, profit or load of its jobs.
    pub load: Vec<Number>,
    /// `[resource][agent]`: how much is in use.
    pub used: Vec<Vec<Number>>,
    /// Every broken rule.
    pub violations: Vec<Finding<Violation>>,
}

impl Assessment {
    /// Assesses `assignment`, which holds a place for every job.
    pub fn new(instance: &Instance, assignment: Vec<Place>) -> Self {
        Self::with_moves(instance, assignment, &[], &Number::ZERO)
    }

    /// Also charges `move_cost` for each job that leaves its agent in `current`.
    pub fn with_moves(
        instance: &Instance,
        assignment: Vec<Place>,
        current: &[Place],
        move_cost: &Number,
    ) -> Self {
        let agents = instance.agents.len();
        let mut this = Self {
            assignment,
            objective: Number::ZERO,
            jobs_of: vec![Vec::new(); agents],
            left_out: Vec::new(),
            moved: Vec::new(),
            has_move_costs: false,
            load: vec![Number::ZERO; agents],
            used: vec![vec![Number::ZERO; agents]; instance.resources.len()],
            violations: Vec::new(),
        };
        let move_charge = instance.objective.minimised(move_cost);
        for job in 0..instance.jobs.len() {
            let place = this.assignment[job];
            let mut cost = instance.cost(place, job).unwrap_or(Number::ZERO);
            if let Some(&Some(from)) = current.get(job).filter(|&&from| from != place) {
                this.moved.push((job, from));
                this.has_move_costs = move_charge != Number::ZERO;
                cost += &move_charge;
            }
            this.add_job(instance, job, &cost);
            this.check_job(instance, job);
        }
        if instance.objective == Objective::MinMaxLoad {
            this.objective = this.load.iter().max().cloned().unwrap_or(Number::ZERO);
        }
        (0..agents).for_each(|agent| this.check_agent(instance, agent));
        instance.together.iter().for_each(|set| this.check_together(instance, set));
        instance.apart.iter().for_each(|set| this.check_apart(instance, set));
        this
    }

    /// Whether the plan breaks no rule.
    pub fn is_feasible(&self) -> bool {
        self.violations.is_empty()
    }

    /// How far the plan is from feasible: each overload as a share of its use, and 1 for each
    /// other violation.
    pub fn strain(&self) -> f64 {
        let weight = |violation: &Finding<Violation>| match &violation.fact {
            Violation::Overload { agent, resource, excess } => {
                excess.share_of(&self.used[*resource][*agent])
            }
            _ => 1.0,
        };
        self.violations.iter().map(weight).sum()
    }

    fn add_job(&mut self, instance: &Instance, job: usize, cost: &Number) {
        self.objective += cost;
        let Some(agent) = self.assignment[job] else { return self.left_out.push(job) };
        self.jobs_of[agent].push(job);
        self.load[agent] += cost;
        for (resource, used) in self.used.iter_mut().enumerate() {
            used[agent] += &instance.demand(resource, agent, job);
        }
    }

    fn note(&mut self, fact: Violation, message: String) {
        self.violations.push(Finding { fact, message });
    }

    fn whereabouts(&self, instance: &Instance, job: usize) -> String {
        let name = instance.jobs.label(job);
        match self.assignment[job] {
            Some(agent) => format!("{name} is on {}", instance.agents.label(agent)),
            None => format!("{name} is left out"),
        }
    }

    fn check_job(&mut self, instance: &Instance, job: usize) {
        let place = self.assignment[job];
        if instance.cost(place, job).is_none() {
            let (fact, flaw) = match place {
                Some(agent) => (Violation::Forbidden { job, agent }, "which is forbidden to it"),
                None => (Violation::Unassigned { job }, "but is not optional"),
            };
            self.note(fact, format!("{}, {flaw}", self.whereabouts(instance, job)));
        }
        if let Some(agent) = instance.pinned[job].filter(|&pin| Some(pin) != place) {
            let (found, pin) = (self.whereabouts(instance, job), instance.agents.label(agent));
            let message = format!("{found}, but is pinned to {pin}");
            self.note(Violation::PinBroken { job, agent }, message);
        }
    }

    fn check_agent(&mut self, instance: &Instance, agent: usize) {
        let name = instance.agents.label(agent);
        for (resource, limits) in instance.resources.iter().enumerate() {
            let used = &self.used[resource][agent];
            if let Some(capacity) = limits.capacity[agent].as_ref().filter(|&most| used > most) {
                let (excess, what) = (used - capacity, instance.resource_names.label(resource));
                let message = format!("{name} is {excess} over on {what}: {used} of {capacity}");
                self.note(Violation::Overload { agent, resource, excess }, message);
            }
        }
        let taken = self.jobs_of[agent].len();
        if let Some(most) = instance.max_jobs[agent].filter(|&most| taken > most) {
            let message = format!("{name} has {}, but takes at most {most}", count(taken, "job"));
            self.note(Violation::MaxJobs { agent, excess: taken - most }, message);
        }
    }

    fn check_together(&mut self, instance: &Instance, set: &[usize]) {
        if set.iter().any(|&job| self.assignment[job] != self.assignment[set[0]]) {
            let places = list(set.iter().map(|&job| self.whereabouts(instance, job)));
            let message = format!("{places}, but they must be together");
            self.note(Violation::Together { jobs: set.to_vec() }, message);
        }
    }

    fn check_apart(&mut self, instance: &Instance, set: &[usize]) {
        let mut by_agent = BTreeMap::<usize, Vec<usize>>::new();
        for &job in set {
            if let Some(agent) = self.assignment[job] {
                by_agent.entry(agent).or_default().push(job);
            }
        }
        for (agent, jobs) in by_agent.into_iter().filter(|(_, jobs)| jobs.len() > 1) {
            let (names, holder) = (instance.jobs.phrase(&jobs), instance.agents.label(agent));
            let message = format!("{names} share {holder}, but must be apart");
            self.note(Violation::Apart { agent, jobs }, message);
        }
    }
}
