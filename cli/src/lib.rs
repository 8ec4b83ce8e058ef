//! The insides of the `gapfit` command. **This is not a stable API**: use `gapfit-core`.

pub mod algorithm;
pub mod search;
