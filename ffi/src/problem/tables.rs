//! The tables that a struct points to, as a list in flash. That is far smaller than code for each.

use crate::arguments::Buffer;
use crate::error::GAPFIT_ERROR_WRONG_LENGTH;
use crate::failure::{Failure, Name};

/// A pointer in a struct, which its length follows.
pub(super) struct TableField {
    pub offset: u16,
    pub entry_size: u8,
    pub alignment: u8,
    pub name: Name,
}

impl TableField {
    pub const fn of<Struct, T>(
        offset: usize,
        _: fn(&Struct) -> *const T,
        name: &'static str,
    ) -> Self {
        let (entry_size, alignment) = (size_of::<T>() as u8, align_of::<T>() as u8);
        Self { offset: offset as u16, entry_size, alignment, name: Name::new(name) }
    }
}

/// Lists a struct's pointers, each with the name that an error gives it.
macro_rules! table_fields {
    ($struct:ty: $($($field:ident).+ $name:literal,)*) => {
        &[$($crate::problem::tables::TableField::of(
            core::mem::offset_of!($struct, $($field).+),
            |given: &$struct| given.$($field).+,
            $name,
        )),*]
    };
}
pub(super) use table_fields;

/// The tables of one struct. Those past its `struct_size` belong to its extended form, and count
/// as empty.
#[derive(Clone, Copy)]
pub(super) struct Tables {
    given: *const u32,
    fields: &'static [TableField],
}

impl Tables {
    /// `given` must start with a `struct_size` that has been checked, and last as long as this.
    pub unsafe fn new<Struct>(given: *const Struct, fields: &'static [TableField]) -> Self {
        Self { given: given.cast(), fields }
    }

    #[inline(never)]
    fn buffer(self, field: &TableField) -> Buffer {
        let TableField { offset, entry_size, alignment, name } = *field;
        let (mut address, mut length) = (0, 0);
        // SAFETY: the struct holds the whole of each field that starts within its size.
        unsafe {
            if u32::from(offset) < self.given.read() {
                let pointer = self.given.byte_add(offset.into()).cast::<*const u8>();
                (address, length) = (pointer.read().addr(), pointer.add(1).cast::<usize>().read());
            }
        }
        Buffer { address, length, entry_size, alignment, name }
    }

    /// `expected` has the lengths of the first few, which a null pointer leaves out: one that has a
    /// pointer and no length would be ignored without a word.
    #[inline(never)]
    pub fn check(self, expected: &[usize]) -> Result<(), Failure> {
        for (index, field) in self.fields.iter().enumerate() {
            let (buffer, expected) = (self.buffer(field), expected.get(index).map_or(0, |&it| it));
            buffer.check()?;
            if buffer.address != 0 && buffer.length == 0 && expected != 0 {
                return Err(field.name.failure(GAPFIT_ERROR_WRONG_LENGTH).with_sizes(expected, 0));
            }
        }
        Ok(())
    }

    /// Whether one of them shares a byte with `size` bytes at `address`.
    #[inline(never)]
    pub fn overlap(self, address: usize, size: usize) -> bool {
        self.fields.iter().any(|field| self.buffer(field).overlaps(address, size))
    }
}
