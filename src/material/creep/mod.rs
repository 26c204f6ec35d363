//! Creep. Each law gives the stress y that makes Δγ in the increment's time.
//!
//! That adds to the flow stress, unless creep is `APART`: it then has a strain of its own, and no threshold.

pub mod arrhenius;
pub mod hyperbolic_sine;
pub mod norton;
pub mod strain_hardening;

pub use norton::Norton;

use super::Conditions;
use super::block::{Block, block};
use crate::tensor::Real;
use hyperbolic_sine::HyperbolicSine;
use strain_hardening::StrainHardening;

pub const APART: Block = block! {
    509 creep_apart "creep apart from plasticity" []
        "creep has a strain of its own, is driven by the whole φ(T), and does not harden"
    role: Modifier, nature: |_| UNSYMMETRIC, state: ["CREEP_STRAIN"],
    install: |material, _, slot| set(&mut material.plastic().creep_strain, slot.place),
};

#[derive(Clone, Copy, Debug)]
pub enum Creep {
    Norton(Norton),
    StrainHardening(StrainHardening),
    HyperbolicSine(HyperbolicSine),
}

impl Creep {
    /// n.
    pub fn exponent(&self) -> f64 {
        match self {
            Self::Norton(law) => law.n,
            Self::StrainHardening(law) => law.n,
            Self::HyperbolicSine(law) => law.power.n,
        }
    }

    /// y, and its slope in Δγ.
    #[inline(always)]
    pub fn stress<R: Real>(&self, conditions: &Conditions<'_, R>, multiplier: R) -> (R, R) {
        let Conditions { gamma, hindrance, clock, .. } = *conditions;
        let (value, slope) = match self {
            Self::Norton(law) | Self::HyperbolicSine(HyperbolicSine { power: law, .. }) => {
                law.overstress(multiplier.value(), clock)
            }
            Self::StrainHardening(law) => law.stress(gamma.value(), multiplier.value(), clock.duration),
        };
        let hindered = (multiplier.chain((value, slope)) * hindrance, R::constant(slope) * hindrance);
        if let Self::HyperbolicSine(law) = self { law.stress(hindered) } else { hindered }
    }
}

/// A between two temperatures. Where another constant differs, ln A is linear, so that the rate lies between its neighbours'.
pub fn coefficient_between([cold, hot]: [&[f64]; 2], share: f64) -> f64 {
    match cold[1..] == hot[1..] {
        true => cold[0] * (1.0 - share) + hot[0] * share,
        false => cold[0].powf(1.0 - share) * hot[0].powf(share),
    }
}
