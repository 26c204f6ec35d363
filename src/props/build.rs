//! From blocks to a material. A combination that means nothing does not survive this.

use super::read::{shown, tags};
use crate::Error;
use crate::material::block::{Block, Law, Role};
use crate::material::effects::{Effects, damage, failure, falling_modulus, heating, output, softening};
use crate::material::elasticity::{self, Elasticity};
use crate::material::hardening::{Hardening, Linear};
use crate::material::layout::Layout;
use crate::material::rate::{Norton, Viscosity};
use crate::material::surface::{self, Surface};
use crate::material::{
    Derived, Material, Measure, Plasticity, axes, backstress, hardening, measure, rate, spin, stiffening,
    thermal,
};

pub type Entry<'a> = (&'static Block, &'a [f64]);

#[derive(Clone, Copy)]
struct Blocks<'a>(&'a [Entry<'a>]);

impl<'a> Blocks<'a> {
    fn all(self, role: Role) -> impl Iterator<Item = Entry<'a>> {
        self.0.iter().copied().filter(move |entry| entry.0.role == role)
    }

    fn at_most_one(self, role: Role, what: &str) -> Result<Option<Entry<'a>>, Error> {
        let mut found = self.all(role);
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => Err(Error::invalid(format!(
                "{} and {} are both given, but a material has one {what}",
                first.0, second.0
            ))),
            (first, _) => Ok(first),
        }
    }

    /// The law, if its block is given.
    fn one<T>(self, law: &Law<T>) -> Result<Option<T>, Error> {
        self.all(law.block.role).next().map(|entry| build(std::slice::from_ref(law), entry)).transpose()
    }

    /// The one of these laws that is given.
    fn one_of<T>(self, laws: &[Law<T>], what: &str) -> Result<Option<T>, Error> {
        self.at_most_one(laws[0].block.role, what)?.map(|entry| build(laws, entry)).transpose()
    }

    /// Each of the laws that is given, as often as it is.
    fn each<T>(self, laws: &[Law<T>]) -> Result<Vec<T>, Error> {
        self.all(laws[0].block.role).map(|entry| build(laws, entry)).collect()
    }
}

fn build<T>(laws: &[Law<T>], entry: Entry<'_>) -> Result<T, Error> {
    let law = laws.iter().find(|law| law.block == *entry.0).expect("a role's blocks come from its laws");
    (law.build)(entry.1).map_err(|reason| refuse(entry, &reason))
}

/// A fault of a block as a whole, with its values.
#[cold]
fn refuse((block, values): Entry<'_>, reason: &str) -> Error {
    let named = block
        .constants
        .iter()
        .zip(values)
        .map(|(constant, &value)| format!("{} = {}", constant.name, shown(value)));
    Error::invalid(format!("{block}: {reason} ({})", named.collect::<Vec<_>>().join(", ")))
}

