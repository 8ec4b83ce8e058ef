//! Carves the caller's buffer into typed slices.

use bytemuck::Pod;

use crate::model::Error;

/// Every slice starts on a multiple of this, on every target.
const ALIGNMENT: usize = 8;

/// How many bytes of workspace an algorithm wants. The buffer needs no alignment.
///
/// Both are `usize::MAX` for dimensions past the limits or past the address space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct WorkspaceSize {
    /// A smaller workspace is refused.
    pub minimum: usize,
    /// With this much, the algorithm uses all of its methods.
    pub recommended: usize,
}

impl WorkspaceSize {
    pub(crate) const UNREACHABLE: Self = Self::new(u64::MAX, u64::MAX);

    pub(crate) const fn new(minimum: u64, recommended: u64) -> Self {
        const fn narrow(bytes: u64) -> usize {
            if bytes > usize::MAX as u64 { usize::MAX } else { bytes as usize }
        }
        Self { minimum: narrow(minimum), recommended: narrow(recommended) }
    }
}

/// What a component takes from the arena, in bytes per unit of each dimension.
#[derive(Clone, Copy)]
pub(crate) struct Footprint {
    /// Its number of slices, each of which may lose bytes to alignment.
    pub slices: u64,
    pub extra: u64,
    pub job: u64,
    pub place: u64,
    pub row: u64,
    /// Per place and row.
    pub cell: u64,
    pub edge: u64,
    pub edge_row: u64,
}

impl Footprint {
    pub const NONE: Self =
        Self { slices: 0, extra: 0, job: 0, place: 0, row: 0, cell: 0, edge: 0, edge_row: 0 };

    /// The footprint of several components together.
    pub const fn sum(mut parts: &[Self]) -> Self {
        let mut sum = Self::NONE;
        while let [part, rest @ ..] = parts {
            sum.slices += part.slices;
            sum.extra += part.extra;
            sum.job += part.job;
            sum.place += part.place;
            sum.row += part.row;
            sum.cell += part.cell;
            sum.edge += part.edge;
            sum.edge_row += part.edge_row;
            parts = rest;
        }
        sum
    }

    /// The bytes for a model of this extent, without any edges.
    pub const fn without_edges(&self, jobs: u64, places: u64, rows: u64) -> u64 {
        (ALIGNMENT as u64 - 2) * self.slices
            + self.extra
            + self.job * jobs
            + self.row * rows
            + (self.place + self.cell * rows) * places
    }

    pub const fn per_edge(&self, rows: u64) -> u64 {
        self.edge + self.edge_row * rows
    }
}

/// The arena has run out, which means that an algorithm has understated its minimum. Passing a
/// whole [`Error`] up from every slice would cost firmware a kilobyte.
pub struct NoRoom;

impl From<NoRoom> for Error {
    fn from(_: NoRoom) -> Self {
        Self::WorkspaceTooSmall { needed: usize::MAX, found: 0 }
    }
}

/// The part of the workspace that is not yet handed out.
pub struct Arena<'a> {
    free: &'a mut [u8],
}

impl<'a> Arena<'a> {
    /// Always gives up `ALIGNMENT` bytes, so that results cannot depend on the buffer's address.
    pub(crate) fn new(buffer: &'a mut [u8]) -> Self {
        let start = buffer.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        let usable = buffer.len().saturating_sub(ALIGNMENT) / ALIGNMENT * ALIGNMENT;
        Self { free: buffer.get_mut(start..start + usable).unwrap_or_default() }
    }

    /// The bytes that are left.
    pub(crate) fn free(&self) -> usize {
        self.free.len()
    }

    /// Hands out `count` zeroed values. Each call may lose up to seven bytes to alignment.
    pub(crate) fn take<T: Pod>(&mut self, count: usize) -> Result<&'a mut [T], NoRoom> {
        let bytes = self.take_bytes(count.saturating_mul(size_of::<T>()))?;
        bytemuck::try_cast_slice_mut(bytes).map_err(|_| NoRoom)
    }

    #[inline(never)]
    fn take_bytes(&mut self, length: usize) -> Result<&'a mut [u8], NoRoom> {
        if length > self.free.len() {
            return Err(NoRoom);
        }
        let (taken, rest) =
            core::mem::take(&mut self.free).split_at_mut(length.next_multiple_of(ALIGNMENT));
        self.free = rest;
        taken.fill(0);
        Ok(&mut taken[..length])
    }
}
