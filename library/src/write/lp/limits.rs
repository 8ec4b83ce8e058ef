//! The rows of limits and set-ups.

use std::collections::BTreeMap;

use super::text::Term;
use super::{Model, allowed, one, open, setup_on, variable};
use crate::model::{Limit, Measure, Number, Per};

/// One side of a limit, for one agent, one zone or the plan.
pub(super) struct LimitRow {
    name: String,
    terms: Vec<Term>,
    sense: &'static str,
    right: Number,
    /// For a soft limit, its price and the variable that takes up what is beyond.
    penalty: Option<Term>,
}

impl Model<'_> {
    /// The rows of every limit. Goals need their penalties before they are written.
    pub(super) fn limit_rows(&self) -> Vec<LimitRow> {
        let mut rows = Vec::new();
        for (index, limit) in self.instance.limits.iter().enumerate() {
            for (at, terms) in self.limit_sums(limit) {
                let sides = [(&limit.min, "under", ">=", 1), (&limit.max, "over", "<=", -1)];
                for (side, kind, sense, sign) in sides {
                    let Some(mut right) = side.get(at) else { continue };
                    let (mut terms, beyond) = (terms.clone(), format!("{kind}_{index}_{at}"));
                    if sign > 0 && limit.per == Per::Agent && self.instance.opening_cost.has(at) {
                        terms.push((-&std::mem::take(&mut right), open(at)));
                    }
                    terms.extend(limit.price.is_some().then(|| (sign.into(), beyond.clone())));
                    let name = format!("limit_{beyond}");
                    let penalty = limit.price.clone().map(|price| (price, beyond));
                    rows.push(LimitRow { name, terms, sense, right, penalty });
                }
            }
        }
        rows
    }

    fn limit_sums(&self, limit: &Limit) -> BTreeMap<usize, Vec<Term>> {
        let instance = self.instance;
        let mut sums = BTreeMap::<_, Vec<_>>::new();
        let mut add = |agent: usize, term: Option<Term>| {
            if let Some(at) = limit.per.of(instance, agent) {
                sums.entry(at).or_default().extend(term.filter(|term| term.0 != Number::ZERO));
            }
        };
        let agents = 0..instance.agents.len();
        agents.clone().filter(|_| limit.excludes_zero()).for_each(|agent| add(agent, None));
        let jobs = limit.jobs.clone().unwrap_or_else(|| (0..instance.jobs.len()).collect());
        for (agent, job) in
            jobs.into_iter().flat_map(|job| allowed(instance, job).map(move |at| (at, job)))
        {
            add(agent, Some((limit.amount(instance, agent, job), variable(Some(agent), job))));
        }
        for agent in agents.filter(|_| limit.counts_everything()) {
            match limit.of {
                Measure::Jobs => {}
                Measure::Cost => self.setup_costs(agent).for_each(|it| add(agent, Some(it))),
                Measure::Resource(at) => {
                    self.setup_uses(at, agent).for_each(|it| add(agent, Some(it)))
                }
            }
        }
        sums
    }

    pub(super) fn penalties(&self) -> Vec<Term> {
        self.limit_rows.iter().filter_map(|row| row.penalty.clone()).collect()
    }

    pub(super) fn write_limits(&mut self) {
        for LimitRow { name, terms, sense, right, .. } in std::mem::take(&mut self.limit_rows) {
            self.text.row(&name, terms, sense, &right);
        }
    }

    pub(super) fn setup_uses(&self, resource: usize, agent: usize) -> impl Iterator<Item = Term> {
        let setups = &self.instance.setups;
        self.setups_of[agent]
            .iter()
            .map(move |&at| (setups[at].demand(resource), setup_on(at, agent)))
    }

    /// An agent pays a set-up exactly when it has one of its jobs: a floor could otherwise be met
    /// with set-ups alone.
    pub(super) fn write_setups(&mut self) {
        let instance = self.instance;
        for (index, setup) in instance.setups.iter().enumerate() {
            let mut families = BTreeMap::<_, Vec<_>>::new();
            for &job in &setup.jobs {
                for agent in allowed(instance, job) {
                    let terms = vec![one(Some(agent), job), ((-1).into(), setup_on(index, agent))];
                    self.text.row(
                        &format!("needs_{index}_{agent}_{job}"),
                        terms,
                        "<=",
                        &Number::ZERO,
                    );
                    families.entry(agent).or_default().push(one(Some(agent), job));
                }
            }
            for (agent, mut terms) in families {
                terms.push(((-1).into(), setup_on(index, agent)));
                self.text.row(&format!("serves_{index}_{agent}"), terms, ">=", &Number::ZERO);
            }
        }
    }
}
