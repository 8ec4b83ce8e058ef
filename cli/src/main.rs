//! The `gapfit` command.

fn main() -> std::process::ExitCode {
    gapfit::commands::run(std::env::args_os()).into()
}
