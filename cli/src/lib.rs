//! The `gapfit` command: flags, files and exit codes. To solve from Rust, use `gapfit-library`.

mod bench;
mod commands;
mod generate;

pub use commands::run;
