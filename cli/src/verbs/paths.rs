//! `logplast paths`: where the files lie that a host links and compiles.

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;
use logplast_lab::output;

use crate::installation::Installation;

/// Print the folders of the shared library, the C header and the Fortran shims that belong to this command
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  logplast paths\n  logplast paths shims")]
pub struct Arguments {
    /// Print only this folder, for a script
    #[arg(value_enum)]
    part: Option<Part>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    Library,
    Header,
    Shims,
}

impl Part {
    fn name(self) -> &'static str {
        ["library", "header", "shims"][self as usize]
    }

    fn folder(self, installation: Installation<'_>) -> Result<PathBuf> {
        let file = match self {
            Self::Library => installation.library("logplast"),
            Self::Header => installation.file("logplast.h", &["", "include"]),
            Self::Shims => installation.file("umat.f", &["fortran_shim", "share/logplast/fortran_shim"]),
        };
        Ok(output::folder(&file?).components().collect())
    }
}

pub fn main(arguments: &Arguments, installation: Installation<'_>) -> Result<()> {
    let line = |part: &Part| {
        let label = if arguments.part.is_some() { String::new() } else { format!("{:9}", part.name()) };
        Ok(format!("{label}{}\n", part.folder(installation)?.display()))
    };
    let parts = arguments.part.as_ref().map_or(Part::value_variants(), std::slice::from_ref);
    output::emit(None, parts.iter().map(line).collect::<Result<String>>()?.as_bytes())
}
