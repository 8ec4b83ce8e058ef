//! Works out the resources: which capacities go with which demands.

use std::collections::HashMap;

use anyhow::Result;

use crate::model::{Kind, Names, Objective, fold, list, quoted};
use crate::read::draft::PLAIN_RESOURCE;
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{
    Certainty, Keyword, Limit, LimitName, Sense, Senses, names_capacity, words,
};
use crate::read::sheets::numbers::{Unit, is_unlimited};
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::tables::{Block, names_resource};

pub struct Resources<'a> {
    pub names: Names,
    /// What each label or heading about agents holds, by its folded text, and of which resource.
    limits: HashMap<String, (Limit, usize)>,
    /// The first label of each resource's capacities.
    labels: Vec<Cell<'a>>,
}

impl<'a> Resources<'a> {
    pub fn of(blocks: &[Block<'a>], account: &mut Account) -> Result<Self> {
        let demands = demand_titles(blocks);
        let mut stated = Vec::new();
        for block in blocks.iter().filter(|block| !block.is_transposed) {
            stated.extend(block.limit_rows.iter().map(|&(row, name)| (block.caption(row), name)));
            for heading in block.headings().filter(|_| block.agent.is_some()) {
                let Some(name) = column_limit(block, heading, &demands) else { continue };
                if name.certainty != Certainty::Keyword {
                    account.warn(
                        heading.place(),
                        format!("{} is read as `{}`", heading.quoted(), name.limit),
                    );
                }
                stated.push((heading, name));
            }
        }
        stated.sort_by_key(|(_, name)| name.limit != Limit::Capacity);
        let mut this =
            Self { names: Names::new(Kind::Resource), limits: HashMap::new(), labels: Vec::new() };
        for (cell, name) in stated {
            let resource = name.resource.map(|text| matching(text, &demands).unwrap_or(text));
            let index = match name.limit {
                Limit::Capacity => {
                    let is_vague = name.certainty != Certainty::Keyword && resource == Some(cell.text) && this.names.is_empty();
                    let resource = resource.filter(|it| !is_vague || demands.contains(it)).unwrap_or(PLAIN_RESOURCE);
                    let index = cell.with_text(|_| this.names.find_or_add(resource))?;
                    this.labels.extend((index == this.labels.len()).then_some(cell));
                    index
                }
                Limit::MinUse => match resource.and_then(|it| this.names.find(it)) {
                    Some(index) => index,
                    None if this.names.len() == 1 && resource.is_none_or(|it| !demands.contains(&it) || this.is_plain()) => 0,
                    None => return Err(cell.fault(format!(
                        "{} needs a resource with a capacity (`inf` is no limit), as in `min use hours`",
                        cell.quoted()
                    ))),
                },
                _ => 0,
            };
            this.limits.insert(fold(cell.text), (name.limit, index));
        }
        Ok(this)
    }

    fn is_plain(&self) -> bool {
        self.names.len() == 1 && self.names.find(PLAIN_RESOURCE).is_some()
    }

    /// What a row of limits, or a column about agents, holds.
    pub fn limit_in(&self, text: &str) -> Option<(Limit, usize)> {
        self.limits.get(&fold(text)).copied()
    }

    /// The resource whose demands a heading or a sheet's name announces.
    pub fn demand_in(&self, text: &str) -> Option<usize> {
        let is_only = Keyword::of(text) == Some(Keyword::Demand) && self.names.len() == 1;
        let named = self.names.find(Keyword::Demand.qualifier(text).unwrap_or(text));
        named.filter(|_| !names_capacity(text)).or(is_only.then_some(0))
    }

    /// Beside a lone capacity that names no demands, the column or the grid that is left over has them.
    pub fn name_lone_resource(
        &mut self,
        blocks: &[Block<'a>],
        agents: &Names,
        account: &mut Account,
    ) -> Result<()> {
        // In a lone table, "capacity (h)" gives a unit unless some column is called "h".
        let is_announced = || demand_titles(blocks).iter().any(|it| self.names.find(it).is_some());
        let is_unit = blocks.len() == 1
            || Unit::in_heading(self.names.iter().next().as_deref().unwrap_or_default()).is_some();
        if self.names.len() != 1 || !(self.is_plain() || (is_unit && !is_announced())) {
            return Ok(());
        }
        let mut columns = Vec::new();
        for block in blocks.iter().filter(|block| block.job.is_some() && !block.is_transposed) {
            columns.extend(block.headings().filter(|&it| self.is_left_over(block, it, agents)));
        }
        let name = match pick_demands(columns, self.labels[0])? {
            Some(heading) if heading.keyword() == Some(Keyword::Demand) => return Ok(()),
            Some(heading) => {
                let senses = heading.senses();
                if heading.keyword() == Some(Keyword::Copies)
                    || (senses.mentions(Sense::Attribute) && !names_resource(heading))
                {
                    let doubt = format!(
                        "{} is read as the demands that {} limits",
                        heading.quoted(),
                        self.labels[0].quoted()
                    );
                    account.warn(heading.place(), doubt);
                }
                heading.text
            }
            None => match demand_grid(blocks, agents) {
                Some(title) => title,
                None => return Ok(()),
            },
        };
        self.names = Names::new(Kind::Resource);
        self.names.add(Keyword::Demand.qualifier(name).unwrap_or(name)).map(drop)
    }

    fn is_left_over(&self, block: &Block, heading: Cell, agents: &Names) -> bool {
        let is_cost = |it: Cell| it.senses().is_any(&[Sense::Cost, Sense::Profit]);
        let has_costs = block.headings().any(|it| agents.find(it.text).is_some() || is_cost(it));
        let may_be = match heading.keyword() {
            Some(Keyword::Cost(Objective::MinMaxLoad)) => has_costs,
            Some(keyword) => {
                keyword == Keyword::Demand || (keyword.is_newer() && !keyword.heads_names())
            }
            None => !is_cost(heading) && Keyword::rule_near(heading.text).is_none(),
        };
        let is_limit =
            block.is_pairs() && self.limit_in(heading.text).is_some() && !names_resource(heading);
        let is_capacity = block.is_pairs()
            && LimitName::of(heading.text).is_some()
            && self.limit_in(heading.text).is_some();
        may_be
            && !is_limit
            && !is_capacity
            && agents.find(heading.text).is_none()
            && block.has_amounts(heading)
    }

    /// Each resource's unit, by the headings of its demands and its capacities, which must agree.
    pub fn units(&self) -> Result<Vec<Option<Unit>>> {
        let unit = |(name, label): (std::borrow::Cow<str>, &Cell)| match [&name, label.text]
            .map(Unit::in_heading)
        {
            [Some(demands), Some(capacities)] if demands.clashes_with(capacities) => Err(label
                .fault(format!(
                    "{} is in another unit than {}: use one unit for both",
                    label.quoted(),
                    quoted(&name)
                ))),
            [demands, capacities] => Ok(demands.or(capacities)),
        };
        self.names.iter().zip(&self.labels).map(unit).collect()
    }
}

/// The headings and titles under which demands could stand.
fn demand_titles<'a>(blocks: &[Block<'a>]) -> Vec<&'a str> {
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
fn matching<'a>(text: &str, titles: &[&'a str]) -> Option<&'a str> {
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
fn column_limit<'a>(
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

