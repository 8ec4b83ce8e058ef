//! Error codes, their texts, and the detail that names the field at fault.

use core::ffi::c_char;

/// `GAPFIT_OK`, or the `GAPFIT_ERROR_*` code that says why a call was refused.
pub type gapfit_error = i32;

/// The call succeeded.
pub const GAPFIT_OK: i32 = 0;
/// A required pointer is null.
pub const GAPFIT_ERROR_NULL_POINTER: i32 = 1;
/// A pointer is not aligned for its type.
pub const GAPFIT_ERROR_MISALIGNED: i32 = 2;
/// A struct's `struct_size` is not set, or comes from a header newer than the library.
pub const GAPFIT_ERROR_STRUCT_SIZE: i32 = 3;
/// A buffer's length does not match the problem's dimensions.
pub const GAPFIT_ERROR_WRONG_LENGTH: i32 = 4;
/// An option or parameter is out of its range, or a code is unknown.
pub const GAPFIT_ERROR_INVALID_PARAMETER: i32 = 5;
/// The problem passes one of the `GAPFIT_MAX_*` limits, or its workspace the address space.
pub const GAPFIT_ERROR_TOO_LARGE: i32 = 6;
/// A demand, capacity or load is below zero.
pub const GAPFIT_ERROR_NEGATIVE: i32 = 7;
/// An assignment, plan or pin names an agent that does not exist.
pub const GAPFIT_ERROR_UNKNOWN_AGENT: i32 = 8;
/// A job is pinned to an agent that is forbidden to it.
pub const GAPFIT_ERROR_FORBIDDEN_PIN: i32 = 9;
/// The move cost is negative, or takes some cost out of the 32-bit range.
pub const GAPFIT_ERROR_MOVE_COST_OUT_OF_RANGE: i32 = 10;
/// Optional jobs were combined with a peak load or utilisation, which would leave them all out.
pub const GAPFIT_ERROR_OPTIONAL_JOBS_WITH_PEAK_LOAD: i32 = 11;
/// The algorithm does not handle the problem's objective.
pub const GAPFIT_ERROR_UNSUPPORTED_OBJECTIVE: i32 = 12;
/// The algorithm does not handle optional jobs.
pub const GAPFIT_ERROR_UNSUPPORTED_OPTIONAL_JOBS: i32 = 13;
/// The workspace is below the algorithm's minimum.
pub const GAPFIT_ERROR_WORKSPACE_TOO_SMALL: i32 = 14;
/// A table lies in the workspace or the store that the call writes.
pub const GAPFIT_ERROR_OVERLAP: i32 = 15;
/// The handle was never set up or has ended, or its memory has been moved or cleared.
pub const GAPFIT_ERROR_NOT_SET_UP: i32 = 16;
/// A starting assignment came after the first step.
pub const GAPFIT_ERROR_ALREADY_STARTED: i32 = 17;
/// The solver holds no assignment of the kind that was asked for.
pub const GAPFIT_ERROR_NO_ASSIGNMENT: i32 = 18;
/// An index names no job, agent or zone; a start is out of order; or a job has no copies.
pub const GAPFIT_ERROR_OUT_OF_RANGE: i32 = 19;
/// A pair is listed twice. The detail's `index` is its job, and `found` its agent.
pub const GAPFIT_ERROR_DUPLICATE_PAIR: i32 = 20;
/// A job's listed agents are not in rising order. The detail's `index` is the job.
pub const GAPFIT_ERROR_UNSORTED_PAIRS: i32 = 21;
/// Copies were combined with `together` or optional jobs.
pub const GAPFIT_ERROR_COPIES_CONFLICT: i32 = 22;
/// The costs or demands of jobs that stay together add up to more than 32 bits.
pub const GAPFIT_ERROR_TOGETHER_OUT_OF_RANGE: i32 = 23;
/// The algorithm does not handle one of the problem's rules.
pub const GAPFIT_ERROR_UNSUPPORTED_RULE: i32 = 24;
/// A store has no room for another job, set or member of a set.
pub const GAPFIT_ERROR_FULL: i32 = 25;
/// A move would put a job on an agent that is forbidden to it, or off its pin.
pub const GAPFIT_ERROR_FORBIDDEN_MOVE: i32 = 26;
/// The algorithm needs an agent's jobs to have equal demands. The detail's `index` is the resource.
pub const GAPFIT_ERROR_UNEVEN_DEMANDS: i32 = 27;
/// The objective needs rules to be attached, if only empty ones; or a store those that show its sets.
pub const GAPFIT_ERROR_NEEDS_RULES: i32 = 28;
/// Moves have a cost, a limit or a goal, but there is no `current_plan` to count them from.
pub const GAPFIT_ERROR_NO_CURRENT_PLAN: i32 = 29;
/// A field is not 0, but the `has_*` switch that makes it apply is.
pub const GAPFIT_ERROR_SWITCHED_OFF: i32 = 30;
/// The library was built without a feature that the call needs, as `gapfit::lite` is. The detail's
/// `field` names the feature, unless `diagnosis` is left out too.
pub const GAPFIT_ERROR_NOT_BUILT: i32 = 31;
/// A matching has no unassigned cost, and its allowed pairs cannot match all of the shorter side.
pub const GAPFIT_ERROR_NO_FULL_MATCHING: i32 = 32;
/// In a matching, a cost or a sum of costs is minus infinity.
pub const GAPFIT_ERROR_MINUS_INFINITY: i32 = 33;
/// A limit, a set-up or a goal is malformed. The detail's `index` is its position, and `found` one of
/// `GAPFIT_FLAW_*`.
pub const GAPFIT_ERROR_MALFORMED: i32 = 34;
/// There are soft limits beside a peak objective, and no goals to say which comes first.
pub const GAPFIT_ERROR_GOALS_NEEDED: i32 = 35;
/// Two copies of a job are pinned to one agent. The detail's `index` is the job.
pub const GAPFIT_ERROR_REPEATED_PIN: i32 = 36;

