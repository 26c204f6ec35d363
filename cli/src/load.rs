//! A material from either kind of file.

use std::path::Path;

use anyhow::{Context, Result, bail};
use logplast::Material;

use crate::deck::{Deck, UserMaterial};
use crate::definition::Definition;
use crate::input::suggestion;
use crate::material_file;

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
        let [(_, props)] = &chosen.tables[..] else {
            bail!("{}: its constants vary with temperature, which a material file cannot hold", chosen.place)
        };
        Material::new(props).with_context(|| chosen.place.clone())?;
        Self::from_props(chosen.label(), props)
    }
}
