//! The syntax of the LP format, and the numbers that its readers do not take.

use crate::model::Number;
use crate::write::wrap;

/// From this size up, HiGHS refuses a coefficient, and other solvers lose whole units.
const LARGE: f64 = 1e15;
/// From this size down, a number is within the tolerances of HiGHS and other solvers.
const SMALL: f64 = 1e-6;

/// A coefficient and its variable.
pub type Term = (Number, String);

#[derive(Default)]
pub struct Text {
    text: String,
    /// The first number of each kind, as it is written.
    large: Option<String>,
    small: Option<String>,
}

impl Text {
    pub fn line(&mut self, line: &str) {
        self.text.extend([line, "\n"]);
    }

    pub fn objective(&mut self, mut terms: Vec<Term>) {
        terms.push(filler());
        self.sum("objective", terms, None);
    }

    pub fn row(&mut self, name: &str, mut terms: Vec<Term>, sense: &str, right: &Number) {
        terms.extend(terms.is_empty().then(filler));
        let relation = format!("{sense} {}", self.number(right));
        self.sum(name, terms, Some(relation));
    }

    fn sum(&mut self, name: &str, terms: Vec<Term>, relation: Option<String>) {
        let terms = terms.into_iter().map(|(factor, variable)| match factor.is_negative() {
            true => format!("- {} {variable}", self.number(&-&factor)),
            false => format!("+ {} {variable}", self.number(&factor)),
        });
        let line = wrap([format!("{name}:")].into_iter().chain(terms).chain(relation), " ");
        self.line(&line);
    }

    /// A number that is not negative. Readers limit a word's length, so extremes get an exponent.
    fn number(&mut self, number: &Number) -> String {
        let first = match number.to_f64() {
            _ if *number == Number::ZERO => return "0".into(),
            LARGE.. => &mut self.large,
            ..=SMALL => &mut self.small,
            _ => return number.to_string(),
        };
        let written = number.to_big().normalized().to_scientific_notation();
        first.get_or_insert_with(|| written.clone());
        written
    }

    pub fn finish(mut self, binaries: &[String], warnings: &mut Vec<String>) -> String {
        ["Binary", &wrap(binaries, " "), "End"].iter().for_each(|line| self.line(line));
        for (first, size, fate) in [
            (self.large, "large", "refuse them, or take them for infinite"),
            (self.small, "small", "take them for 0, and so solve another problem"),
        ] {
            warnings.extend(first.map(|number| {
                format!(
                    "the model has numbers as {size} as {number}: MIP solvers may {fate}; state \
                     them in another unit"
                )
            }));
        }
        self.text
    }
}

/// The format has no empty sum, so a variable that is fixed at 0 stands in for one.
fn filler() -> Term {
    (Number::ZERO, "zero".into())
}
