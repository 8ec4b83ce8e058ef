//! A problem's size, and the limits that rule out overflow.
//!
//! With 32-bit entries, the limits keep any load or objective below 2^53, and the sum of all
//! overloads below 2^62. Soft limits may add 2^60 to an objective: see `limit_checks`.

use super::{Error, Feature};

/// The most agents in a problem.
pub const MAX_AGENTS: usize = 65_000;
/// The most jobs in a problem, counting each copy.
pub const MAX_JOBS: usize = 1 << 20;
/// The most resources in a problem.
pub const MAX_RESOURCES: usize = 1 << 10;
/// The most goals that a problem may state.
pub const MAX_GOALS: usize = 8;
/// The largest value of stated pairs × (resources + 1), and the most members of all sets of jobs.
/// A dense table states agents × jobs pairs, and a table per job states one for each job.
pub const MAX_ENTRIES: usize = 1 << 30;
/// Past this many pairs that nobody wrote down, visiting them all costs more than it gains.
pub(crate) const MOST_IMPLIED_PAIRS: u64 = 1 << 21;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Form {
    #[default]
    Dense,
    PerJob,
    Listed(usize),
}

/// How large a problem's [`Rules`](crate::Rules) are, as far as memory goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct RuleCounts {
    /// The sets in `apart`, `agent_spread` and `zone_spread`, the limits and the set-ups together. A limit
    /// with both a floor and a ceiling counts as two, here and below.
    pub sets: usize,
    /// The jobs in those sets, counting each copy in each set. A limit on all jobs has none.
    pub members: usize,
    /// The sum of `copies`, or 0 without that rule.
    pub copies: usize,
    /// The sum over the limits of the number of agents, or of 1 for a limit on the whole plan. A set
    /// with one ceiling for all its scopes, of at least 0, needs none.
    pub cells: usize,
    /// The number of stated goals.
    pub goals: usize,
}

impl RuleCounts {
    /// Names the counts, without checking them.
    pub const fn new(sets: usize, members: usize, copies: usize) -> Self {
        Self { sets, members, copies, cells: 0, goals: 0 }
    }

    /// The same counts, with the cells of the limits.
    #[must_use]
    pub const fn with_cells(self, cells: usize) -> Self {
        Self { cells, ..self }
    }

    /// The same counts, with stated goals.
    #[must_use]
    pub const fn with_goals(self, goals: usize) -> Self {
        Self { goals, ..self }
    }
}

/// How many agents, jobs, resources, pairs and rules a problem has. This is all that sizes a
/// workspace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Dimensions {
    /// The number of agents.
    pub agents: usize,
    /// The number of jobs.
    pub jobs: usize,
    /// The number of resources, which may be zero.
    pub resources: usize,
    form: Form,
    rules: Option<RuleCounts>,
}

impl Dimensions {
    /// Names the size of a problem with a dense table and no rules, without checking it.
    pub const fn new(agents: usize, jobs: usize, resources: usize) -> Self {
        Self { agents, jobs, resources, form: Form::Dense, rules: None }
    }

    /// The same size, with all costs and demands stated per job.
    #[must_use]
    pub const fn per_job(self) -> Self {
        Self { form: Form::PerJob, ..self }
    }

    /// The same size, with this many listed pairs.
    #[must_use]
    pub const fn listed(self, pairs: usize) -> Self {
        Self { form: Form::Listed(pairs), ..self }
    }

    /// The same size, with rules attached.
    #[must_use]
    pub const fn with_rules(self, counts: RuleCounts) -> Self {
        Self { rules: Some(counts), ..self }
    }

    /// The length of an assignment: the number of jobs, counting each copy.
    pub const fn positions(self) -> usize {
        match self.rules {
            Some(counts) if Feature::Bundles.is_built() && counts.copies > self.jobs => {
                counts.copies
            }
            _ => self.jobs,
        }
    }

    /// Checks the size against the limits.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if it passes one.
    pub const fn check(self) -> Result<(), Error> {
        let rules_fit = match self.rules {
            Some(counts) => {
                counts.sets <= MAX_ENTRIES
                    && counts.members <= MAX_ENTRIES
                    && counts.cells <= MAX_ENTRIES
                    && counts.goals <= MAX_GOALS
            }
            None => true,
        };
        if self.agents <= MAX_AGENTS
            && self.positions() <= MAX_JOBS
            && self.resources <= MAX_RESOURCES
            && rules_fit
            && self.stated_pairs() <= MAX_ENTRIES as u64
            && self.jobs as u64 * self.resources as u64 <= MAX_ENTRIES as u64
            && self.stated_pairs() * (self.resources as u64 + 1) <= MAX_ENTRIES as u64
        {
            Ok(())
        } else {
            Err(Error::TooLarge)
        }
    }

    #[inline(always)]
    pub(super) fn check_built(self) -> Result<(), Error> {
        Feature::PairForms.admit(self.form != Form::Dense)?;
        let pairs = (self.agents as u64).saturating_mul(self.jobs as u64);
        Feature::Large.admit(self.form() == Form::PerJob && pairs > MOST_IMPLIED_PAIRS)
    }

    const fn form(self) -> Form {
        if Feature::PairForms.is_built() { self.form } else { Form::Dense }
    }

    pub(crate) const fn dense(self) -> Self {
        Self { form: Form::Dense, ..self }
    }

    pub(crate) const fn is_listed(self) -> bool {
        matches!(self.form(), Form::Listed(_))
    }

    pub(crate) const fn is_dense(self) -> bool {
        matches!(self.form(), Form::Dense)
    }

    /// How large the rules are, if any are attached.
    pub const fn rules(self) -> Option<RuleCounts> {
        self.rules
    }

    /// The pairs that the caller wrote down.
    pub(crate) const fn stated_pairs(self) -> u64 {
        match self.form() {
            Form::Dense => (self.agents as u64).saturating_mul(self.jobs as u64),
            Form::PerJob => self.jobs as u64,
            Form::Listed(pairs) => pairs as u64,
        }
    }

    /// The most pairs of an agent and a stated job that can be allowed.
    pub(crate) const fn most_pairs(self) -> u64 {
        match self.form() {
            Form::Listed(pairs) => pairs as u64,
            _ => self.agents as u64 * self.jobs as u64,
        }
    }
}