/// Flaw: a code or a flag is unknown, or a field is set without its flag.
pub const GAPFIT_FLAW_CODES: u32 = 1;
/// Flaw: it names a resource that does not exist, or one beside a goal other than utilisation.
pub const GAPFIT_FLAW_RESOURCE: u32 = 2;
/// Flaw: it is per zone, and the agents have no zones.
pub const GAPFIT_FLAW_NO_ZONES: u32 = 3;
/// Flaw: it names a set or a job that does not exist.
pub const GAPFIT_FLAW_JOBS: u32 = 4;
/// Flaw: it has neither a floor nor a ceiling.
pub const GAPFIT_FLAW_NO_BOUND: u32 = 5;
/// Flaw: one of its lists does not lie within `lists`.
pub const GAPFIT_FLAW_LIST: u32 = 6;
/// Flaw: its price, its cost or one of its demands is below zero.
pub const GAPFIT_FLAW_NEGATIVE: u32 = 7;
/// Flaw: a floor, a ceiling or `enough` passes 2^60 in magnitude; or with it the soft limits could
/// charge more than 2^60 in all, or the set-ups add up to more than 2^51.
pub const GAPFIT_FLAW_TOO_LARGE: u32 = 8;
/// Flaw: it is the first goal, and is not the problem's objective.
pub const GAPFIT_FLAW_NOT_THE_OBJECTIVE: u32 = 9;
/// Flaw: it comes after `GAPFIT_MAX_GOALS` others.
pub const GAPFIT_FLAW_TOO_MANY: u32 = 10;

/// Where the cause of an error lies. Figures that do not apply are 0. Without the feature
/// `diagnosis`, all are, and `field` is empty.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct gapfit_error_detail {
    /// Set this to the struct's `sizeof`.
    pub struct_size: u32,
    /// The entry at fault: its position in the flat table.
    pub index: u32,
    /// The entries that a table should have, or the bytes that the workspace needs.
    pub expected: u64,
    /// The entries or bytes that were given.
    pub found: u64,
    /// The name of the field or argument at fault, such as "demand". Ends in a zero byte.
    pub field: [c_char; 48],
}

