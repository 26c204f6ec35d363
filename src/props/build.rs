//! From blocks to a material. A combination that means nothing does not survive this.

use std::ops::RangeInclusive;

use super::read::shown;
use super::{Block, read};
use crate::Error;
use crate::material::backstress::ArmstrongFrederick;
use crate::material::elasticity::{self, Elasticity};
use crate::material::hardening::{Hardening, Linear, Ludwik, Swift, Table, Voce};
use crate::material::rate::CowperSymonds;
use crate::material::spin::PlasticSpin;
use crate::material::stiffening::Stiffening;
use crate::material::surface::{Hosford, LinearTerm, Quadratic, Surface, Yld2000, Yld2004, hill, von_mises};
use crate::material::thermal::ThermalExpansion;
use crate::material::{Kind, Material, Measure, Plasticity};
use crate::tensor::{Mat3, Mat6, Sym};

type Entry<'a> = (&'static Block, &'a [f64]);

struct Blocks<'a>(Vec<Entry<'a>>);

impl<'a> Blocks<'a> {
    fn all(&self, tags: RangeInclusive<u16>) -> impl Iterator<Item = Entry<'a>> {
        self.0.iter().copied().filter(move |entry| tags.contains(&entry.0.tag))
    }

    fn get(&self, tag: u16) -> Option<Entry<'a>> {
        self.all(tag..=tag).next()
    }

    fn values(&self, tag: u16) -> Option<&'a [f64]> {
        self.get(tag).map(|entry| entry.1)
    }

    fn at_most_one(&self, tags: RangeInclusive<u16>, what: &str) -> Result<Option<Entry<'a>>, Error> {
        let mut found = self.all(tags);
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => Err(Error::invalid(format!(
                "{} and {} are both given, but a material has one {what}",
                first.0, second.0
            ))),
            (first, _) => Ok(first),
        }
    }
}

/// N values from `start` on.
fn part<const N: usize>(values: &[f64], start: usize) -> [f64; N] {
    std::array::from_fn(|n| values[start + n])
}

/// A fault of a block as a whole, with its values.
fn refuse((block, values): Entry<'_>, reason: &str) -> Error {
    let named = block
        .constants
        .iter()
        .zip(values)
        .map(|(constant, &value)| format!("{} = {}", constant.name, shown(value)));
    Error::invalid(format!("{block}: {reason} ({})", named.collect::<Vec<_>>().join(", ")))
}

impl Material {
    /// Checks and prepares the material that `props` describes; see [`props`](crate::props).
    ///
    /// # Errors
    ///
    /// With a message that names the block, the constant, its value and what is allowed.
    pub fn new(props: &[f64]) -> Result<Self, Error> {
        let blocks = Blocks(read(props)?);
        let elasticity = build_elasticity(&blocks)?;
        let measure = match blocks.at_most_one(801..=802, "strain measure")? {
            None => Measure::Logarithmic,
            Some((block, _)) if block.tag == 801 => Measure::Green,
            Some(_) => Measure::Small,
        };
        if let Some(spin) = blocks.get(601).filter(|_| measure == Measure::Small) {
            return Err(refuse(spin, "block 802 (small strain variant) has no axes that could spin"));
        }
        let axes = blocks.get(701).map(|entry| {
            Mat3::frame(part(entry.1, 0), part(entry.1, 3))
                .ok_or_else(|| refuse(entry, "a and b must be neither parallel nor zero"))
        });
        let switch = |tag| blocks.values(tag).map(|values| values[0] > 0.5);
        let has_direction = |(block, values): &Entry<'_>| match block.tag {
            102..=104 | 202 | 203 | 205 | 206 | 210 | 401 => true,
            120 => values[0] != values[1] || values[0] != values[2],
            _ => false,
        };
        let isotropic = !blocks.0.iter().any(has_direction);
        let plasticity = build_plasticity(&blocks, &elasticity)?;
        // A block that the short routes do not know takes the general one.
        let plain = blocks
            .0
            .iter()
            .all(|entry| matches!(entry.0.tag, 101..=104 | 201..=203 | 301..=305 | 501 | 701..=703));
        let kind = match &plasticity {
            Some(_) if plain && isotropic => Kind::Radial,
            Some(laws) if plain && laws.plain_orthotropic => Kind::Orthotropic,
            _ => Kind::General,
        };
        let mut material = Self {
            plasticity,
            elasticity,
            stiffening: blocks.values(110).map(|values| Stiffening { c: values[0] }),
            expansion: blocks.values(120).map(|values| ThermalExpansion {
                coefficients: Sym::diagonal(part(values, 0)),
                reference_temperature: values[3],
            }),
            measure,
            axes: axes.transpose()?,
            isotropic,
            kind,
            mirrors_about_plane: false,
            turning_basis: switch(702),
            explicit_shell: switch(703),
        };
        material.mirrors_about_plane = material.is_mirror_symmetric();
        Ok(material)
    }
}

