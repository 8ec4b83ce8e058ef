//! What the user can choose about a search.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::Sample;
use crate::model::Number;
use crate::search::Workspace;

/// The most searches side by side.
pub const MAX_THREADS: usize = 1024;

/// How to search, and when to stop.
#[derive(Clone, Debug)]
pub struct Settings {
    /// Counts from the start that [`solve`](super::solve) is given.
    pub time_limit: Option<Duration>,
    /// For each thread. With neither limit, the core's default applies.
    pub work_limit: Option<u64>,
    /// Stop at an answer at least as good as this.
    pub target_objective: Option<Number>,
    /// Stop once the gap is at most this fraction.
    pub target_gap: Option<f64>,
    /// Another seed gives another search.
    pub seed: u64,
    /// The number of searches.
    pub threads: usize,
    /// The memory of each.
    pub workspace: Workspace,
    /// Whether to draw progress on standard error, if that is a terminal.
    pub shows_progress: bool,
    /// Hears the search's progress.
    pub on_progress: Option<Listener>,
}

/// Hears the best objective and bound when they change, and now and then in between. Any of the
/// search's threads may call it, but only one at a time.
#[derive(Clone)]
pub struct Listener(pub(super) Arc<dyn Fn(&Sample) + Send + Sync>);

impl Listener {
    /// Listens with a function.
    pub fn new(hear: impl Fn(&Sample) + Send + Sync + 'static) -> Self {
        Self(Arc::new(hear))
    }
}

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Listener")
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            time_limit: None,
            work_limit: None,
            target_objective: None,
            target_gap: None,
            seed: 0,
            threads: 1,
            workspace: Workspace::default(),
            shows_progress: false,
            on_progress: None,
        }
    }
}

/// Reads a time limit.
pub fn seconds(text: &str) -> Result<Duration> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.context("expected a number of seconds, such as 10 or 0.5")
}

/// Reads a work limit.
pub fn work(text: &str) -> Result<u64> {
    let written_out = text.parse::<Number>()?.to_string();
    written_out.parse().ok().context("expected a whole number, such as 5000000 or 5e6")
}

/// Reads a target gap.
pub fn gap(text: &str) -> Result<f64> {
    let (number, whole) = text.strip_suffix('%').map_or((text, 1.0), |percent| (percent, 100.0));
    let gap = number.trim().parse::<f64>().ok().filter(|gap| gap.is_finite() && *gap >= 0.0);
    let gap = gap.context("expected a percentage or a fraction, such as 0.5% or 0.005")?;
    ensure!(gap < 1.0 || whole > 1.0, "as a fraction that is 100% or more: did you mean {text}%?");
    Ok(gap / whole)
}
