//! A material as the command handles it: a name and a list of blocks.

use std::path::Path;

use anyhow::{Context, Result, bail};
use logplast::Material;
use logplast::props::{self, Block};

use crate::deck::{Deck, UserMaterial};
use crate::input::suggestion;
use crate::material_file;

#[derive(Clone, Default)]
pub struct Definition {
    pub name: String,
    /// Where the numbers come from.
    pub source: String,
    pub blocks: Vec<(&'static Block, Vec<f64>)>,
}

pub fn block(tag: u16) -> &'static Block {
    Block::with_tag(tag).expect("a tag of the library")
}

impl Definition {
    pub fn from_props(name: &str, props: &[f64]) -> Result<Self> {
        let blocks =
            props::read(props)?.into_iter().map(|(block, values)| (block, values.to_vec())).collect();
        Ok(Self { name: name.to_owned(), source: String::new(), blocks })
    }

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

    pub fn props(&self) -> Vec<f64> {
        self.blocks
            .iter()
            .flat_map(|(block, values)| [f64::from(block.tag)].into_iter().chain(values.iter().copied()))
            .collect()
    }

    pub fn material(&self) -> Result<Material> {
        Ok(Material::new(&self.props())?)
    }

    pub fn get(&self, tag: u16) -> Option<&[f64]> {
        self.blocks.iter().find(|entry| entry.0.tag == tag).map(|entry| &entry.1[..])
    }

    pub fn has(&self, tag: u16) -> bool {
        self.get(tag).is_some()
    }

    pub fn push(&mut self, tag: u16, values: &[f64]) {
        self.blocks.push((block(tag), values.to_vec()));
    }

    pub fn remove(&mut self, unwanted: impl Fn(u16) -> bool) {
        self.blocks.retain(|entry| !unwanted(entry.0.tag));
    }

    /// Yld2000-2d exists in plane stress only.
    pub fn needs_plane_stress(&self) -> bool {
        self.has(206)
    }
}
