//! The `zeroset` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    zeroset::command::run(std::env::args_os()).into()
}
