//! A result as one HTML page that needs no other file and runs no script.

use super::chart::convergence;
use super::view::{self, Gauge, NOT_FEASIBLE};
use crate::model::{Assessment, Instance, count, printable};
use crate::solve::Solution;

/// The figures, each agent's load and jobs, and how the objective and the bound converged.
pub fn report(
    title: &str,
    instance: &Instance,
    solution: &Solution,
    warnings: &[String],
) -> String {
    let title = escape(title);
    let figure =
        |(label, text): &(_, String)| format!("<dt>{label}</dt><dd>{}</dd>\n", escape(text));
    let figures: String = view::figures(instance, solution).iter().map(figure).collect();
    let mut body = format!("<h1>Plan for {title}</h1>\n<dl>\n{figures}</dl>\n");
    body += &section("Warnings", "", warnings);
    if let Some(plan) = &solution.plan {
        body += "<h2>Loads</h2>\n";
        body += &loads(instance, plan);
    }
    if let Some(plan) = &solution.least_overloaded {
        let violations: Vec<_> = plan.violations.iter().map(|it| &it.message).collect();
        body += &format!("<div class=\"over\">{}</div>\n", section(NOT_FEASIBLE, "", &violations));
        body += &loads(instance, plan);
    }
    if let Some(chart) = convergence(solution) {
        body += &format!("<h2>Convergence</h2>\n{chart}\n");
    }
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" \
         content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>Plan for {title}</title>\n<style>\n{}</style>\n</head>\n\
         <body>\n{body}</body>\n</html>\n",
        include_str!("report.css")
    )
}

fn loads(instance: &Instance, plan: &Assessment) -> String {
    let names = |jobs: &[usize]| Vec::from_iter(jobs.iter().map(|&job| instance.jobs.get(job)));
    let card = |(agent, jobs): (usize, &Vec<usize>)| {
        format!(
            "<section class=\"agent\">\n<h3>{} <span>{}, {} {}</span></h3>\n\
             <div class=\"gauges\">\n{}</div>\n{}</section>\n",
            escape(&instance.agents.label(agent)),
            count(jobs.len(), "job"),
            instance.objective.noun(),
            plan.load[agent],
            view::gauges(instance, plan, agent).iter().map(bar).collect::<String>(),
            list("jobs", &names(jobs))
        )
    };
    let cards: String = plan.jobs_of.iter().enumerate().map(card).collect();
    format!("<div class=\"agents\">\n{cards}</div>\n")
        + &section("Left out", "jobs", &names(&plan.left_out))
        + &section("Moved", "", &view::moves(instance, plan))
}

fn bar(gauge: &Gauge) -> String {
    let (name, reading) = (escape(&gauge.name), &gauge.reading);
    let (over, width) =
        (if gauge.is_over { "over" } else { "" }, 100.0 * gauge.fill.unwrap_or(0.0));
    format!(
        "<span>{name}</span><div class=\"bar {over}\"><div style=\"width:{width:.1}%\"></div></div>\
         <span class=\"{over}\">{reading}</span>\n"
    )
}

/// A heading and its list; nothing if the list is empty.
fn section(heading: &str, class: &str, items: &[impl AsRef<str>]) -> String {
    if items.is_empty() {
        String::new()
    } else {
        format!("<h2>{heading}</h2>\n{}", list(class, items))
    }
}

fn list(class: &str, items: &[impl AsRef<str>]) -> String {
    let items: String =
        items.iter().map(|it| format!("<li>{}</li>", escape(it.as_ref()))).collect();
    format!("<ul class=\"{class}\">{items}</ul>\n")
}

/// For text between tags. No name goes into an attribute.
fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
