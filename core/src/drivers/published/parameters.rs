//! What the published algorithms' parameter structs have in common.

use crate::problem::Error;
use crate::search::Model;

/// Makes a parameter struct an [`Algorithm`](super::Algorithm) that needs one size of workspace.
///
/// The struct gives as `bytes` what its driver takes from the arena for an extent.
macro_rules! published_algorithm {
    ($name:ident, $driver:ident) => {
        impl $name {
            /// The workspace for a problem of this size, with the default parameters. For others,
            /// ask [`Algorithm::workspace`](crate::Algorithm::workspace).
            pub const fn workspace_size(dimensions: $crate::Dimensions) -> $crate::WorkspaceSize {
                Self::DEFAULT.size(dimensions)
            }

            const fn size(&self, dimensions: $crate::Dimensions) -> $crate::WorkspaceSize {
                if dimensions.check().is_err() {
                    return $crate::WorkspaceSize::UNREACHABLE;
                }
                let bytes = $crate::search::Search::bytes(dimensions)
                    + self.bytes($crate::memory::Extent::of(dimensions));
                $crate::WorkspaceSize::new(bytes, bytes)
            }
        }

        impl $crate::Algorithm for $name {
            type Driver<'a> = $driver<'a>;

            fn workspace(&self, dimensions: $crate::Dimensions) -> $crate::WorkspaceSize {
                self.size(dimensions)
            }
        }
    };
}

/// Returns from the function with an error that names the first field outside its range.
macro_rules! check_ranges {
    ($parameters:expr, $($field:ident in $range:expr),+ $(,)?) => {
        $(if !($range).contains(&$parameters.$field) {
            return Err($crate::Error::InvalidParameter { name: stringify!($field) });
        })+
    };
}

pub(super) use {check_ranges, published_algorithm};

/// The range of a parameter that scales some figure of the problem.
pub(super) const FACTOR: core::ops::RangeInclusive<f32> = 0.0..=1e6;
/// The same, where zero makes no sense.
pub(super) const POSITIVE_FACTOR: core::ops::RangeInclusive<f32> = 1e-6..=1e6;

/// Refuses side rules, and every objective but a sum.
pub(super) fn require_summed_cost(model: &Model) -> Result<(), Error> {
    model.refuse_side_rules()?;
    if model.is_peak_load() { Err(Error::UnsupportedObjective) } else { Ok(()) }
}
