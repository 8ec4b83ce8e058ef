//! A result as an HTML table for a notebook, which keeps styles only if they are inline.

use super::distribution::Selection;
use super::gauges::{Gauge, Gauges};
use super::report::escape;
use super::view::{self, NOT_FEASIBLE, Panel};
use crate::model::{Assessment, Instance};
use crate::solve::Solution;

/// With more agents in use than this, the table shows only the fullest.
const MOST_AGENTS: usize = 50;
/// The most jobs, or violations, in one cell.
const MOST_ITEMS: usize = 20;

/// The figures, then a row for each agent with its load bars and its jobs.
pub fn notebook_html(instance: &Instance, solution: &Solution) -> String {
    let figures = view::figures(instance, solution).into_iter();
    let figures = figures.map(|(label, text)| row(label, &[escape(&text)]));
    let mut html = format!("<table>\n{}</table>\n", String::from_iter(figures));
    if let Some(plan) = &solution.plan {
        html += &loads(instance, plan);
    }
    if let Some(plan) = &solution.least_overloaded {
        let violations = escape(&view::violations(MOST_ITEMS, plan).join("; "));
        html += &format!("<p><b>{NOT_FEASIBLE}.</b> {violations}</p>\n{}", loads(instance, plan));
    }
    html
}

fn loads(instance: &Instance, plan: &Assessment) -> String {
    let Selection { agents, heading, .. } = Selection::new(instance, plan, MOST_AGENTS);
    let jobs = |jobs| escape(&view::names(MOST_ITEMS, &instance.jobs, jobs).join(", "));
    let mut rows = heading.map(|it| format!("<caption>{it}</caption>\n")).unwrap_or_default();
    let gauges = Gauges::new(instance, plan);
    for agent in agents {
        let Panel { name, caption, gauges } = Panel::of_agent(instance, plan, &gauges, agent);
        let cells =
            [escape(&caption), gauges.iter().map(bar).collect(), jobs(&plan.jobs_of[agent])];
        rows += &row(&name, &cells);
    }
    if !plan.left_out.is_empty() {
        rows += &row("Left out", &[String::new(), String::new(), jobs(&plan.left_out)]);
    }
    if !plan.breaches.is_empty() {
        let breaches = escape(&view::breaches(MOST_ITEMS, plan).join("; "));
        rows +=
            &row("Soft limits", &[format!("penalty {}", plan.penalty), String::new(), breaches]);
    }
    format!("<table>\n{rows}</table>\n")
}

fn row(label: &str, cells: &[String]) -> String {
    let cells = cells.iter().map(|cell| format!("<td style=\"text-align:left\">{cell}</td>"));
    format!(
        "<tr><th style=\"text-align:left\">{}</th>{}</tr>\n",
        escape(label),
        String::from_iter(cells)
    )
}

fn bar(Gauge { name, reading, fill, is_broken, .. }: &Gauge) -> String {
    let (colour, width) =
        (if *is_broken { "#d33" } else { "#3b7ddd" }, 100.0 * fill.unwrap_or(0.0));
    format!(
        "<div style=\"white-space:nowrap\"><div style=\"display:inline-block;width:8em;background:#8884\">\
         <div style=\"height:.7em;width:{width:.1}%;background:{colour}\"></div></div> {} {reading}</div>",
        escape(name)
    )
}
