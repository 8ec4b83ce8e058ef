//! Follows a search in the user's numbers: its history, its live progress and its targets.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish};

use super::Settings;
use super::ranking::compare;
use super::solution::gap;
use super::terms::Terms;
use crate::model::{Assessment, Instance, Number, percent};
use crate::search::{Ending, Verdict, Watcher};
use crate::translate::Translation;

/// A search that ends sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);
/// Samples that are closer in time than this factor replace each other.
const SAMPLE_SPACING: f64 = 1.01;

/// The best objective and bound at one time.
#[derive(Clone, Debug, Default)]
pub struct Sample {
    /// The time since the search began.
    pub seconds: f64,
    /// The objective.
    pub objective: Option<Number>,
    /// The bound.
    pub bound: Option<Number>,
}

/// Follows all rounds.
pub struct Monitor<'a> {
    instance: &'a Instance,
    settings: &'a Settings,
    start: Instant,
    log: Mutex<Log>,
}

#[derive(Default)]
struct Log {
    samples: Vec<Sample>,
    progress: Option<ProgressBar>,
    drawn_at: Duration,
}

impl<'a> Monitor<'a> {
    pub fn new(instance: &'a Instance, settings: &'a Settings) -> Self {
        Self { instance, settings, start: Instant::now(), log: Mutex::default() }
    }

    /// Every sample, and one for now.
    pub fn history(self) -> Vec<Sample> {
        let (mut samples, seconds) =
            (std::mem::take(&mut lock(&self.log).samples), self.start.elapsed().as_secs_f64());
        samples.extend(samples.last().map(|last| Sample { seconds, ..last.clone() }));
        samples
    }

    /// Hears of a feasible plan's objective and of a bound, which need not be the best.
    pub fn record(&self, objective: Option<Number>, bound: Option<Number>) {
        let (mut log, now) = (lock(&self.log), self.start.elapsed());
        let old = log.samples.last().cloned().unwrap_or_default();
        let minimised = |amount: &Number| self.instance.objective.minimised(amount);
        let sample = Sample {
            seconds: now.as_secs_f64(),
            objective: objective.into_iter().chain(old.objective.clone()).min_by_key(minimised),
            bound: bound.into_iter().chain(old.bound.clone()).max_by_key(minimised),
        };
        if sample.objective != old.objective || sample.bound != old.bound {
            if matches!(&log.samples[..], [.., it, _] if sample.seconds < it.seconds * SAMPLE_SPACING)
            {
                log.samples.pop();
            }
            log.samples.push(sample.clone());
        }
        if let Some(listener) = &self.settings.on_progress {
            listener.0(&sample);
        }
        if self.settings.shows_progress && now > PATIENCE.max(log.drawn_at + REDRAW_INTERVAL) {
            log.drawn_at = now;
            self.draw(&mut log, sample);
        }
    }

    fn draw(&self, log: &mut Log, Sample { seconds, objective, bound }: Sample) {
        let noun = self.instance.objective.measure();
        let figures = match (objective, bound) {
            (Some(it), Some(bound)) => {
                format!("{noun} {it}, bound {bound}, gap {}", percent(gap(&it, &bound)))
            }
            (Some(it), None) => format!("{noun} {it}"),
            (None, _) => "no feasible plan yet".into(),
        };
        let spinner = || ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
        let progress = log.progress.get_or_insert_with(spinner);
        progress
            .set_message(format!("{seconds:.1} s: {figures} (Ctrl-C stops and shows the plan)"));
        progress.tick();
    }

    fn has_target(&self) -> bool {
        self.settings.target_objective.is_some() || self.settings.target_gap.is_some()
    }

    /// The target that a feasible plan and a bound meet.
    pub fn target_met(&self, plan: &Assessment, bound: Option<&Number>) -> Option<Ending> {
        let (Settings { target_objective, target_gap, .. }, objective) =
            (self.settings, &plan.objective);
        let is_met = |target: &Number| {
            !self.instance.objective.minimised(&(target - objective)).is_negative()
        };
        if target_objective.as_ref().is_some_and(is_met) {
            return Some(Ending::TargetObjective);
        }
        (gap(objective, bound?) <= (*target_gap)?).then_some(Ending::TargetGap)
    }
}

/// Follows one round for the monitor. Where numbers are rounded, it checks the plans on the way.
pub struct Judge<'a> {
    monitor: &'a Monitor<'a>,
    translation: &'a Translation<'a>,
    terms: Terms<'a>,
    accepted: Mutex<Option<Assessment>>,
}

impl<'a> Judge<'a> {
    pub fn new(monitor: &'a Monitor, translation: &'a Translation, terms: Terms<'a>) -> Self {
        Self { monitor, translation, terms, accepted: Mutex::default() }
    }

    /// The best plan on the way that passed the exact check.
    pub fn into_accepted(self) -> Option<Assessment> {
        lock(&self.accepted).take()
    }

    fn bound(&self, bound: Option<i64>) -> Option<Number> {
        self.translation.goals[0].to_user(bound.filter(|_| self.terms.is_whole)?)
    }
}

impl Watcher for Judge<'_> {
    fn observe(&self, objective: Option<i64>, bound: Option<i64>) {
        let scale = &self.translation.goals[0];
        let is_true =
            scale.is_exact && self.translation.demands.is_exact() && !self.translation.is_focused;
        let objective = objective.filter(|_| is_true).and_then(|it| scale.to_user(it));
        self.monitor.record(objective, self.bound(bound));
    }

    fn judge(&self, assignment: &[u16], bound: Option<i64>) -> Verdict {
        let Self { monitor, translation, terms, .. } = self;
        if translation.is_exact() && !monitor.has_target() {
            return Verdict::Promising;
        }
        let plan = Assessment::new(monitor.instance, translation.to_plan(assignment));
        if !plan.is_feasible() {
            return Verdict::Doubtful;
        }
        monitor.record(Some(plan.objective.clone()), None);
        let met = monitor.target_met(&plan, self.bound(bound).as_ref());
        let mut accepted = lock(&self.accepted);
        // Threads come in any order, so ties go by the plans themselves.
        let order = |best: &Assessment| {
            let by_rows = || plan.assignment.rows().cmp(best.assignment.rows());
            compare(monitor.instance, &plan, best).then_with(by_rows)
        };
        if accepted.as_ref().is_none_or(|best| order(best).is_lt()) {
            *accepted = Some(plan);
        }
        match met {
            Some(ending) => Verdict::Meets(ending),
            None if terms.is_provisional => Verdict::Doubtful,
            None => Verdict::Promising,
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
