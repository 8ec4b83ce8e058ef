//! The version of the header and of the library.

/// The first part of this header's version.
pub const GAPFIT_VERSION_MAJOR: u32 = 0;
/// The second part of this header's version.
pub const GAPFIT_VERSION_MINOR: u32 = 1;
/// The third part of this header's version.
pub const GAPFIT_VERSION_PATCH: u32 = 0;

/// The linked library's version, such as "0.1.0". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn gapfit_version() -> *const core::ffi::c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
