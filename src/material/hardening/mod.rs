//! Isotropic hardening. Each law gives its share of k(γ), and the slope of that.

pub mod hockett_sherby;
pub mod linear;
pub mod ludwik;
pub mod swift;
pub mod table;
pub mod voce;

pub use hockett_sherby::HockettSherby;
pub use linear::Linear;
pub use ludwik::Ludwik;
pub use swift::Swift;
pub use voce::Voce;

use super::Material;
use super::block::Slot;
use super::table::Table;
use crate::tensor::{Real, rarely};

#[derive(Clone, Debug)]
pub enum Hardening {
    Linear(Linear),
    Voce(Voce),
    Swift(Swift),
    Ludwik(Ludwik),
    Table(Table),
    HockettSherby(HockettSherby),
}

impl Hardening {
    fn put(self, material: &mut Material, slot: Slot) -> Result<(), String> {
        slot.put(&mut material.plastic().hardening, (1.0, self))
    }

    /// Whether the slope at γ = 0 may be infinite, or nearly so.
    pub fn may_be_steep(&self) -> bool {
        match self {
            Self::Linear(_) | Self::Voce(_) | Self::Table(_) => false,
            Self::Swift(law) => law.eps0 < 1e-6,
            Self::Ludwik(_) | Self::HockettSherby(_) => true,
        }
    }

    /// Whether the slope may jump.
    pub fn has_kinks(&self) -> bool {
        match self {
            Self::Linear(_) | Self::Voce(_) | Self::Swift(_) | Self::Ludwik(_) | Self::HockettSherby(_) => {
                false
            }
            Self::Table(_) => true,
        }
    }

    #[inline(always)]
    pub fn evaluate<R: Real>(&self, gamma: R) -> (R, R) {
        match self {
            Self::Linear(law) => law.evaluate(gamma),
            Self::Voce(law) => law.evaluate(gamma),
            Self::Swift(law) => law.evaluate(gamma),
            // Inlined, its logarithm of γ would be taken ahead of the choice, for every law.
            Self::Ludwik(law) => rarely!(R, law.evaluate(gamma)),
            Self::HockettSherby(law) => rarely!(R, law.evaluate(gamma)),
            Self::Table(law) => law.evaluate(gamma),
        }
    }

    /// The coefficients of Δγ² to Δγ⁵ in k(γ + Δγ), from the slope at γ. They only speed a return up,
    /// so a law may leave them out.
    #[inline(always)]
    pub fn higher_terms<R: Real>(&self, gamma: R, slope: R) -> [R; 4] {
        match self {
            Self::Voce(law) => law.higher_terms(slope),
            Self::Swift(law) => law.higher_terms(gamma, slope),
            _ => [R::zero(); 4],
        }
    }
}
