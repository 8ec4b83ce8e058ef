//! The `gapfit` command.

fn main() -> std::process::ExitCode {
    gapfit::commands::run()
}
