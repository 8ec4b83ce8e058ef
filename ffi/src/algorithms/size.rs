//! How much workspace an algorithm wants.

use core::mem::MaybeUninit;

use gapfit_core::parameters::Parameters;
use gapfit_core::{Dimensions, Error};

use super::parameters;
use crate::arguments::{check_pointer, code_of};
use crate::error::gapfit_error;
use crate::failure::Failure;
use crate::problem::{self, gapfit_problem};
use crate::workspace::fixed_part;

/// Where the minimum and the recommended size go. Either may be null.
type Outputs = [*mut usize; 2];

pub(super) unsafe fn of_dimensions<A: Parameters, const OBJECT_SIZE: usize>(
    given: *const u32,
    dimensions: Dimensions,
    outputs: Outputs,
) -> gapfit_error {
    code_of(|| unsafe { report::<A, OBJECT_SIZE>(given, dimensions, outputs) })
}

pub(super) unsafe fn of_problem<A: Parameters, const OBJECT_SIZE: usize>(
    given: *const u32,
    problem: *const gapfit_problem,
    outputs: Outputs,
) -> gapfit_error {
    code_of(|| unsafe {
        report::<A, OBJECT_SIZE>(
            given,
            problem::view(problem, &mut MaybeUninit::uninit())?.dimensions(),
            outputs,
        )
    })
}

unsafe fn report<A: Parameters, const OBJECT_SIZE: usize>(
    given: *const u32,
    dimensions: Dimensions,
    [minimum, recommended]: Outputs,
) -> Result<(), Failure> {
    let size = unsafe { parameters::read::<A>(given) }?.workspace(dimensions);
    let mut outputs = [(minimum, size.minimum), (recommended, size.recommended)];
    for (pointer, bytes) in outputs.iter_mut().filter(|(pointer, _)| !pointer.is_null()) {
        check_pointer(*pointer, "size")?;
        *bytes = bytes.checked_add(fixed_part(OBJECT_SIZE, dimensions)).ok_or(Error::TooLarge)?;
    }
    for (pointer, bytes) in outputs.into_iter().filter(|(pointer, _)| !pointer.is_null()) {
        unsafe { pointer.write(bytes) };
    }
    Ok(())
}
