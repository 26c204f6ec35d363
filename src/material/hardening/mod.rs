//! Isotropic hardening. Each law gives its share of k(γ), and the slope of that.

mod linear;
mod ludwik;
mod swift;
mod table;
mod voce;

pub use linear::Linear;
pub use ludwik::Ludwik;
pub use swift::Swift;
pub use table::Table;
pub use voce::Voce;

use crate::tensor::{Real, rarely};

#[derive(Clone, Debug)]
pub enum Hardening {
    Linear(Linear),
    Voce(Voce),
    Swift(Swift),
    Ludwik(Ludwik),
    Table(Table),
}

impl Hardening {
    /// Whether the slope at γ = 0 may be infinite, or nearly so.
    pub fn may_be_steep(&self) -> bool {
        matches!(self, Self::Ludwik(_)) || matches!(self, Self::Swift(law) if law.eps0 < 1e-6)
    }

    #[inline(always)]
    pub fn evaluate<R: Real>(&self, gamma: R) -> (R, R) {
        match self {
            Self::Linear(law) => law.evaluate(gamma),
            Self::Voce(law) => law.evaluate(gamma),
            Self::Swift(law) => law.evaluate(gamma),
            // Inlined, its logarithm of γ would be taken ahead of the choice, for every law.
            Self::Ludwik(law) => rarely!(R, law.evaluate(gamma)),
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
