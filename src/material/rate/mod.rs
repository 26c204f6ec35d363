//! What the rate of γ does to the flow stress.

mod clock;
mod cowper_symonds;
mod johnson_cook;
mod norton;

pub use clock::Clock;
pub use cowper_symonds::CowperSymonds;
pub use johnson_cook::JohnsonCook;
pub use norton::{LAW as CREEP, Norton, coefficient_between};

use super::block::Law;
use crate::tensor::Real;

pub const LAWS: [Law<Rate>; 2] = [
    Law {
        block: cowper_symonds::BLOCK,
        build: |v| Ok(Rate::CowperSymonds(CowperSymonds { d: v[0], p: v[1] })),
    },
    Law {
        block: johnson_cook::BLOCK,
        build: |v| Ok(Rate::JohnsonCook(JohnsonCook { c: v[0], reference: v[1] })),
    },
];

/// A factor on k.
#[derive(Clone, Copy, Debug)]
pub enum Rate {
    CowperSymonds(CowperSymonds),
    JohnsonCook(JohnsonCook),
}

#[derive(Clone, Copy, Debug)]
pub struct Viscosity {
    pub rate: Option<Rate>,
    pub creep: Option<Norton>,
}

impl Viscosity {
    /// The flow stress and its slope in Δγ, from those at rest.
    #[inline(always)]
    pub fn apply<R: Real>(&self, (mut k, mut slope): (R, R), multiplier: R, clock: &Clock) -> (R, R) {
        if let Some(rate) = &self.rate {
            let (factor, factor_slope) = match rate {
                Rate::CowperSymonds(law) => law.factor(multiplier, clock.duration),
                Rate::JohnsonCook(law) => law.factor(multiplier, clock.duration),
            };
            (k, slope) = (k * factor, slope.fma(factor, k * factor_slope));
        }
        if let Some(creep) = self.creep.as_ref().filter(|_| clock.creeps) {
            let (overstress, overstress_slope) = creep.overstress(multiplier, clock);
            (k, slope) = (k + overstress, slope + overstress_slope);
        }
        (k, slope)
    }
}
