//! The words that have a meaning in a heading or at the start of a row.

use crate::model::{Objective, Scope, closest, fold};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Job,
    Agent,
    /// The cost table, and the objective that the word implies.
    Cost(Objective),
    Demand,
    Capacity,
    MaxJobs,
    UnassignedCost,
    Pinned,
    Together,
    Apart,
    Objective,
    Note,
    Total,
    MinJobs,
    MinUse,
    OpeningCost,
    Zone,
    Copies,
    /// Labels of jobs of which an agent or a zone takes at most so many.
    Spread(Scope, usize),
    CurrentAgent,
}

const SPELLINGS: [(Keyword, &[&str]); 22] = [
    (Keyword::Job, &["job", "jobs", "task", "tasks"]),
    (Keyword::Agent, &["agent", "agents", "machine", "machines"]),
    (Keyword::Cost(Objective::MinCost), &["cost", "costs"]),
    (Keyword::Cost(Objective::MaxProfit), &["profit", "profits"]),
    (Keyword::Cost(Objective::MinMaxLoad), &["load", "loads"]),
    (Keyword::Demand, &["demand", "demands"]),
    (Keyword::Capacity, &["capacity", "capacities"]),
    (Keyword::MaxJobs, &["max jobs", "max tasks"]),
    (Keyword::UnassignedCost, &["unassigned cost"]),
    (Keyword::Pinned, &["pinned", "pinned to", "pin"]),
    (Keyword::Together, &["together"]),
    (Keyword::Apart, &["apart"]),
    (Keyword::Objective, &["objective"]),
    (Keyword::Note, &["note", "notes", "comment", "comments", "remark", "remarks", "description"]),
    (Keyword::Total, &["total", "totals", "grand total", "sum"]),
    (Keyword::MinJobs, &["min jobs", "min tasks"]),
    (Keyword::MinUse, &["min use"]),
    (Keyword::OpeningCost, &["opening cost", "opening costs", "fixed cost", "fixed costs"]),
    (Keyword::Zone, &["zone", "zones"]),
    (Keyword::Copies, &["copies"]),
    (Keyword::Spread(Scope::Zone, 1), &["spread"]),
    (Keyword::CurrentAgent, &["current agent", "current machine", "current plan", "current"]),
];

/// The words of a heading, without their case and the punctuation between them.
fn words(text: &str) -> String {
    fold(&fold(text).replace(['_', '-', ':', '.', '(', ')', '[', ']'], " "))
}

impl Keyword {
    pub fn of(text: &str) -> Option<Self> {
        if text.len() > 64 || !text.contains(char::is_alphabetic) {
            return None;
        }
        let words = words(text);
        let find = |words: &str| SPELLINGS.iter().find(|(_, all)| all.contains(&words));
        let is_note = |&&(keyword, _): &&(Self, _)| keyword == Self::Note;
        let found = find(&words).or_else(|| find(words.split(' ').next()?).filter(is_note));
        found.map(|&(keyword, _)| keyword).or_else(|| Self::spread(&words))
    }

    /// A heading such as "max 2 per zone".
    fn spread(words: &str) -> Option<Self> {
        let (most, scope) = words.strip_prefix("max ")?.split_once(" per ")?;
        let per = match Self::of(scope)? {
            Self::Agent => Scope::Agent,
            Self::Zone => Scope::Zone,
            _ => return None,
        };
        Some(Self::Spread(per, most.parse().ok()?))
    }

    /// Whether version 1 of the format lacks the word. Files of that time may use it as a name, so
    /// it gives way to an agent, a job or a resource.
    pub fn is_newer(self) -> bool {
        use Keyword::{Copies, CurrentAgent, MinJobs, MinUse, OpeningCost, Spread, Zone};
        matches!(self, MinJobs | MinUse | OpeningCost | Zone | Copies | Spread(..) | CurrentAgent)
    }

    /// Whether a column with this heading holds names or labels, even if they look like numbers.
    pub fn heads_names(self) -> bool {
        use Keyword::{Apart, Note, Pinned, Spread, Together};
        matches!(self, Pinned | Together | Apart | Note | Spread(..))
    }

    /// The rule that `text` looks like a misspelling of.
    pub fn rule_near(text: &str) -> Option<&'static str> {
        const RULES: [&str; 9] = [
            "capacity",
            "max jobs",
            "min jobs",
            "opening cost",
            "fixed cost",
            "unassigned cost",
            "pinned",
            "together",
            "apart",
        ];
        match words(text).as_str() {
            "part" => None,
            "optional" => Some("unassigned cost"),
            words => closest(words, &RULES),
        }
    }

    /// What is left of "hours capacity" or "Capacity (hours)" without this keyword.
    pub fn qualifier(self, text: &str) -> Option<&str> {
        let is_gap = |c: char| c.is_whitespace() || "_-:()[]".contains(c);
        let is_this = |word: &str| Self::of(word) == Some(self);
        let after = text.split_once(is_gap).filter(|(first, _)| is_this(first));
        let before = text.trim_end_matches(is_gap).rsplit_once(is_gap);
        let rest = after
            .map(|(_, rest)| rest)
            .or(before.filter(|(_, last)| is_this(last)).map(|(rest, _)| rest))?;
        let rest = rest.trim_start_matches(is_gap).trim_end();
        let is_balanced = rest.contains(['(', '[']);
        Some(if is_balanced { rest } else { rest.trim_end_matches(is_gap) })
            .filter(|rest| !rest.is_empty())
    }
}

/// Whether the text is "capacity", with or without a resource.
pub fn names_capacity(text: &str) -> bool {
    Keyword::of(text) == Some(Keyword::Capacity) || Keyword::Capacity.qualifier(text).is_some()
}
