//! Turns C's pointers into references, refusing all that can be seen to be wrong.
//!
//! C need not initialise its outputs, so they are `MaybeUninit` here.

use core::mem::MaybeUninit;
use core::slice;

use crate::error::*;
use crate::failure::{Failure, Name};
use crate::floats::in_default_mode;

/// Runs the body of a C function, in the default floating-point mode.
#[inline(always)]
pub(crate) fn code_of(body: impl FnOnce() -> Result<(), Failure>) -> gapfit_error {
    in_default_mode(|| body().map_or_else(|failure| failure.code, |()| GAPFIT_OK))
}

/// Runs the body of a C function that has a `detail` argument, which may be null.
pub(crate) unsafe fn code_and_detail_of(
    detail: *mut gapfit_error_detail,
    body: impl FnOnce() -> Result<(), Failure>,
) -> gapfit_error {
    code_of(|| {
        if !detail.is_null() {
            unsafe { check_struct(detail, "detail") }?;
        }
        let result = body();
        if let Some(detail) = unsafe { detail.cast::<MaybeUninit<_>>().as_mut() } {
            result.err().unwrap_or(Failure::new(GAPFIT_OK, "")).describe(detail);
        }
        result
    })
}

/// What belongs in the `struct_size` of a `T`.
pub(crate) const fn struct_size<T>() -> u32 {
    size_of::<T>() as u32
}

pub(crate) fn check_pointer<T>(pointer: *const T, name: &'static str) -> Result<(), Failure> {
    if pointer.is_null() {
        Err(Failure::new(GAPFIT_ERROR_NULL_POINTER, name))
    } else if !pointer.is_aligned() {
        Err(Failure::new(GAPFIT_ERROR_MISALIGNED, name))
    } else {
        Ok(())
    }
}

/// Each struct has had one size so far. When one grows, its older sizes must stay valid.
pub(crate) fn check_size(size: usize, expected: usize, name: &'static str) -> Result<(), Failure> {
    if size == expected {
        Ok(())
    } else {
        Err(Failure::new(GAPFIT_ERROR_STRUCT_SIZE, name).with_sizes(expected, size))
    }
}

/// Checks a struct that starts with its `struct_size`, reading nothing else of it.
pub(crate) unsafe fn check_struct<T>(pointer: *const T, name: &'static str) -> Result<(), Failure> {
    check_pointer(pointer, name)?;
    check_size(unsafe { pointer.cast::<u32>().read() } as usize, size_of::<T>(), name)
}

/// Checks a struct that may be the base of an extended one, and says whether it is.
pub(crate) unsafe fn check_extensible<Base, Extended>(
    pointer: *const Base,
    name: &'static str,
) -> Result<bool, Failure> {
    check_pointer(pointer, name)?;
    let size = unsafe { pointer.cast::<u32>().read() } as usize;
    if size == size_of::<Extended>() {
        return Ok(true);
    }
    check_size(size, size_of::<Base>(), name).map(|()| false)
}

/// An input that starts with its `struct_size`.
pub(crate) unsafe fn input_struct<'a, T>(
    pointer: *const T,
    name: &'static str,
) -> Result<&'a T, Failure> {
    unsafe { check_struct(pointer, name).map(|()| &*pointer) }
}

/// An output that starts with its `struct_size`.
pub(crate) unsafe fn output_struct<'a, T>(
    pointer: *mut T,
    name: &'static str,
) -> Result<&'a mut MaybeUninit<T>, Failure> {
    unsafe { check_struct(pointer, name).map(|()| &mut *pointer.cast()) }
}

/// An output that is a single value.
pub(crate) unsafe fn output<'a, T>(
    pointer: *mut T,
    name: &'static str,
) -> Result<&'a mut MaybeUninit<T>, Failure> {
    check_pointer(pointer, name).map(|()| unsafe { &mut *pointer.cast() })
}

/// A pointer and a length without their type, so that one copy of the checks serves all.
pub(crate) struct Buffer {
    pub address: usize,
    pub length: usize,
    pub entry_size: u8,
    pub alignment: u8,
    pub name: Name,
}

impl Buffer {
    pub(crate) fn new<T>(pointer: *const T, length: usize, name: &'static str) -> Self {
        let (entry_size, alignment) = (size_of::<T>() as u8, align_of::<T>() as u8);
        Self { address: pointer.addr(), length, entry_size, alignment, name: Name::new(name) }
    }

