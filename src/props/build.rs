//! From blocks to a material. A combination that means nothing does not survive this.

use super::read::{read, shown, tags};
use crate::Error;
use crate::material::block::{Block, Law, Role};
use crate::material::elasticity::{self, Elasticity};
use crate::material::layout::Layout;
use crate::material::surface::{self, Surface};
use crate::material::{
    Derived, Material, Measure, Plasticity, axes, backstress, hardening, measure, rate, spin, stiffening,
    thermal,
};

type Entry<'a> = (&'static Block, &'a [f64]);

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
    /// Checks and prepares the material that `props` describes; see [`props`](crate::props).
    ///
    /// # Errors
    ///
    /// With a message that names the block, the constant, its value and what is allowed.
    pub fn new(props: &[f64]) -> Result<Self, Error> {
        Self::from_blocks(&read(props)?)
    }

    pub(crate) fn from_blocks(entries: &[Entry<'_>]) -> Result<Self, Error> {
        let blocks = Blocks(entries);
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
            plasticity: build_plasticity(blocks)?,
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
    match role {
        Role::Surface | Role::LinearTerm | Role::Hardening | Role::Backstress | Role::Rate | Role::Spin => {
            true
        }
        Role::Elasticity | Role::Stiffening | Role::Expansion | Role::Axes | Role::Host | Role::Measure => {
            false
        }
    }
}

fn build_plasticity(blocks: Blocks<'_>) -> Result<Option<Plasticity>, Error> {
    let hardening = blocks.each(&hardening::LAWS)?;
    if hardening.is_empty() {
        let Some((block, _)) = blocks.0.iter().find(|entry| needs_a_yield_stress(entry.0.role)) else {
            return Ok(None);
        };
        let tags = tags(|block| block.role == Role::Hardening, "or");
        return Err(Error::invalid(format!(
            "{block} needs a yield stress: add one of the blocks {tags}, or leave it out for a hyperelastic material"
        )));
    }
    let plasticity = Plasticity::new(
        build_surface(blocks)?,
        hardening,
        blocks.each(&[backstress::LAW])?,
        blocks.one(&rate::LAW)?,
        blocks.one(&spin::LAW)?,
        blocks.0.iter().all(|(block, values)| (block.is_symmetric)(values)),
    );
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
