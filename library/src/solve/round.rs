//! One search of the core, and what all such rounds have found together.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use gapfit_core::Options;

use super::monitor::{Judge, Monitor};
use super::ranking::{compare, is_settled, minimised};
use super::terms::Terms;
use super::{Settings, Solution, Status};
use crate::model::{Assessment, Instance, Number};
use crate::search::{Ending, Engine, Found, Review, Run};
use crate::translate::{Translation, explain, to_core};

/// A problem whose numbers fit the core takes one round. Others may take several.
pub struct Rounds<'a> {
    pub instance: &'a Instance,
    engine: &'a dyn Engine,
    settings: &'a Settings,
    start: Instant,
    interrupt: &'a AtomicBool,
    monitor: Monitor<'a>,
    /// For all rounds together; `None` until the first has settled the default.
    work_limit: Option<u64>,
    /// What is known. Its status and ending are set last.
    pub known: Solution,
    /// Whether every stated goal is settled.
    pub is_optimal: bool,
    /// The first goal's best value in any plan, to be minimised. What it allows is measured from there.
    best_value: Option<Number>,
}

/// What a round found, in the user's numbers.
pub struct Round {
    /// The core's best plan, which may fail the exact check.
    pub plan: Option<Assessment>,
    /// Per stated goal, for the problem that it searched.
    pub bounds: Vec<Option<Number>>,
    /// `None` if its review ended it.
    pub ending: Option<Ending>,
    pub work: u64,
}

impl Round {
    pub fn is_proved(&self) -> bool {
        self.ending == Some(Ending::Proved)
    }

    /// The plan, if it fails the exact check.
    pub fn rejected(&self) -> Option<&Assessment> {
        self.plan.as_ref().filter(|plan| !plan.is_feasible())
    }
}

