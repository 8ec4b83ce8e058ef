//! A problem's rules in plain decimal arithmetic, without the command's own check.

use bigdecimal::BigDecimal;
use gapfit::model::{Instance, Objective, Place};
use gapfit::translate::Repair;

/// The most plans that [`optimum`] tries.
const MOST_PLANS: usize = 256;

/// The plan's objective, negated if it is a profit; `None` if the plan breaks a rule.
pub fn value(instance: &Instance, plan: &[Place], repair: Option<&Repair>) -> Option<BigDecimal> {
    let jobs_of = |agent| (0..plan.len()).filter(move |&job| plan[job] == Some(agent));
    let agents = 0..instance.agents.len();
    let fits = |agent: usize| {
        let has_room = |(resource, limits): (usize, &gapfit::model::Resource)| {
            let demands = jobs_of(agent).map(|job| instance.demand(resource, agent, job).to_big());
            limits.capacity[agent]
                .as_ref()
                .is_none_or(|most| demands.sum::<BigDecimal>() <= most.to_big())
        };
        instance.max_jobs[agent].is_none_or(|most| jobs_of(agent).count() <= most)
            && instance
                .apart
                .iter()
                .all(|set| jobs_of(agent).filter(|job| set.contains(job)).count() < 2)
            && instance.resources.iter().enumerate().all(has_room)
    };
    let obeys = (0..plan.len()).all(|job| instance.cost(plan[job], job).is_some())
        && instance.pinned.iter().zip(plan).all(|(pin, place)| pin.is_none() || pin == place)
        && instance.together.iter().all(|set| set.iter().all(|&job| plan[job] == plan[set[0]]))
        && agents.clone().all(fits);

    let charge = |job: usize| {
        let listed = minimised(instance, instance.cost(plan[job], job).unwrap().to_big());
        let moved = repair.filter(|it| it.current[job].is_some() && it.current[job] != plan[job]);
        listed + moved.map(|it| it.move_cost.to_big()).unwrap_or_default()
    };
    obeys.then(|| match instance.objective {
        Objective::MinMaxLoad => {
            agents.map(|at| jobs_of(at).map(charge).sum()).max().unwrap_or_default()
        }
        _ => (0..plan.len()).map(charge).sum(),
    })
}

pub fn minimised(instance: &Instance, amount: BigDecimal) -> BigDecimal {
    if instance.objective == Objective::MaxProfit { -amount } else { amount }
}

/// The lowest [`value`] of any plan, if there is one. The outer `None` means too many to try.
pub fn optimum(instance: &Instance, repair: Option<&Repair>) -> Option<Option<BigDecimal>> {
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len() as u32);
    let places = agents + usize::from(instance.has_optional_jobs());
    let plans = places.checked_pow(jobs).filter(|&plans| plans <= MOST_PLANS)?;
    let plan = |code: usize| {
        let place = |job| Some(code / places.pow(job) % places).filter(|&place| place < agents);
        Vec::from_iter((0..jobs).map(place))
    };
    Some((0..plans).filter_map(|code| value(instance, &plan(code), repair)).min())
}
