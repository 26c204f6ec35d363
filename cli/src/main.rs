//! The `logplast` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    // Windows leaves `*.csv` to the program.
    logplast_cli::command(wild::args_os(), None).into()
}