impl<'a> Rounds<'a> {
    pub fn new(
        instance: &'a Instance,
        engine: &'a dyn Engine,
        settings: &'a Settings,
        start: Instant,
        interrupt: &'a AtomicBool,
    ) -> Self {
        Self {
            instance,
            engine,
            settings,
            start,
            interrupt,
            monitor: Monitor::new(instance, settings),
            work_limit: settings.work_limit.or(settings.time_limit.map(|_| Options::NO_WORK_LIMIT)),
            known: Solution::not_begun(Ending::Finished, Duration::ZERO),
            is_optimal: false,
            best_value: None,
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.settings.time_limit.and_then(|limit| self.start.checked_add(limit))
    }

    fn work_left(&self) -> Option<u64> {
        let is_unlimited = |limit| limit == Options::NO_WORK_LIMIT;
        self.work_limit
            .map(|it| if is_unlimited(it) { it } else { it.saturating_sub(self.known.work) })
    }

    /// Whether a limit, a target or a proof of infeasibility rules out another round.
    pub fn is_over(&mut self) -> bool {
        let known = &self.known;
        let met =
            known.plan.as_ref().and_then(|it| self.monitor.target_met(it, known.bound.as_ref()));
        let is_late = self.deadline().is_some_and(|deadline| Instant::now() >= deadline);
        let ending = (known.infeasibility.as_ref().map(|_| Ending::Proved))
            .or(met)
            .or(self.interrupt.load(Ordering::Relaxed).then_some(Ending::Interrupted))
            .or(is_late.then_some(Ending::TimeLimit))
            .or((self.work_left() == Some(0)).then_some(Ending::WorkLimit));
        ending.map(|ending| self.known.ending = ending).is_some()
    }

    /// Searches a translation of the problem, or of a part of it.
    pub fn round(&mut self, translation: &Translation, terms: Terms) -> Result<Round> {
        let rules = translation.rules();
        let problem = translation.problem(rules.as_ref())?;
        let options = self.options(translation, terms);
        let usual_work = Options::default_work_limit(problem.dimensions());
        let review = terms.review_part.map(|part| Review {
            work: options.work_limit.unwrap_or(usual_work) / u64::from(part),
            time: self
                .deadline()
                .map(|end| end - end.saturating_duration_since(Instant::now()) / part * (part - 1)),
        });
        let start = terms.start.or(self.known.plan.as_ref());
        let start = start.map(|plan| to_core(self.instance, |job| plan.assignment.agents_of(job)));
        let judge = Judge::new(&self.monitor, translation, terms);
        let run = Run {
            problem,
            engine: self.engine,
            options,
            start: Some(start.as_ref().unwrap_or(&translation.current_plan))
                .filter(|it| !it.is_empty())
                .map(Vec::as_slice),
            entries: translation.entries(),
            threads: if terms.most_work.is_some() { 1 } else { self.settings.threads },
            workspace: self
                .settings
                .workspace
                .bytes(self.engine.workspace_size(problem.dimensions()), rules.is_some()),
            deadline: self.deadline(),
            review,
            interrupt: self.interrupt,
            watcher: &judge,
        };
        let (found, workspace) = (run.finish()?, run.workspace);
        let accepted = judge.into_accepted();
        if self.known.workspace == 0 {
            (self.known.workspace, self.known.methods) = (workspace, found.methods);
        }
        if self.work_limit.is_none() {
            // A first plan that came late still leaves work for the next rounds.
            self.work_limit =
                Some(usual_work.max(if found.ending.is_none() { 2 * found.work } else { 0 }));
        }
        self.take_in(translation, terms, &found, accepted)
    }

    /// The core stops at a target sooner than the monitor can, where its numbers allow it to judge.
    fn options(&self, translation: &Translation, terms: Terms) -> Options {
        let (settings, scale) = (self.settings, &translation.goals[0]);
        let is_plain = terms.is_whole && translation.is_exact() && self.known.work == 0;
        let mut options = Options::default();
        options.seed = settings.seed;
        options.work_limit = self.work_left().map(|left| left.min(terms.most_work.unwrap_or(left)));
        let target = settings.target_objective.as_ref().filter(|_| is_plain);
        options.target_objective = target.map(|it| scale.to_core(it));
        let gap = settings.target_gap.filter(|&gap| is_plain && scale.keeps_gaps() && gap < 1.0);
        options.target_gap_ppm = gap.map(|gap| (gap * 1e6) as u32);
        options
    }

    fn take_in(
        &mut self,
        translation: &Translation,
        terms: Terms,
        found: &Found,
        accepted: Option<Assessment>,
    ) -> Result<Round> {
        let instance = self.instance;
        let assess =
            |assignment: &Vec<u16>| Assessment::new(instance, translation.to_plan(assignment));
        let plan = found.assignment.as_ref().map(assess);
        let is_rejected = plan.as_ref().is_some_and(|plan| !plan.is_feasible());
        ensure!(
            !is_rejected || !translation.is_exact(),
            crate::Bug("the solver's plan fails the exact check")
        );
        self.known.work += found.work;
        self.known.search_seconds += found.time.as_secs_f64();
        self.known.ending = found.ending.unwrap_or(Ending::Finished);
        let fallbacks = found.others.iter().map(assess).chain(accepted.filter(|_| is_rejected));
        for plan in fallbacks {
            self.offer(plan);
        }
        let is_best = plan.clone().is_some_and(|plan| self.offer(plan));
        let (bounds, is_faithful) = self.bounds(translation, found, plan.as_ref());
        if terms.is_whole {
            self.raise_bound(bounds[0].clone());
            self.known.infeasibility =
                found.proof.as_ref().map(|it| explain(instance, translation, it));
            if is_best {
                self.is_optimal |= is_faithful && found.is_optimal;
                self.known.later_bounds = bounds[1..].into();
            }
        }
        self.review_proof();
        Ok(Round { plan, bounds, ending: found.ending, work: found.work })
    }

    /// Keeps a plan unless a better one is known, and says whether it is now the best feasible one.
    pub fn offer(&mut self, plan: Assessment) -> bool {
        let known = &mut self.known;
        if !plan.is_feasible() {
            if known.least_overloaded.as_ref().is_none_or(|least| plan.strain() < least.strain()) {
                known.least_overloaded = Some(plan);
            }
            return false;
        }
        let (instance, goal) = (self.instance, &self.instance.stated_goals()[0]);
        let value = |plan| minimised(instance, plan, goal);
        let least = self.best_value.take().into_iter().fold(value(&plan), Number::min);
        let most = goal.allowance(self.best_value.insert(least));
        let is_best = value(&plan) <= most
            && (known.plan.as_ref())
                .is_none_or(|best| value(best) > most || compare(instance, &plan, best).is_le());
        if is_best {
            // A better first goal leaves the second fewer plans, but may leave the third others.
            known.later_bounds.truncate(1);
            known.plan = Some(plan);
        }
        is_best
    }

    pub fn raise_bound(&mut self, bound: Option<Number>) {
        let (objective, bounds) =
            (self.instance.objective, self.known.bound.take().into_iter().chain(bound));
        self.known.bound = bounds.max_by_key(|bound| objective.minimised(bound));
    }

    /// Each stated goal's bound, and whether the core saw all of the plan's values as they are. A
    /// later goal's bound holds as long as it did, for then it allowed all that the earlier goals do.
    fn bounds(
        &self,
        translation: &Translation,
        found: &Found,
        plan: Option<&Assessment>,
    ) -> (Vec<Option<Number>>, bool) {
        let (mut bounds, mut is_faithful) = (Vec::new(), true);
        for (index, goal) in self.instance.stated_goals().iter().enumerate() {
            let (scale, outcome) = (&translation.goals[index], found.goals.get(index));
            let bound = if index == 0 { found.bound } else { outcome.and_then(|it| it.bound) };
            bounds.push(bound.filter(|_| is_faithful).and_then(|it| scale.to_user(it)));
            let seen = outcome.and_then(|it| scale.to_user(it.value?));
            is_faithful &= (scale.is_exact || goal.is_strict())
                && plan.is_some_and(|plan| is_settled(self.instance, plan, goal, seen.as_ref()));
        }
        (bounds, is_faithful)
    }

    /// Sees whether the bounds settle every stated goal.
    pub fn review_proof(&mut self) {
        let (instance, known) = (self.instance, &self.known);
        let mut bounds = [&known.bound].into_iter().chain(&known.later_bounds).map(Option::as_ref);
        self.is_optimal |= known.plan.as_ref().is_some_and(|plan| {
            let goals = instance.stated_goals();
            goals.iter().all(|goal| is_settled(instance, plan, goal, bounds.next().flatten()))
        });
        self.monitor.record(known.objective().cloned(), known.bound.clone());
    }

    pub fn into_solution(self) -> Solution {
        let mut solution = self.known;
        solution.status = match (&solution.plan, &solution.infeasibility) {
            (Some(_), _) if self.is_optimal => Status::Optimal,
            (Some(_), _) => Status::Feasible,
            (None, Some(_)) => Status::Infeasible,
            (None, None) => Status::Unknown,
        };
        match (solution.status, solution.ending) {
            (Status::Optimal | Status::Infeasible, ending) => {
                // A limit may have ended the goals that settle ties.
                let is_cut = (Ending::Interrupted..=Ending::WorkLimit).contains(&ending);
                if !is_cut || solution.plan.is_none() || self.instance.tie_breakers().is_empty() {
                    solution.ending = Ending::Proved;
                }
                solution.warnings.clear();
            }
            // The proof was for rounded numbers.
            (_, Ending::Proved) => solution.ending = Ending::Finished,
            _ => {}
        }
        solution.bound.take_if(|_| solution.infeasibility.is_some());
        solution.least_overloaded.take_if(|_| solution.plan.is_some());
        solution.history = self.monitor.history();
        solution.seconds = self.start.elapsed().as_secs_f64();
        solution
    }
}
