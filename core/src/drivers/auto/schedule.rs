//! Shares the work among the activities, in proportion to how well each pays.

/// Each activity's share before any has earned more.
const SHARE_MESSAGES: f32 = 1.0;
const SHARE_TABU: f32 = 0.25;
const SHARE_CHAINS: f32 = 0.06;
const SHARE_TREE_PATCH: f32 = 0.12;
const SHARE_ENUMERATION_PATCH: f32 = 0.1;
const SHARE_PROOF: f32 = 1.0;
/// Tabu search is the surest way to a first answer, and gets this many shares until there is one.
const FIRST_ANSWER_FACTOR: f32 = 8.0;
/// An activity that found all the recent best answers gets this much more.
const MERIT_SHARE: f32 = 1.0;
/// How much of the merit goes to the activity that found the latest best answer.
const MERIT_STEP: f32 = 0.3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Activity {
    #[default]
    Messages,
    Tabu,
    Chains,
    TreePatch,
    EnumerationPatch,
    Proof,
}

const ACTIVITIES: [Activity; 6] = [
    Activity::Messages,
    Activity::Tabu,
    Activity::Chains,
    Activity::TreePatch,
    Activity::EnumerationPatch,
    Activity::Proof,
];

#[derive(Default)]
pub(super) struct Schedule {
    /// Per activity, the work that it is owed.
    credit: [f32; ACTIVITIES.len()],
    /// Per activity, its fading part in finding the best answers.
    merit: [f32; ACTIVITIES.len()],
    current: Activity,
}

impl Schedule {
    /// Settles the turn that has ended, and names the activity for the next. `proof_effort` scales
    /// the proof's share, and is `None` while exact search waits.
    pub fn next(
        &mut self,
        work: f32,
        improved: bool,
        proof_effort: Option<f32>,
        has_answer: bool,
        has_chains: bool,
    ) -> Activity {
        if improved {
            self.merit.iter_mut().for_each(|merit| *merit *= 1.0 - MERIT_STEP);
            self.merit[self.current as usize] += MERIT_STEP;
        }
        let mut shares = [
            SHARE_MESSAGES,
            if has_answer { SHARE_TABU } else { SHARE_TABU * FIRST_ANSWER_FACTOR },
            if has_chains { SHARE_CHAINS } else { 0.0 },
            proof_effort.map_or(0.0, |_| SHARE_TREE_PATCH),
            proof_effort.map_or(0.0, |_| SHARE_ENUMERATION_PATCH),
            proof_effort.map_or(0.0, |effort| SHARE_PROOF * effort),
        ];
        for (share, merit) in shares.iter_mut().zip(self.merit).filter(|(share, _)| **share > 0.0) {
            *share += MERIT_SHARE * merit;
        }
        let total: f32 = shares.iter().sum();
        self.credit[self.current as usize] -= work;
        let mut most = f32::NEG_INFINITY;
        for ((activity, credit), share) in ACTIVITIES.into_iter().zip(&mut self.credit).zip(shares)
        {
            *credit += work * share / total;
            if share > 0.0 && *credit > most {
                (most, self.current) = (*credit, activity);
            }
        }
        self.current
    }
}
