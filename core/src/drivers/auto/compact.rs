//! The default algorithm for a small flash.

use super::sequence::Sequence;
use super::{layout, methods};
use crate::drivers::parameters::parameters;
use crate::drivers::{Algorithm, Driver, Flow, Methods};
use crate::memory::{Arena, WorkspaceSize};
use crate::problem::{Dimensions, Error};
use crate::search::{Model, Search};

parameters! {
    /// The default algorithm without exact search and the methods for special shapes, for firmware
    /// that is short of flash.
    ///
    /// It keeps the first answer, the prices with their bound, message passing and tabu search. It
    /// proves an answer optimal only where that bound meets it, so give it a limit. Under side rules
    /// it is local search alone.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[cfg_attr(feature = "defmt", derive(defmt::Format))]
    pub struct Compact {}
}

impl Compact {
    /// The workspace for a problem of this size.
    pub const fn workspace_size(dimensions: Dimensions) -> WorkspaceSize {
        if dimensions.check().is_err() {
            return WorkspaceSize::UNREACHABLE;
        }
        WorkspaceSize::new(layout::minimum(dimensions), layout::recommended_for_compact(dimensions))
    }
}

impl Algorithm for Compact {
    type Driver<'a> = Sequence<'a>;

    fn workspace(&self, dimensions: Dimensions) -> WorkspaceSize {
        Self::workspace_size(dimensions)
    }
}

impl<'a> Driver<'a, Compact> for Sequence<'a> {
    fn set_up(
        &mut self,
        _: &Compact,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        let methods = self.prepare(&methods::COMPACT, 0, model, arena)?;
        Ok(Methods { prices: !model.has_side_rules(), ..methods })
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        self.advance_stage(search)
    }

    fn prices(&self) -> &[f32] {
        self.price_table()
    }

    fn resume(&mut self, prices: &[f32]) {
        self.resume_from(prices);
    }
}
