//! The bare-metal panic handler.

/// Raises a fault, which the firmware's own handler sees. The message is never read, so link-time
/// optimisation removes all formatting code.
#[panic_handler]
fn trap(_: &core::panic::PanicInfo) -> ! {
    loop {
        // SAFETY: an undefined instruction touches no memory.
        #[cfg(any(target_arch = "arm", target_arch = "aarch64"))]
        unsafe {
            core::arch::asm!("udf #0", options(nomem, nostack));
        }
        // SAFETY: as above.
        #[cfg(any(target_arch = "riscv32", target_arch = "riscv64"))]
        unsafe {
            core::arch::asm!("unimp", options(nomem, nostack));
        }
    }
}
