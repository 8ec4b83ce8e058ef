//! The format's own headings, and the words that hint at them.

use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

use super::senses::{Sense, Senses, words};
use crate::model::{Objective, Scope, closest};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Job,
    Agent,
    Skip,
    Cost,
    Profit,
    Load,
    Demand,
    /// The agent that a job ranks at this place, from 1.
    Choice(u8),
    /// What a family of jobs costs an agent, or uses of a resource.
    Setup,
    UnassignedCost,
    Copies,
    MoveCost,
    Pinned,
    CurrentAgent,
    Together,
    Apart,
    /// Labels of jobs of which an agent or a zone takes at most so many.
    Spread(Scope, usize),
    Family,
    Capacity,
    MinUse,
    OvertimeCost,
    MaxOvertime,
    MaxJobs,
    MinJobs,
    OpeningCost,
    Zone,
    Objective,
    MaxOpen,
    MaxMoves,
}

/// Each term's spellings, of which messages use the first.
const SPELLINGS: [(Term, &str); 28] = [
    (Term::Job, "job|jobs|task|tasks"),
    (Term::Agent, "agent|agents|machine|machines"),
    (Term::Skip, "note|notes|comment|comments|remark|remarks|description"),
    (Term::Cost, "cost|costs"),
    (Term::Profit, "profit|profits"),
    (Term::Load, "load|loads"),
    (Term::Demand, "demand|demands"),
    (Term::Setup, "setup|set up"),
    (Term::UnassignedCost, "unassigned cost"),
    (Term::Copies, "copies"),
    (Term::MoveCost, "move cost|move costs"),
    (Term::Pinned, "pinned|pinned to|pin"),
    (Term::CurrentAgent, "current agent|current machine|current plan|current"),
    (Term::Together, "together"),
    (Term::Apart, "apart"),
    (Term::Spread(Scope::Zone, 1), "spread"),
    (Term::Family, "family|setup family|setup group"),
    (Term::Capacity, "capacity|capacities"),
    (Term::MinUse, "min use|min capacity|minimum capacity"),
    (Term::OvertimeCost, "overtime cost|overtime price|overtime rate"),
    (Term::MaxOvertime, "max overtime|maximum overtime"),
    (Term::MaxJobs, "max jobs|max tasks|maximum jobs|maximum tasks"),
    (Term::MinJobs, "min jobs|min tasks|minimum jobs|minimum tasks"),
    (Term::OpeningCost, "opening cost|opening costs|fixed cost|fixed costs"),
    (Term::Zone, "zone|zones"),
    (Term::Objective, "objective"),
    (Term::MaxOpen, "max open|max open agents|maximum open"),
    (Term::MaxMoves, "max moves|maximum moves"),
];

static BY_SPELLING: LazyLock<HashMap<&str, Term>> = LazyLock::new(|| {
    SPELLINGS.iter().flat_map(|&(term, all)| all.split('|').map(move |it| (it, term))).collect()
});

/// The first entry whose senses some words all have is the term that they hint at.
const HINTS: [(&[Sense], Term); 25] = [
    (&[Sense::Overtime, Sense::Most], Term::MaxOvertime),
    (&[Sense::Overtime, Sense::Cost], Term::OvertimeCost),
    (&[Sense::Move, Sense::Cost], Term::MoveCost),
    (&[Sense::Move, Sense::Most], Term::MaxMoves),
    (&[Sense::Opening], Term::OpeningCost),
    (&[Sense::Optional], Term::UnassignedCost),
    (&[Sense::Together], Term::Together),
    (&[Sense::Apart], Term::Apart),
    (&[Sense::Pinned], Term::Pinned),
    (&[Sense::Current, Sense::Agent], Term::CurrentAgent),
    (&[Sense::Usage], Term::Skip),
    (&[Sense::Cost], Term::Cost),
    (&[Sense::Profit], Term::Profit),
    (&[Sense::Least, Sense::Resource], Term::MinUse),
    (&[Sense::Least, Sense::Hardware], Term::MinUse),
    (&[Sense::Least], Term::MinJobs),
    (&[Sense::Most, Sense::Resource], Term::Capacity),
    (&[Sense::Most, Sense::Hardware], Term::Capacity),
    (&[Sense::Places], Term::MaxJobs),
    (&[Sense::Capacity, Sense::Job], Term::MaxJobs),
    (&[Sense::Capacity], Term::Capacity),
    (&[Sense::Most], Term::MaxJobs),
    (&[Sense::Zone], Term::Zone),
    (&[Sense::Agent], Term::Agent),
    (&[Sense::Count], Term::Copies),
];

/// How the words for each place in a ranking start.
const ORDINALS: &str = "first erst premier prim eerste|second zweit deuxi segund tweede|\
    third dritt trois tercer terz derde|fourth viert quatri cuart quart vierde|\
    fifth funft cinqui quint vijfde|sixth|seventh|eighth|ninth|tenth";

