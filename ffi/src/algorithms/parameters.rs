//! An algorithm's parameters in C: its `struct_size`, then one 32-bit word for each of the core's
//! fields, in their order.

use gapfit_core::parameters::Parameters;

use crate::arguments::{check_pointer, check_size, code_of, fill_slice};
use crate::error::gapfit_error;
use crate::failure::Failure;

const fn words<A: Parameters>() -> usize {
    1 + A::FIELDS.len()
}

/// Null means the defaults. This checks codes and switches, and the core checks ranges at set-up.
pub(super) unsafe fn read<A: Parameters>(given: *const u32) -> Result<A, Failure> {
    if given.is_null() {
        return Ok(A::default());
    }
    check_pointer(given, "parameters")?;
    check_size(unsafe { given.read() } as usize, const { 4 * words::<A>() }, "parameters")?;
    Ok(A::from_words(|field| unsafe { given.add(1 + field).read() })?)
}

pub(super) unsafe fn write_defaults<A: Parameters>(given: *mut u32, size: usize) -> gapfit_error {
    let (words, defaults) = (const { words::<A>() }, A::default());
    let word = |at: usize| at.checked_sub(1).map_or(size as u32, |field| defaults.word(field));
    code_of(|| {
        check_size(size, 4 * words, "parameters")?;
        unsafe { fill_slice((given, words), words, "parameters", word) }
    })
}