fn build_elasticity(blocks: &Blocks<'_>) -> Result<Elasticity, Error> {
    let Some(entry @ (block, v)) = blocks.at_most_one(101..=104, "elasticity")? else {
        return Err(Error::invalid(
            "PROPS has no elasticity: one of the blocks 101, 102, 103 and 104 is required",
        ));
    };
    let stiffness = match block.tag {
        101 => elasticity::isotropic(v[0], v[1]),
        102 => elasticity::orthotropic(part(v, 0), part(v, 3), part(v, 6)),
        103 => Mat6::from_upper_components(&part(v, 0)),
        _ => elasticity::split(part(v, 0), part(v, 3), v[6]),
    };
    Elasticity::new(stiffness).map_err(|smallest| {
        let fault = if smallest.is_nan() {
            "it is infinite".to_owned()
        } else {
            format!("its smallest eigenvalue is {smallest:.3e}")
        };
        refuse(entry, &format!("the stiffness must be positive definite, but {fault}"))
    })
}

fn build_plasticity(blocks: &Blocks<'_>, elasticity: &Elasticity) -> Result<Option<Plasticity>, Error> {
    let hardening: Vec<_> = blocks.all(301..=305).map(build_hardening).collect();
    if hardening.is_empty() {
        return match blocks.all(201..=601).next() {
            Some((block, _)) => Err(Error::invalid(format!(
                "{block} needs a yield stress: add one of the blocks 301 to 305, or leave it out for a hyperelastic material"
            ))),
            None => Ok(None),
        };
    }
    let plasticity = Plasticity::new(
        elasticity,
        build_surface(blocks)?,
        hardening,
        blocks.all(401..=401).map(|(_, v)| ArmstrongFrederick { c: v[0], b: v[1] }).collect(),
        blocks.values(501).map(|v| CowperSymonds { d: v[0], p: v[1] }),
        blocks.values(601).map(|v| PlasticSpin { eta: v[0] }),
    );
    let initial = plasticity.static_flow_stress(0.0).0;
    if !(1e-100..1e100).contains(&initial) {
        let names: Vec<_> = blocks.all(301..=305).take(8).map(|entry| entry.0.to_string()).collect();
        return Err(Error::invalid(format!(
            "{}: the initial yield stress k(0) is {}, but must be above 0",
            names.join(" + "),
            shown(initial)
        )));
    }
    Ok(Some(plasticity))
}

fn build_hardening((block, v): Entry<'_>) -> Hardening {
    match block.tag {
        301 => Hardening::Linear(Linear { k0: v[0], h: v[1] }),
        302 => Hardening::Voce(Voce { k0: v[0], q: v[1], b: v[2], h: v[3] }),
        303 => Hardening::Swift(Swift { k: v[0], eps0: v[1], n: v[2] }),
        304 => Hardening::Ludwik(Ludwik { k0: v[0], k: v[1], n: v[2] }),
        _ => Hardening::Table(Table { points: v[1..].as_chunks().0.to_vec() }),
    }
}

fn build_surface(blocks: &Blocks<'_>) -> Result<Surface, Error> {
    let linear =
        blocks.values(210).map(|v| LinearTerm { tensor: Sym::from_components(part(v, 0)), beta: v[6] });
    let default = Block::with_tag(201).map(|block| (block, &[][..]));
    let entry @ (block, v) =
        blocks.at_most_one(201..=206, "yield surface")?.or(default).expect("201 is in the table");
    if linear.is_some() && block.tag > 203 {
        return Err(Error::invalid(format!(
            "block 210 (linear term) goes with blocks 201 to 203 only, not with {block}"
        )));
    }
    let open = || refuse(entry, "these coefficients leave a stress deviator that never yields");
    let tensor = match block.tag {
        201 => von_mises(),
        202 => hill(part(v, 0), part(v, 3)).map_err(|_| {
            refuse(entry, "the ratios give no convex surface: each of 1/R11, 1/R22 and 1/R33 must be less than the sum of the other two")
        })?,
        203 => Mat6::from_upper_components(&part(v, 0)),
        204 => return Ok(Surface::Hosford(Hosford::new(v[0]))),
        205 => return Ok(Surface::Yld2004(Box::new(Yld2004::new(v[0], [part(v, 1), part(v, 10)]).ok_or_else(open)?))),
        _ => return Yld2000::new(v[0], part(v, 1)).map(Box::new).map(Surface::Yld2000).ok_or_else(open),
    };
    let surface = Quadratic::new(tensor, linear).map_err(|smallest| {
        let demand = "a convex surface needs a tensor that is positive semidefinite and not zero";
        refuse(entry, &format!("{demand}, but its smallest eigenvalue is {smallest:.3e}"))
    })?;
    Ok(Surface::Quadratic(Box::new(surface)))
}
