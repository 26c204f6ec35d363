//! The TOML file that names a fit's decks, data and constants.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use serde::Deserialize;

use crate::input::{MEGABYTE, read_text};
use crate::output::folder;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Plan {
    #[serde(skip)]
    pub path: PathBuf,
    pub material: Option<PathBuf>,
    /// Bounds, under each constant's block and name.
    #[serde(default)]
    pub constants: toml::Table,
    #[serde(rename = "test")]
    pub tests: Vec<Test>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Test {
    pub deck: PathBuf,
    pub data: PathBuf,
    pub force: Reading,
    pub displacement: Reading,
    /// The displacement at which the specimen starts to fail.
    pub fracture: Option<f64>,
}

/// A column of the data, and what stands for it in the job.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reading {
    pub set: String,
    pub direction: usize,
    /// From the deck's number to the data's, for symmetry and for units.
    #[serde(default = "one")]
    pub factor: f64,
    pub column: Option<String>,
}

fn one() -> f64 {
    1.0
}

impl Plan {
    /// Its paths count from its own folder.
    pub fn read(path: &Path) -> Result<Self> {
        let text = read_text(path, MEGABYTE)?;
        let mut plan: Self = toml::from_str(&text).map_err(|error| {
            let line = 1 + text[..error.span().map_or(0, |span| span.start)].matches('\n').count();
            anyhow!("{}:{line}: {}", path.display(), error.message().trim())
        })?;
        ensure!(!plan.tests.is_empty(), "{}: there is no [[test]]", path.display());
        for (test, number) in plan.tests.iter().zip(1..) {
            test.check().with_context(|| format!("{}: test {number}", path.display()))?;
        }
        let files = plan.tests.iter_mut().flat_map(|test| [&mut test.deck, &mut test.data]);
        files.chain(&mut plan.material).for_each(|file| *file = folder(path).join(&file));
        Ok(Self { path: path.to_owned(), ..plan })
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let files = self.tests.iter().flat_map(|test| [&test.deck, &test.data]);
        files.chain(&self.material).chain([&self.path]).map(PathBuf::as_path)
    }
}

impl Test {
    fn check(&self) -> Result<()> {
        for Reading { set, direction, factor, .. } in [&self.force, &self.displacement] {
            ensure!(
                !set.is_empty() && !set.contains([',', '\n', '\r']),
                "\"{set}\" is no name of a node set"
            );
            ensure!((1..=3).contains(direction), "a direction is 1, 2 or 3");
            ensure!(factor.is_normal(), "a factor must be a number other than 0");
        }
        ensure!(self.fracture.is_none_or(f64::is_normal), "fracture must be a displacement other than 0");
        Ok(())
    }
}
