//! Greedy construction, then penalised descent.

use super::{Algorithm, Driver, Flow};
use crate::construct::place_greedily;
use crate::model::{Dimensions, Error};
use crate::moves::{Move, Shift, Swap};
use crate::search::{Model, Search};
use crate::solver::Methods;
use crate::workspace::{Arena, WorkspaceSize};

macro_rules! descent_algorithm {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct $name {}

        impl $name {
            /// The workspace for a problem of this size.
            pub const fn workspace_size(dimensions: Dimensions) -> WorkspaceSize {
                if dimensions.check().is_err() {
                    return WorkspaceSize::UNREACHABLE;
                }
                WorkspaceSize::new(Search::bytes(dimensions), Search::bytes(dimensions))
            }
        }

        impl Algorithm for $name {
            type Driver<'a> = Descent;

            fn workspace(&self, dimensions: Dimensions) -> WorkspaceSize {
                Self::workspace_size(dimensions)
            }
        }
    };
}

descent_algorithm!(/** The default algorithm. */ Auto);
descent_algorithm!(/** Branch and bound. */ Exact);
descent_algorithm!(/** Local search alone. */ LocalSearch);

#[derive(Default)]
pub struct Descent {
    turn: usize,
    built: bool,
}

impl<'a, A> Driver<'a, A> for Descent {
    fn set_up(&mut self, _: &A, _: &Model, _: &mut Arena<'a>) -> Result<Methods, Error> {
        Ok(Methods { local_search: true, ..Methods::default() })
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        let (job, jobs) = (self.turn, search.model.jobs());
        self.turn = (job + 1) % jobs;
        if !self.built {
            place_greedily(search, job);
            self.built = self.turn == 0;
            if self.built {
                search.penalty.update(|_, row, _| {
                    search.model.typical_cost_spread() / search.model.typical_demand(row)
                });
                search.keep_if_best();
            }
            return Flow::Continue;
        }
        for to in 0..search.model.places() {
            take_if_better(search, Shift { job, to });
        }
        for other in 0..jobs {
            take_if_better(search, Swap(job, other));
        }
        if self.turn == 0 {
            search
                .state
                .set_load_cap(&search.model, search.record.value().map_or(0, |best| best - 1));
            search.penalty.raise(&search.model, &search.state, 0.2);
            search.penalty.lower(&search.state, 0.05);
        }
        Flow::Continue
    }
}

fn take_if_better(search: &mut Search, candidate: impl Move) {
    search.charge_pairs(4);
    if candidate.evaluate(search).is_some_and(|change| change.penalised() < 0.0) {
        candidate.apply(search);
        search.keep_if_best();
    }
}
