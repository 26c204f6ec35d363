//! How a material's surface and backstresses enter a test along x.

use anyhow::{Context, Result};
use logplast::props::Role;

use super::curve::{Point, Sense};
use crate::definition::Definition;
use crate::tag;

#[derive(Clone)]
pub struct Uniaxial {
    /// The stress at yield over k, which is also γ over the plastic strain.
    pub factor: f64,
    /// The same in compression, over that in tension.
    asymmetry: f64,
    /// ⅔ n:n, which is 1 for von Mises.
    pub weight: f64,
    /// Each one's C and b.
    backstresses: Vec<[f64; 2]>,
}

impl Uniaxial {
    /// A linear term depends on the size of k, for which `stress` stands.
    pub fn new(base: &Definition, stress: f64) -> Result<Self> {
        let mut probe = base.clone();
        probe.remove(|block| !matches!(block.role, Role::Surface | Role::LinearTerm | Role::Axes));
        probe.push(tag::ISOTROPIC_ELASTICITY, &[1e3 * stress, 0.3]);
        probe.push(tag::LINEAR_HARDENING, &[stress, 0.0]);
        let material = probe.material()?;
        let at = |sign| {
            material.yield_point([sign, 0.0, 0.0, 0.0, 0.0, 0.0]).context("--base never yields along x")
        };
        let (tension, compression) = (at(1.0)?, at(-1.0)?);
        let squares: f64 =
            tension.flow.iter().zip([1.0, 1.0, 1.0, 2.0, 2.0, 2.0]).map(|(n, count)| count * n * n).sum();
        Ok(Self {
            factor: tension.factor / stress,
            asymmetry: compression.factor / tension.factor,
            weight: squares / 1.5,
            backstresses: base.all(tag::BACKSTRESS).map(|it| [it[0], it[1]]).collect(),
        })
    }

    fn backstress(&self, gamma: f64) -> f64 {
        let grown = |&[c, b]: &[f64; 2]| if b > 0.0 { -c / b * (-b * gamma).exp_m1() } else { c * gamma };
        self.weight * self.backstresses.iter().map(grown).sum::<f64>()
    }

    /// In tension, at a plastic strain.
    pub fn stress(&self, k: impl Fn(f64) -> f64, plastic: f64) -> f64 {
        let gamma = self.factor * plastic;
        self.factor * (k(gamma) + self.backstress(gamma))
    }

    /// From a plastic strain and a stress in tension to γ and k.
    pub fn gamma_and_k(&self, (plastic, stress): Point) -> Point {
        let gamma = self.factor * plastic;
        (gamma, stress / self.factor - self.backstress(gamma))
    }

    /// A test's stress over that of a tension test with the same work.
    pub fn ratio(&self, sense: Sense) -> f64 {
        if sense == Sense::Tension { 1.0 } else { self.asymmetry }
    }
}
