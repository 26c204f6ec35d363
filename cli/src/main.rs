//! The `logplast` command.

mod cards;
mod deck;
mod definition;
mod driver;
mod history;
mod hosts;
mod input;
mod load;
mod material_file;
mod output;
mod plot;
mod sheet;
mod tag;
mod verbs;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use verbs::{card, check, convert, fit, run};

/// Large-strain anisotropic plasticity: from test data or an old deck to a working material card.
#[derive(Parser)]
#[command(name = "logplast", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "Examples:
  logplast fit tension test.csv --law voce -o steel.toml
  logplast check steel.toml
  logplast card steel.toml --host calculix";

#[derive(Subcommand)]
enum Command {
    Run(run::Arguments),
    Card(card::Arguments),
    Check(check::Arguments),
    Convert(convert::Arguments),
    Fit(Box<fit::Arguments>),
}

fn main() -> ExitCode {
    // Windows leaves `*.csv` to the program.
    let result = match Arguments::parse_from(wild::args_os()).command {
        Command::Run(arguments) => run::main(&arguments),
        Command::Card(arguments) => card::main(&arguments),
        Command::Check(arguments) => check::main(&arguments),
        Command::Convert(arguments) => convert::main(&arguments),
        Command::Fit(arguments) => fit::main(&arguments),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    eprintln!("error: {error:#}");
    ExitCode::FAILURE
}
