//! The rules that a plan breaks.

use serde::Serialize;

use super::{Assessment, Breach, Instance, Number, Scope, Spread, count, list};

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
    Copies { job: usize, agents: Vec<usize> },
    Overload { agent: usize, resource: usize, excess: Number },
    MinUse { agent: usize, resource: usize, shortfall: Number },
    MaxJobs { agent: usize, excess: usize },
    MinJobs { agent: usize, shortfall: usize },
    Together { jobs: Vec<usize> },
    Apart { agent: usize, jobs: Vec<usize> },
    Spread { per: Scope, agents: Vec<usize>, jobs: Vec<usize>, excess: usize },
    Limit(Breach),
    MaxOpen { excess: usize },
    MaxMoves { excess: usize },
}

/// Those of jobs come first, then those of agents, of sets, of `hard_limits` and of the whole plan.
pub(super) fn violations(
    instance: &Instance,
    plan: &Assessment,
    hard_limits: Vec<Finding<Breach>>,
) -> Vec<Finding<Violation>> {
    let mut audit = Audit { instance, plan, found: Vec::new() };
    (0..instance.jobs.len()).for_each(|job| audit.job(job));
    (0..instance.agents.len()).for_each(|agent| audit.agent(agent));
    instance.together.iter().for_each(|set| audit.together(set));
    instance.apart.iter().for_each(|set| audit.apart(set));
    instance.spread.iter().for_each(|rule| audit.spread(rule));
    hard_limits.into_iter().for_each(|it| audit.note(Violation::Limit(it.fact), it.message));
    audit.budgets();
    audit.found
}

struct Audit<'a> {
    instance: &'a Instance,
    plan: &'a Assessment,
    found: Vec<Finding<Violation>>,
}

/// Too many of a set's jobs on one agent or in one zone.
struct Crowd {
    at: usize,
    agents: Vec<usize>,
    jobs: Vec<usize>,
    copies: usize,
}

