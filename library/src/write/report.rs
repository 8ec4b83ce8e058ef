//! A result as one HTML page that needs no other file and runs no script.

use super::chart::convergence;
use super::distribution::{Bin, Histogram, Selection};
use super::gauges::{Gauge, Gauges};
use super::goals;
use super::view::{self, NOT_FEASIBLE, Panel};
use crate::model::{Assessment, Instance, Move, Objective, count, printable};
use crate::solve::Solution;

/// With more agents in use than this, the page shows how they are loaded, and only the fullest.
const MOST_AGENTS: usize = 200;
/// The most jobs on the agents' cards together, which keeps the page quick to open.
const MOST_JOBS: usize = 5000;
/// The most items in any other list.
const MOST_ITEMS: usize = 200;
/// The most jobs of each of the fullest agents.
const SAMPLE_OF_JOBS: usize = 12;
/// The most resources whose demands a table of moves shows.
const MOST_DEMANDS: usize = 4;

/// What moves, the figures, each agent's load and jobs, and how the search converged.
pub fn report(
    title: &str,
    instance: &Instance,
    solution: &Solution,
    warnings: &[String],
) -> String {
    let title = escape(title);
    let mut body = format!("<h1>Plan for {title}</h1>\n");
    let gauges = solution.plan.as_ref().map(|plan| (plan, Gauges::new(instance, plan)));
    if let Some((plan, Gauges { before: Some(before), .. })) = &gauges {
        body += &repair(instance, before, plan);
        body += "<h2>Result</h2>\n";
    }
    let figure =
        |(label, text): &(_, String)| format!("<dt>{label}</dt><dd>{}</dd>\n", escape(text));
    let figures: String = view::figures(instance, solution).iter().map(figure).collect();
    body += &format!("<dl>\n{figures}</dl>\n");
    body += &section("Warnings", "", warnings);
    if let Some((plan, gauges)) = &gauges {
        body += &section(&view::breach_heading(plan), "", &view::breaches(MOST_ITEMS, plan));
        body += &loads(instance, plan, gauges);
    }
    if let Some(plan) = &solution.least_overloaded {
        let violations: Vec<_> = view::violations(MOST_ITEMS, plan);
        body += &format!("<div class=\"over\">{}</div>\n", section(NOT_FEASIBLE, "", &violations));
        body += &loads(instance, plan, &Gauges::new(instance, plan));
        body += &moves(instance, plan);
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

/// What the moves achieve, and then each of them.
fn repair(instance: &Instance, before: &Assessment, plan: &Assessment) -> String {
    let goal = &instance.stated_goals()[0];
    let shown = |plan: &Assessment| match goal.objective {
        Objective::MinMaxUtilisation => format!("{}%", plan.objective.times(100)),
        _ => plan.objective.to_string(),
    };
    let (measure, now, was) = (goals::measure(instance, goal), shown(plan), shown(before));
    let effect = match () {
        // A total means little for a plan that lacks some jobs.
        _ if !(goal.objective.is_peak() || (before.is_feasible() && goal.objective.is_sum())) => {
            "".into()
        }
        _ if now == was => format!("The {measure} stays at {now}. "),
        _ => format!("The {measure} goes from {was} to {now}. "),
    };
    let mended = match before.violations.len() {
        0 => String::new(),
        broken => {
            format!("The current plan has {}, and this one none.", count(broken, "violation"))
        }
    };
    let stays = if plan.moved.is_empty() { "Nothing moves. " } else { "" };
    format!("<p>{stays}{}{mended}</p>\n{}", escape(&effect), moves(instance, plan))
}

fn moves(instance: &Instance, plan: &Assessment) -> String {
    if plan.moved.is_empty() {
        return String::new();
    }
    let resources = 0..instance.resources.len().min(MOST_DEMANDS);
    let has_costs = !instance.move_cost.is_zero();
    let row = |tag: &str, cells: Vec<String>| {
        let cells = cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escape(cell)));
        format!("<tr>{}</tr>\n", String::from_iter(cells))
    };
    let cells = |step: &Move| {
        let agent = step.to.or(step.from).unwrap_or_default();
        let demands = resources.clone().map(|at| instance.demand(at, agent, step.job));
        let amounts = demands.chain(has_costs.then(|| instance.move_cost_of(step.job)));
        let names = view::move_names(instance, step).into_iter();
        row("td", names.chain(amounts.map(|amount| amount.to_string())).collect())
    };
    let headings = ["job", "from", "to"].map(String::from).into_iter();
    let headings = headings.chain(resources.clone().map(|at| instance.resource_names.label(at)));
    let headings = row("th", headings.chain(has_costs.then(|| "move cost".into())).collect());
    let rows = String::from_iter(plan.moved.iter().take(MOST_JOBS).map(cells));
    let rest = plan.moved.len().saturating_sub(MOST_JOBS);
    format!(
        "<h2>{}</h2>\n<div class=\"moves\"><table>\n{headings}{rows}</table></div>\n{}",
        view::move_heading(instance, plan),
        if rest > 0 { format!("<p class=\"note\">and {rest} more</p>\n") } else { String::new() }
    )
}