    /// The address after the last byte, if a slice can be that long.
    fn end(&self) -> Option<usize> {
        let bytes = self.length.checked_mul(self.entry_size.into())?;
        self.address.checked_add(bytes).filter(|_| bytes <= isize::MAX as usize)
    }

    /// An empty buffer may have any pointer.
    pub(crate) fn check(&self) -> Result<(), Failure> {
        let code = if self.length == 0 {
            return Ok(());
        } else if self.address == 0 {
            GAPFIT_ERROR_NULL_POINTER
        } else if self.address & (usize::from(self.alignment) - 1) != 0 {
            GAPFIT_ERROR_MISALIGNED
        } else if self.end().is_none() {
            GAPFIT_ERROR_WRONG_LENGTH
        } else {
            return Ok(());
        };
        Err(self.name.failure(code))
    }

    /// Whether it shares a byte with `size` bytes at `address`. One too long to exist does not.
    pub(crate) fn overlaps(&self, address: usize, size: usize) -> bool {
        let limit = address.saturating_add(size);
        self.end().is_some_and(|end| self.address.max(address) < end.min(limit))
    }
}

/// A buffer that has passed [`Buffer::check`].
pub(crate) unsafe fn checked_slice<'a, T>(pointer: *const T, length: usize) -> &'a [T] {
    if length == 0 { &[] } else { unsafe { slice::from_raw_parts(pointer, length) } }
}

/// A buffer to read. If it is empty, its pointer may be null.
pub(crate) unsafe fn input_slice<'a, T>(
    pointer: *const T,
    length: usize,
    name: &'static str,
) -> Result<&'a [T], Failure> {
    Buffer::new(pointer, length, name).check().map(|()| unsafe { checked_slice(pointer, length) })
}

/// A buffer to fill, whose length must be `expected`. If it is empty, its pointer may be null.
pub(crate) unsafe fn output_slice<'a, T>(
    pointer: *mut T,
    length: usize,
    expected: usize,
    name: &'static str,
) -> Result<&'a mut [MaybeUninit<T>], Failure> {
    if length != expected {
        return Err(Failure::new(GAPFIT_ERROR_WRONG_LENGTH, name).with_sizes(expected, length));
    }
    if length == 0 {
        return Ok(&mut []);
    }
    Buffer::new(pointer, length, name).check()?;
    Ok(unsafe { slice::from_raw_parts_mut(pointer.cast(), length) })
}

/// Fills a buffer, whose length must be `expected`, with the value of `entry` at each index.
pub(crate) unsafe fn fill_slice<T>(
    (pointer, length): (*mut T, usize),
    expected: usize,
    name: &'static str,
    entry: impl Fn(usize) -> T,
) -> Result<(), Failure> {
    let places = unsafe { output_slice(pointer, length, expected, name) }?;
    for (index, place) in places.iter_mut().enumerate() {
        place.write(entry(index));
    }
    Ok(())
}

/// Fills a buffer of any length with as many of `entries` as fit, and `count` with their number.
pub(crate) unsafe fn fill_list<T>(
    (pointer, length): (*mut T, usize),
    name: &'static str,
    count: *mut usize,
    entries: impl Iterator<Item: Into<T>>,
) -> Result<(), Failure> {
    let list = unsafe { output_slice(pointer, length, length, name) }?;
    let count = unsafe { output(count, "count") }?.write(0);
    for entry in entries {
        if let Some(place) = list.get_mut(*count) {
            place.write(entry.into());
        }
        *count += 1;
    }
    Ok(())
}

/// A switch, which is 0 or 1.
pub(crate) fn switch(value: u32, name: &'static str) -> Result<bool, Failure> {
    if value <= 1 { Ok(value == 1) } else { Err(Failure::invalid(name)) }
}

/// A value that applies if its switch is on. Otherwise it must be 0, or it would be ignored.
pub(crate) fn switched<T: Default + PartialEq>(
    (is_on, value): (u32, T),
    name: &'static str,
) -> Result<Option<T>, Failure> {
    match switch(is_on, name)? {
        true => Ok(Some(value)),
        false if value == T::default() => Ok(None),
        false => Err(Failure::new(GAPFIT_ERROR_SWITCHED_OFF, name)),
    }
}

/// The entry of `choices` whose position is `code`.
pub(crate) fn choice<T: Copy>(code: u32, choices: &[T], name: &'static str) -> Result<T, Failure> {
    choices.get(code as usize).copied().ok_or(Failure::invalid(name))
}
