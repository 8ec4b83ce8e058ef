//! Packing on its own. Beside other methods, a small problem is solved before a false bound shows.

use crate::algorithms::Auto;
use crate::drivers::{Algorithm, Driver, Flow, Methods};
use crate::memory::{Arena, WorkspaceSize};
use crate::methods::packing::Packing;
use crate::methods::prices::Prices;
use crate::methods::{Method, Turn};
use crate::problem::{Dimensions, Error};
use crate::search::{Model, Search};

/// Enough for the patterns of a few hundred jobs.
const PLENTY: u64 = 512 << 10;

/// An algorithm that packs, and ends at once if the agents are not alike.
#[derive(Clone, Copy, Debug, Default)]
pub struct PackingAlone {
    /// Whether it only raises the bound, and looks for no answer.
    pub only_bounds: bool,
}

impl Algorithm for PackingAlone {
    type Driver<'a> = PackingAloneDriver<'a>;

    fn workspace(&self, dimensions: Dimensions) -> WorkspaceSize {
        let bytes = Auto::workspace_size(dimensions).recommended as u64 + PLENTY;
        WorkspaceSize::new(bytes, bytes)
    }
}

#[derive(Default)]
pub struct PackingAloneDriver<'a> {
    only_bounds: bool,
    /// The memory, until screening is over and the method can look at the problem.
    spare: Option<Arena<'a>>,
    packing: Option<&'a mut Packing<'a>>,
}

impl<'a> Driver<'a, PackingAlone> for PackingAloneDriver<'a> {
    fn set_up(
        &mut self,
        alone: &PackingAlone,
        _: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<Methods, Error> {
        (self.only_bounds, self.spare) = (alone.only_bounds, Some(core::mem::take(arena)));
        Ok(Methods::default())
    }

    fn advance(&mut self, search: &mut Search<'a>) -> Flow {
        if let Some(mut arena) = self.spare.take() {
            self.packing = match search.model.has_side_rules() {
                true => Packing::enlist_with_rules(search, &mut arena),
                false => Packing::enlist(search, &mut arena),
            };
        }
        let (Some(packing), prices) = (&mut self.packing, Prices::default()) else {
            return Flow::Done;
        };
        if self.only_bounds {
            return packing.advance_bounds_alone(search);
        }
        let is_over = packing.advance(search, &prices, 0) == Turn::Over;
        if is_over && packing.share(search, &prices, 0) == 0.0 {
            Flow::Done
        } else {
            Flow::Continue
        }
    }
}
