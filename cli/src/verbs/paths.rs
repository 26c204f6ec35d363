//! `logplast paths`: where the files lie that a host links and compiles.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::ValueEnum;

use logplast_lab::output;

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

    /// In a wheel, the Windows zip, an installed tree or a checkout.
    fn folder(self, roots: &[&Path]) -> Result<PathBuf> {
        let multiarch = format!("lib/{}-linux-gnu", std::env::consts::ARCH);
        let (file, folders) = match self {
            Self::Library => {
                (format!("{DLL_PREFIX}logplast{DLL_SUFFIX}"), &["", "lib", "lib64", &multiarch][..])
            }
            Self::Header => ("logplast.h".to_owned(), &["", "include"][..]),
            Self::Shims => ("umat.f".to_owned(), &["fortran_shim", "share/logplast/fortran_shim"][..]),
        };
        let mut candidates = roots.iter().flat_map(|root| folders.iter().map(|folder| root.join(folder)));
        let found = candidates.find(|folder| folder.join(&file).is_file());
        Ok(found
            .with_context(|| format!("{file} is not installed beside this command"))?
            .components()
            .collect())
    }
}

pub fn main(arguments: &Arguments, files: Option<&Path>) -> Result<()> {
    let program = std::env::current_exe()?;
    let roots = files.map_or_else(|| program.ancestors().skip(1).take(3).collect(), |files| vec![files]);
    let line = |part: &Part| {
        let label = if arguments.part.is_some() { String::new() } else { format!("{:9}", part.name()) };
        Ok(format!("{label}{}\n", part.folder(&roots)?.display()))
    };
    let parts = arguments.part.as_ref().map_or(Part::value_variants(), std::slice::from_ref);
    output::emit(None, parts.iter().map(line).collect::<Result<String>>()?.as_bytes())
}
