//! Works out the resources: which capacities go with which demands.

use anyhow::Result;

use crate::model::{Kind, Names, fold};
use crate::read::draft::PLAIN_RESOURCE;
use crate::read::sheets::account::Account;
use crate::read::sheets::numbers::Unit;
use crate::read::sheets::tables::{Settings, Table};
use crate::read::sheets::words::{Label, MEASURES, Sense, Term, stem};

pub struct Resources<'a> {
    pub names: Names,
    /// For each, the heading of its demands, and then the labels of its capacities.
    pub labels: Vec<Vec<Label<'a>>>,
    has_several_tables: bool,
}

/// How well two labels name the same resource, from 0 for not at all.
fn likeness(one: &Label, other: &Label) -> u8 {
    let (words, others) = (stem(one.text), stem(other.text));
    let is_among = |word: &String, all: &[String]| {
        all.iter().any(|it| it.trim_end_matches('s') == word.trim_end_matches('s'))
    };
    let is_within =
        |some: &[String], all| !some.is_empty() && some.iter().all(|it| is_among(it, all));
    let unit = Unit::in_heading(one.text);
    match [is_within(&words, &others), is_within(&others, &words)] {
        [true, true] => 3,
        [true, _] | [_, true] => 2,
        _ => u8::from(unit.is_some() && unit == Unit::in_heading(other.text)),
    }
}

/// The label with the highest rank above 0, unless a different one has it too.
fn best<'a>(labels: &[Label<'a>], rank: impl Fn(&Label) -> u8) -> Option<Label<'a>> {
    let most = labels.iter().map(&rank).max().filter(|&it| it > 0)?;
    let mut best = labels.iter().filter(|it| rank(it) == most);
    let first = *best.next()?;
    best.all(|other| stem(other.text) == stem(first.text)).then_some(first)
}

/// How likely a heading that no capacity names is that of demands.
fn likelihood(label: &Label) -> u8 {
    match label.term {
        Some(Term::Demand) => 5,
        None if label.senses.is_about(&MEASURES) => 4,
        None if label.senses.mentions_any(&MEASURES) => 3,
        Some(Term::Load) => 2,
        term => u8::from(term.is_none() && !label.senses.are_all_known),
    }
}

impl<'a> Resources<'a> {
    pub fn of(
        tables: &[Table<'a>],
        settings: &Settings<'a>,
        account: &mut Account,
    ) -> Result<Self> {
        let (names, has_several_tables) = (Names::new(Kind::Resource), tables.len() > 1);
        let mut this = Self { names, labels: Vec::new(), has_several_tables };
        let (mut needs, mut supplies) =
            (Vec::new(), Vec::from_iter(settings.numbers.iter().map(|it| it.0)));
        supplies.extend(tables.iter().flat_map(|it| &it.limits).map(|it| it.1));
        supplies.retain(|label| label.is(Term::Capacity));
        for table in tables {
            supplies.extend(table.with_role(Some(Term::Capacity)).map(|it| it.label));
            for label in table.with_role(None).map(|it| it.label) {
                let is_supply = !table.names_jobs()
                    || (table.agent_column().is_some() && label.means(Term::Capacity));
                if is_supply { supplies.push(label) } else { needs.push(label) }
            }
        }
        let titles = Vec::from_iter(tables.iter().flat_map(|it| this.grid_titles(it)).copied());
        let mut unmatched = Vec::new();
        for supply in supplies {
            let is_other_limit = supply.term.is_none()
                && supply.hint().is_some_and(|it| it.is_limit() && it != Term::Capacity);
            let need = best(&needs, |it| likeness(&supply, it))
                .filter(|it| !is_other_limit || fold(it.text) == fold(supply.text));
            match need.or_else(|| best(&titles, |it| u8::from(likeness(&supply, it) == 3))) {
                Some(need) => this.add(need, supply)?,
                None => unmatched.extend((!is_other_limit).then_some(supply)),
            }
        }
        needs.extend(titles.into_iter().filter(|it| likelihood(it) > 3));
        needs.retain(|need| this.find(need).is_none());
        if tables.iter().any(Table::has_choices) && needs.iter().all(|it| likelihood(it) < 2) {
            return Ok(this);
        }
        this.match_the_rest(&unmatched, &needs, tables, account).map(|()| this)
    }

    /// The names that may say which demands a grid holds, if it has none in a column.
    fn grid_titles<'t>(
        &self,
        table: &'t Table<'a>,
    ) -> impl Iterator<Item = &'t Label<'a>> + use<'t, 'a> {
        let has_own = table.with_role(None).any(|it| likelihood(&it.label) > 1);
        let may_be = self.has_several_tables && table.is_grid() && !has_own;
        let is_of_costs =
            |it: &Label| it.hint().is_some_and(|it| matches!(it, Term::Cost | Term::Profit));
        table.names().take_while(move |it| may_be && !is_of_costs(it))
    }

