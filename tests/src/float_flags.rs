//! Reads the processor's record of floating-point exceptions, which a host may have made traps.
#![allow(unsafe_code)]

use std::ffi::c_int;

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
const FLAGS: [(c_int, &str); 3] = [(1, "invalid"), (4, "divide-by-zero"), (8, "overflow")];
#[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
const FLAGS: [(c_int, &str); 3] = [(1, "invalid"), (2, "divide-by-zero"), (4, "overflow")];

unsafe extern "C" {
    safe fn feclearexcept(flags: c_int) -> c_int;
    safe fn fetestexcept(flags: c_int) -> c_int;
}

/// The names of the exceptions that `body` raises, beside inexact and underflow.
pub fn float_exceptions_of(body: impl FnOnce()) -> Vec<&'static str> {
    FLAGS.iter().for_each(|&(flag, _)| _ = feclearexcept(flag));
    body();
    FLAGS.iter().filter(|&&(flag, _)| fetestexcept(flag) != 0).map(|&(_, name)| name).collect()
}
