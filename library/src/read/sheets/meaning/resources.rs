//! Works out the resources: which capacities go with which demands.

use std::collections::HashMap;

use anyhow::Result;

use super::limit_columns::{column_limit, demand_titles, matching};
use super::lone_resource::{demand_grid, pick_demands};
use crate::model::{Kind, Names, Objective, fold, quoted};
use crate::read::draft::PLAIN_RESOURCE;
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{Certainty, Keyword, Limit, LimitName, Sense, names_capacity};
use crate::read::sheets::numbers::Unit;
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
        this.check_each_has_demands(&demands).map(|()| this)
    }

    /// Of several resources, one without demands is to blame, and not the columns left over by it.
    fn check_each_has_demands(&self, demands: &[&str]) -> Result<()> {
        let is_demanded = |name: &str| {
            name == PLAIN_RESOURCE || demands.iter().any(|it| fold(it).contains(&fold(name)))
        };
        match self.names.iter().position(|name| self.names.len() > 1 && !is_demanded(&name)) {
            Some(at) => Err(self.labels[at].fault(format!(
                "{} holds capacities, but no job has a demand for {}: add the demands, or put `note:` before it",
                self.labels[at].quoted(),
                quoted(&self.names.get(at))
            ))),
            None => Ok(()),
        }
    }

    pub fn has_zones(&self) -> bool {
        self.limits.values().any(|it| it.0 == Limit::Zone)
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
