//! Any order of C calls, with wrong sizes, codes, alignments and nulls, and guard bytes around every
//! buffer. A faulty call must be refused with a code that names one of its faults, and change
//! nothing. A sound call must agree with an independent check and with the Rust interface.

#![no_main]

mod algorithms;
mod buffer;
mod call;
mod problem;
mod set_up;
mod solver;
mod statement;
mod store;
mod wishes;
mod working;

use gapfit_tests::{Choices, Instance, Size, optimum};

use set_up::Installed;

const MOST_CALLS: usize = 40;
const SIZE: Size = Size { agents: 0..=4, jobs: 0..=8 };

/// A C program that makes calls at random.
struct Program<'a> {
    choices: Choices<'a>,
    instance: Instance,
    optimum: Option<i64>,
    /// The solver that is set up, if any.
    installed: Option<Installed>,
    calls_left: usize,
}

impl Program<'_> {
    fn make_any_call(&mut self) {
        self.calls_left = self.calls_left.saturating_sub(1);
        match self.choices.index(23) {
            0 => problem::check(&self.instance, &mut self.choices),
            1 | 2 => problem::evaluate(&self.instance, &mut self.choices),
            3 => algorithms::ask_without_solver(&mut self.choices),
            4 | 5 => self.set_up(),
            6 => self.start_from(),
            7 => self.offer(),
            8 | 9 => self.step(),
            10 | 11 => self.solve(),
            12 => self.read_outcome(),
            13 => self.read_assignment(),
            14 | 15 => self.update(),
            16 => store::edit(&mut self.choices),
            17 => working::make_moves(&self.instance, &mut self.choices),
            18 => wishes::evaluate(&self.instance, &mut self.choices),
            19 => self.read_goal(),
            20 => self.read_conflict(),
            _ => self.read_reason(),
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (problem, calls) = bytes.split_at(bytes.len() / 4);
    let instance = Instance::generate(&mut Choices::from_bytes(problem), &SIZE);
    let (choices, optimum) = (Choices::from_bytes(calls), optimum(&instance));
    let mut program =
        Program { choices, instance, optimum, installed: None, calls_left: MOST_CALLS };
    program.set_up();
    while program.calls_left > 0 && program.choices.has_bytes() {
        program.make_any_call();
    }
});
