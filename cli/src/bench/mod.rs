//! The figures of `gapfit bench`: each run's gap, and each algorithm's summary.

mod best_known;

use std::fmt;

use gapfit::model::{Number, Objective, printable};
use gapfit::solve::Status;
use serde::Serialize;

pub use best_known::BestKnown;

/// The titles over the lines that [`Trial`] displays.
pub const HEADER: &str =
    "instance                     algorithm         objective   best known       gap   seconds";

/// One algorithm on one instance.
#[derive(Clone, Debug, Serialize)]
pub struct Trial {
    /// The file's name.
    pub file: String,
    /// The instance's position in it, from 1.
    pub instance: usize,
    /// The algorithm's name.
    pub algorithm: String,
    /// What the run found out.
    pub status: Status,
    /// The objective of its plan.
    pub objective: Option<Number>,
    /// What it is compared with.
    pub best_known: Option<Number>,
    /// How much worse it is, as a fraction of the best known value. Negative if it is better.
    pub gap: Option<f64>,
    /// The time of the search.
    pub seconds: f64,
    /// Its work.
    pub work: u64,
}

impl Trial {
    /// Sets the best known value and the gap.
    pub fn compare(&mut self, best_known: Option<&Number>, objective: Objective) {
        self.best_known = best_known.cloned();
        self.gap = self.objective.as_ref().zip(best_known).map(|(found, best)| {
            let excess = objective.minimised(&(found - best));
            if excess.is_negative() { -excess.share_of(best) } else { excess.share_of(best) }
        });
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, instance, algorithm, status, seconds, .. } = self;
        let name = format!("{}#{instance}", printable(file));
        let found = self.objective.as_ref().map_or(status.to_string(), Number::to_string);
        let best = self.best_known.as_ref().map_or("-".into(), Number::to_string);
        let gap = percent(self.gap);
        write!(f, "{name:<28} {algorithm:<14} {found:>12} {best:>12} {gap:>9} {seconds:>9.3}")
    }
}

/// One algorithm on all instances.
#[derive(Clone, Debug, Serialize)]
pub struct Summary {
    algorithm: String,
    instances: usize,
    /// The instances with a plan. The gaps are over these.
    solved: usize,
    reached_best_known: usize,
    mean_gap: Option<f64>,
    worst_gap: Option<f64>,
    seconds: f64,
}

impl Summary {
    /// Sums up the trials of one algorithm.
    pub fn new(algorithm: &str, trials: &[Trial]) -> Self {
        let own: Vec<_> = trials.iter().filter(|trial| trial.algorithm == algorithm).collect();
        let gaps: Vec<_> = own.iter().filter_map(|trial| trial.gap).collect();
        Self {
            algorithm: algorithm.into(),
            instances: own.len(),
            solved: gaps.len(),
            reached_best_known: gaps.iter().filter(|&&gap| gap <= 0.0).count(),
            mean_gap: (!gaps.is_empty()).then(|| gaps.iter().sum::<f64>() / gaps.len() as f64),
            worst_gap: gaps.iter().copied().reduce(f64::max),
            seconds: own.iter().map(|trial| trial.seconds).sum(),
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { algorithm, instances, solved, reached_best_known, seconds, .. } = self;
        let (mean, worst) = (percent(self.mean_gap), percent(self.worst_gap));
        write!(
            f,
            "{algorithm}: solved {solved} of {instances}, {reached_best_known} at the best known \
             value; mean gap {mean}, worst {worst}; {seconds:.2} s"
        )
    }
}

fn percent(gap: Option<f64>) -> String {
    gap.map_or("-".into(), |gap| format!("{:.3}%", 100.0 * gap))
}
