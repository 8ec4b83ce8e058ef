//! The entry points of each algorithm: its defaults, its workspace size and its set-up.
//!
//! To add an algorithm, give it a line in `list.rs` and one in `include/gapfit.hpp`. cbindgen does
//! not expand macros, so `header/algorithms.rs` declares these functions for C.

#[macro_use]
mod list;
mod parameters;
mod size;

use core::ffi::c_void;

use gapfit_core::Options;

use crate::error::{gapfit_error, gapfit_error_detail};
use crate::handle::{self, gapfit_solver};
use crate::options::{self, gapfit_options};
use crate::problem::{self, gapfit_problem};
use crate::workspace::Memory;

macro_rules! entry_points {
    ($name:ident, $algorithm:ident, $object_size:literal) => {
        #[doc = concat!("The functions `gapfit_", stringify!($name), "_*`, as the header documents them.")]
        #[allow(missing_docs)]
        pub mod $name {
            use gapfit_core::algorithms::$algorithm as Chosen;

            use super::*;

            #[unsafe(export_name = concat!("gapfit_", stringify!($name), "_defaults"))]
            pub unsafe extern "C" fn defaults(given: *mut u32, struct_size: usize) -> gapfit_error {
                unsafe { parameters::write_defaults::<Chosen>(given, struct_size) }
            }

            #[unsafe(export_name = concat!("gapfit_", stringify!($name), "_workspace_size"))]
            pub unsafe extern "C" fn workspace_size(
                given: *const u32,
                agents: u32,
                jobs: u32,
                resources: u32,
                minimum: *mut usize,
                recommended: *mut usize,
            ) -> gapfit_error {
                let dimensions = problem::dimensions(agents, jobs, resources);
                unsafe { size::of_dimensions::<Chosen, $object_size>(given, dimensions, [minimum, recommended]) }
            }

            #[unsafe(export_name = concat!("gapfit_", stringify!($name), "_workspace_size_for"))]
            pub unsafe extern "C" fn workspace_size_for(
                given: *const u32,
                problem: *const gapfit_problem,
                minimum: *mut usize,
                recommended: *mut usize,
            ) -> gapfit_error {
                unsafe { size::of_problem::<Chosen, $object_size>(given, problem, [minimum, recommended]) }
            }

            #[unsafe(export_name = concat!("gapfit_", stringify!($name), "_set_up"))]
            pub unsafe extern "C" fn set_up(
                workspace: *mut c_void,
                size: usize,
                problem: *const gapfit_problem,
                given: *const u32,
                options: *const gapfit_options,
                solver: *mut *mut gapfit_solver,
                detail: *mut gapfit_error_detail,
            ) -> gapfit_error {
                let memory = Memory { start: workspace.cast(), size };
                let install = || unsafe {
                    let (algorithm, mut settings) = (parameters::read(given)?, Options::default());
                    options::read(options, &mut settings)?;
                    handle::install::<Chosen, $object_size>(memory, problem, algorithm, &settings)
                };
                unsafe { memory.set_up(problem, solver, detail, install) }
            }
        }
    };
}

for_each_algorithm!(entry_points);
