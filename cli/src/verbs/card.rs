//! `logplast card`: a material as its host wants to read it.

use std::path::PathBuf;

use anyhow::Result;
use logplast_lab::cards::{Target, text};
use logplast_lab::definition::Definition;
use logplast_lab::output;

/// Print a material's card for a finite element code, or its arrays for C and Fortran
#[derive(clap::Args)]
#[command(after_help = "Examples:
  logplast card steel.toml --host calculix -o steel.inp
  logplast card sheet.toml --host explicit --plane-stress
  logplast card job.inp --host toml")]
pub struct Arguments {
    /// A material file, or a deck (.inp) with a logplast material
    file: PathBuf,
    /// Who reads the card; `explicit` is Abaqus/Explicit, and `toml` a material file
    #[arg(long, value_enum)]
    host: Target,
    /// The material is for shells, membranes or plane stress elements
    #[arg(long)]
    plane_stress: bool,
    /// Which of a deck's materials to take
    #[arg(long, value_name = "NAME")]
    material: Option<String>,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn main(arguments: &Arguments) -> Result<()> {
    output::check_targets(&[arguments.output.as_deref()], [&*arguments.file])?;
    let definition = Definition::load(&arguments.file, arguments.material.as_deref())?;
    output::emit(
        arguments.output.as_deref(),
        text(definition, arguments.host, arguments.plane_stress)?.as_bytes(),
    )
}
