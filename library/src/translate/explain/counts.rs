//! The reasons that the core finds by counting, with its figures in the user's names and units.

use gapfit_core::{Infeasibility, Table};

use super::{Facts, Reason};
use crate::model::{Finding, Number, Scope, count};

impl Facts<'_> {
    pub fn count(&self, reason: Infeasibility) -> Option<Finding<Reason>> {
        let instance = self.instance;
        Some(match reason {
            Infeasibility::TooCrowded { rule, set, jobs, room } => {
                self.crowded(rule, set, jobs, room)?
            }
            Infeasibility::FloorsTooHigh { resource, agent, floor, available } => {
                self.floors(resource, agent, floor, available)?
            }
            Infeasibility::TooFewMoves { needed } => self.too_few_moves(needed)?,
            Infeasibility::TooFewOpen { needed } => Finding {
                fact: Reason::MaxOpen { needed },
                message: format!(
                    "At least {} must be open, but `max_open` allows {}",
                    count(needed, "agent"),
                    instance.max_open?
                ),
            },
            _ => return None,
        })
    }

    fn crowded(
        &self,
        rule: Table,
        set: usize,
        needed: i64,
        available: i64,
    ) -> Option<Finding<Reason>> {
        let instance = self.instance;
        // Jobs of the set that are kept together may break its rule by themselves.
        let in_conflict = |jobs: &[usize]| {
            let mut bundled = jobs.iter().filter(|&&job| self.group(job).len() > 1);
            bundled.find_map(|&job| self.fits_no_agent(job))
        };
        let per = match rule {
            Table::Apart => {
                return in_conflict(&instance.apart[set]).or_else(|| self.apart(set, None));
            }
            Table::ZoneSpread => Scope::Zone,
            _ => Scope::Agent,
        };
        let rule = instance.spread.iter().filter(|rule| rule.per == per).nth(set)?;
        let has_copies = rule.jobs.iter().any(|&job| instance.copies_of(job) > 1);
        let noun = if per == Scope::Zone { "zone" } else { "agent" };
        let holders = match (available as usize).checked_div(rule.max) {
            Some(holders) if holders * rule.max == available as usize => count(holders, noun),
            _ => format!("{noun}s"),
        };
        let message = format!(
            "{}{} cannot be spread with at most {} per {noun}: {needed} must be placed, and there \
             is room for {available} in the {holders} that they fit",
            if has_copies { "The copies of " } else { "" },
            instance.jobs.phrase(&rule.jobs),
            rule.max
        );
        let fact = Reason::Spread { per, jobs: rule.jobs.clone(), needed, available };
        in_conflict(&rule.jobs).or(Some(Finding { fact, message }))
    }

    fn floors(
        &self,
        resource: Option<usize>,
        agent: Option<usize>,
        floor: i64,
        available: i64,
    ) -> Option<Finding<Reason>> {
        let instance = self.instance;
        let stated = |agent: usize| match resource {
            Some(resource) => {
                instance.resources[resource].floor(agent).cloned().unwrap_or_default()
            }
            None => (instance.min_jobs[agent] as i64).into(),
        };
        let is_bound = |&at: &usize| stated(at) != Number::ZERO && !instance.opening_cost.has(at);
        let all = || (0..instance.agents.len()).filter(is_bound).collect();
        let agents: Vec<_> = agent.map_or_else(all, |agent| vec![agent]);
        let unit = resource.map_or(Some(1.into()), |at| self.unit(at).cloned())?;
        let (needed, available) =
            (agents.iter().map(|&at| stated(at)).sum(), unit.times(available));
        let (needed, steps) = match needed > available {
            true => (needed, String::new()),
            false => (unit.times(floor), format!(" in whole steps of {unit}")),
        };
        let what = match resource {
            Some(resource) => {
                format!("{needed} of {}{steps}", instance.resource_names.label(resource))
            }
            None => format!("{needed} job{}", if needed == 1.into() { "" } else { "s" }),
        };
        let (need, them) =
            if agents.len() == 1 { ("needs", "it") } else { ("together need", "them") };
        let message = format!(
            "The minimums are too high: {} {need} at least {what}, but at most {available} can go to {them}",
            instance.agents.phrase(&agents)
        );
        let fact = match resource {
            Some(resource) => Reason::MinUse { resource, agents, needed, available },
            None => Reason::MinJobs { agents, needed, available },
        };
        Some(Finding { fact, message })
    }

    fn too_few_moves(&self, needed: usize) -> Option<Finding<Reason>> {
        let instance = self.instance;
        let mut lost: Vec<_> = (0..instance.jobs.len())
            .flat_map(|job| {
                instance
                    .current_plan
                    .of(job)
                    .filter(move |&at| !self.fits(Some(at), self.group(job)))
            })
            .collect();
        lost.sort_unstable();
        lost.dedup();
        let cause = match lost[..] {
            [] => String::new(),
            _ => format!(": some no longer fit {}", instance.agents.phrase(&lost)),
        };
        let (jobs, most) = (count(needed, "job"), instance.max_moves?);
        let message = format!("At least {jobs} must move, but `max_moves` allows {most}{cause}");
        Some(Finding { fact: Reason::MaxMoves { needed }, message })
    }
}
