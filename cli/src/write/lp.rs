//! A problem in the LP format of MIP solvers, straight from the original numbers and rules, so
//! that a second opinion also tests the translation.

use anyhow::Result;

use super::wrap;
use crate::model::{Instance, Number, Objective, Place};

/// A coefficient and its variable.
type Term = (Number, String);

/// The variable `x_A_J` puts job J on agent A, and `out_J` leaves it out.
pub fn lp(instance: &Instance) -> Result<String> {
    instance.check_objective()?;
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
    let mut model = Model { instance, lines: Vec::new() };
    model.legend();
    let places = || (0..agents).map(Some).chain([None]);
    let costs = |place| allowed_terms(instance, place, 0..jobs, |job| instance.cost(place, job));
    let is_peak = instance.objective == Objective::MinMaxLoad;
    let sense = if instance.objective == Objective::MaxProfit { "Maximize" } else { "Minimize" };
    model.lines.push(sense.into());
    let peak = |coefficient: i64| (coefficient.into(), "peak".to_owned());
    model.row(
        "objective",
        if is_peak { vec![peak(1)] } else { places().flat_map(costs).collect() },
        "",
    );

    model.lines.push("Subject To".into());
    for job in 0..jobs {
        let terms = places().flat_map(|place| model.counted(place, [job], 1)).collect();
        model.row(&format!("job_{job}"), terms, "= 1");
    }
    for agent in 0..agents {
        if is_peak {
            let terms = costs(Some(agent)).into_iter().chain([peak(-1)]).collect();
            model.row(&format!("load_{agent}"), terms, "<= 0");
        }
        model.limits(agent);
    }
    let neighbours = instance.together.iter().flat_map(|set| set.windows(2));
    for (number, pair) in neighbours.enumerate() {
        for agent in 0..agents {
            let terms = [(pair[0], 1), (pair[1], -1)]
                .map(|(job, it)| model.counted(Some(agent), [job], it));
            model.row(&format!("together_{number}_{agent}"), terms.concat(), "= 0");
        }
    }
    let variables = places().flat_map(costs).map(|(_, variable)| variable);
    model
        .lines
        .extend(["Bounds", " zero = 0", "Binary", &wrap(variables, " "), "End\n"].map(Into::into));
    Ok(model.lines.join("\n"))
}

/// A term for each of `jobs` that is allowed at `place`.
fn allowed_terms(
    instance: &Instance,
    place: Place,
    jobs: impl IntoIterator<Item = usize>,
    coefficient: impl Fn(usize) -> Option<Number>,
) -> Vec<Term> {
    let variable = |job| place.map_or(format!("out_{job}"), |agent| format!("x_{agent}_{job}"));
    let allowed = jobs.into_iter().filter(|&job| instance.allowed_cost(place, job).is_some());
    allowed.filter_map(|job| Some((coefficient(job)?, variable(job)))).collect()
}

struct Model<'a> {
    instance: &'a Instance,
    lines: Vec<String>,
}

impl Model<'_> {
    fn legend(&mut self) {
        self.lines.push("\\ x_A_J = 1 puts job J on agent A; out_J = 1 leaves job J out.".into());
        let Instance { agents, jobs, resource_names, .. } = self.instance;
        for (kind, names) in [("agent", agents), ("job", jobs), ("resource", resource_names)] {
            for index in (0..names.len()).filter(|_| names.are_given()) {
                // Some readers limit the length of a line, even in a comment.
                let name: String = names.label(index).chars().take(60).collect();
                self.lines.push(format!("\\ {kind} {index}: {name}"));
            }
        }
    }

    fn counted(&self, place: Place, jobs: impl IntoIterator<Item = usize>, each: i64) -> Vec<Term> {
        allowed_terms(self.instance, place, jobs, |_| Some(each.into()))
    }

    fn limits(&mut self, agent: usize) {
        let (instance, place) = (self.instance, Some(agent));
        let jobs = 0..instance.jobs.len();
        for (resource, limits) in instance.resources.iter().enumerate() {
            if let Some(capacity) = &limits.capacity[agent] {
                let demand = |job| Some(instance.demand(resource, agent, job));
                let terms = allowed_terms(instance, place, jobs.clone(), demand);
                self.row(&format!("capacity_{resource}_{agent}"), terms, &format!("<= {capacity}"));
            }
        }
        if let Some(most) = instance.max_jobs[agent] {
            self.row(
                &format!("max_jobs_{agent}"),
                self.counted(place, jobs, 1),
                &format!("<= {most}"),
            );
        }
        for (number, set) in instance.apart.iter().enumerate() {
            let terms = self.counted(place, set.iter().copied(), 1);
            self.row(&format!("apart_{number}_{agent}"), terms, "<= 1");
        }
    }

    /// The format has no empty sum, so a variable that is fixed at 0 stands in for one.
    fn row(&mut self, name: &str, terms: Vec<Term>, relation: &str) {
        let filler = (terms.is_empty() || name == "objective").then(|| "+ 0 zero".to_owned());
        let terms =
            terms.into_iter().map(|(coefficient, variable)| match coefficient.is_negative() {
                true => format!("- {} {variable}", -&coefficient),
                false => format!("+ {coefficient} {variable}"),
            });
        let words =
            [format!("{name}:")].into_iter().chain(terms).chain(filler).chain([relation.into()]);
        self.lines.push(wrap(words, " ").trim_end().into());
    }
}
