//! Results for a person at a terminal.

use unicode_width::UnicodeWidthStr;

use super::view::{self, Gauge, NOT_FEASIBLE};
use super::wrap;
use crate::model::{Assessment, Instance, count, printable};
use crate::solve::Solution;

const BAR_WIDTH: usize = 24;
/// The most jobs in one list. Files and JSON have them all.
const MOST_JOBS: usize = 100;

/// The status and the figures, then each agent's jobs and bars.
pub fn summary(instance: &Instance, solution: &Solution) -> String {
    let mut lines = figure_lines(view::figures(instance, solution));
    if let Some(plan) = &solution.plan {
        add_plan(&mut lines, instance, plan);
    }
    if let Some(plan) = &solution.least_overloaded {
        lines.push(format!("\n{NOT_FEASIBLE}"));
        add_violations(&mut lines, plan);
        add_plan(&mut lines, instance, plan);
    }
    lines.join("\n") + "\n"
}

/// Whether a plan is feasible, what it breaks, and its bars.
pub fn check_summary(instance: &Instance, plan: &Assessment) -> String {
    let status = match plan.violations.len() {
        0 => "feasible (the plan meets every rule)".into(),
        violations => format!("NOT FEASIBLE ({})", count(violations, "violation")),
    };
    let mut lines =
        figure_lines(vec![("Status", status), ("Objective", view::objective(instance, plan))]);
    add_violations(&mut lines, plan);
    add_plan(&mut lines, instance, plan);
    lines.join("\n") + "\n"
}

fn figure_lines(figures: Vec<(&str, String)>) -> Vec<String> {
    figures.iter().map(|(label, text)| format!("{label:<11}{text}")).collect()
}

fn add_violations(lines: &mut Vec<String>, plan: &Assessment) {
    lines.extend(plan.violations.iter().map(|violation| format!("  - {}", violation.message)));
}

fn add_plan(lines: &mut Vec<String>, instance: &Instance, plan: &Assessment) {
    let gauges: Vec<_> =
        (0..instance.agents.len()).map(|at| view::gauges(instance, plan, at)).collect();
    let name_width = gauges.iter().flatten().map(|gauge| gauge.name.width()).max().unwrap_or(0);
    for (agent, jobs) in plan.jobs_of.iter().enumerate() {
        let (name, noun) = (instance.agents.label(agent), instance.objective.noun());
        lines.push(format!("\n{name}: {}, {noun} {}", count(jobs.len(), "job"), plan.load[agent]));
        lines.extend(gauges[agent].iter().map(|gauge| bar(gauge, name_width)));
        lines.extend((!jobs.is_empty()).then(|| job_list(instance, jobs)));
    }
    if !plan.left_out.is_empty() {
        lines.push(format!("\nLeft out: {}", count(plan.left_out.len(), "job")));
        lines.push(job_list(instance, &plan.left_out));
    }
    if !plan.moved.is_empty() {
        lines.push(format!("\nMoved: {}", count(plan.moved.len(), "job")));
        lines.extend(view::moves(instance, plan).iter().map(|text| format!("  {text}")));
    }
}

fn bar(gauge: &Gauge, name_width: usize) -> String {
    let padding = " ".repeat(name_width - gauge.name.width());
    let bar = gauge.fill.map_or(" ".repeat(BAR_WIDTH), |fill| {
        let filled = ((fill * BAR_WIDTH as f64).round() as usize).min(BAR_WIDTH);
        "█".repeat(filled) + &"░".repeat(BAR_WIDTH - filled)
    });
    let flag = if gauge.is_over { '!' } else { ' ' };
    format!("  {}{padding}  {bar}{flag} {}", gauge.name, gauge.reading)
}

fn job_list(instance: &Instance, jobs: &[usize]) -> String {
    let shown = jobs.iter().take(MOST_JOBS).map(|&job| printable(&instance.jobs.get(job)) + ",");
    let rest = (jobs.len() > MOST_JOBS).then(|| format!("and {} more,", jobs.len() - MOST_JOBS));
    let mut text = wrap(shown.chain(rest), "  ");
    text.pop();
    text
}
