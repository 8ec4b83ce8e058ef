//! Tells a row or a column that is worked out from others, by its numbers alone.

use crate::read::sheets::language::{Sense, Senses};

/// This many columns are enough to tell, and keep a wide table quick.
pub const MOST_COLUMNS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statistic {
    Sum,
    Mean,
    Least,
    Greatest,
    Count,
}

impl Statistic {
    pub const ALL: [Self; 5] = [Self::Sum, Self::Mean, Self::Least, Self::Greatest, Self::Count];

    /// Those that a label's words may stand for.
    pub fn named(senses: Senses) -> &'static [Self] {
        match () {
            () if senses.mentions_any(&[Sense::Sum, Sense::Subtotal]) => &[Self::Sum],
            () if senses.mentions(Sense::Average) => &[Self::Mean],
            () if senses.is_about(Sense::Least) => &[Self::Least],
            () if senses.is_about(Sense::Most) => &[Self::Greatest],
            () if senses.is_about(Sense::Statistic) => &[Self::Least, Self::Greatest],
            () if senses.is_about(Sense::Count) => &[Self::Count],
            () => &[],
        }
    }

    pub fn name(self) -> &'static str {
        ["sum", "mean", "least", "greatest", "count"][self as usize]
    }
}

/// Some numbers, summed up.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    count: usize,
    sum: f64,
    least: f64,
    greatest: f64,
}

impl Summary {
    #[inline]
    pub fn add(&mut self, value: f64) {
        let (least, greatest) =
            if self.count == 0 { (value, value) } else { (self.least, self.greatest) };
        (self.least, self.greatest) = (least.min(value), greatest.max(value));
        (self.count, self.sum) = (self.count + 1, self.sum + value);
    }

    /// `None` if `value` is not the statistic. Otherwise whether that tells anything: the mean of
    /// equal numbers, or the sum of one, does not.
    #[inline]
    fn test(&self, statistic: Statistic, value: f64, slack: Slack) -> Option<bool> {
        let varies = self.least < self.greatest;
        let (expected, tells) = match statistic {
            Statistic::Sum => (self.sum, self.count > 1 && value != self.greatest && value != 0.0),
            Statistic::Mean => (self.sum / self.count.max(1) as f64, varies),
            Statistic::Least => (self.least, varies),
            Statistic::Greatest => (self.greatest, varies),
            Statistic::Count => (self.count as f64, false),
        };
        let miss = (value - expected).abs();
        // A mean is shown rounded, to a unit at most.
        let is_rounded = || {
            let steps = [0.01, 0.1, 1.0]
                .into_iter()
                .take(if slack == Slack::Rounded && value.abs() >= 10.0 { 3 } else { 2 });
            let is_multiple = |step: f64| ((value / step).round() * step - value).abs() < 1e-9;
            steps.into_iter().any(|step| miss <= 0.5001 * step && is_multiple(step))
        };
        let share = if slack == Slack::Rounded { 1e-3 } else { 1e-9 };
        (miss <= share * value.abs() || (statistic == Statistic::Mean && is_rounded()))
            .then_some(tells)
    }
}

/// How closely a number must match. A word such as "total" allows for rounding.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slack {
    Exact,
    Rounded,
}

/// A line of numbers is some statistic of other lines.
#[derive(Clone, Copy)]
pub struct Evidence {
    pub statistic: Statistic,
    /// The number of other lines.
    pub lines: usize,
    /// In how many places the match tells something. Lines that are multiples of each other, like
    /// small and large machines, add up by chance in all places or in none, and count as one.
    pub places: usize,
}

/// Lines of numbers, rows or columns, summed up place by place.
#[derive(Clone, Default)]
pub struct Tally {
    places: [Summary; MOST_COLUMNS],
    pub lines: usize,
    /// The first two numbers of the first line.
    ratio: Option<(f64, f64)>,
    has_other_ratio: bool,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, line: &[Option<f64>]) {
        for (summary, value) in self.places.iter_mut().zip(line) {
            value.iter().for_each(|&value| summary.add(value));
        }
        self.lines += 1;
        if !self.has_other_ratio {
            let mut values = line.iter().flatten();
            let (&first, &last) = (values.next().unwrap_or(&0.0), values.last().unwrap_or(&0.0));
            let (a, b) = *self.ratio.get_or_insert((first, last));
            self.has_other_ratio = (a * last - b * first).abs() > 1e-9 * (a * last).abs();
        }
    }

    /// Whether each of the line's numbers, of which there is at least one, is that statistic.
    #[inline]
    pub fn explains(
        &self,
        line: &[Option<f64>],
        statistic: Statistic,
        slack: Slack,
    ) -> Option<Evidence> {
        let values =
            self.places.iter().zip(line).filter_map(|(summary, value)| Some((summary, (*value)?)));
        let (mut matches, mut places) = (0, 0);
        for (summary, value) in values.filter(|_| self.lines > 0) {
            places += usize::from(summary.test(statistic, value, slack)?);
            matches += 1;
        }
        let places = if self.has_other_ratio { places } else { places.min(1) };
        (matches > 0).then_some(Evidence { statistic, lines: self.lines, places })
    }

    /// Whether each of the line's numbers passes all those in its place, as a stale total would.
    pub fn is_exceeded_by(&self, line: &[Option<f64>]) -> bool {
        let mut values =
            self.places.iter().zip(line).filter(|(summary, _)| summary.count > 1).peekable();
        values.peek().is_some()
            && values.all(|(summary, value)| value.is_none_or(|it| it > summary.greatest))
    }
}
