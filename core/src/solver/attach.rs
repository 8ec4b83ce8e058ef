//! Attaches rules to a problem, and with them the code of every layer that knows them.

use core::any::Any;

use crate::drivers::{COMPACT_DRIVER_CODE, COMPACT_EXTENDED_DRIVER_CODE, DRIVER_CODE};
use crate::problem::{Error, Problem, RuleCode, Rules, agent_among_pins};
use crate::search::{PLAIN_SEARCH_CODE, SEARCH_CODE, SearchCode};

static RULE_CODE: RuleCode = rule_code::<true>(&DRIVER_CODE);
static COMPACT_RULE_CODE: RuleCode = rule_code::<false>(&COMPACT_DRIVER_CODE);
static COMPACT_EXTENDED_RULE_CODE: RuleCode = rule_code::<true>(&COMPACT_EXTENDED_DRIVER_CODE);
static MAX_JOBS_CODE: RuleCode = RuleCode {
    check_plans: |problem| problem.check_pins(),
    check_complete: |problem| problem.check_objective_needs_no_rules(),
    agent_among_pins: |_, held, copy| held(copy),
    layers: [&(), &()],
};

const fn rule_code<const IS_EXTENDED: bool>(drivers: &'static (dyn Any + Send + Sync)) -> RuleCode {
    let search: &SearchCode = if IS_EXTENDED { &SEARCH_CODE } else { &PLAIN_SEARCH_CODE };
    RuleCode {
        check_plans: |problem| problem.check_plans_under_rules::<IS_EXTENDED>(),
        check_complete: |problem| problem.check_moves_have_a_plan::<IS_EXTENDED>(),
        agent_among_pins,
        layers: [search, drivers],
    }
}

impl<'a> Problem<'a> {
    /// Attaches rules. Call it after resources and unassigned costs are set. A program that never
    /// calls it links none of the rules' code.
    ///
    /// ```
    /// use gapfit_core::{JobSets, Objective, Problem, Rules};
    ///
    /// let mut rules = Rules::default();
    /// rules.apart = JobSets { starts: &[0, 2], jobs: &[0, 1] };
    /// let problem = Problem::per_job(Objective::MinMaxLoad, 2, 3, &[1, 1, 2])?.with_rules(&rules)?;
    /// assert!(!problem.evaluate(&[0, 0, 1])?.is_feasible());
    /// assert_eq!(problem.evaluate(&[0, 1, 1])?.objective(), 3);
    /// # Ok::<(), gapfit_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a table has the wrong length or an entry out of range, a limit, set-up or goal is
    /// malformed, the problem becomes too large, or copies meet `together` or optional jobs.
    pub fn with_rules(self, rules: &'a Rules<'a>) -> Result<Self, Error> {
        self.attach::<true>(rules, &RULE_CODE)
    }

    /// As [`Problem::with_rules`], in far less flash. It leaves out the prices of counters, packing and
    /// branch and bound for rules, which `compact`, `local-search` and `matching` never use. `auto`
    /// and `exact` then do without them.
    ///
    /// # Errors
    /// As [`Problem::with_rules`].
    pub fn with_compact_extended_rules(self, rules: &'a Rules<'a>) -> Result<Self, Error> {
        self.attach::<true>(rules, &COMPACT_EXTENDED_RULE_CODE)
    }

    /// As [`Problem::with_compact_extended_rules`], without limits, set-ups, goals and a move cost
    /// per job. No further goal settles ties between plans, and no count shows why rules cannot be kept.
    ///
    /// # Errors
    /// As [`Problem::with_rules`], or [`Error::UnsupportedRule`] for one of those.
    pub fn with_compact_rules(self, rules: &'a Rules<'a>) -> Result<Self, Error> {
        self.attach::<false>(rules, &COMPACT_RULE_CODE)
    }

    /// As [`Problem::with_rules`], for rules that have only `max_jobs`. That is one more resource to
    /// every algorithm, so it links next to nothing. Ties between plans are left as they fall.
    ///
    /// # Errors
    /// [`Error::UnsupportedRule`] for any other rule, or if the table has the wrong length.
    #[inline(always)]
    pub fn with_max_jobs_alone(self, rules: &'a Rules<'a>) -> Result<Self, Error> {
        self.attach_max_jobs(rules, &MAX_JOBS_CODE)
    }
}
