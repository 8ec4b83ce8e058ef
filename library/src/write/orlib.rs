//! Problems as OR-Library text.

use anyhow::{Context, Result, bail, ensure};

use super::wrap;
use crate::model::{Instance, Number, Objective, check_dimensions};

/// Writes every instance, or refuses one that the format cannot hold.
pub fn or_library(instances: &[Instance], warnings: &mut Vec<String>) -> Result<String> {
    let mut lines = Vec::from_iter((instances.len() > 1).then(|| instances.len().to_string()));
    for instance in instances {
        check_expressible(instance)?;
        let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
        check_dimensions(agents, jobs, 1).context("the OR-Library format has dense tables only")?;
        let capacity: Vec<_> = instance.resources[0].capacity.iter().flatten().collect();
        let cost = |agent, job| instance.allowed_cost(Some(agent), job).unwrap_or(Number::ZERO);
        let is_allowed = |agent, job| instance.allowed_cost(Some(agent), job).is_some();
        let has_forbidden = |agent| (0..jobs).any(|job| !is_allowed(agent, job));
        let too_much = (0..agents)
            .map(|agent| has_forbidden(agent).then(|| above(capacity[agent])).transpose())
            .collect::<Result<Vec<_>>>()?;
        let demand = |agent: usize, job| match &too_much[agent] {
            Some(too_much) if !is_allowed(agent, job) => too_much.clone(),
            _ => instance.demand(0, agent, job),
        };
        lines.push(format!("{agents} {jobs}"));
        for table in [&cost as &dyn Fn(usize, usize) -> Number, &demand] {
            let row = |agent| wrap((0..jobs).map(|job| table(agent, job).to_string()), "");
            lines.extend((0..agents).map(row));
        }
        lines.push(wrap(capacity.iter().map(ToString::to_string), ""));
        if too_much.iter().any(Option::is_some) {
            warnings
                .push("forbidden pairs and pins are written as demands above the capacity".into());
        }
        if instance.objective != Objective::MinCost {
            let objective = instance.objective;
            warnings.push(format!(
                "the format has no objective: solve it with `--objective {objective}`"
            ));
        }
    }
    let text = lines.join("\n") + "\n";
    if text.contains('.') {
        warnings.push("some numbers have decimals, which other programs may not read".into());
    }
    warnings.sort();
    warnings.dedup();
    Ok(text)
}

/// A demand that passes `capacity`. One more can have too many digits to be read back.
fn above(capacity: &Number) -> Result<Number> {
    let mut candidates = [capacity + &1.into(), capacity + capacity].into_iter();
    candidates.find(|it| it.to_string().parse::<Number>().is_ok()).context(
        "the OR-Library format cannot hold a forbidden pair beside a capacity at the limit of \
         the numbers' range: convert to json or lp",
    )
}

fn check_expressible(instance: &Instance) -> Result<()> {
    let has_no_limit = instance.resources.iter().flat_map(|it| &it.capacity).any(Option::is_none);
    if let Some(rule) = instance.newer_rules().first() {
        bail!("the OR-Library format cannot hold `{rule}`: convert to json or lp");
    }
    for (is_present, what) in [
        (!instance.version_3_parts().is_empty(), "goals"),
        (instance.agents.is_empty(), "a problem without agents"),
        (instance.resources.is_empty(), "a problem without resources"),
        (instance.resources.len() > 1, "more than one resource"),
        (has_no_limit, "an unlimited capacity"),
        (instance.has_optional_jobs(), "optional jobs"),
        (instance.max_jobs.iter().any(Option::is_some), "job limits"),
        (!instance.together.is_empty(), "jobs kept together"),
        (!instance.apart.is_empty(), "jobs kept apart"),
    ] {
        ensure!(!is_present, "the OR-Library format cannot hold {what}: convert to json or lp");
    }
    Ok(())
}
