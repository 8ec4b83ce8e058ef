//! Shields the solver and its caller from each other's floating-point mode.
//!
//! The core is written to raise no invalid, divide-by-zero or overflow exception. But the compiler
//! assumes that none traps, and may evaluate a guarded division ahead of its guard.

/// Runs `body` in the default mode, and then restores the caller's mode and flags.
#[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
#[inline(always)]
pub(crate) fn in_default_mode<R>(body: impl FnOnce() -> R) -> R {
    use core::arch::asm;

    /// Every exception masked, rounding to nearest, and no flushing to zero.
    const DEFAULT_MODE: u32 = 0x1F80;

    /// No arithmetic can move out of a call.
    #[inline(never)]
    fn call<R>(body: impl FnOnce() -> R) -> R {
        body()
    }

    let mut callers_mode = 0_u32;
    // SAFETY: both operands are valid words, and no arithmetic here runs in the caller's mode.
    unsafe {
        asm!("stmxcsr [{}]", "ldmxcsr [{}]", in(reg) &raw mut callers_mode, in(reg) &DEFAULT_MODE);
        let result = call(body);
        asm!("ldmxcsr [{}]", in(reg) &callers_mode);
        result
    }
}

/// Other processors seldom can trap. Their mode is the caller's to keep.
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse")))]
#[inline(always)]
pub(crate) fn in_default_mode<R>(body: impl FnOnce() -> R) -> R {
    body()
}
