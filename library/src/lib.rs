//! Assignment problems with names and decimals: reads them, solves them on threads, writes results.
//!
//! | module | what it holds |
//! |---|---|
//! | [`model`] | a problem with its names, decimals and rules; the exact check of a plan |
//! | [`read`] | OR-Library, JSON, CSV and xlsx, from bytes |
//! | [`translate`] | from that problem to the core's tables, and back |
//! | [`algorithm`], [`parameters`], [`search`] | the choice of algorithm; threads, deadlines and sharing |
//! | [`solve`] | those steps in order |
//! | [`mod@write`] | summaries, plans, reports, and problems in other formats |

pub mod algorithm;
pub mod model;
pub mod parameters;
pub mod read;
pub mod search;
pub mod solve;
pub mod translate;
pub mod write;

/// An error that is gapfit's own fault, and never the input's.
#[derive(Debug)]
pub struct Bug(pub &'static str);

impl std::fmt::Display for Bug {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}, which is a bug in gapfit", self.0)
    }
}

impl std::error::Error for Bug {}