impl Material {
    /// From the blocks of one temperature, without its softening.
    pub(super) fn from_blocks(entries: &[Entry<'_>]) -> Result<Self, Error> {
        let mut entries = entries.to_vec();
        entries.sort_by_key(|entry| (entry.0.role == Role::Failure).then_some(entry.0.tag));
        let blocks = Blocks(&entries);
        let elasticity = build_elasticity(blocks)?;
        let variant = blocks.at_most_one(Role::Measure, "strain measure")?;
        let measure = variant.map_or(Ok(Measure::Logarithmic), |entry| build(&measure::LAWS, entry))?;
        if let Some((spin, variant)) =
            blocks.all(Role::Spin).next().zip(variant).filter(|_| measure == Measure::Small)
        {
            return Err(refuse(spin, &format!("{} has no axes that could spin", variant.0)));
        }
        let mut directed = entries.iter().filter(|(block, values)| (block.has_direction)(values));
        let mut material = Self {
            plasticity: build_plasticity(blocks, &elasticity)?,
            effects: build_effects(blocks)?,
            temperatures: None,
            elasticity,
            stiffening: blocks.one(&stiffening::LAW)?,
            expansion: blocks.one(&thermal::LAW)?,
            measure,
            axes: blocks.one(&axes::LAW)?,
            isotropic: directed.clone().next().is_none(),
            isotropic_when_virgin: directed.all(|entry| entry.0.role == Role::Backstress),
            layout: Layout::new(entries.iter().map(|entry| entry.0)),
            derived: Derived::default(),
        };
        material.derive();
        Ok(material)
    }
}

fn build_elasticity(blocks: Blocks<'_>) -> Result<Elasticity, Error> {
    let Some(entry) = blocks.at_most_one(Role::Elasticity, "elasticity")? else {
        let tags = tags(|block| block.role == Role::Elasticity, "or");
        return Err(Error::invalid(format!("PROPS has no elasticity: one of the blocks {tags} is required")));
    };
    Elasticity::new(build(&elasticity::LAWS, entry)?).map_err(|smallest| {
        let fault = if smallest.is_nan() {
            "it is infinite".to_owned()
        } else {
            format!("its smallest eigenvalue is {smallest:.3e}")
        };
        refuse(entry, &format!("the stiffness must be positive definite, but {fault}"))
    })
}

fn needs_a_yield_stress(role: Role) -> bool {
    use Role::*;
    match role {
        Surface | LinearTerm | Hardening | Backstress | Rate | Creep | Spin => true,
        FallingModulus | ThermalSoftening | Heating | Failure | Damage | Output => true,
        Elasticity | Stiffening | Expansion | Axes | Host | Measure | Temperature => false,
    }
}

fn build_plasticity(blocks: Blocks<'_>, elasticity: &Elasticity) -> Result<Option<Plasticity>, Error> {
    let (hardening, creep) = (blocks.each(&hardening::LAWS)?, blocks.one(&rate::CREEP)?);
    let needs_hardening = |block: &Block, remedy: &str| {
        let tags = tags(|block| block.role == Role::Hardening, "or");
        Error::invalid(format!(
            "{block} needs a yield stress: add one of the blocks {tags}, or leave it out{remedy}"
        ))
    };
    if hardening.is_empty() && creep.is_none() {
        let first = blocks.0.iter().find(|entry| needs_a_yield_stress(entry.0.role));
        return first.map_or(Ok(None), |entry| Err(needs_hardening(entry.0, " for a hyperelastic material")));
    }
    let rate = blocks.one_of(&rate::LAWS, "rate law")?;
    let mut plasticity = Plasticity {
        surface: build_surface(blocks)?,
        hardening: hardening.into_iter().map(|law| (1.0, law)).collect(),
        backstresses: blocks.each(&[backstress::LAW])?,
        viscosity: (rate.is_some() || creep.is_some()).then_some(Viscosity { rate, creep }),
        spin: blocks.one(&spin::LAW)?,
        only_creeps: false,
        associative: blocks.0.iter().all(|(block, values)| (block.is_symmetric)(values)),
        steep: false,
        kinked: false,
    };
    if creep.is_some() && plasticity.static_flow_stress(0.0).0 == 0.0 {
        plasticity.only_creeps = plasticity.static_flow_stress(1e3).0 == 0.0;
        let k0 = Norton::LEAST_YIELD_STRAIN * 0.5 * elasticity.stiffness.matrix[3][3];
        plasticity.hardening.push((1.0, Hardening::Linear(Linear { k0, h: 0.0 })));
        let scales_with_k = |&&(block, values): &&Entry<'_>| match block.role {
            Role::Spin => values[0] != 0.0,
            Role::Rate | Role::ThermalSoftening => plasticity.only_creeps,
            role => role == Role::LinearTerm,
        };
        blocks.0.iter().find(scales_with_k).map_or(Ok(()), |entry| Err(needs_hardening(entry.0, "")))?;
    }
    plasticity.classify();
    if let Err(initial) = plasticity.check_yield_stress() {
        let names: Vec<_> = blocks.all(Role::Hardening).take(8).map(|entry| entry.0.to_string()).collect();
        return Err(Error::invalid(format!(
            "{}: the initial yield stress k(0) is {}, but must be above 0",
            names.join(" + "),
            shown(initial)
        )));
    }
    Ok(Some(plasticity))
}

fn build_effects(blocks: Blocks<'_>) -> Result<Effects, Error> {
    let effects = Effects {
        falling_modulus: blocks.one(&falling_modulus::LAW)?,
        softening: blocks.one(&softening::LAW)?,
        heating: blocks.one(&heating::LAW)?,
        failure: blocks.each(&failure::LAWS)?,
        damage: blocks.one_of(&damage::LAWS, "softening after failure")?,
        output: blocks.one(&output::LAW)?,
    };
    if let Some(entry) = blocks.all(Role::Damage).find(|_| effects.failure.is_empty()) {
        let tags = tags(|block| block.role == Role::Failure, "or");
        return Err(refuse(
            entry,
            &format!("it starts when a criterion is met, so add one of the blocks {tags}"),
        ));
    }
    if let Some((entry, soft)) = blocks.all(Role::ThermalSoftening).zip(blocks.all(Role::Stiffening)).next() {
        return Err(refuse(
            entry,
            &format!("it melts a metal, and {} is for soft solids, whose melt has no such energy", soft.0),
        ));
    }
    Ok(effects)
}

fn build_surface(blocks: Blocks<'_>) -> Result<Surface, Error> {
    let entry = blocks.at_most_one(Role::Surface, "yield surface")?.unwrap_or((&surface::VON_MISES, &[]));
    let mut surface = build(&surface::LAWS, entry)?;
    match (&mut surface, blocks.one(&surface::LINEAR_TERM)?) {
        (_, None) => {}
        (Surface::Quadratic(quadratic), linear) => quadratic.linear = linear,
        _ => {
            let term = surface::LINEAR_TERM.block;
            return Err(Error::invalid(format!(
                "{term} goes with blocks 201 to 203 only, not with {}",
                entry.0
            )));
        }
    }
    Ok(surface)
}
