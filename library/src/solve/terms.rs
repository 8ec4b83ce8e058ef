//! The terms on which one round of a search runs.

use crate::model::Assessment;

/// How to run a round.
#[derive(Clone, Copy, Default)]
pub struct Terms<'a> {
    /// Whether it searches every plan of the user's problem, so that its proofs hold for that.
    pub is_whole: bool,
    /// The plan to start from, in place of the best one.
    pub start: Option<&'a Assessment>,
    /// After this part of what is left, it ends if its plan fails the exact check: 2 for a half.
    pub review_part: Option<u32>,
    /// Whether it then ends with any plan.
    pub is_provisional: bool,
    /// The most work, if less than what is left. It is done on one thread.
    pub most_work: Option<u64>,
}
