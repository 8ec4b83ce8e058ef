//! When Ctrl-C and SIGTERM end the command at once, and when they only ask it to stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use anyhow::Result;
use gapfit::write::Destination;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

static IS_FATAL: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(AtomicBool::new(true)));
static HAS_COME: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

pub fn listen() -> Result<()> {
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_default(signal, IS_FATAL.clone())?;
        flag::register(signal, HAS_COME.clone())?;
    }
    Ok(())
}

/// From now on, a signal only sets the flag that this returns.
pub fn defer() -> Arc<AtomicBool> {
    IS_FATAL.store(false, Ordering::SeqCst);
    HAS_COME.clone()
}

/// Runs a write that may block for good, which a signal therefore ends.
pub fn to_stream<T>(write: impl FnOnce() -> T) -> T {
    during(true, write)
}

/// Runs a write to `file`. A signal waits for one that replaces a file, so that no part is left.
pub fn to_file<T>(file: &Destination, write: impl FnOnce() -> T) -> T {
    during(file.is_stream(), write)
}

fn during<T>(is_fatal: bool, act: impl FnOnce() -> T) -> T {
    let before = IS_FATAL.swap(is_fatal, Ordering::SeqCst);
    let result = act();
    IS_FATAL.store(before, Ordering::SeqCst);
    result
}
