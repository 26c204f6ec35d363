//! A material from either kind of file.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use logplast::Material;

use crate::deck::{Deck, UserMaterial};
use crate::definition::Definition;
use crate::input::suggestion;
use crate::messages::say;
use crate::{material_file, tag};

impl Definition {
    /// From a material file, or from the logplast material of a deck: the only one, or the one named.
    pub fn load(path: &Path, name: Option<&str>) -> Result<Self> {
        if !Deck::is_deck(path) {
            return material_file::read(path);
        }
        let deck = Deck::read(path)?;
        let found: Vec<_> = deck
            .materials()
            .iter()
            .filter_map(|material| UserMaterial::read(&deck, material).transpose())
            .collect::<Result<_>>()?;
        let names = || found.iter().map(UserMaterial::label);
        let chosen = match (name, &found[..]) {
            (_, []) => bail!(
                "{} has no logplast material; `logplast convert` makes one of a built-in material",
                path.display()
            ),
            (None, [only]) => only,
            (None, _) => bail!(
                "{} has several materials; choose one with --material: {}",
                path.display(),
                names().collect::<Vec<_>>().join(", ")
            ),
            (Some(name), _) => found
                .iter()
                .find(|material| material.label().eq_ignore_ascii_case(name))
                .with_context(|| {
                    format!("{} has no material \"{name}\"; {}", path.display(), suggestion(name, names()))
                })?,
        };
        let at_temperature = |(temperature, props): &(f64, Vec<f64>)| {
            Material::new(props)?;
            Ok((*temperature, Self::from_props(chosen.label(), props)?))
        };
        let whole = chosen.tables.iter().map(at_temperature).collect::<Result<Vec<_>>>().and_then(|tables| {
            let tags = |it: &Self| it.blocks.iter().map(|entry| entry.0.tag).collect::<Vec<_>>();
            ensure!(
                tables.iter().all(|table| tags(&table.1) == tags(&tables[0].1))
                    && (tables.len() == 1 || !tables[0].1.has(tag::TEMPERATURE)),
                "each of its temperatures needs the same blocks, and no block 901"
            );
            let whole = Self::over_temperature(&tables);
            whole.material().map(|_| whole)
        });
        if chosen.tables.len() > 1 {
            say!(
                "note: between two temperatures CalculiX interpolates each constant, and block 901 the flow stress; the two agree for tables and linear hardening"
            );
        }
        whole.with_context(|| chosen.place.clone())
    }
}
