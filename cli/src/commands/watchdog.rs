//! Ends the command when the time limit or Ctrl-C comes before the search has begun.
//!
//! A thread that watches from outside covers every reader, a stalled pipe and the set-up alike.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use gapfit::search::Ending;
use gapfit::solve::Listener;

const POLL: Duration = Duration::from_millis(20);
/// A small problem reaches its search within this, and so gets an answer at any time limit.
const GRACE: Duration = Duration::from_millis(100);

/// Watches until it is dropped or its listener hears of the search.
pub struct Watchdog {
    is_armed: Arc<Mutex<bool>>,
}

impl Watchdog {
    /// `give_up` says what happened and returns the exit code. Meanwhile no search can begin.
    pub fn arm(
        deadline: Option<Instant>,
        interrupt: Arc<AtomicBool>,
        give_up: impl FnOnce(Ending) -> i32 + Send + 'static,
    ) -> Result<Self> {
        let is_armed = Arc::new(Mutex::new(true));
        let shared = is_armed.clone();
        let watch = move || {
            let ending = loop {
                thread::sleep(POLL);
                if !*lock(&shared) {
                    return;
                } else if interrupt.load(Ordering::Relaxed) {
                    break Ending::Interrupted;
                } else if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                    break Ending::TimeLimit;
                }
            };
            thread::sleep(GRACE);
            let is_armed = lock(&shared);
            if *is_armed {
                std::process::exit(give_up(ending));
            }
        };
        thread::Builder::new().spawn(watch).context("a thread could not be started")?;
        Ok(Self { is_armed })
    }

    /// From its first progress on, the search minds the clock itself.
    pub fn listener(&self) -> Listener {
        let is_armed = self.is_armed.clone();
        Listener::new(move |_| *lock(&is_armed) = false)
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        *lock(&self.is_armed) = false;
    }
}

fn lock(flag: &Mutex<bool>) -> MutexGuard<'_, bool> {
    flag.lock().unwrap_or_else(PoisonError::into_inner)
}
