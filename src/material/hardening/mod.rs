//! Isotropic hardening. Each law gives its share of k(γ), and the slope of that.

mod hockett_sherby;
mod linear;
mod ludwik;
mod swift;
mod table;
mod voce;

pub use hockett_sherby::HockettSherby;
pub use linear::Linear;
pub use ludwik::Ludwik;
pub use swift::Swift;
pub use table::Table;
pub use voce::Voce;

use super::block::Law;
use crate::tensor::{Real, rarely};

pub const LAWS: [Law<Hardening>; 6] = [
    Law { block: linear::BLOCK, build: |v| Ok(Hardening::Linear(Linear { k0: v[0], h: v[1] })) },
    Law { block: voce::BLOCK, build: |v| Ok(Hardening::Voce(Voce { k0: v[0], q: v[1], b: v[2], h: v[3] })) },
    Law { block: swift::BLOCK, build: |v| Ok(Hardening::Swift(Swift { k: v[0], eps0: v[1], n: v[2] })) },
    Law { block: ludwik::BLOCK, build: |v| Ok(Hardening::Ludwik(Ludwik { k0: v[0], k: v[1], n: v[2] })) },
    Law { block: table::BLOCK, build: |v| Ok(Hardening::Table(Table::new(v[1..].as_chunks().0))) },
    Law {
        block: hockett_sherby::BLOCK,
        build: |v| Ok(Hardening::HockettSherby(HockettSherby { k0: v[0], ks: v[1], b: v[2], n: v[3] })),
    },
];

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
