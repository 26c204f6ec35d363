//! The `logplast` command, as a library for its executable and for the Python package. It is no stable interface.

mod hosts;
mod installation;
mod verbs;

use std::ffi::OsString;
use std::path::Path;

use clap::{Parser, Subcommand};
use installation::Installation;
use verbs::{behaviour, card, check, convert, fit, flc, paths, run};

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
    Behaviour(behaviour::Arguments),
    Check(check::Arguments),
    Convert(convert::Arguments),
    Fit(Box<fit::Arguments>),
    Flc(flc::Arguments),
    Paths(paths::Arguments),
}

/// Runs a command line, and returns its exit code. `files` is the folder of a wheel's library, header and shims.
pub fn command(arguments: impl IntoIterator<Item = OsString>, files: Option<&Path>) -> u8 {
    let result = match Arguments::parse_from(arguments).command {
        Command::Run(arguments) => run::main(&arguments),
        Command::Card(arguments) => card::main(&arguments),
        Command::Behaviour(arguments) => behaviour::main(&arguments, Installation(files)),
        Command::Check(arguments) => check::main(&arguments),
        Command::Convert(arguments) => convert::main(&arguments),
        Command::Fit(arguments) => fit::main(*arguments),
        Command::Flc(arguments) => flc::main(&arguments),
        Command::Paths(arguments) => paths::main(&arguments, Installation(files)),
    };
    u8::from(result.inspect_err(|error| logplast_lab::say!("error: {error:#}")).is_err())
}
