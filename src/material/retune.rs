//! Other values for a block of a prepared material, which is much quicker than preparing another.

use super::block::{Block, Law, Role};
use super::effects::{damage, failure, falling_modulus, heating, softening};
use super::hardening::Hardening;
use super::surface::Surface;
use super::{Material, axes, backstress, elasticity, hardening, rate, spin, stiffening, surface, thermal};

fn build<T>(laws: &[Law<T>], block: &Block, values: &[f64]) -> Option<T> {
    (laws.iter().find(|law| law.block == *block)?.build)(values).ok()
}

impl Material {
    /// Sets the block that is the `nth` of its role, to values in its ranges that keep its direction and symmetry.
    /// `settle` must follow. If either fails, the material is spoilt.
    pub(crate) fn retune(&mut self, block: &Block, nth: usize, values: &[f64]) -> Option<()> {
        let plasticity = self.plasticity.as_mut();
        match block.role {
            Role::Elasticity => self.elasticity.set(&build(&elasticity::LAWS, block, values)?).ok()?,
            Role::Stiffening => self.stiffening = Some(build(&[stiffening::LAW], block, values)?),
            Role::Expansion => self.expansion = Some(build(&[thermal::LAW], block, values)?),
            Role::Surface => {
                let surface = &mut plasticity?.surface;
                let linear = surface.linear_term();
                *surface = build(&surface::LAWS, block, values)?;
                if let Surface::Quadratic(quadratic) = surface {
                    quadratic.linear = linear;
                }
            }
            Role::LinearTerm => {
                let Surface::Quadratic(quadratic) = &mut plasticity?.surface else { return None };
                quadratic.linear = Some(build(&[surface::LINEAR_TERM], block, values)?);
            }
            Role::Hardening => match &mut plasticity?.hardening[nth].1 {
                Hardening::Table(table) => table.set(values[1..].as_chunks().0),
                law => *law = build(&hardening::LAWS, block, values)?,
            },
            Role::Backstress => plasticity?.backstresses[nth] = build(&[backstress::LAW], block, values)?,
            Role::Rate => plasticity?.viscosity.as_mut()?.rate = Some(build(&rate::LAWS, block, values)?),
            Role::Creep => {
                plasticity?.viscosity.as_mut()?.creep = Some(build(&[rate::CREEP], block, values)?)
            }
            Role::FallingModulus => {
                self.effects.falling_modulus = Some(build(&[falling_modulus::LAW], block, values)?)
            }
            Role::ThermalSoftening => self.effects.softening = Some(build(&[softening::LAW], block, values)?),
            Role::Heating => self.effects.heating = Some(build(&[heating::LAW], block, values)?),
            Role::Failure => self.effects.failure[nth] = build(&failure::LAWS, block, values)?,
            Role::Damage => self.effects.damage = Some(build(&damage::LAWS, block, values)?),
            Role::Spin => plasticity?.spin = Some(build(&[spin::LAW], block, values)?),
            Role::Axes => self.axes = Some(build(&[axes::LAW], block, values)?),
            Role::Host | Role::Measure | Role::Output | Role::Temperature => return None,
        }
        Some(())
    }

    pub(crate) fn settle(&mut self) -> Option<()> {
        if let Some(plasticity) = &mut self.plasticity {
            plasticity.classify();
            plasticity.check_yield_stress().ok()?;
        }
        self.derive();
        Some(())
    }
}
