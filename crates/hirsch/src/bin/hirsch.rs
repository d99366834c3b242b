//! The `hirsch` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    hirsch::cli::run(std::env::args_os().collect()).into()
}
