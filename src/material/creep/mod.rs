//! Creep. Each law gives the stress y that makes Δγ in the increment's time. That adds to the flow stress, unless creep is `apart`.

pub mod apart;
pub mod arrhenius;
mod hyperbolic_sine;
mod norton;
mod strain_hardening;

use super::block::{Checked, set};
use super::list::family;
use super::{Conditions, Material};
use crate::tensor::{Real, Tabulated};

family! {
    /// Each gives y as `stress`. Its first constant is the factor A on its rate.
    Creep, with_law {
        Norton([Tabulated; 3]) in norton,
        StrainHardening([Tabulated; 3]) in strain_hardening,
        HyperbolicSine([Tabulated; 3]) in hyperbolic_sine,
    }
}

impl Creep {
    fn put(self, [exponent]: [Tabulated; 1], material: &mut Material) -> Checked {
        material.plastic().creep_exponent = exponent;
        set(&mut material.plastic().creep, self)
    }

    #[inline(always)]
    pub fn stress<R: Real>(&self, conditions: &Conditions<'_, R>, multiplier: R) -> R {
        with_law!(self, |law, constants| law::stress(constants, conditions, multiplier))
    }
}
