//! Results for a person at a terminal.

use unicode_width::UnicodeWidthStr;

use super::distribution::{Histogram, Selection};
use super::gauges::{Gauge, Gauges};
use super::goals::Standings;
use super::view::{self, NOT_FEASIBLE, Panel};
use super::wrap;
use crate::model::{Assessment, Instance, Objective, count};
use crate::solve::Solution;

const BAR_WIDTH: usize = 24;
/// The most jobs, moves or violations in one list. Files and JSON have them all.
const MOST_ITEMS: usize = 100;
/// With more agents in use than this, the summary shows how they are loaded, and only the fullest.
const MOST_AGENTS: usize = 100;
/// The most zones whose totals are shown.
const MOST_ZONES: usize = 20;
/// The most jobs of each of the fullest agents.
const SAMPLE_OF_JOBS: usize = 12;

/// What was read, the status and the figures, then each agent's jobs and bars.
pub fn summary(instance: &Instance, solution: &Solution) -> String {
    let mut lines = figure_lines(vec![("Problem", super::overview(instance))]);
    lines.extend(figure_lines(view::figures(instance, solution)));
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

/// The status and the figures alone.
pub fn headline(instance: &Instance, solution: &Solution) -> String {
    figure_lines(view::figures(instance, solution)).join("\n") + "\n"
}

/// Whether a plan is feasible, what it breaks, and its bars.
pub fn check_summary(instance: &Instance, plan: &Assessment) -> String {
    let status = match plan.violations.len() {
        0 => "feasible (the plan meets every rule)".into(),
        violations => format!("NOT FEASIBLE ({})", count(violations, "violation")),
    };
    let mut lines =
        figure_lines(vec![("Status", status), ("Objective", view::objective(instance, plan))]);
    lines.extend(figure_lines(Standings::unbounded(instance, plan).later_figures(instance, plan)));
    add_violations(&mut lines, plan);
    add_plan(&mut lines, instance, plan);
    lines.join("\n") + "\n"
}

fn figure_lines(figures: Vec<(&str, String)>) -> Vec<String> {
    figures.iter().map(|(label, text)| format!("{label:<11}{text}")).collect()
}

fn add_violations(lines: &mut Vec<String>, plan: &Assessment) {
    lines.extend(view::violations(MOST_ITEMS, plan).iter().map(|text| format!("  - {text}")));
}

fn add_plan(lines: &mut Vec<String>, instance: &Instance, plan: &Assessment) {
    if !plan.breaches.is_empty() {
        lines.push(format!("\n{}", view::breach_heading(plan)));
        lines.extend(view::breaches(MOST_ITEMS, plan).iter().map(|text| format!("  {text}")));
    }
    let Selection { agents, closed, histograms, heading } =
        Selection::new(instance, plan, MOST_AGENTS);
    histograms.iter().for_each(|histogram| add_histogram(lines, histogram));
    let most_jobs = if heading.is_some() { SAMPLE_OF_JOBS } else { MOST_ITEMS };
    lines.extend(heading.map(|heading| format!("\n{heading}:")));
    let gauges = Gauges::new(instance, plan);
    let panels =
        Vec::from_iter(agents.iter().map(|&at| Panel::of_agent(instance, plan, &gauges, at)));
    let totals = view::totals(MOST_ZONES, instance, plan, &gauges);
    let names = panels.iter().chain(&totals).flat_map(|panel| &panel.gauges);
    let name_width = names.map(|gauge| gauge.name.width()).max().unwrap_or(0);
    let has_shares = instance.has_goal(|it| it == Objective::MinMaxUtilisation);
    let add_panel = |lines: &mut Vec<String>, Panel { name, caption, gauges }: &Panel| {
        lines.push(format!("\n{name}: {caption}"));
        lines.extend(gauges.iter().map(|gauge| gauge_line(gauge, name_width, has_shares)));
    };
    for (&agent, panel) in agents.iter().zip(&panels) {
        add_panel(lines, panel);
        let jobs = &plan.jobs_of[agent];
        lines.extend(
            (!jobs.is_empty()).then(|| paragraph(view::names(most_jobs, &instance.jobs, jobs))),
        );
    }
    totals.iter().for_each(|panel| add_panel(lines, panel));
    for (heading, noun, names, indices) in [
        ("Not used", "agent", &instance.agents, &closed),
        ("Left out", "job", &instance.jobs, &plan.left_out),
    ] {
        if !indices.is_empty() {
            lines.push(format!("\n{heading}: {}", count(indices.len(), noun)));
            lines.push(paragraph(view::names(MOST_ITEMS, names, indices)));
        }
    }
    add_moves(lines, instance, plan);
}

fn add_moves(lines: &mut Vec<String>, instance: &Instance, plan: &Assessment) {
    let describe = |step| {
        let [job, from, to] = view::move_names(instance, step);
        format!("{job}: {from} -> {to}")
    };
    lines.extend(
        (!plan.moved.is_empty()).then(|| format!("\n{}", view::move_heading(instance, plan))),
    );
    let moves = view::first(MOST_ITEMS, plan.moved.iter().map(describe));
    lines.extend(moves.iter().map(|text| format!("  {text}")));
}

fn add_histogram(lines: &mut Vec<String>, Histogram { title, bins }: &Histogram) {
    let width = bins.iter().map(|bin| bin.range.len()).max().unwrap_or(0);
    lines.push(format!("\n{title}"));
    for bin in bins {
        lines.push(format!("  {:>width$}  {}  {}", bin.range, bar(bin.fill), bin.agents));
    }
}

fn bar(fill: f64) -> String {
    let filled = ((fill * BAR_WIDTH as f64).round() as usize).min(BAR_WIDTH);
    "█".repeat(filled) + &"░".repeat(BAR_WIDTH - filled)
}

fn gauge_line(gauge: &Gauge, name_width: usize, has_share: bool) -> String {
    let padding = " ".repeat(name_width - gauge.name.width());
    let bar = gauge.fill.map_or(" ".repeat(BAR_WIDTH), bar);
    let flag = if gauge.is_broken { '!' } else { ' ' };
    let change = gauge.change.as_ref().map(|change| format!(", {change}")).unwrap_or_default();
    let notes = gauge.share.as_deref().filter(|_| has_share).into_iter().chain(gauge.mark);
    let notes = Vec::from_iter(notes).join(", ");
    let notes = if notes.is_empty() { notes } else { format!("  ({notes})") };
    format!("  {}{padding}  {bar}{flag} {}{change}{notes}", gauge.name, gauge.reading)
}

fn paragraph(items: Vec<String>) -> String {
    let mut text = wrap(items.into_iter().map(|item| item + ","), "  ");
    text.pop();
    text
}
