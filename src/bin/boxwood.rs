//! The `boxwood` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    boxwood::cli::run(std::env::args_os()).into()
}
