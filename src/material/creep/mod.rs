//! Creep. Each law gives the stress y that makes Δγ in the increment's time. That adds to the flow stress, unless creep is `apart`.

pub mod apart;
pub mod arrhenius;
mod hyperbolic_sine;
mod norton;
mod strain_hardening;

use super::block::{Checked, set};
use super::list::family;
use super::{Conditions, Material};
use crate::tensor::Real;

family! {
    /// Each gives y as `stress`. Its first constant is the factor A on its rate.
    Creep, with_law {
        Norton([f64; 3]) in norton,
        StrainHardening([f64; 3]) in strain_hardening,
        HyperbolicSine([f64; 3]) in hyperbolic_sine,
    }
}

impl Creep {
    fn put(self, exponent: f64, material: &mut Material) -> Checked {
        material.plastic().creep_exponent = exponent;
        set(&mut material.plastic().creep, self)
    }

    #[inline(always)]
    pub fn stress<R: Real>(&self, conditions: &Conditions<'_, R>, multiplier: R) -> R {
        with_law!(self, |law, constants| law::stress(constants, conditions, multiplier))
    }
}

/// A between two temperatures. Where another constant differs, ln A is linear, so that the rate lies between its neighbours'.
pub fn coefficient_between([cold, hot]: [&[f64]; 2], share: f64) -> f64 {
    match cold[1..] == hot[1..] {
        true => cold[0] * (1.0 - share) + hot[0] * share,
        false => cold[0].powf(1.0 - share) * hot[0].powf(share),
    }
}
