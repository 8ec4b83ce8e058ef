//! The command as its users meet it, and its readers and translation against brute force.

mod algorithms;
mod api;
mod commands;
mod compatibility;
mod explanations;
#[cfg(unix)]
mod files_and_signals;
mod goals;
mod json;
mod kept_files;
mod layers;
mod modelling;
mod numbers;
mod outputs;
mod random_problems;
mod rules;
mod sheet_cases;
mod size;
mod spreadsheets;
mod support;
mod translation;
mod workbooks;
