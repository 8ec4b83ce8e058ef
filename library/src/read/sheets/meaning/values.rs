//! The numbers that the tables give for each job, agent, zone and family, and the rules they make.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};
use bigdecimal::BigDecimal;
use hashbrown::HashMap;

use crate::model::{Amounts, Instance, Limit, Measure, Number, Per, quoted, whole_count};
use crate::read::sheets::tables::Rows;
use crate::read::sheets::words::Term;

/// Whose numbers they are, their term, and its resource.
pub type Key = (Rows, Term, Option<usize>);

/// A stated value may be absent, as in "no limit".
#[derive(Default)]
pub struct Values {
    own: HashMap<Key, Vec<Option<Option<Number>>>>,
    for_all: HashMap<Key, Option<Number>>,
}

impl Values {
    /// Without an `index`, the value is for all. A list of pairs may repeat one, or give it once.
    pub fn state(&mut self, key: Key, index: Option<usize>, value: Option<Number>) -> Result<()> {
        let Some(index) = index else {
            self.for_all.insert(key, value);
            return Ok(());
        };
        let all = self.own.entry(key).or_default();
        all.resize(all.len().max(index + 1), None);
        let earlier = all[index].replace(value.clone());
        ensure!(earlier.is_none_or(|it| it == value), "`{}` has another value before this", key.1);
        Ok(())
    }

    fn stated(&self, key: Key, index: usize) -> Option<&Option<Number>> {
        self.own.get(&key).and_then(|all| all.get(index)?.as_ref()).or(self.for_all.get(&key))
    }

    pub fn get(&self, key: Key, index: usize) -> Option<Number> {
        self.stated(key, index)?.clone()
    }

    fn has(&self, key: Key) -> bool {
        self.own.contains_key(&key) || self.for_all.contains_key(&key)
    }

    fn amounts(&self, key: Key, count: usize) -> Amounts {
        match self.own.contains_key(&key) {
            true => Amounts::Each((0..count).map(|index| self.get(key, index)).collect()),
            false => Amounts::Same(self.get(key, 0)),
        }
    }

    /// `are_rounded` says for each resource whether some demand was rounded down.
    pub fn apply(&self, are_rounded: &[bool], instance: &mut Instance) -> Result<()> {
        let count = |term, index| whole_count("limit", self.get((Rows::Agents, term, None), index));
        (instance.max_open, instance.max_moves) =
            (count(Term::MaxOpen, 0)?, count(Term::MaxMoves, 0)?);
        for agent in 0..instance.agents.len() {
            instance.max_jobs[agent] = count(Term::MaxJobs, agent)?;
            instance.min_jobs[agent] = count(Term::MinJobs, agent)?.unwrap_or(0);
            instance
                .opening_cost
                .set(agent, self.get((Rows::Agents, Term::OpeningCost, None), agent));
        }
        for (resource, &is_rounded) in are_rounded.iter().enumerate() {
            self.apply_to_resource(resource, is_rounded, instance)?;
            self.allow_overtime(resource, instance)?;
            self.limit_zones([Term::MinUse, Term::Capacity], Some(resource), instance);
        }
        self.limit_zones([Term::MinJobs, Term::MaxJobs], None, instance);
        self.apply_to_jobs(instance)
    }

    fn apply_to_jobs(&self, instance: &mut Instance) -> Result<()> {
        let terms = [Term::Copies, Term::UnassignedCost, Term::MoveCost];
        let ([copies, unassigned, moved], jobs) =
            (terms.map(|it| (Rows::Jobs, it, None)), instance.jobs.len());
        for job in (0..jobs).take_while(|_| self.has(copies) || self.has(unassigned)) {
            self.get(copies, job).map_or(Ok(()), |copies| instance.set_copies(job, copies))?;
            instance.unassigned_cost.set(job, self.get(unassigned, job));
        }
        instance.move_cost = self.amounts(moved, jobs);
        Ok(())
    }

    /// A resource that only zones limit is free on the agents.
    fn apply_to_resource(
        &self,
        resource: usize,
        is_rounded: bool,
        instance: &mut Instance,
    ) -> Result<()> {
        let [capacity, floor] =
            [Term::Capacity, Term::MinUse].map(|it| (Rows::Agents, it, Some(resource)));
        // A floor comes down by all that rounded demands can have lost: 2 in their 15th digit.
        let kept = BigDecimal::from(1) - BigDecimal::new((2 * i64::from(is_rounded)).into(), 14);
        for agent in 0..instance.agents.len() {
            if self.has(capacity) && self.stated(capacity, agent).is_none() {
                let name = quoted(&instance.resource_names.get(resource));
                bail!("{} has no capacity for {name}", instance.agents.label(agent));
            }
            let floor = self.get(floor, agent).map(|it| (it.to_big() * &kept).into());
            instance.resources[resource].capacity[agent] = self.get(capacity, agent);
            instance.resources[resource].set_min_use(agent, floor)?;
        }
        Ok(())
    }

    /// A capacity with a price becomes a soft limit, of which there is one for each price.
    fn allow_overtime(&self, resource: usize, instance: &mut Instance) -> Result<()> {
        let (agents, mut by_price) = (instance.agents.len(), BTreeMap::<Number, Amounts>::new());
        for (agent, capacity) in instance.resources[resource].capacity.iter_mut().enumerate() {
            let get = |term| self.get((Rows::Agents, term, Some(resource)), agent);
            let (price, most) = (get(Term::OvertimeCost), get(Term::MaxOvertime));
            if price.is_none() && most > Some(Number::ZERO) {
                bail!(
                    "{} has a `max overtime`, but no `overtime cost`",
                    instance.agents.label(agent)
                );
            }
            if let Some((price, usual)) = price.zip(capacity.clone()) {
                *capacity = most.map(|most| &usual + &most);
                by_price.entry(price).or_default().set(agent, agents, Some(usual));
            }
        }
        for (price, max) in by_price {
            let name = format!("overtime of {} at {price}", instance.resource_names.get(resource));
            let (name, of, price) = (Some(name), Measure::Resource(resource), Some(price));
            instance.limits.push(Limit { name, of, max, price, ..Limit::default() });
        }
        Ok(())
    }

    fn limit_zones(&self, terms: [Term; 2], resource: Option<usize>, instance: &mut Instance) {
        let [min, max] =
            terms.map(|it| self.amounts((Rows::Zones, it, resource), instance.zone_names.len()));
        if min.has_any() || max.has_any() {
            let of = resource.map_or(Measure::Jobs, Measure::Resource);
            instance.limits.push(Limit { of, per: Per::Zone, min, max, ..Limit::default() });
        }
    }
}
