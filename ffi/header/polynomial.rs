//! Recovers a polynomial from its values, and writes it as C.
//!
//! A layout is a sum of products of a problem's counts. Measuring it at a few sizes therefore gives
//! its formula, whatever tables it holds.

/// The powers that a variable can have: 0, 1 and 2.
const POWERS: usize = 3;

/// One coefficient for each choice of powers. That of the first variable runs fastest.
pub struct Polynomial(Vec<i128>);

impl Polynomial {
    /// The polynomial that agrees with `function` wherever each variable is 0, 1 or 2.
    pub fn through(variables: usize, function: impl Fn(&[u64]) -> u64) -> Self {
        let strides = || (0..variables).map(|variable| POWERS.pow(variable as u32));
        let point = |index: usize| -> Vec<u64> {
            strides().map(|stride| (index / stride % POWERS) as u64).collect()
        };
        let count = POWERS.pow(variables as u32);
        let mut terms: Vec<i128> = (0..count).map(|index| function(&point(index)).into()).collect();
        for stride in strides() {
            for at in (0..count).filter(|index| index / stride % POWERS == 0) {
                let [zero, one, two] = [0, 1, 2].map(|power| terms[at + power * stride]);
                let square = (two - 2 * one + zero) / 2;
                (terms[at + stride], terms[at + 2 * stride]) = (one - zero - square, square);
            }
        }
        Self(terms)
    }

    pub fn value(&self, point: &[u64]) -> i128 {
        fn value(terms: &[i128], point: &[u64]) -> i128 {
            let Some((&last, others)) = point.split_last() else { return terms[0] };
            let parts = terms.chunks(terms.len() / POWERS).rev();
            parts.fold(0, |sum, part| sum * i128::from(last) + value(part, others))
        }
        value(&self.0, point)
    }

    /// An expression in variables of these names. Each product starts wide, so none overflows.
    pub fn to_c(&self, names: &[&str]) -> String {
        let term = |(index, coefficient): (usize, &i128)| {
            let power = |variable: usize| index / POWERS.pow(variable as u32) % POWERS;
            let factors =
                names.iter().enumerate().map(|(at, name)| format!("*{name}").repeat(power(at)));
            (*coefficient != 0).then(|| format!("{coefficient}ull{}", factors.collect::<String>()))
        };
        let terms: Vec<_> = self.0.iter().enumerate().filter_map(term).collect();
        terms.join(" + ").replace("+ -", "- ")
    }
}
