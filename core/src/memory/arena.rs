//! Carves the caller's buffer into typed slices.

use core::marker::PhantomData;
use core::ptr::NonNull;

use bytemuck::{CheckedBitPattern, NoUninit, Pod};

use crate::problem::Error;

/// Every slice starts on a multiple of this, on every target.
pub(super) const ALIGNMENT: usize = 8;

/// The arena has run out, which means that an algorithm has understated its minimum. Passing a
/// whole [`Error`] up from every slice would cost firmware a kilobyte.
pub struct NoRoom;

impl From<NoRoom> for Error {
    fn from(_: NoRoom) -> Self {
        Self::WorkspaceTooSmall { needed: usize::MAX, found: 0 }
    }
}

/// A component that [`Arena::place`] can move into the workspace.
pub(crate) trait Resident: Default {
    /// A multiple of eight that is at least the component's size on a 64-bit target.
    const BYTES: u64;
}

/// The part of the workspace that is not yet handed out.
#[derive(Default)]
pub struct Arena<'a> {
    free: &'a mut [u8],
}

impl<'a> Arena<'a> {
    /// What [`Arena::new`] may lose at the two ends of a buffer.
    pub(crate) const RESERVED: u64 = 2 * ALIGNMENT as u64;

    /// Always gives up `ALIGNMENT` bytes, so that results cannot depend on the buffer's address.
    pub(crate) fn new(buffer: &'a mut [u8]) -> Self {
        let start = buffer.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        let usable = buffer.len().saturating_sub(ALIGNMENT) / ALIGNMENT * ALIGNMENT;
        Self { free: buffer.get_mut(start..start + usable).unwrap_or_default() }
    }

    /// The same memory, for tables that are soon done with.
    pub(crate) fn lend(&mut self) -> Arena<'_> {
        Arena { free: self.free }
    }

    /// Splits off the memory for tables that need at most `bytes`, to carve them later.
    pub(crate) fn set_aside(&mut self, bytes: u64) -> Result<Self, NoRoom> {
        Ok(Self { free: self.split_off(bytes as usize / ALIGNMENT * ALIGNMENT)? })
    }

    /// The bytes that are left.
    pub(crate) fn free(&self) -> usize {
        self.free.len()
    }

    /// The last bytes that are left, as the caller gave them; `None` if there are not that many.
    pub(crate) fn tail(&mut self, length: usize) -> Option<&mut [u8]> {
        let start = self.free.len().checked_sub(length)?;
        self.free.get_mut(start..)
    }

    /// Hands out `count` zeroed values. Each call may lose up to seven bytes to alignment.
    pub(crate) fn take<T: NoUninit + CheckedBitPattern>(
        &mut self,
        count: usize,
    ) -> Result<&'a mut [T], NoRoom> {
        let bytes = self.take_bytes(count.saturating_mul(size_of::<T>()))?;
        bytemuck::checked::try_cast_slice_mut(bytes).map_err(|_| NoRoom)
    }

    /// As [`Arena::take`], but the values stay as they are. With [`Arena::lend`], that lets a task
    /// find its tables again in each piece of work.
    pub(crate) fn reuse<T: Pod>(&mut self, count: usize) -> Result<&'a mut [T], NoRoom> {
        let bytes = self.split_off(count.saturating_mul(size_of::<T>()))?;
        bytemuck::try_cast_slice_mut(bytes).map_err(|_| NoRoom)
    }

    /// Moves an idle component into the workspace, so that a solver that never uses it need not
    /// hold it. It takes [`Resident::BYTES`] on every target, whatever the width of a pointer.
    /// It is never dropped.
    #[allow(unsafe_code)]
    #[inline(never)]
    pub(crate) fn place<T: Resident>(&mut self) -> Result<&'a mut T, NoRoom> {
        const {
            let padding = align_of::<T>().saturating_sub(ALIGNMENT);
            assert!((size_of::<T>() + padding) as u64 <= T::BYTES, "raise `Resident::BYTES`");
        }
        let start = self.take_bytes(T::BYTES as usize)?.as_mut_ptr();
        let component =
            start.wrapping_add(start.addr().wrapping_neg() % align_of::<T>()).cast::<T>();
        // SAFETY: the bytes are aligned, long enough, and borrowed for `'a` by nothing else.
        unsafe {
            component.write(T::default());
            Ok(&mut *component)
        }
    }

    #[inline(never)]
    fn take_bytes(&mut self, length: usize) -> Result<&'a mut [u8], NoRoom> {
        let bytes = self.split_off(length)?;
        bytes.fill(0);
        Ok(bytes)
    }

    #[inline(never)]
    fn split_off(&mut self, length: usize) -> Result<&'a mut [u8], NoRoom> {
        if length > self.free.len() {
            return Err(NoRoom);
        }
        let (taken, rest) =
            core::mem::take(&mut self.free).split_at_mut(length.next_multiple_of(ALIGNMENT));
        self.free = rest;
        Ok(&mut taken[..length])
    }
}

/// Memory that is carved anew for each of several searches.
pub(crate) struct Renewable<'a> {
    start: NonNull<u8>,
    length: usize,
    borrow: PhantomData<&'a mut [u8]>,
}

// SAFETY: it stands for a `&mut [u8]`.
#[allow(unsafe_code)]
unsafe impl Send for Renewable<'_> {}

impl Default for Renewable<'_> {
    fn default() -> Self {
        Self::new(Arena::default())
    }
}

impl<'a> Renewable<'a> {
    pub fn new(arena: Arena<'a>) -> Self {
        Self {
            length: arena.free.len(),
            start: NonNull::from(arena.free).cast(),
            borrow: PhantomData,
        }
    }

    /// All of the memory.
    ///
    /// # Safety
    /// Nothing that came from an earlier call is used again.
    #[allow(unsafe_code)]
    pub unsafe fn renew(&self) -> Arena<'a> {
        // SAFETY: the bytes are borrowed for `'a`, and by the caller's promise nothing else uses them.
        Arena { free: unsafe { core::slice::from_raw_parts_mut(self.start.as_ptr(), self.length) } }
    }
}
