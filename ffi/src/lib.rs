//! The C ABI: checks arguments and forwards to `gapfit-core`. It holds no solver logic.
//!
//! The build script generates `include/gapfit.h` from this crate, doc comments included, and from
//! the core's parameters and layouts. After a change, run `ffi/update-header`.
//!
//! # Safety
//!
//! Every function has the same contract, which `header/preamble.h` states for C. A pointer that is
//! neither null nor misaligned must be valid for the length or `struct_size` that comes with it,
//! and outputs must overlap nothing else. A solver's workspace and tables must stay in place and
//! unchanged while it is in use, by one thread at a time.

// CMake sets `gapfit_standalone`, so that the C libraries hold nothing of Rust's standard library.
#![cfg_attr(any(target_os = "none", gapfit_standalone), no_std)]
#![allow(unsafe_code, non_camel_case_types, clippy::missing_safety_doc)]

// The header lists items in the order of these modules.
mod version;

mod error;

mod problem;

mod options;

pub mod algorithms;

mod solver;

mod outcome;

mod infeasibility;

mod conflict;

mod violation;

mod evaluation;

mod goals;

mod update;

mod store;

mod working;

mod one_to_one;

mod arguments;
mod failure;
mod floats;
mod handle;
#[cfg(all(any(target_os = "none", gapfit_standalone), feature = "panic-handler"))]
mod panic;
mod workspace;

pub use conflict::*;
pub use error::*;
pub use evaluation::*;
pub use goals::*;
pub use handle::gapfit_solver;
pub use infeasibility::*;
pub use one_to_one::*;
pub use options::*;
pub use outcome::*;
pub use problem::*;
pub use solver::*;
pub use store::*;
pub use update::*;
pub use version::*;
pub use violation::*;
pub use working::*;
pub use workspace::*;
