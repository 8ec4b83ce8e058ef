//! Turns the terms of a sum, which are decimals of any size, into the core's 32-bit entries.
//!
//! Most tables are whole multiples of one unit, and are used as they are. Others are split into
//! tiers of magnitude that cannot trade against each other, with the gaps between them closed.
//! What still does not fit is rounded, and the [`Scale`] knows by how much.

mod ladder;
mod scale;
mod short;
mod terms;
mod tiers;
mod whole;

use std::borrow::Cow;

use bigdecimal::num_bigint::BigInt;
pub use scale::{BEYOND_ANY_SUM, Scale};

use crate::model::{Instance, Number, Table};
use terms::Terms;

/// The largest entry.
pub const FULL_ROOM: i64 = i32::MAX as i64;

/// One table of terms.
#[derive(Clone, Copy)]
pub struct Part<'a, 'b> {
    pub table: &'a Table,
    pub layout: Layout<'b>,
    /// Whether the sum takes these terms away. Their entries keep the table's signs.
    pub is_negated: bool,
}

/// How often a sum can hold a table's terms.
#[derive(Clone, Copy)]
pub enum Layout<'a> {
    /// Laid out as the costs. A job takes one of its pairs and places for each copy.
    Pairs,
    /// One more place for each job.
    Jobs,
    /// Each term up to so many times.
    Times(&'a [i64]),
}

/// What the entries must keep of the terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    /// Their proportions.
    Linear,
    /// The order of all sums.
    #[default]
    Ordered,
    /// That order as far as it fits. Bounds hold in any case.
    Guiding,
}

/// A sum to scale.
pub struct Sum<'a, 'b> {
    pub instance: &'b Instance,
    pub parts: Vec<Part<'a, 'b>>,
    pub shape: Shape,
    /// Whether each job's least term may be taken off its others.
    pub has_offset: bool,
    /// A term that takes the sum beyond this may be lowered, as long as it still does.
    pub cutoff: Option<Number>,
    /// Numbers that should be whole multiples of the unit too.
    pub grain: Vec<Number>,
    /// Whether all terms are rounded up. If not, only those in `raised` are, and the others down.
    pub rounds_up: bool,
    /// Parts and indices of terms that a sum holds at most once.
    pub raised: Vec<(usize, usize)>,
    /// The largest entry.
    pub room: i64,
}

/// A sum in the core's numbers.
pub struct Scaled<'a> {
    /// Per part, with `FORBIDDEN` for an absent term.
    pub tables: Vec<Cow<'a, [i32]>>,
    pub scale: Scale,
    /// Per part, whether rounding left many of its terms with hardly a digit.
    pub is_blurred: Vec<bool>,
}

/// Says whether the core can add these tables up.
pub type Fits<'a> = &'a dyn Fn(&[Cow<[i32]>]) -> bool;

impl<'a, 'b> Sum<'a, 'b> {
    pub fn new(instance: &'b Instance, parts: Vec<Part<'a, 'b>>, shape: Shape) -> Self {
        Self {
            instance,
            parts,
            shape,
            has_offset: false,
            cutoff: None,
            grain: Vec::new(),
            rounds_up: false,
            raised: Vec::new(),
            room: FULL_ROOM,
        }
    }

    /// The finest tables that `fits` accepts. It must accept zeros.
    pub fn scale(&self, fits: Fits) -> Scaled<'a> {
        let short = short::scale(self).filter(|it| fits(&it.tables));
        let mut scaled = short
            .or_else(|| Some(Terms::<i128>::new(self)?.scale(fits)))
            .or_else(|| Some(Terms::<BigInt>::new(self)?.scale(fits)))
            .expect("a BigInt holds any number");
        scaled.scale.is_exact &= self.grain.iter().all(|number| scaled.scale.holds(number));
        scaled
    }
}
