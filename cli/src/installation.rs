//! The files that belong to this command: in a wheel, the Windows zip, an installed tree or a checkout.

use std::env::consts::{ARCH, DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// With the folder of a wheel's files, if the command runs from one.
#[derive(Clone, Copy)]
pub struct Installation<'a>(pub Option<&'a Path>);

impl Installation<'_> {
    pub fn library(self, name: &str) -> Result<PathBuf> {
        self.file(
            &format!("{DLL_PREFIX}{name}{DLL_SUFFIX}"),
            &["", "lib", "lib64", &format!("lib/{ARCH}-linux-gnu")],
        )
    }

    /// In one of these folders.
    pub fn file(self, name: &str, folders: &[&str]) -> Result<PathBuf> {
        let program = std::env::current_exe()?;
        let roots = self.0.map_or_else(|| program.ancestors().skip(1).take(3).collect(), |files| vec![files]);
        let mut paths =
            roots.iter().flat_map(|root| folders.iter().map(|folder| root.join(folder).join(name)));
        paths
            .find(|path| path.is_file())
            .with_context(|| format!("{name} is not installed beside this command"))
    }
}
