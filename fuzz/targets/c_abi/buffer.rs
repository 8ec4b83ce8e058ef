//! Memory handed to C, with guard bytes around it.

use std::alloc::{Layout, alloc, dealloc};
use std::slice;

const GUARD: usize = 32;
const GUARD_BYTE: u8 = 0xC3;

/// Bytes at a chosen offset from a multiple of 16. Its guards are checked when it is dropped.
pub struct Buffer {
    block: *mut u8,
    layout: Layout,
    start: usize,
    length: usize,
}

impl Buffer {
    pub fn filled(byte: u8, length: usize, misalignment: usize) -> Self {
        // AddressSanitizer sees a read past the end only if the allocation ends there.
        let tail = if option_env!("SANITIZER") == Some("address") { 0 } else { GUARD };
        let start = GUARD + misalignment;
        let layout = Layout::from_size_align(start + length + tail, 16).unwrap();
        // SAFETY: the layout is not empty, and both writes are within it.
        unsafe {
            let block = alloc(layout);
            assert!(!block.is_null());
            block.write_bytes(GUARD_BYTE, layout.size());
            block.add(start).write_bytes(byte, length);
            Self { block, layout, start, length }
        }
    }

    /// `T` must have no padding.
    pub fn holding<T: Copy>(values: &[T], misalignment: usize) -> Self {
        let buffer = Self::filled(0, size_of_val(values), misalignment);
        // SAFETY: the buffer is new and of the same size.
        unsafe { buffer.pointer::<u8>().copy_from(values.as_ptr().cast(), buffer.length) };
        buffer
    }

    pub fn pointer<T>(&self) -> *mut T {
        self.block.wrapping_add(self.start).cast()
    }

    pub fn len(&self) -> usize {
        self.length
    }

    /// A copy of the contents. Every bit pattern must be a valid `T`.
    pub fn read<T: Copy>(&self) -> Vec<T> {
        // SAFETY: each entry is within the buffer, which is initialised.
        let entry = |index| unsafe { self.pointer::<T>().add(index).read_unaligned() };
        (0..self.length / size_of::<T>()).map(entry).collect()
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        let end = self.start + self.length;
        for (from, to) in [(0, self.start), (end, self.layout.size())] {
            // SAFETY: both guards are within the block.
            let guard = unsafe { slice::from_raw_parts(self.block.add(from), to - from) };
            assert!(guard.iter().all(|&byte| byte == GUARD_BYTE), "a write outside a buffer");
        }
        // SAFETY: the block came from `alloc` with this layout.
        unsafe { dealloc(self.block, self.layout) }
    }
}
