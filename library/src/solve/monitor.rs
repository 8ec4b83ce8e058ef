//! Follows a search in the user's numbers: its history, its live progress and its targets.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish};

use super::Settings;
use super::solution::gap;
use crate::model::{Assessment, Instance, Number, percent};
use crate::search::{Ending, Watcher};
use crate::translate::Translation;

/// A search that ends sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);
/// Samples that are closer in time than this factor replace each other.
const SAMPLE_SPACING: f64 = 1.01;

/// The best objective and bound at one time. The objective is the search's, with any rounding.
#[derive(Clone, Debug)]
pub struct Sample {
    /// The time since the search began.
    pub seconds: f64,
    /// The objective.
    pub objective: Option<Number>,
    /// The bound.
    pub bound: Option<Number>,
}

pub struct Monitor<'a> {
    instance: &'a Instance,
    translation: &'a Translation<'a>,
    settings: &'a Settings,
    start: Instant,
    log: Mutex<Log>,
}

#[derive(Default)]
struct Log {
    /// The time, the objective and the bound, in the core's numbers.
    samples: Vec<(Duration, Option<i64>, Option<i64>)>,
    progress: Option<ProgressBar>,
    drawn_at: Duration,
}

impl<'a> Monitor<'a> {
    pub fn new(
        instance: &'a Instance,
        translation: &'a Translation,
        settings: &'a Settings,
    ) -> Self {
        Self { instance, translation, settings, start: Instant::now(), log: Mutex::default() }
    }

    /// An assignment of the core, judged on the original numbers.
    pub fn assess(&self, assignment: &[u16]) -> Assessment {
        Assessment::new(self.instance, self.translation.to_plan(assignment))
    }

    /// Every sample, and one for now.
    pub fn history(&self) -> Vec<Sample> {
        let log = self.log();
        let now = log
            .samples
            .last()
            .map(|&(_, objective, bound)| (self.start.elapsed(), objective, bound));
        log.samples.iter().copied().chain(now).map(|sample| self.sample(sample)).collect()
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        self.log.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn sample(&self, (time, objective, bound): (Duration, Option<i64>, Option<i64>)) -> Sample {
        Sample {
            seconds: time.as_secs_f64(),
            objective: objective.map(|objective| self.translation.costs.scale.to_user(objective)),
            bound: self.translation.bound(bound),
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
}

impl Watcher for Monitor<'_> {
    fn observe(&self, objective: Option<i64>, bound: Option<i64>) {
        let mut log = self.log();
        let now = self.start.elapsed();
        let sign = if self.instance.objective.is_maximised() { -1 } else { 1 };
        let (_, old_objective, old_bound) = log.samples.last().copied().unwrap_or_default();
        let objective = objective.into_iter().chain(old_objective).min_by_key(|it| it * sign);
        let bound = bound.into_iter().chain(old_bound).max_by_key(|it| it * sign);
        if (objective, bound) != (old_objective, old_bound) {
            if matches!(log.samples[..], [.., (time, ..), _] if now < time.mul_f64(SAMPLE_SPACING))
            {
                log.samples.pop();
            }
            log.samples.push((now, objective, bound));
        }
        if let Some(listener) = &self.settings.on_progress {
            listener.0(&self.sample((now, objective, bound)));
        }
        if self.settings.shows_progress && now > PATIENCE.max(log.drawn_at + REDRAW_INTERVAL) {
            log.drawn_at = now;
            self.draw(&mut log, self.sample((now, objective, bound)));
        }
    }

    fn target_met(&self, assignment: &[u16], bound: Option<i64>) -> Option<Ending> {
        let Settings { target_objective, target_gap, .. } = self.settings;
        if target_objective.is_none() && target_gap.is_none() {
            return None;
        }
        let objective = self.assess(assignment).objective;
        let is_met = |target: &Number| {
            !self.instance.objective.minimised(&(target - &objective)).is_negative()
        };
        if target_objective.as_ref().is_some_and(is_met) {
            return Some(Ending::TargetObjective);
        }
        (gap(&objective, &self.translation.bound(bound)?) <= (*target_gap)?)
            .then_some(Ending::TargetGap)
    }
}
