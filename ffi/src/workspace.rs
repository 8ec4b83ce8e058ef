//! The C workspace: a part of fixed size that holds an object and its rules, then the core's part.
//!
//! The fixed part has the same size on every target, so that equal workspaces give equal results.

use core::{ptr, slice};

use gapfit_core::{Dimensions, Problem};

use crate::arguments::{Buffer, check_pointer, code_and_detail_of, input_slice, output};
use crate::error::*;
use crate::failure::Failure;
use crate::problem::{self, RulesRoom, gapfit_problem};

/// The most bytes at the start of a workspace that hold the solver itself. All workspace sizes
/// include them.
pub const GAPFIT_SOLVER_SIZE: usize = 2576;
/// The same, for a problem with rules.
pub const GAPFIT_EXTENDED_SOLVER_SIZE: usize = 3024;

const RULES_ROOM: usize = GAPFIT_EXTENDED_SOLVER_SIZE - GAPFIT_SOLVER_SIZE;

/// Where in the workspace the object lies, whatever its type.
const ALIGNMENT: usize = 16;

/// A workspace.
#[derive(Clone, Copy)]
pub(crate) struct Memory {
    pub start: *mut u8,
    pub size: usize,
}

/// An object that C holds by a handle. It starts with a `u64` seal.
pub(crate) trait Sealed: Sized {
    /// Tells the types apart.
    const TAG: [u8; 8];
    /// The argument's name.
    const NAME: &str;

    /// Depends on the address, which exposes a workspace that was moved as well as a fresh one.
    fn seal_of(handle: *const Self) -> u64 {
        u64::from_be_bytes(Self::TAG) ^ handle.addr() as u64
    }

    unsafe fn seal(handle: *mut Self) {
        unsafe { handle.cast::<u64>().write(Self::seal_of(handle)) };
    }

    unsafe fn check(handle: *const Self) -> Result<(), Failure> {
        check_pointer(handle, Self::NAME)?;
        let is_sealed = unsafe { handle.cast::<u64>().read() } == Self::seal_of(handle);
        if is_sealed { Ok(()) } else { Err(Failure::new(GAPFIT_ERROR_NOT_SET_UP, Self::NAME)) }
    }
}

/// The bytes of a workspace that come before the core's, if its object takes `object_size`.
pub(crate) fn fixed_part(object_size: usize, dimensions: Dimensions) -> usize {
    object_size + if dimensions.rules().is_some() { RULES_ROOM } else { 0 }
}

impl Memory {
    /// The aligned place of an object that must fit the first `ROOM` bytes.
    pub(crate) fn object<T, const ROOM: usize>(self) -> *mut T {
        const {
            assert!(align_of::<T>() <= ALIGNMENT);
            assert!(size_of::<T>() + ALIGNMENT <= ROOM, "see ffi/src/algorithms/list.rs");
        }
        self.start.wrapping_add(self.start.addr().wrapping_neg() % ALIGNMENT).cast()
    }

    pub(crate) fn after(self, bytes: usize) -> Self {
        Self { start: self.start.wrapping_add(bytes), size: self.size.saturating_sub(bytes) }
    }

    pub(crate) fn check(self) -> Result<(), Failure> {
        check_pointer(self.start, "workspace")?;
        Buffer::new(self.start, self.size, "workspace").check()
    }

    pub(crate) fn require(self, needed: usize) -> Result<(), Failure> {
        let too_small = Failure::new(GAPFIT_ERROR_WORKSPACE_TOO_SMALL, "workspace");
        if self.size < needed { Err(too_small.with_sizes(needed, self.size)) } else { Ok(()) }
    }

    /// Checks a problem and this workspace against each other, and reads the problem into a default
    /// one. The rules go after the object or, if the workspace is going to be refused, into `spare`.
    #[inline(always)]
    pub(crate) unsafe fn admit(
        self,
        object_size: usize,
        problem: *const gapfit_problem,
        spare: *mut RulesRoom<'static>,
        view: &mut Problem<'static>,
    ) -> Result<(), Failure> {
        let (usable, rest) = (unsafe { self.check_apart_from(problem) }, self.after(object_size));
        let has_room = usable.is_ok() && rest.size >= RULES_ROOM;
        let room = if has_room { rest.object::<_, RULES_ROOM>() } else { spare };
        unsafe { problem::read(problem, room, view) }?;
        usable
    }

    pub(crate) unsafe fn check_apart_from(
        self,
        problem: *const gapfit_problem,
    ) -> Result<(), Failure> {
        self.check()?;
        let overlaps = unsafe { problem::overlaps(problem, self.start.addr(), self.size) };
        if overlaps { Err(Failure::new(GAPFIT_ERROR_OVERLAP, "workspace")) } else { Ok(()) }
    }

    /// A buffer to read while this memory is written, so it must lie elsewhere.
    pub(crate) unsafe fn input_slice<'a, T>(
        self,
        pointer: *const T,
        length: usize,
        name: &'static str,
    ) -> Result<&'a [T], Failure> {
        if Buffer::new(pointer, length, name).overlaps(self.start.addr(), self.size) {
            return Err(Failure::new(GAPFIT_ERROR_OVERLAP, name));
        }
        unsafe { input_slice(pointer, length, name) }
    }

    /// Rust may hold a slice only of bytes that are initialised, and C's need not be.
    pub(crate) unsafe fn zeroed<'a>(self) -> &'a mut [u8] {
        unsafe {
            self.start.write_bytes(0, self.size);
            self.bytes()
        }
    }

    /// For memory that has been zeroed before.
    pub(crate) unsafe fn bytes<'a>(self) -> &'a mut [u8] {
        unsafe { slice::from_raw_parts_mut(self.start, self.size) }
    }

    /// Ends the object that a workspace may hold, whose tables may since have changed. If a table of
    /// `problem` lies where its seal would, this is no workspace, and may well be read-only.
    pub(crate) unsafe fn unseal(self, problem: *const gapfit_problem) {
        const ROOM: usize = ALIGNMENT + size_of::<u64>();
        let seal = self.object::<u64, ROOM>();
        if !self.start.is_null()
            && self.size >= ROOM
            && !unsafe { problem::overlaps(problem, seal.addr(), size_of::<u64>()) }
        {
            unsafe { seal.write(0) };
        }
    }

    /// Runs the body of a set-up, which gives the new handle. A refusal leaves a null handle, and
    /// ends the object that was there.
    #[inline(always)]
    pub(crate) unsafe fn set_up<T: Sealed>(
        self,
        problem: *const gapfit_problem,
        handle: *mut *mut T,
        detail: *mut gapfit_error_detail,
        body: impl FnOnce() -> Result<*mut T, Failure>,
    ) -> gapfit_error {
        let cleared = unsafe { output(handle, T::NAME) }.map(|it| _ = it.write(ptr::null_mut()));
        let body = || {
            let object = cleared.and_then(|()| body())?;
            unsafe {
                T::seal(object);
                handle.write(object);
            }
            Ok(())
        };
        let code = unsafe { code_and_detail_of(detail, body) };
        if code != GAPFIT_OK {
            unsafe { self.unseal(problem) };
        }
        code
    }
}
