//! A second Rust static library, to show that gapfit's archive links beside one. Like any, it
//! brings a panic handler and Rust's own arithmetic helpers.

#![no_std]

#[unsafe(no_mangle)]
pub extern "C" fn neighbour_mean(total: i64, count: i64) -> f32 {
    (total / count) as f32
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
