//! A material as files and fits handle it: a name and a list of blocks.

use crate::tag;
use anyhow::Result;
use logplast::props::{self, Block, Role};
use logplast::{Increment, Material};
use nalgebra::{Rotation3, Vector3};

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

/// What a table's pairs hold.
pub fn table_columns(block: &Block) -> [&'static str; 2] {
    match block.tag {
        tag::FAILURE_TABLE => ["failure strain", "triaxiality"],
        tag::FORMING_LIMIT => ["major strain", "minor strain"],
        tag::YIELD_RATIO => ["ratio", "rate"],
        _ => ["stress", "plastic strain"],
    }
}

pub fn is_potential(block: &Block) -> bool {
    block.name.ends_with("_potential")
}

/// Whether it adds to k at rest.
pub fn is_hardening(block: &Block) -> bool {
    block.role == Role::Hardening || block.tag == tag::HARDENING_AT_RATE
}

impl Definition {
    pub fn from_props(name: &str, props: &[f64]) -> Result<Self> {
        let blocks =
            props::read(props)?.into_iter().map(|(block, values)| (block, values.to_vec())).collect();
        Ok(Self { name: name.to_owned(), source: String::new(), blocks })
    }

    /// One material from the same blocks at several temperatures. What does not vary is written once.
    pub fn over_temperature(tables: &[(f64, Self)]) -> Self {
        let first = &tables[0].1;
        let varies = |at: usize| {
            let own = |it: &Self| -> Vec<_> {
                it.blocks.iter().filter(|entry| entry.0 == first.blocks[at].0).cloned().collect()
            };
            tables.iter().any(|table| own(&table.1) != own(first))
        };
        let (varying, common): (Vec<_>, Vec<_>) = (0..first.blocks.len()).partition(|&at| varies(at));
        let mut whole =
            Self { blocks: common.iter().map(|&at| first.blocks[at].clone()).collect(), ..first.clone() };
        for (temperature, own) in tables.iter().filter(|_| !varying.is_empty()) {
            whole.push(tag::TEMPERATURE, &[*temperature]);
            whole.blocks.extend(varying.iter().filter_map(|&at| own.blocks.get(at).cloned()));
        }
        whole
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

    /// The values of each block with this tag.
    pub fn all(&self, tag: u16) -> impl Iterator<Item = &[f64]> {
        self.blocks.iter().filter(move |entry| entry.0.tag == tag).map(|entry| &entry.1[..])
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

    pub fn has_hardening(&self) -> bool {
        self.blocks.iter().any(|entry| is_hardening(entry.0))
    }

    pub fn needs_plane_stress(&self) -> bool {
        [tag::YLD2000, tag::YLD2000_POTENTIAL, tag::FORMING_LIMIT].into_iter().any(|tag| self.has(tag))
    }

    pub fn is_rate_dependent(&self) -> bool {
        self.has_role(Role::Rate)
            || self.has_role(Role::Creep)
            || self.has(tag::RECOVERING_BACKSTRESS)
            || self.all(tag::JOHNSON_COOK_FAILURE).any(|d| d[3] != 0.0)
    }

    /// The temperature from which its laws start to change, if any does. Arrhenius' factor has none, and takes 20 °C.
    pub fn coldest(&self) -> Option<f64> {
        let of_tables = self.all(tag::TEMPERATURE).map(|values| values[0]);
        let of_softening = self.all(tag::JOHNSON_COOK_SOFTENING).map(|values| values[2]);
        let of_failure = self.all(tag::JOHNSON_COOK_FAILURE).filter(|d| d[4] != 0.0).map(|d| d[6]);
        of_tables
            .chain(of_softening)
            .chain(of_failure)
            .reduce(f64::min)
            .or(self.get(tag::ARRHENIUS).map(|it| it[1] + 293.15))
    }

    /// The material as a test at this angle sees it.
    pub fn at_angle(mut self, degrees: f64) -> Self {
        let axes = self.get(tag::AXES).unwrap_or(&[1.0, 0.0, 0.0, 0.0, 1.0, 0.0]).to_vec();
        let turn = Rotation3::from_axis_angle(&Vector3::z_axis(), -degrees.to_radians());
        let turned = axes.chunks(3).flat_map(|axis| (turn * Vector3::from_row_slice(axis)).data.0[0]);
        self.remove(|block| block.tag == tag::AXES);
        self.push(tag::AXES, &turned.collect::<Vec<_>>());
        self
    }

    /// As `voce.Q`. A block that repeats is counted, as in `backstress.2.C`, and so are a table's points.
    /// Each comes with its block's place in the material, and its own in the block.
    pub fn constant_names(&self) -> Vec<(String, (usize, usize))> {
        let mut names = vec![];
        for (index, (block, values)) in self.blocks.iter().enumerate() {
            let count = |blocks: &[(&Block, _)]| blocks.iter().filter(|it| it.0.tag == block.tag).count();
            let mut start = block.name.to_owned();
            start.extend((count(&self.blocks) > 1).then(|| format!(".{}", count(&self.blocks[..=index]))));
            if block.is_table() {
                let places = (block.constants.len()..values.len()).step_by(2);
                names.extend(places.zip(1..).map(|(at, point)| (format!("{start}.{point}"), (index, at))));
            } else {
                names.extend(
                    block
                        .constants
                        .iter()
                        .zip(0..)
                        .map(|(it, at)| (format!("{start}.{}", it.name), (index, at))),
                );
            }
        }
        names
    }

    /// The same material, free of thermal strain at this temperature.
    pub fn unstrained_at(mut self, temperature: f64) -> Self {
        for (_, values) in self.blocks.iter_mut().filter(|entry| entry.0.role == Role::Expansion) {
            values[3] = temperature;
        }
        self
    }
}

/// An increment that takes no time and changes no shape, which is elastic in any material.
pub fn at_rest() -> Increment {
    Increment::to(nalgebra::Matrix3::identity().into()).duration(0.0).length(1.0)
}

/// The number of state variables, if the material suits such points.
pub fn state_len(definition: &Definition, plane_stress: bool) -> Result<usize> {
    let coldest = definition.coldest().unwrap_or(0.0);
    let material = definition.clone().unstrained_at(coldest).material()?;
    let mut state = vec![0.0; material.state_len(plane_stress)];
    material.update(&at_rest().temperature(coldest).plane_stress(plane_stress), &mut state)?;
    Ok(state.len())
}

/// Where a state variable lies.
pub fn state_index(material: &Material, name: &str) -> Option<usize> {
    material.state_names(true).iter().position(|own| own == name)
}

/// Of the variable that falls to 0 when a point has failed.
pub fn status_index(material: &Material) -> Option<usize> {
    state_index(material, "STATUS").or(state_index(material, "VOID_STATUS"))
}