    fn add(&mut self, need: Label<'a>, supply: Label<'a>) -> Result<()> {
        let mut stems = [need, supply].into_iter().map(|it| stem(it.text).join(" "));
        let plain = stems.find(|it| !it.is_empty()).unwrap_or(PLAIN_RESOURCE.into());
        let name = if need.is(Term::Demand) && !need.is_stated { &plain } else { need.cell.text };
        match need.cell.with_text(|_| self.names.find_or_add(name))? {
            new if new == self.labels.len() => self.labels.push(vec![need, supply]),
            known => self.labels[known].push(supply),
        }
        Ok(())
    }

    /// One capacity whose label names no demands goes with the likeliest that are left.
    fn match_the_rest(
        &mut self,
        supplies: &[Label<'a>],
        needs: &[Label<'a>],
        tables: &[Table],
        account: &mut Account,
    ) -> Result<()> {
        let supply = best(supplies, |it| match it.means(Term::Capacity) {
            true => 2 + u8::from(stem(it.text).is_empty()),
            false => u8::from(it.senses.is_about(&[Sense::Resource])),
        });
        // Capacities that start one cell early make the demands an agent, and an agent the demands.
        let mut agents = tables.iter().flat_map(|it| it.with_role(Some(Term::Agent)));
        let is_shifted = agents.any(|it| it.label.senses.is(Sense::Resource));
        let need = best(needs, likelihood).filter(|it| !is_shifted || likelihood(it) > 1);
        let units = [need, supply].map(|it| Unit::in_heading(it?.text));
        let are_akin = units[0].zip(units[1]).is_none_or(|(one, other)| one.is_akin(other));
        for other in supplies {
            match need.zip(supply).filter(|it| are_akin && stem(it.1.text) == stem(other.text)) {
                Some((need, _)) => self.add(need, *other)?,
                None if other.is(Term::Capacity) => {
                    account.doubt(
                        other.cell,
                        "holds capacities, but no demands go with them",
                        [Term::MaxJobs],
                    );
                }
                None => {}
            }
        }
        Ok(())
    }

    /// The resource whose demands or capacities have this label.
    fn find(&self, label: &Label) -> Option<usize> {
        let is_same = |it: &Label| fold(it.cell.text) == fold(label.cell.text);
        self.labels.iter().position(|all| {
            all.iter().any(is_same) || likeness(&all[0], label) == 3 && label.usual().is_none()
        })
    }

    /// Gives a table's grid and its open columns to their resources.
    pub fn claim(&self, table: &mut Table<'a>) {
        let role = if table.names_jobs() { Term::Demand } else { Term::Capacity };
        let is_of_pairs = table.agent_column().is_some();
        let resource = self.grid_titles(table).find_map(|it| self.find(it));
        table.grid_resource = resource;
        for column in table.columns.iter_mut().filter(|it| it.role.is_none()) {
            let is_capacity = is_of_pairs && column.label.means(Term::Capacity);
            column.role =
                self.find(&column.label).map(|_| if is_capacity { Term::Capacity } else { role });
        }
    }

    /// The resource that a label with this term is about. A set-up without one is a cost.
    pub fn of_term(&self, label: &Label, term: Term) -> Result<Option<usize>> {
        let needs = Vec::from_iter(self.labels.iter().map(|all| all[0]));
        let is_time =
            |it: &Label| Unit::in_heading(it.text).is_some_and(|it| it.is_akin(Unit::clock()));
        let named = best(&needs, |it| {
            likeness(label, it).max(u8::from(stem(label.text) == ["time"] && is_time(it)))
        });
        let own = self.find(label).filter(|_| matches!(term, Term::Demand | Term::Capacity));
        match own.or_else(|| self.find(&named?)) {
            Some(resource) => Ok(Some(resource)),
            None if term == Term::Setup && (needs.is_empty() || stem(label.text).is_empty()) => {
                Ok(None)
            }
            None if term != Term::Setup && needs.len() == 1 => Ok(Some(0)),
            _ => Err(label.cell.fault(format!(
                "{} needs a resource with a capacity (`inf` is no limit), as in `{term} hours`",
                label.cell.quoted()
            ))),
        }
    }
}
