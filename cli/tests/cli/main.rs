//! The command as its users meet it, and its readers and translation against brute force.

mod algorithms;
mod commands;
mod compatibility;
mod explanations;
mod json;
mod kept_files;
mod numbers;
mod outputs;
mod spreadsheets;
mod support;
mod translation;
