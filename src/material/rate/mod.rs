//! What the rate of γ does to the flow stress.

mod clock;
pub mod cowper_symonds;
pub mod johnson_cook;
pub mod norton;

pub use clock::Clock;
pub use cowper_symonds::CowperSymonds;
pub use johnson_cook::JohnsonCook;
pub use norton::{Norton, coefficient_between};

use crate::tensor::Real;

#[derive(Clone, Debug)]
pub enum Rate {
    CowperSymonds(CowperSymonds),
    JohnsonCook(JohnsonCook),
}

impl Rate {
    /// The flow stress and its slope in Δγ, from those at rest.
    #[inline(always)]
    pub fn apply<R: Real>(&self, (k, slope): (R, R), multiplier: R, duration: f64) -> (R, R) {
        let (factor, factor_slope) = match self {
            Self::CowperSymonds(law) => law.factor(multiplier, duration),
            Self::JohnsonCook(law) => law.factor(multiplier, duration),
        };
        (k * factor, slope.fma(factor, k * factor_slope))
    }

    pub fn has_kinks(&self) -> bool {
        !matches!(self, Self::CowperSymonds(_))
    }
}
