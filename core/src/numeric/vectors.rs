//! Chooses vector instructions at run time.
//!
//! Hot loops are written once, over fixed-width arrays, and compiled twice. Both copies do the
//! same operations in the same order, so their results are identical.

#![allow(unsafe_code)]

/// Which copy of the hot loops runs. The default is the portable one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Vectors {
    /// Only [`Vectors::detect`] sets this.
    #[cfg(target_arch = "x86_64")]
    avx2: bool,
}

#[cfg(target_arch = "x86_64")]
cpufeatures::new!(avx2_support, "avx2");

impl Vectors {
    /// The widest instructions that the processor and the operating system support.
    pub(crate) fn detect() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            avx2: avx2_support::get(),
        }
    }

    /// Runs `body`. To be widened, it and each function on the way to a loop must be
    /// `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn run<R>(self, body: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        if self.avx2 {
            #[target_feature(enable = "avx2")]
            fn widened<R>(body: impl FnOnce() -> R) -> R {
                body()
            }
            // SAFETY: `avx2` is true only where `detect` found AVX2.
            return unsafe { widened(body) };
        }
        body()
    }
}

/// The array of an expression's values for each of eight lanes. Unlike a loop or `array::from_fn`,
/// it is unrolled even in firmware that is optimised for size, where that triples its speed.
macro_rules! each_lane {
    (|$lane:ident| $value:expr) => {
        each_lane!($lane, $value, 0 1 2 3 4 5 6 7)
    };
    ($lane:ident, $value:expr, $($index:literal)*) => {
        [$({ let $lane: usize = $index; $value }),*]
    };
}
pub(crate) use each_lane;

/// The width of the vector loops. Tables that they read have this many spare entries at the end.
pub(crate) const LANES: usize = 8;

/// The square root, for use in [`Vectors::run`]. On x86-64, `libm` writes an SSE instruction by
/// hand, which stalls among AVX ones. Both are correctly rounded, so the results are the same.
#[inline(always)]
pub(crate) fn sqrt(value: f32) -> f32 {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    {
        use core::arch::x86_64::{_mm_cvtss_f32, _mm_set_ss, _mm_sqrt_ss};
        // SAFETY: the target has SSE.
        unsafe { _mm_cvtss_f32(_mm_sqrt_ss(_mm_set_ss(value))) }
    }
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse")))]
    libm::sqrtf(value)
}
