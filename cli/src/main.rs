//! The `gapfit` command.

fn main() -> std::process::ExitCode {
    gapfit_command::run(std::env::args_os()).into()
}
