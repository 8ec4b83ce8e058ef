//! The objective and the bound against time, as SVG.

use std::ops::RangeInclusive;

use super::distribution::round_step;
use crate::model::Number;
use crate::solve::{Sample, Solution};

const LEFT: f64 = 90.0;
const RIGHT: f64 = 790.0;
const TOP: f64 = 15.0;
const BOTTOM: f64 = 285.0;

/// The chart, unless the search had nothing to show. The time of the search is on a logarithmic axis.
pub fn convergence(solution: &Solution) -> Option<String> {
    let end = solution.history.last()?.seconds;
    let series = |pick: fn(&Sample) -> &Option<Number>, last: Option<&Number>| {
        let samples =
            solution.history.iter().filter_map(|it| Some((it.seconds, pick(it).as_ref()?)));
        let points = samples.chain([(end, last?)]);
        let points = points.map(|(seconds, value)| (seconds.max(1e-6).log10(), value.to_f64()));
        Some(points.filter(|(_, value)| value.is_finite()).collect::<Vec<_>>())
    };
    let objective = series(|it| &it.objective, solution.objective()).unwrap_or_default();
    let bound = series(|it| &it.bound, solution.bound.as_ref()).unwrap_or_default();
    let all = || objective.iter().chain(&bound);
    let times = span(all().map(|point| point.0))?;
    let times = times.start().min(times.end() - 0.4)..=*times.end();
    let finals = span(objective.last().into_iter().chain(bound.last()).map(|point| point.1))?;
    let values = padded(close_up(&finals, all().map(|point| point.1).collect())?);
    let x = |time: f64| LEFT + (RIGHT - LEFT) * share(&times, time);
    let y = |value: f64| BOTTOM - (BOTTOM - TOP) * share(&values, value).clamp(-1.0, 2.0);

    let mut parts = Vec::new();
    let mut rule = |[x1, y1, x2, y2]: [f64; 4], (x, y, anchor): (f64, f64, &str), label: String| {
        parts.push(format!(
            "<line x1=\"{x1:.1}\" y1=\"{y1:.1}\" x2=\"{x2:.1}\" y2=\"{y2:.1}\"/>\
             <text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{label}</text>"
        ));
    };
    for (value, label) in ticks(&values) {
        rule([LEFT, y(value), RIGHT, y(value)], (LEFT - 8.0, y(value) + 4.0, "end"), label);
    }
    for (time, label) in time_ticks(&times) {
        let x = x(time);
        rule([x, TOP, x, BOTTOM], (x, BOTTOM + 20.0, "middle"), label);
    }
    let is_objective_above = objective.first().map(|it| it.1) >= bound.first().map(|it| it.1);
    for (name, points, is_above) in
        [("objective", &objective, is_objective_above), ("bound", &bound, !is_objective_above)]
    {
        let (Some(&(start, first)), Some(&(_, last))) = (points.first(), points.last()) else {
            continue;
        };
        let steps: String =
            points.iter().map(|&(time, it)| format!("H{:.1}V{:.1}", x(time), y(it))).collect();
        let label_y = y(last) + if is_above { -4.0 } else { 13.0 };
        parts.push(format!(
            "<g class=\"{name}\"><path clip-path=\"url(#plot)\" d=\"M{:.1} {:.1}{steps}\"/>\
             <circle cx=\"{RIGHT}\" cy=\"{:.1}\" r=\"3.5\"/>\
             <text x=\"{}\" y=\"{label_y:.1}\">{name}</text></g>",
            x(start),
            y(first),
            y(last),
            RIGHT + 10.0
        ));
    }
    Some(format!(
        "<svg viewBox=\"0 0 880 315\" role=\"img\" \
         aria-label=\"The objective and the bound against time\">\n\
         <clipPath id=\"plot\"><rect y=\"{TOP}\" width=\"880\" height=\"{}\"/></clipPath>\n\
         {}\n</svg>",
        BOTTOM - TOP,
        parts.join("\n")
    ))
}

fn span(values: impl Iterator<Item = f64>) -> Option<RangeInclusive<f64>> {
    values.map(|it| it..=it).reduce(|a, b| a.start().min(*b.start())..=a.end().max(*b.end()))
}

/// The first figures are so far off that they would flatten the rest, so they leave the frame.
fn close_up(finals: &RangeInclusive<f64>, values: Vec<f64>) -> Option<RangeInclusive<f64>> {
    let (low, high) = (*finals.start(), *finals.end());
    let distance = |value: &f64| (low - value).max(value - high);
    let mut distances: Vec<_> = values.iter().map(distance).filter(|&it| it > 0.0).collect();
    distances.sort_by(f64::total_cmp);
    let reach = distances.get(distances.len() / 3).map_or(0.0, |it| 5.0 * it.max(high - low));
    span(values.into_iter().filter(|value| distance(value) <= reach))
}

/// Round times in a range of logarithms of seconds, with their labels.
fn time_ticks(range: &RangeInclusive<f64>) -> Vec<(f64, String)> {
    let digits: &[f64] = if range.end() - range.start() < 3.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let tick = |power: i32, digit: f64| {
        let (seconds, decimals) = (digit * 10_f64.powi(power), (-power).max(0) as usize);
        (seconds.log10(), format!("{seconds:.decimals$} s"))
    };
    let powers = range.start().floor() as i32..=range.end().floor() as i32;
    let ticks = powers.flat_map(|power| digits.iter().map(move |&digit| tick(power, digit)));
    ticks.filter(|(time, _)| range.contains(time)).collect()
}

fn padded(range: RangeInclusive<f64>) -> RangeInclusive<f64> {
    let (low, high) = range.into_inner();
    let is_flat = high - low <= high.abs() * 1e-9;
    let margin = 0.05 * if is_flat { high.abs().max(1.0) } else { high - low };
    low - margin..=high + margin
}

fn share(range: &RangeInclusive<f64>, value: f64) -> f64 {
    (value - range.start()) / (range.end() - range.start())
}

/// A few round values in the range, with their labels.
fn ticks(range: &RangeInclusive<f64>) -> Vec<(f64, String)> {
    let step = round_step((range.end() - range.start()) / 7.0);
    let decimals = (-step.log10().floor()).max(0.0) as usize;
    let label = |value: f64| match format!("{value:.decimals$}") {
        long if long.len() > 11 => format!("{value:.4e}"),
        short => short,
    };
    let first = (range.start() / step).ceil();
    let values = (0..8).map(|index| (first + f64::from(index)) * step + 0.0);
    values.filter(|value| range.contains(value)).map(|value| (value, label(value))).collect()
}
