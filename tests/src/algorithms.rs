//! Every algorithm behind one interface, with what it is documented to handle.

use std::fmt::Debug;

use gapfit_core::algorithms::{Auto, Compact, Exact, LocalSearch};
use gapfit_core::internals::OneStrategy;
use gapfit_core::{Algorithm, Dimensions, Error, WorkspaceSize};

use crate::{Choices, Instance, Report, Run};

/// An algorithm with its parameters set.
pub trait Subject: Debug {
    /// The workspace that it asks for.
    fn workspace_size(&self, dimensions: Dimensions) -> WorkspaceSize;

    /// Solves the instance as `run` says, without auditing the result.
    ///
    /// # Errors
    /// If the solver refuses to be set up.
    fn try_solve(&self, instance: &Instance, run: &Run) -> Result<Report, Error>;

    /// Solves an instance that the algorithm supports, and audits the result.
    fn solve(&self, instance: &Instance, run: &Run) -> Report {
        let report = self.try_solve(instance, run).expect("the solver accepts the problem");
        report.audit(instance, run);
        report
    }
}

impl<A: Algorithm + Debug> Subject for A {
    fn workspace_size(&self, dimensions: Dimensions) -> WorkspaceSize {
        self.workspace(dimensions)
    }

    fn try_solve(&self, instance: &Instance, run: &Run) -> Result<Report, Error> {
        run.carry_out(self, instance)
    }
}

/// An algorithm's type, with what the tests need to know of it.
pub trait Family: Algorithm + Debug {
    /// Why the algorithm must refuse the instance, if it must.
    fn refusal(_: &Instance) -> Option<Error> {
        None
    }

    /// The algorithm with any parameters, valid or not.
    fn with_any_parameters(_: &mut Choices) -> Self {
        Self::default()
    }
}

/// What an algorithm that takes no side rules says to the instance.
pub fn refusal_of_side_rules(instance: &Instance) -> Option<Error> {
    let rule = instance.rules.first_side_rule().map(|rule| Error::UnsupportedRule { rule });
    rule.or(instance.has_objective_of_rules().then_some(Error::UnsupportedObjective))
}

impl Family for Auto {
    fn with_any_parameters(choices: &mut Choices) -> Self {
        let mut auto = Self::default();
        auto.proof_effort = choices.pick(&[100, 0, 1, 1000, u32::MAX]);
        auto
    }
}

impl Family for Compact {}
impl Family for Exact {}
impl Family for LocalSearch {}

impl Family for OneStrategy {
    fn refusal(instance: &Instance) -> Option<Error> {
        refusal_of_side_rules(instance)
    }

    fn with_any_parameters(choices: &mut Choices) -> Self {
        Self { enumerates: choices.chance(40) }
    }
}

/// Expands `$action!(module_name, Type, arguments...)` for every algorithm.
#[macro_export]
macro_rules! for_each_algorithm {
    ($action:ident $(, $argument:tt)*) => {
        $action!(auto, Auto $(, $argument)*);
        $action!(compact, Compact $(, $argument)*);
        $action!(exact, Exact $(, $argument)*);
        $action!(local_search, LocalSearch $(, $argument)*);
        $action!(mth, Mth $(, $argument)*);
        $action!(descent, Descent $(, $argument)*);
        $action!(annealing, Annealing $(, $argument)*);
        $action!(tabu, Tabu $(, $argument)*);
        $action!(chained_shift, ChainedShift $(, $argument)*);
        $action!(bees, Bees $(, $argument)*);
        $action!(iterated_tabu, IteratedTabu $(, $argument)*);
    };
}
