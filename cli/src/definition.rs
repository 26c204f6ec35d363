//! A material as the command handles it: a name and a list of blocks.

use crate::tag;
use anyhow::Result;
use logplast::Material;
use logplast::props::{self, Block, Role};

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

    pub fn has_role(&self, role: Role) -> bool {
        self.blocks.iter().any(|entry| entry.0.role == role)
    }

    pub fn remove(&mut self, unwanted: impl Fn(&Block) -> bool) {
        self.blocks.retain(|entry| !unwanted(entry.0));
    }

    /// Yld2000-2d exists in plane stress only.
    pub fn needs_plane_stress(&self) -> bool {
        self.has(tag::YLD2000)
    }
}

/// The number of state variables, if the material suits such points.
pub fn state_len(material: &Material, plane_stress: bool) -> Result<usize> {
    let mut state = vec![0.0; material.state_len(plane_stress)];
    let identity = nalgebra::Matrix3::identity().into();
    material.update(&logplast::Increment::to(identity).plane_stress(plane_stress), &mut state)?;
    Ok(state.len())
}