impl Audit<'_> {
    fn note(&mut self, fact: Violation, message: String) {
        self.found.push(Finding { fact, message });
    }

    fn whereabouts(&self, job: usize) -> String {
        self.sentence(job, &Vec::from_iter(self.plan.assignment.agents_of(job)))
    }

    fn sentence(&self, job: usize, agents: &[usize]) -> String {
        let name = self.instance.jobs.label(job);
        match agents {
            [] => format!("{name} is left out"),
            _ => format!("{name} is on {}", self.instance.agents.phrase(agents)),
        }
    }

    fn job(&mut self, job: usize) {
        let (instance, assignment) = (self.instance, &self.plan.assignment);
        for place in assignment.places_of(job).filter(|&at| instance.cost(at, job).is_none()) {
            let (fact, flaw) = match place {
                Some(agent) => (Violation::Forbidden { job, agent }, "which is forbidden to it"),
                None => (Violation::Unassigned { job }, "but is not optional"),
            };
            self.note(fact, format!("{}, {flaw}", self.sentence(job, place.as_slice())));
        }
        let place = assignment.place(job);
        for agent in
            instance.pinned.of(job).filter(|&pin| assignment.agents_of(job).all(|at| at != pin))
        {
            let (found, pin) = (self.whereabouts(job), instance.agents.label(agent));
            let message = format!("{found}, but is pinned to {pin}");
            self.note(Violation::PinBroken { job, agent }, message);
        }
        let (agents, copies) = (assignment.agents_of(job), instance.copies_of(job));
        let are_distinct = agents.clone().is_sorted_by(|one, next| one < next);
        if place.is_some() && (agents.len() != copies || !are_distinct) {
            let agents = Vec::from_iter(agents);
            let (name, holders) = (instance.jobs.label(job), instance.agents.phrase(&agents));
            let wanted = count(copies, if copies > 1 { "different agent" } else { "agent" });
            let message = format!("{name} is on {holders}, but needs {wanted}");
            self.note(Violation::Copies { job, agents }, message);
        }
    }

    fn agent(&mut self, agent: usize) {
        let (instance, plan) = (self.instance, self.plan);
        let (name, taken) = (instance.agents.label(agent), plan.jobs_of[agent].len());
        if plan.is_closed(instance, agent) {
            return;
        }
        for (resource, limits) in instance.resources.iter().enumerate() {
            let used = &plan.used[resource][agent];
            if let Some(capacity) = limits.capacity[agent].as_ref().filter(|&most| used > most) {
                let (excess, what) = (used - capacity, instance.resource_names.label(resource));
                let message = format!("{name} is {excess} over on {what}: {used} of {capacity}");
                self.note(Violation::Overload { agent, resource, excess }, message);
            }
            if let Some(floor) = limits.floor(agent).filter(|&least| used < least) {
                let (shortfall, what) = (floor - used, instance.resource_names.label(resource));
                let message =
                    format!("{name} is {shortfall} under on {what}: {used} of at least {floor}");
                self.note(Violation::MinUse { agent, resource, shortfall }, message);
            }
        }
        if let Some(most) = instance.max_jobs[agent].filter(|&most| taken > most) {
            let message = format!("{name} has {}, but takes at most {most}", count(taken, "job"));
            self.note(Violation::MaxJobs { agent, excess: taken - most }, message);
        }
        if let Some(fewest) = Some(instance.min_jobs[agent]).filter(|&fewest| taken < fewest) {
            let message =
                format!("{name} has {}, but needs at least {fewest}", count(taken, "job"));
            self.note(Violation::MinJobs { agent, shortfall: fewest - taken }, message);
        }
    }

    fn together(&mut self, set: &[usize]) {
        let place = |job: usize| self.plan.assignment.place(job);
        if set.iter().any(|&job| place(job) != place(set[0])) {
            let places = list(set.iter().map(|&job| self.whereabouts(job)));
            let message = format!("{places}, but they must be together");
            self.note(Violation::Together { jobs: set.to_vec() }, message);
        }
    }

    fn crowds(&self, set: &[usize], per: Scope, most: usize) -> Vec<Crowd> {
        let scope = |agent: usize| match per {
            Scope::Agent => Some(agent),
            Scope::Zone => self.instance.zone[agent],
        };
        let mut copies = Vec::with_capacity(set.len());
        for &job in set {
            let agents = self.plan.assignment.agents_of(job);
            copies.extend(agents.filter_map(|agent| Some((scope(agent)?, job, agent))));
        }
        copies.sort_unstable();
        let crowd = |copies: &[(usize, usize, usize)]| {
            let (mut jobs, mut agents): (Vec<_>, Vec<_>) =
                copies.iter().map(|&(_, job, agent)| (job, agent)).unzip();
            agents.sort_unstable();
            agents.dedup();
            jobs.dedup();
            Crowd { at: copies[0].0, agents, jobs, copies: copies.len() }
        };
        let groups = copies.chunk_by(|one, next| one.0 == next.0);
        groups.filter(|group| group.len() > most).map(crowd).collect()
    }

    fn apart(&mut self, set: &[usize]) {
        let Instance { agents, jobs: names, .. } = self.instance;
        // Two copies of one job on one agent are a violation of their own.
        for Crowd { at, jobs, .. } in self.crowds(set, Scope::Agent, 1) {
            if jobs.len() > 1 {
                let (names, holder) = (names.phrase(&jobs), agents.label(at));
                let message = format!("{names} share {holder}, but must be apart");
                self.note(Violation::Apart { agent: at, jobs }, message);
            }
        }
    }

    fn spread(&mut self, &Spread { ref jobs, per, max }: &Spread) {
        let instance = self.instance;
        for Crowd { at, agents, jobs, copies } in self.crowds(jobs, per, max) {
            let holder = match per {
                Scope::Agent => instance.agents.label(at),
                Scope::Zone => format!("zone {}", instance.zone_names.label(at)),
            };
            let what = if copies > jobs.len() { format!("{copies} copies of ") } else { "".into() };
            let names = instance.jobs.phrase(&jobs);
            let message = format!("{holder} has {what}{names}, but takes at most {max} of them");
            self.note(Violation::Spread { per, agents, jobs, excess: copies - max }, message);
        }
    }

    fn budgets(&mut self) {
        let (open, moved) = (self.plan.open_agents().count(), self.plan.moved.len());
        if let Some(most) = self.instance.max_open.filter(|&most| open > most) {
            let message =
                format!("the plan uses {}, but at most {most} may open", count(open, "agent"));
            self.note(Violation::MaxOpen { excess: open - most }, message);
        }
        if let Some(most) = self.instance.max_moves.filter(|&most| moved > most) {
            let message =
                format!("the plan moves {}, but at most {most} may move", count(moved, "job"));
            self.note(Violation::MaxMoves { excess: moved - most }, message);
        }
    }
}