fn loads(instance: &Instance, plan: &Assessment, gauges: &Gauges) -> String {
    let Selection { agents, closed, histograms, heading } =
        Selection::new(instance, plan, MOST_AGENTS);
    let most_jobs = match heading {
        Some(_) => SAMPLE_OF_JOBS,
        None if instance.jobs.len() <= MOST_JOBS => MOST_JOBS,
        None => MOST_JOBS / agents.len().max(MOST_JOBS / MOST_ITEMS),
    };
    let agent_card = |&agent: &usize| {
        let jobs = &plan.jobs_of[agent];
        let is_new = |at: usize| {
            jobs[..jobs.len().min(most_jobs)]
                .get(at)
                .is_some_and(|&job| instance.is_move(Some(agent), job))
        };
        let item = |(at, name): (usize, &String)| {
            format!("<li{}>{}</li>", if is_new(at) { " class=\"new\"" } else { "" }, escape(name))
        };
        let items: String =
            view::names(most_jobs, &instance.jobs, jobs).iter().enumerate().map(item).collect();
        card(
            &Panel::of_agent(instance, plan, gauges, agent),
            "gauges",
            &format!("<ul class=\"jobs\">{items}</ul>\n"),
        )
    };
    let names = |heading: &str, names, indices: &[usize]| {
        let heading = match indices.len() {
            ..=MOST_ITEMS => heading.to_owned(),
            count => format!("{heading}: {count}"),
        };
        section(&heading, "jobs", &view::names(MOST_ITEMS, names, indices))
    };
    let totals = view::totals(MOST_ITEMS, instance, plan, gauges);
    let totals = cards(totals.iter().map(|panel| card(panel, "gauges", "")).collect());
    let key = "<p class=\"note\">The thin bars are the current plan, and the tinted jobs have moved.</p>\n";
    [
        if totals.is_empty() { totals } else { format!("<h2>Totals</h2>\n{totals}") },
        format!("<h2>Loads</h2>\n{}", if gauges.before.is_some() { key } else { "" }),
        cards(histograms.into_iter().map(histogram_card).collect()),
        heading.map(|heading| format!("<h2>{heading}</h2>\n")).unwrap_or_default(),
        cards(agents.iter().map(agent_card).collect()),
        names("Not used", &instance.agents, &closed),
        names("Left out", &instance.jobs, &plan.left_out),
    ]
    .concat()
}

fn histogram_card(Histogram { title, bins }: Histogram) -> String {
    let gauge = |Bin { range, agents, fill }| Gauge {
        name: range,
        reading: agents.to_string(),
        fill: Some(fill),
        ..Gauge::default()
    };
    let gauges = bins.into_iter().map(gauge).collect();
    card(&Panel { name: title, caption: String::new(), gauges }, "gauges bins", "")
}

fn cards(cards: String) -> String {
    if cards.is_empty() { cards } else { format!("<div class=\"agents\">\n{cards}</div>\n") }
}

fn card(Panel { name, caption, gauges }: &Panel, class: &str, rest: &str) -> String {
    let (name, caption, bars) =
        (escape(name), escape(caption), String::from_iter(gauges.iter().map(bar)));
    format!(
        "<section class=\"agent\">\n<h3>{name} <span>{caption}</span></h3>\n\
         <div class=\"{class}\">\n{bars}</div>\n{rest}</section>\n"
    )
}

fn bar(gauge: &Gauge) -> String {
    let state = if gauge.is_broken {
        "over"
    } else if gauge.mark.is_some() {
        "peak"
    } else {
        ""
    };
    let strip = |class: &str, fill: f64| {
        format!("<div class=\"bar {class}\"><div style=\"width:{:.1}%\"></div></div>", 100.0 * fill)
    };
    let class = if gauge.was_broken { "before over" } else { "before" };
    let before = gauge.fill_before.map(|fill| strip(class, fill)).unwrap_or_default();
    let note = |tag: &str, text: Option<&str>| {
        text.map(|text| format!(" <{tag}>{text}</{tag}>")).unwrap_or_default()
    };
    let share = gauge.share.as_ref().map(|share| format!("<b>{share}</b> ")).unwrap_or_default();
    format!(
        "<span>{}{}</span><div>{before}{}</div><span class=\"{state}\">{share}{}{}</span>\n",
        escape(&gauge.name),
        note("mark", gauge.mark),
        strip(state, gauge.fill.unwrap_or(0.0)),
        gauge.reading,
        note("small", gauge.change.as_deref())
    )
}

/// A heading and its list; nothing if the list is empty.
fn section(heading: &str, class: &str, items: &[impl AsRef<str>]) -> String {
    let list: String = items.iter().map(|it| format!("<li>{}</li>", escape(it.as_ref()))).collect();
    if items.is_empty() {
        list
    } else {
        format!("<h2>{heading}</h2>\n<ul class=\"{class}\">{list}</ul>\n")
    }
}

/// For text between tags. No name goes into an attribute.
pub fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