/// The likeliest of the columns that are left over. The others are refused later, by their own names.
fn pick_demands<'a>(mut columns: Vec<Cell<'a>>, capacity: Cell) -> Result<Option<Cell<'a>>> {
    let mut narrow = |keep: &dyn Fn(&Cell) -> bool| {
        if columns.iter().any(keep) {
            columns.retain(keep);
        }
    };
    narrow(&|it| it.keyword().is_none_or(|keyword| !keyword.is_newer()));
    narrow(&|it| {
        it.sheet.rows().any(|row| row.index > it.row && row.cell(it.column).is_numeric())
            || names_resource(*it)
    });
    narrow(&|it| it.keyword() == Some(Keyword::Demand));
    narrow(&|it| names_resource(*it));
    narrow(&|it| !it.senses().mentions(Sense::Attribute));
    match columns[..] {
        [first, _, ..] if names_resource(first) => Err(capacity.fault(format!(
            "{} could be for {}: name it after one, as in {}, and give each of the others its own capacity \
             or a heading that starts with `note`",
            capacity.quoted(),
            list(columns.iter().map(|it| it.quoted())).replace("` and `", "` or `"),
            quoted(&format!("capacity {}", first.text))
        ))),
        _ => Ok(columns.first().copied()),
    }
}

/// Of two grids, the title of the one that does not hold the costs.
fn demand_grid<'a>(blocks: &[Block<'a>], agents: &Names) -> Option<&'a str> {
    let is_grid = |it: &&Block| {
        !it.body.is_empty()
            && (it.is_transposed
                || (it.lists_jobs() && it.headings().any(|it| agents.find(it.text).is_some())))
    };
    let grids = Vec::from_iter(blocks.iter().filter(is_grid));
    let mentioning = |grid: &Block<'a>, senses: &[Sense]| {
        grid.titles().into_iter().find(|it| Senses::of(it).mentions_any(senses))
    };
    let has_costs =
        |grid: &Block<'a>| mentioning(grid, &[Sense::Cost, Sense::Profit, Sense::Merit]).is_some();
    let has_cost_column = blocks
        .iter()
        .flat_map(|it| it.headings())
        .any(|it| it.senses().is_any(&[Sense::Cost, Sense::Profit]));
    let mut others = grids.iter().filter(|it| !has_costs(it));
    let resource = |grid: &Block<'a>| mentioning(grid, &[Sense::Resource, Sense::Hardware]);
    match (others.next()?, others.next()) {
        (only, None) if grids.len() == 2 => resource(only)
            .or(only.titles().into_iter().rfind(|it| {
                !it.is_empty() && !grids.iter().all(|grid| grid.titles().contains(it))
            })),
        (only, None) if has_cost_column => resource(only),
        (one, Some(other)) if grids.len() == 2 => resource(one).xor(resource(other)),
        _ => None,
    }
}
