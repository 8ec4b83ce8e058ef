//! The names of what a file can say about an agent, as the label of a row or as a heading.

use std::fmt;

use super::keywords::{Keyword, names_capacity};
use super::senses::{Sense, Senses};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Limit {
    Capacity,
    MinUse,
    MaxJobs,
    MinJobs,
    OpeningCost,
    Zone,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let keywords = ["capacity", "min use", "max jobs", "min jobs", "opening cost", "zone"];
        f.write_str(keywords[*self as usize])
    }
}

/// How far a text's words alone can be trusted, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// Some word of it suggests the limit, as in "Available next week", but also in "Limit switch".
    Hinted,
    /// The whole text usually means the limit.
    Usual,
    Keyword,
}

#[derive(Clone, Copy, Debug)]
pub struct LimitName<'a> {
    pub limit: Limit,
    pub certainty: Certainty,
    /// The part of the text that may name a resource.
    pub resource: Option<&'a str>,
    /// Whether the text is only "max", "least" or the like, so that the table must show of what.
    pub is_bare_bound: bool,
}

impl<'a> LimitName<'a> {
    pub fn of(text: &'a str) -> Option<Self> {
        Self::keyword(text).or_else(|| Self::by_sense(text))
    }

    pub fn keyword(text: &'a str) -> Option<Self> {
        let min_use =
            text.split_at_checked(7).filter(|it| Keyword::of(it.0) == Some(Keyword::MinUse));
        let (limit, resource) = match Keyword::of(text) {
            Some(Keyword::MaxJobs) => (Limit::MaxJobs, None),
            Some(Keyword::MinJobs) => (Limit::MinJobs, None),
            Some(Keyword::MinUse) => (Limit::MinUse, None),
            Some(Keyword::OpeningCost) => (Limit::OpeningCost, None),
            Some(Keyword::Zone) => (Limit::Zone, None),
            _ if names_capacity(text) => (Limit::Capacity, Keyword::Capacity.qualifier(text)),
            _ => {
                let resource = min_use?.1.strip_prefix([' ', '_', ':'])?;
                (Limit::MinUse, Some(resource.trim_matches([' ', '(', ')'])))
            }
        };
        // "Min capacity" is a floor.
        let is_floor = limit == Limit::Capacity
            && resource.is_some_and(|it| Senses::of(it).is(Sense::Least))
            && !text.contains(['(', '['])
            && Keyword::of(text.split(' ').next()?).is_none();
        let (limit, resource) = if is_floor { (Limit::MinUse, None) } else { (limit, resource) };
        Some(Self { limit, certainty: Certainty::Keyword, resource, is_bare_bound: false })
    }

    fn by_sense(text: &'a str) -> Option<Self> {
        use Sense::{Capacity, Count, Hardware, Job, Least, Most, Opening, Places, Resource, Zone};
        let senses = Senses::of(text);
        let has = |sense| senses.mentions(sense);
        let (counts, measures) = (has(Job) || has(Count), has(Resource) || has(Hardware));
        let is_plain = senses.are_all_known;
        let limit = match () {
            () if has(Opening) => Limit::OpeningCost,
            () if senses.is(Zone) => Limit::Zone,
            () if has(Capacity) && !senses.leads_with_least && !has(Job) => Limit::Capacity,
            () if has(Least) && senses.leads_with_least && measures && !senses.is(Least) => {
                Limit::MinUse
            }
            () if has(Least) && !has(Most) && (counts || has(Places)) => Limit::MinJobs,
            () if has(Most) && measures => Limit::Capacity,
            () if has(Places) || ((has(Most) || has(Capacity)) && counts) => Limit::MaxJobs,
            () if has(Most) => Limit::Capacity,
            () if has(Least) => Limit::MinUse,
            () => return None,
        };
        let certainty = if is_plain { Certainty::Usual } else { Certainty::Hinted };
        let is_bare_bound =
            matches!(limit, Limit::Capacity | Limit::MinUse) && !measures && !has(Capacity);
        Some(Self { limit, certainty, resource: Some(text), is_bare_bound })
    }
}
