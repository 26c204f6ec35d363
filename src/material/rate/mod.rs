//! What the rate of γ does to the flow stress.

mod clock;
pub mod cowper_symonds;
pub mod johnson_cook;
pub mod tables;

pub use clock::Clock;
pub use cowper_symonds::CowperSymonds;
pub use johnson_cook::JohnsonCook;

use super::Conditions;
use crate::tensor::Real;
use tables::Curves;

#[derive(Clone, Debug)]
pub enum Rate {
    CowperSymonds(CowperSymonds),
    JohnsonCook(JohnsonCook),
    /// The slowest of these is part of k at rest.
    Tables(Curves),
    Ratios(Curves),
}

impl Rate {
    /// The flow stress and its slope in Δγ, from those at rest.
    #[inline(always)]
    pub fn apply<R: Real>(
        &self,
        (k, slope): (R, R),
        is_logarithmic: bool,
        conditions: &Conditions<'_, R>,
        multiplier: R,
    ) -> (R, R) {
        let (factor, factor_slope) = match self {
            Self::CowperSymonds(law) => law.factor(multiplier, conditions.clock.duration),
            Self::JohnsonCook(law) => law.factor(multiplier, conditions.clock.duration),
            Self::Tables(curves) | Self::Ratios(curves) => {
                let (rise, rise_slope) = tables::rise(curves, is_logarithmic, conditions, multiplier);
                if let Self::Tables(_) = self {
                    return (rise.fma(conditions.softening, k), rise_slope.fma(conditions.softening, slope));
                }
                (rise + curves[0].1.evaluate(0.0).0, rise_slope)
            }
        };
        (k * factor, slope.fma(factor, k * factor_slope))
    }

    pub fn has_kinks(&self) -> bool {
        !matches!(self, Self::CowperSymonds(_))
    }

    /// Whether the slope in Δγ may be infinite at zero, or nearly so.
    pub fn is_steep(&self) -> bool {
        matches!(self, Self::CowperSymonds(_) | Self::JohnsonCook(_))
    }
}
