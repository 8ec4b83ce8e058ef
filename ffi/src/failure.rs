//! A refusal inside this crate, and how the core's errors become one.

use core::ffi::c_char;
use core::mem::MaybeUninit;

use gapfit_core::{Error, Feature, Table};

use crate::error::*;

/// A build without the feature `diagnosis` keeps no detail: these tables then have no entry.
const DETAILS: usize = Feature::Diagnosis.is_built() as usize;

/// The name of a field or an argument.
#[derive(Clone, Copy)]
pub(crate) struct Name([&'static str; DETAILS]);

impl Name {
    pub(crate) const fn new(text: &'static str) -> Self {
        Self([text; DETAILS])
    }

    pub(crate) const fn failure(self, code: gapfit_error) -> Failure {
        Failure { code, field: self, figures: [[0; 3]; DETAILS] }
    }
}

/// A refused call, on its way to becoming a code and a detail.
#[derive(Clone, Copy)]
pub(crate) struct Failure {
    pub(crate) code: gapfit_error,
    field: Name,
    /// The detail's `index`, `expected` and `found`.
    figures: [[usize; 3]; DETAILS],
}

impl Failure {
    pub(crate) const fn new(code: gapfit_error, field: &'static str) -> Self {
        Name::new(field).failure(code)
    }

    pub(crate) const fn invalid(field: &'static str) -> Self {
        Self::new(GAPFIT_ERROR_INVALID_PARAMETER, field)
    }

    pub(crate) const fn with_sizes(self, expected: usize, found: usize) -> Self {
        Self { figures: [[0, expected, found]; DETAILS], ..self }
    }

    pub(crate) fn describe(&self, detail: &mut MaybeUninit<gapfit_error_detail>) {
        let [index, expected, found] = self.figures.first().copied().unwrap_or_default();
        let detail = detail.write(gapfit_error_detail {
            struct_size: size_of::<gapfit_error_detail>() as u32,
            index: index as u32,
            expected: expected as u64,
            found: found as u64,
            field: [0; 48],
        });
        let [letters @ .., _terminator] = &mut detail.field;
        for (letter, byte) in letters.iter_mut().zip(self.field.0.first().unwrap_or(&"").bytes()) {
            *letter = byte as c_char;
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (code, field) = code_and_field(&error);
        let (index, expected, found) = match error {
            Error::WrongLength { expected, found, .. } => (0, expected, found),
            Error::DuplicatePair { job, agent } => (job, 0, agent),
            // The flaws are declared in the order of their codes.
            Error::Malformed { index, flaw, .. } => (index, 0, flaw as usize + 1),
            Error::UnevenDemands { resource: index }
            | Error::PeakLoadOfSeveralJobs { agent: index }
            | Error::Negative { index, .. }
            | Error::OutOfRange { index, .. } => (index, 0, 0),
            Error::UnknownAgent { job, .. }
            | Error::ForbiddenPin { job }
            | Error::RepeatedPin { job }
            | Error::UnsortedPairs { job }
            | Error::TogetherOutOfRange { job } => (job, 0, 0),
            _ => (0, 0, 0),
        };
        Self { code, field, figures: [[index, expected, found]; DETAILS] }
    }
}

/// Inlined, each arm would get its own copy of the code that builds a failure.
#[inline(never)]
fn code_and_field(error: &Error) -> (gapfit_error, Name) {
    let (code, field) = match *error {
        Error::TooLarge => (GAPFIT_ERROR_TOO_LARGE, "problem"),
        Error::WrongLength { table, .. } => (GAPFIT_ERROR_WRONG_LENGTH, field_of(table)),
        Error::Negative { table, .. } => (GAPFIT_ERROR_NEGATIVE, field_of(table)),
        Error::UnknownAgent { table, .. } => (GAPFIT_ERROR_UNKNOWN_AGENT, field_of(table)),
        Error::ForbiddenPin { .. } => (GAPFIT_ERROR_FORBIDDEN_PIN, "pins"),
        Error::MoveCostOutOfRange => (GAPFIT_ERROR_MOVE_COST_OUT_OF_RANGE, "move_cost"),
        Error::OptionalJobsWithPeakLoad => {
            (GAPFIT_ERROR_OPTIONAL_JOBS_WITH_PEAK_LOAD, "unassigned_cost")
        }
        Error::UnsupportedObjective | Error::PeakLoadOfSeveralJobs { .. } => {
            (GAPFIT_ERROR_UNSUPPORTED_OBJECTIVE, "objective")
        }
        Error::UnsupportedOptionalJobs => {
            (GAPFIT_ERROR_UNSUPPORTED_OPTIONAL_JOBS, "unassigned_cost")
        }
        Error::InvalidParameter { name } => (GAPFIT_ERROR_INVALID_PARAMETER, name),
        Error::WorkspaceTooSmall { .. } => (GAPFIT_ERROR_WORKSPACE_TOO_SMALL, "workspace"),
        Error::AlreadyStarted => (GAPFIT_ERROR_ALREADY_STARTED, "solver"),
        Error::OutOfRange { table, .. } => (GAPFIT_ERROR_OUT_OF_RANGE, field_of(table)),
        Error::DuplicatePair { .. } => (GAPFIT_ERROR_DUPLICATE_PAIR, "pair_agents"),
        Error::UnsortedPairs { .. } => (GAPFIT_ERROR_UNSORTED_PAIRS, "pair_agents"),
        Error::CopiesConflict { with } => (GAPFIT_ERROR_COPIES_CONFLICT, field_of(with)),
        Error::TogetherOutOfRange { .. } => (GAPFIT_ERROR_TOGETHER_OUT_OF_RANGE, "together"),
        Error::UnsupportedRule { rule } => (GAPFIT_ERROR_UNSUPPORTED_RULE, field_of(rule)),
        Error::UnevenDemands { .. } => (GAPFIT_ERROR_UNEVEN_DEMANDS, "demand"),
        Error::ObjectiveNeedsRules => (GAPFIT_ERROR_NEEDS_RULES, "objective"),
        Error::NoCurrentPlan { rule } => (GAPFIT_ERROR_NO_CURRENT_PLAN, field_of(rule)),
        Error::Malformed { table, .. } => (GAPFIT_ERROR_MALFORMED, field_of(table)),
        Error::GoalsNeeded => (GAPFIT_ERROR_GOALS_NEEDED, "goals"),
        Error::RepeatedPin { .. } => (GAPFIT_ERROR_REPEATED_PIN, "pins"),
        Error::NotBuilt { feature } => (GAPFIT_ERROR_NOT_BUILT, feature),
        Error::Full => (GAPFIT_ERROR_FULL, "store"),
        Error::ForbiddenMove { .. } => (GAPFIT_ERROR_FORBIDDEN_MOVE, "step"),
        _ => (GAPFIT_ERROR_INVALID_PARAMETER, "problem"),
    };
    (code, Name::new(field))
}

fn field_of(table: Table) -> &'static str {
    match table {
        Table::Cost => "cost",
        Table::Demand => "demand",
        Table::Capacity => "capacity",
        Table::UnassignedCost => "unassigned_cost",
        Table::Pins => "pins",
        Table::CurrentPlan => "current_plan",
        Table::PairStarts => "pair_starts",
        Table::PairAgents => "pair_agents",
        Table::MinJobs => "min_jobs",
        Table::MaxJobs => "max_jobs",
        Table::MinUse => "min_use",
        Table::OpeningCost => "opening_cost",
        Table::MaxOpen => "max_open",
        Table::MaxMoves => "max_moves",
        Table::Zone => "zone",
        Table::Apart => "apart",
        Table::Together => "together",
        Table::AgentSpread => "agent_spread",
        Table::ZoneSpread => "zone_spread",
        Table::Copies => "copies",
        Table::Limits => "limits",
        Table::Setups => "setups",
        Table::Goals => "goals",
        Table::MoveCost => "move_cost",
        Table::PreviousJobs => "previous_jobs",
        _ => "assignment",
    }
}
