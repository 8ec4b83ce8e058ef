//! Runs the core's solver.

mod engine;

pub use engine::{Engine, Proof, Search};
