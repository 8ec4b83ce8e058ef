//! A result as one HTML page that needs no other file and runs no script.

use super::chart::convergence;
use super::distribution::{Bin, Histogram, Selection};
use super::view::{self, Gauge, NOT_FEASIBLE};
use crate::model::{Assessment, Instance, printable};
use crate::solve::Solution;

/// With more agents in use than this, the page shows how they are loaded, and only the fullest.
const MOST_AGENTS: usize = 200;
/// The most jobs on the agents' cards together, which keeps the page quick to open.
const MOST_JOBS: usize = 5000;
/// The most items in any other list.
const MOST_ITEMS: usize = 200;
/// The most jobs of each of the fullest agents.
const SAMPLE_OF_JOBS: usize = 12;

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
        let violations: Vec<_> = view::violations(MOST_ITEMS, plan);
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
    let Selection { agents, closed, histograms, heading } =
        Selection::new(instance, plan, MOST_AGENTS);
    let most_jobs = match heading {
        Some(_) => SAMPLE_OF_JOBS,
        None if instance.jobs.len() <= MOST_JOBS => MOST_JOBS,
        None => MOST_JOBS / agents.len().max(MOST_JOBS / MOST_ITEMS),
    };
    let agent_card = |(&agent, gauges): (&usize, Vec<Gauge>)| {
        let (name, caption) = (instance.agents.label(agent), view::caption(instance, plan, agent));
        let jobs = view::names(most_jobs, &instance.jobs, &plan.jobs_of[agent]);
        let title = format!("{} <span>{}</span>", escape(&name), escape(&caption));
        card(&title, "gauges", &gauges, &list("jobs", &jobs))
    };
    let gauges = view::gauges(instance, plan, &agents);
    let counted = |heading: &str, count: usize| match count {
        ..=MOST_ITEMS => heading.to_owned(),
        _ => format!("{heading}: {count}"),
    };
    let names = |heading, names, indices: &[usize]| {
        section(&counted(heading, indices.len()), "jobs", &view::names(MOST_ITEMS, names, indices))
    };
    let moves = view::moves(MOST_ITEMS, instance, plan);
    [
        cards(histograms.into_iter().map(histogram_card).collect()),
        heading.map(|heading| format!("<h2>{heading}</h2>\n")).unwrap_or_default(),
        cards(agents.iter().zip(gauges).map(agent_card).collect()),
        names("Not used", &instance.agents, &closed),
        names("Left out", &instance.jobs, &plan.left_out),
        section(&counted("Moved", plan.moved.len()), "", &moves),
    ]
    .concat()
}

fn histogram_card(Histogram { title, bins }: Histogram) -> String {
    let gauge = |Bin { range, agents, fill }| Gauge {
        name: range,
        reading: agents.to_string(),
        fill: Some(fill),
        is_broken: false,
    };
    card(&escape(&title), "gauges bins", &Vec::from_iter(bins.into_iter().map(gauge)), "")
}

fn cards(cards: String) -> String {
    if cards.is_empty() { cards } else { format!("<div class=\"agents\">\n{cards}</div>\n") }
}

fn card(title: &str, class: &str, gauges: &[Gauge], rest: &str) -> String {
    let bars: String = gauges.iter().map(bar).collect();
    format!(
        "<section class=\"agent\">\n<h3>{title}</h3>\n<div class=\"{class}\">\n{bars}</div>\n\
         {rest}</section>\n"
    )
}

fn bar(gauge: &Gauge) -> String {
    let (name, reading) = (escape(&gauge.name), &gauge.reading);
    let (over, width) =
        (if gauge.is_broken { "over" } else { "" }, 100.0 * gauge.fill.unwrap_or(0.0));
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
pub fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
