//! A problem that is filled and changed at run time, in the caller's buffer.

mod edits;

mod sets;

mod revision;

pub use edits::*;
pub use revision::*;
pub use sets::*;

use core::ffi::c_void;
use core::ptr;

use gapfit_core::{Editor, Shape};

use crate::arguments::choice;
use crate::error::{gapfit_error, gapfit_error_detail};
use crate::failure::Failure;
use crate::problem::{OBJECTIVES, dimensions, gapfit_rules};
use crate::workspace::{Memory, Sealed};

/// The bytes at the start of a store's buffer that hold the store itself. `GAPFIT_STORE_SIZE`
/// includes them.
pub const GAPFIT_STORE_HEADER_SIZE: usize = 384;

/// The start of a store's buffer.
#[repr(C)]
pub struct gapfit_store {
    seal: u64,
    memory: Memory,
    /// The end of the buffer, which the tables leave for sets.
    spare: Memory,
    /// The caller's rules that show the sets, or null.
    rules: *mut gapfit_rules,
    objective: u32,
    shape: Shape,
    editor: Editor<'static>,
}

impl Sealed for gapfit_store {
    const TAG: [u8; 8] = *b"gapfit/s";
    const NAME: &str = "store";
}

/// Sets up a dense problem with room for `most_jobs`, in a buffer of any alignment and of at least
/// `GAPFIT_STORE_SIZE(agents, most_jobs, resources)` bytes. It starts with no job, and with
/// capacities of 0. `store` receives the handle, or null on an error. `detail` may be null.
///
/// A refused call on a store changes nothing. After any other change, a solver of its problem must
/// be updated or set up again before it is used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gapfit_store_set_up(
    buffer: *mut c_void,
    buffer_size: usize,
    objective: u32,
    agents: u32,
    most_jobs: u32,
    resources: u32,
    store: *mut *mut gapfit_store,
    detail: *mut gapfit_error_detail,
) -> gapfit_error {
    let (memory, full) = (
        Memory { start: buffer.cast(), size: buffer_size },
        dimensions(agents, most_jobs, resources),
    );
    let install = || unsafe {
        let shape =
            Shape::new(choice(objective, &OBJECTIVES, "objective")?, full.agents, full.resources);
        full.check()?;
        memory.check()?;
        let needed = Editor::buffer_size(full) + GAPFIT_STORE_HEADER_SIZE as u64;
        memory.require(needed.try_into().unwrap_or(usize::MAX))?;
        let store = memory.object::<gapfit_store, GAPFIT_STORE_HEADER_SIZE>();
        (&raw mut (*store).memory).write(memory);
        let spare = memory.after(needed as usize);
        (&raw mut (*store).spare).write(spare);
        (&raw mut (*store).rules).write(ptr::null_mut());
        (&raw mut (*store).objective).write(objective);
        (&raw mut (*store).shape).write(shape);
        let tables =
            Memory { size: needed as usize, ..memory }.after(GAPFIT_STORE_HEADER_SIZE).zeroed();
        (&raw mut (*store).editor).write(Editor::in_buffer(
            &mut (*store).shape,
            full.jobs,
            tables,
        )?);
        Ok(store)
    };
    unsafe { memory.set_up(ptr::null(), store, detail, install) }
}

unsafe fn open<'a>(handle: *const gapfit_store) -> Result<&'a mut Editor<'static>, Failure> {
    unsafe { Sealed::check(handle).map(|()| &mut (*handle.cast_mut()).editor) }
}
