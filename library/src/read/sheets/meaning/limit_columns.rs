//! Which columns hold limits, and which demands the name of a capacity points to.

use crate::model::fold;
use crate::read::sheets::language::{
    Certainty, Keyword, Limit, LimitName, Sense, Senses, names_capacity, words,
};
use crate::read::sheets::numbers::{Unit, is_unlimited};
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::tables::{Block, names_resource};
use std::collections::HashMap;

/// The headings and titles under which demands could stand.
pub fn demand_titles<'a>(blocks: &[Block<'a>]) -> Vec<&'a str> {
    let mut titles = Vec::new();
    // Without a table of agents, the pairs must hold the capacities themselves.
    let least =
        if blocks.iter().any(Block::lists_agents) { Certainty::Keyword } else { Certainty::Usual };
    for block in blocks.iter().filter(|block| !block.lists_agents()) {
        let is_agent =
            |it: &Cell| block.limit_rows.iter().any(|(row, _)| row.cell(it.column).is_amount());
        let is_limit = |it: &Cell| {
            block.is_pairs()
                && LimitName::of(it.text).is_some_and(|it| it.certainty >= least)
                && (it.keyword().is_some()
                    || names_capacity(it.text)
                    || is_about_agents(block, *it))
        };
        let headings =
            block.headings().filter(|it| !block.is_transposed && !is_agent(it) && !is_limit(it));
        titles.extend(headings.map(|it| it.text));
        titles.extend(
            block
                .titles()
                .into_iter()
                .filter(|it| blocks.len() > 1 && !it.is_empty() && LimitName::of(it).is_none()),
        );
    }
    titles.into_iter().map(|it| Keyword::Demand.qualifier(it).unwrap_or(it)).collect()
}

/// The one title that a capacity's text names: "Available hours" goes with "Hours needed".
pub fn matching<'a>(text: &str, titles: &[&'a str]) -> Option<&'a str> {
    let folded = fold(text);
    if titles.iter().any(|title| fold(title) == folded) {
        return None;
    }
    let is_telling = |word: &String| {
        let senses = Senses::of(word);
        word.len() > 1
            && word.contains(char::is_alphabetic)
            && (!senses.are_all_known
                || senses.is_any(&[Sense::Resource, Sense::Hardware])
                || word == "budget")
    };
    let own = Vec::from_iter(words(text).into_iter().filter(is_telling));
    let unit = Unit::in_heading(text);
    let shares_words =
        |title: &str| !own.is_empty() && own.iter().all(|word| words(title).contains(word));
    let shares_a_word = |title: &str| {
        Senses::of(title).mentions_any(&[Sense::Resource, Sense::Hardware])
            && words(title).iter().any(|it| own.contains(it))
    };
    let shares_unit = |title: &str| unit.is_some() && Unit::in_heading(title) == unit;
    [&shares_words as &dyn Fn(&str) -> bool, &shares_unit, &shares_a_word].into_iter().find_map(
        |is_match| {
            let mut found =
                titles.iter().copied().filter(|title| *title != text && is_match(title));
            let first = found.next()?;
            found.all(|other| fold(other) == fold(first)).then_some(first)
        },
    )
}

/// What a column of a table of agents or of pairs says about the agents.
pub fn column_limit<'a>(
    block: &Block<'a>,
    heading: Cell<'a>,
    demands: &[&str],
) -> Option<LimitName<'a>> {
    let is_demanded =
        block.lists_agents() && demands.iter().any(|it| fold(it) == fold(heading.text));
    let has_values = block.has_amounts(heading)
        || block.rows().all(|row| is_unlimited(row.cell(heading.column).text));
    let name = LimitName::of(heading.text).filter(|name| match name.certainty {
        Certainty::Keyword if name.limit == Limit::Capacity => has_values || block.is_pairs(),
        Certainty::Keyword => !(is_demanded && has_values),
        Certainty::Usual => {
            !is_demanded
                && (has_values || name.limit == Limit::Zone)
                && is_about_agents(block, heading)
        }
        Certainty::Hinted => {
            !is_demanded && has_values && name.limit == Limit::Capacity && block.lists_agents()
        }
    });
    let has_demands = || {
        demands.iter().any(|it| Senses::of(it).mentions_any(&[Sense::Resource, Sense::Hardware]))
    };
    match name {
        Some(name) if name.is_bare_bound && !has_demands() => {
            let limit = if name.limit == Limit::Capacity { Limit::MaxJobs } else { Limit::MinJobs };
            Some(LimitName { limit, ..name })
        }
        Some(name) if name.is_bare_bound && name.limit == Limit::MinUse => None,
        Some(name) => Some(name),
        // In a table of agents, every other column of numbers is a resource.
        None => {
            let is_resource = block.lists_agents()
                && (block.has_numbers(heading)
                    || (has_values && (is_demanded || names_resource(heading))))
                && !matches!(heading.keyword(), Some(Keyword::Note | Keyword::Total))
                && Keyword::rule_near(heading.text).is_none();
            is_resource.then_some(LimitName {
                limit: Limit::Capacity,
                certainty: Certainty::Keyword,
                resource: Some(heading.text),
                is_bare_bound: false,
            })
        }
    }
}

/// Whether each agent has one value in the column, however many rows it has.
fn is_about_agents(block: &Block, heading: Cell) -> bool {
    let mut values = HashMap::new();
    let mut cells = block
        .sample()
        .map(|row| (row.cell(block.agent.unwrap_or(0)).text, row.cell(heading.column).text));
    let has_keyword = || block.headings().any(|it| names_capacity(it.text));
    let has_demands =
        || block.headings().any(|it| names_resource(it) || it.keyword() == Some(Keyword::Demand));
    cells.all(|(agent, value)| value.is_empty() || *values.entry(agent).or_insert(value) == value)
        && (block.lists_agents() || !has_keyword() || has_demands())
}