impl Term {
    /// The term that the whole text is.
    pub fn of(text: &str) -> Option<Self> {
        let words = words(text);
        Self::spelt(&words).or_else(|| Self::per(&words)).or_else(|| Self::choice(text, &words))
    }

    /// The term in a text with further words, as in "capacity hours" or "notes for Ann".
    pub fn within(text: &str) -> Option<Self> {
        let words = words(text);
        let first = [2, 1].into_iter().find_map(|length| Self::spelt(words.get(..length)?));
        let last = Self::spelt(words.last_chunk::<1>()?);
        let before_unit = text.split_once(['(', '[']).and_then(|it| Self::of(it.0));
        let first = first.filter(|it| it.has_resource() || *it == Self::Skip);
        let last = last.filter(|it| matches!(it, Self::Demand | Self::Capacity));
        first.or(last).or(before_unit.filter(|it| it.has_numbers()))
    }

    pub fn hinted(senses: Senses) -> Option<Self> {
        let applies = |all: &[Sense]| all.iter().all(|&sense| senses.mentions(sense));
        HINTS.iter().find(|hint| applies(hint.0)).map(|hint| hint.1)
    }

    /// The rule or setting that the text looks like a misspelling of.
    pub fn near(text: &str) -> Option<Self> {
        let rules = SPELLINGS
            .iter()
            .skip_while(|it| it.0 != Self::UnassignedCost)
            .flat_map(|it| it.1.split('|'));
        let rules =
            Vec::from_iter(rules.filter(|it| it.len() > 7 || ["pinned", "apart"].contains(it)));
        Self::of(closest(text, &rules).filter(|_| !text.eq_ignore_ascii_case("part"))?)
    }

    fn spelt(words: &[String]) -> Option<Self> {
        BY_SPELLING.get(words.join(" ").as_str()).copied()
    }

    /// A heading such as "max 2 per zone", or "max jobs per agent".
    fn per(words: &[String]) -> Option<Self> {
        let [max, most, per, _] = words else { return None };
        let most = most.parse().ok().filter(|_| max == "max");
        match (Self::spelt(&words[3..]).filter(|_| per == "per")?, most) {
            (Self::Agent, Some(most)) => Some(Self::Spread(Scope::Agent, most)),
            (Self::Zone, Some(most)) => Some(Self::Spread(Scope::Zone, most)),
            (Self::Agent, None) => Self::spelt(&words[..2]),
            _ => None,
        }
    }

    /// A heading such as "Second choice" or "Choice 2".
    fn choice(text: &str, words: &[String]) -> Option<Self> {
        let rank = |word: &String| {
            let starts = |all: &str| all.split(' ').any(|start| word.starts_with(start));
            let spelt = ORDINALS.split('|').position(starts).map(|at| at as u8 + 1);
            spelt.or_else(|| word.trim_matches(char::is_alphabetic).parse().ok())
        };
        let (rank, senses) = (words.iter().find_map(rank)?, Senses::of(text));
        let is_choice = senses.mentions(Sense::Choice) && !senses.mentions(Sense::Least);
        is_choice.then_some(Self::Choice(rank))
    }

    /// The objective that a word for the costs implies.
    pub fn objective(self) -> Option<Objective> {
        match self {
            Self::Cost => Some(Objective::MinCost),
            Self::Profit => Some(Objective::MaxProfit),
            Self::Load => Some(Objective::MinMaxLoad),
            _ => None,
        }
    }

    /// Whether it is a number about an agent.
    pub fn is_limit(self) -> bool {
        use Term::*;
        matches!(
            self,
            Capacity | MinUse | OvertimeCost | MaxOvertime | MaxJobs | MinJobs | OpeningCost
        )
    }

    /// Whether it is a number about a job, other than its cost and demands.
    pub fn is_job_number(self) -> bool {
        matches!(self, Self::UnassignedCost | Self::Copies | Self::MoveCost)
    }

    /// Whether its cells are agents' names, or labels of jobs.
    pub fn is_job_text(self) -> bool {
        use Term::*;
        matches!(self, Choice(_) | Pinned | CurrentAgent | Together | Apart | Spread(..) | Family)
    }

    pub fn has_numbers(self) -> bool {
        !self.is_job_text() && !matches!(self, Self::Job | Self::Agent | Self::Skip | Self::Zone)
    }

    /// Whether a resource's name may follow it.
    pub fn has_resource(self) -> bool {
        use Term::*;
        matches!(self, Demand | Setup | Capacity | MinUse | OvertimeCost | MaxOvertime)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spellings = SPELLINGS.iter().find(|it| it.0 == *self).map(|it| it.1);
        match (self, spellings.and_then(|all| all.split('|').next())) {
            (Self::Skip, _) => f.write_str("skip"),
            (Self::Choice(rank), _) => write!(f, "choice {rank}"),
            (Self::Spread(Scope::Agent, most), _) => write!(f, "max {most} per agent"),
            (Self::Spread(_, most), None) => write!(f, "max {most} per zone"),
            (_, spelling) => f.write_str(spelling.unwrap_or_default()),
        }
    }
}
