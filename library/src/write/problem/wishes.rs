//! Limits, set-ups and goals, each as one line of JSON.

use super::{Entry, Form, entry, object};
use crate::model::{Amounts, Goal, Limit, Measure, Names, Number, Per, Setup, fold};
use crate::write::to_json;

impl Form<'_> {
    pub(super) fn limit(&self, limit: &Limit) -> String {
        let instance = self.instance;
        let holders = if limit.per == Per::Zone { &instance.zone_names } else { &instance.agents };
        let side = |side: &Amounts| match limit.per {
            Per::Plan => side.get(0).map(|amount| to_json(&amount)),
            _ => side.has_any().then(|| self.amounts(side, holders)),
        };
        present([
            ("name", limit.name.as_ref().map(to_json)),
            ("of", Some(self.measure(limit.of))),
            ("per", Some(to_json(&limit.per))),
            ("jobs", limit.jobs.as_ref().map(|jobs| self.jobs(jobs))),
            ("moved", limit.moved.then(|| "true".into())),
            ("min", side(&limit.min)),
            ("max", side(&limit.max)),
            ("price", limit.price.as_ref().map(to_json)),
        ])
    }

    fn measure(&self, of: Measure) -> String {
        let resources = &self.instance.resource_names;
        let is_word = |at| self.is_named && ["jobs", "cost"].contains(&&*fold(&resources.get(at)));
        match of {
            Measure::Jobs => to_json(&"jobs"),
            Measure::Cost => to_json(&"cost"),
            Measure::Resource(at) if is_word(at) => {
                object(vec![entry("resource", self.refer(resources, at))])
            }
            Measure::Resource(at) => self.refer(resources, at),
        }
    }

    pub(super) fn setup(&self, setup: &Setup) -> String {
        let demand = Amounts::Each(setup.demand.iter().cloned().map(Some).collect());
        present([
            ("name", setup.name.as_ref().map(to_json)),
            ("jobs", Some(self.jobs(&setup.jobs))),
            ("cost", (setup.cost != Number::ZERO).then(|| to_json(&setup.cost))),
            (
                "demand",
                demand.has_any().then(|| self.amounts(&demand, &self.instance.resource_names)),
            ),
        ])
    }

    pub(super) fn goal(&self, goal: &Goal) -> String {
        let name = to_json(&goal.objective.to_string());
        if *goal == goal.objective.into() {
            return name;
        }
        present([
            ("objective", Some(name)),
            ("resource", goal.resource.map(|at| self.refer(&self.instance.resource_names, at))),
            ("enough", goal.enough.as_ref().map(to_json)),
            ("within", goal.within.as_ref().map(to_json)),
        ])
    }

    /// One number, or else an object by name or a list by index.
    pub(super) fn amounts(&self, amounts: &Amounts, holders: &Names) -> String {
        let named = |at| Some(entry(&holders.get(at), to_json(&amounts.get(at)?)));
        match amounts {
            Amounts::Same(amount) => to_json(amount),
            Amounts::Each(_) if self.is_named => {
                object((0..holders.len()).filter_map(named).collect())
            }
            Amounts::Each(table) => to_json(&Vec::from_iter(table.iter())),
        }
    }
}

/// An object of the values that are present.
pub(super) fn present<'a>(values: impl IntoIterator<Item = (&'a str, Option<String>)>) -> String {
    let entries = values.into_iter().filter_map(|(key, value)| Some(entry(key, value?)));
    object(entries.collect::<Vec<Entry>>())
}