/// A short, static English text for an error code. Never null.
#[unsafe(no_mangle)]
pub extern "C" fn gapfit_error_text(error: gapfit_error) -> *const c_char {
    let text = match error {
        GAPFIT_OK => c"no error",
        GAPFIT_ERROR_NULL_POINTER => c"a required pointer is null",
        GAPFIT_ERROR_MISALIGNED => c"a pointer is not aligned for its type",
        GAPFIT_ERROR_STRUCT_SIZE => c"a struct_size is not set, or the library is too old",
        GAPFIT_ERROR_WRONG_LENGTH => c"a buffer's length does not match the problem",
        GAPFIT_ERROR_INVALID_PARAMETER => c"a parameter is out of range, or a code is unknown",
        GAPFIT_ERROR_TOO_LARGE => c"the problem is too large",
        GAPFIT_ERROR_NEGATIVE => c"a demand, capacity or load is negative",
        GAPFIT_ERROR_UNKNOWN_AGENT => c"a job is given an agent that does not exist",
        GAPFIT_ERROR_FORBIDDEN_PIN => c"a job is pinned to an agent that is forbidden to it",
        GAPFIT_ERROR_MOVE_COST_OUT_OF_RANGE => c"the move cost is negative, or overflows a cost",
        GAPFIT_ERROR_OPTIONAL_JOBS_WITH_PEAK_LOAD => c"a peak objective allows no optional jobs",
        GAPFIT_ERROR_UNSUPPORTED_OBJECTIVE => c"the algorithm does not support this objective",
        GAPFIT_ERROR_UNSUPPORTED_OPTIONAL_JOBS => c"the algorithm does not support optional jobs",
        GAPFIT_ERROR_WORKSPACE_TOO_SMALL => c"the workspace is too small",
        GAPFIT_ERROR_OVERLAP => c"a table lies in the workspace or the store",
        GAPFIT_ERROR_NOT_SET_UP => c"the solver is not set up, or its workspace has moved",
        GAPFIT_ERROR_ALREADY_STARTED => c"a starting assignment must come before the first step",
        GAPFIT_ERROR_NO_ASSIGNMENT => c"the solver holds no such assignment",
        GAPFIT_ERROR_OUT_OF_RANGE => c"an index, a start or a count is out of range",
        GAPFIT_ERROR_DUPLICATE_PAIR => c"a pair is listed twice",
        GAPFIT_ERROR_UNSORTED_PAIRS => c"a job's listed agents are not in rising order",
        GAPFIT_ERROR_COPIES_CONFLICT => c"copies do not combine with this: write them as jobs",
        GAPFIT_ERROR_TOGETHER_OUT_OF_RANGE => c"jobs that stay together add up past 32 bits",
        GAPFIT_ERROR_UNSUPPORTED_RULE => c"the algorithm does not support this rule",
        GAPFIT_ERROR_FULL => c"the store has no room for another job, set or member",
        GAPFIT_ERROR_FORBIDDEN_MOVE => c"a job may not go to that agent",
        GAPFIT_ERROR_UNEVEN_DEMANDS => c"the algorithm needs an agent's demands to be equal",
        GAPFIT_ERROR_NEEDS_RULES => c"the objective or the store needs rules attached",
        GAPFIT_ERROR_NO_CURRENT_PLAN => c"there is no current_plan to count moves from",
        GAPFIT_ERROR_NOT_BUILT => c"the library was built without a feature that this needs",
        GAPFIT_ERROR_SWITCHED_OFF => c"a value is set, but not its has_ switch",
        GAPFIT_ERROR_NO_FULL_MATCHING => c"the allowed pairs have no full matching",
        GAPFIT_ERROR_MINUS_INFINITY => c"a cost or a sum of costs is minus infinity",
        GAPFIT_ERROR_MALFORMED => c"a limit, a set-up or a goal is malformed",
        GAPFIT_ERROR_GOALS_NEEDED => c"soft limits beside a peak objective need goals",
        GAPFIT_ERROR_REPEATED_PIN => c"two copies of a job are pinned to one agent",
        _ => c"unknown error code",
    };
    text.as_ptr()
}
