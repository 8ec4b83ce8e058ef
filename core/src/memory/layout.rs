//! One declaration of a component's tables, which both measures and carves them.

use super::arena::ALIGNMENT;
use crate::problem::Dimensions;

/// The counts that tables are sized by. They are `u64`, so that sizes are the same on every target.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub jobs: u64,
    /// The entries of an assignment in the callers' form: more than `jobs` if some are bundles.
    pub positions: u64,
    pub places: u64,
    pub rows: u64,
    /// The pairs of jobs and places that may be allowed, not counting further copies.
    pub pairs: u64,
    /// The same if they were stated as a dense table, and else zero.
    pub dense_pairs: u64,
    /// The pairs that a graph has room for.
    pub edges: u64,
}

impl Extent {
    pub const EMPTY: Self =
        Self { jobs: 0, positions: 0, places: 0, rows: 0, pairs: 0, dense_pairs: 0, edges: 0 };

    /// The most that a problem of these dimensions can come to. It has no edges.
    pub const fn of(dimensions: Dimensions) -> Self {
        let jobs = dimensions.positions() as u64;
        // There may be a place for jobs left out, a row for the load, and one that counts jobs.
        let places = dimensions.agents as u64 + 1;
        let rows = dimensions.resources as u64 + 1 + dimensions.rules().is_some() as u64;
        let pairs = dimensions.most_pairs() + jobs;
        let dense_pairs = if dimensions.is_dense() { pairs } else { 0 };
        Self { jobs, positions: jobs, places, rows, pairs, dense_pairs, edges: 0 }
    }

    /// Of [`Extent::of`], for an algorithm that takes only summed costs.
    pub const fn without_load_row(self) -> Self {
        Self { rows: self.rows - 1, ..self }
    }

    pub const fn with_edges(self, edges: u64) -> Self {
        Self { edges, ..self }
    }

    /// The entries of a `[place][row]` table.
    pub const fn cells(self) -> u64 {
        self.places * self.rows
    }
}

/// What a slice of `count` values takes from the arena at most, alignment included.
pub(crate) const fn slice_bytes<T>(count: u64) -> u64 {
    let padding = ALIGNMENT.saturating_sub(1 << size_of::<T>().trailing_zeros());
    size_of::<T>() as u64 * count + padding as u64
}

/// Declares a component's tables, inside its `impl<'a>` block:
///
/// ```text
/// layout!(|size| {
///     slack: [i64; size.cells()],
///     graph: (Graph),                     // a field with a layout of its own
///     colony: (Colony, (size, bees)),     // one that wants another size
///     memory: (Memory, size, if is_used), // one that may be left empty
///     table: [i32; 128, up to 4096],      // last: it grows into what is left, and is not zeroed
/// } then prepare);                        // optional: `self.prepare(size)` follows the carving
/// ```
///
/// This defines `bytes(size)`, the most that the tables need, and `carve(size, arena)`, which
/// points the fields at zeroed slices. `size` is an [`Extent`], unless it is given another type.
macro_rules! layout {
    (|$size:ident| $tables:tt $(then $prepare:ident)?) => {
        $crate::memory::layout!(|$size: $crate::memory::Extent| $tables $(then $prepare)?);
    };
    (
        |$size:ident: $type:ty| { $($($field:ident).+ $([$index:literal])?: $table:tt),* $(,)? }
        $(then $prepare:ident)?
    ) => {
        pub(crate) const fn bytes($size: $type) -> u64 {
            0 $(+ $crate::memory::layout!(@bytes $size $table))*
        }

        pub(crate) fn carve(
            &mut self,
            $size: $type,
            arena: &mut $crate::memory::Arena<'a>,
        ) -> Result<(), $crate::memory::NoRoom> {
            $($crate::memory::layout!(@carve $size arena (self.$($field).+ $([$index])?) $table);)*
            $(self.$prepare($size);)?
            Ok(())
        }
    };
    (@bytes $size:ident [$entry:ty; $count:expr $(, up to $most:expr)?]) => {
        $crate::memory::slice_bytes::<$entry>($count)
    };
    (@bytes $size:ident ($part:ty)) => {
        <$part>::bytes($size)
    };
    (@bytes $size:ident ($part:ty, $own:expr $(, if $is_used:expr)?)) => {
        <$part>::bytes($own) $(* $is_used as u64)?
    };
    (@carve $size:ident $arena:ident ($field:expr) [$entry:ty; $count:expr]) => {
        $field = $arena.take::<$entry>(($count) as usize)?
    };
    (@carve $size:ident $arena:ident ($field:expr) [$entry:ty; $least:expr, up to $most:expr]) => {
        $field = $arena.reuse::<$entry>(
            ($arena.free() / size_of::<$entry>()).clamp($least as usize, $most as usize),
        )?
    };
    (@carve $size:ident $arena:ident ($field:expr) ($part:ty)) => {
        <$part>::carve(&mut $field, $size, $arena)?
    };
    (@carve $size:ident $arena:ident ($field:expr) ($part:ty, $own:expr $(, if $is_used:expr)?)) => {
        if true $(&& $is_used)? {
            <$part>::carve(&mut $field, $own, $arena)?;
        }
    };
}
pub(crate) use layout;
