//! The laws of plastic flow, taken together.

use super::backstress::ArmstrongFrederick;
use super::hardening::Hardening;
use super::rate::{Clock, Rate, Viscosity};
use super::spin::PlasticSpin;
use super::surface::Surface;
use crate::tensor::{Real, array, rarely};

#[derive(Clone, Debug)]
pub struct Plasticity {
    pub surface: Surface,
    /// k(γ) is the sum of these laws, each times its weight, which is 1 unless temperature changes it.
    pub hardening: Vec<(f64, Hardening)>,
    pub backstresses: Vec<ArmstrongFrederick>,
    pub viscosity: Option<Viscosity>,
    pub spin: Option<PlasticSpin>,
    /// It has no yield stress, and flows by creep alone.
    pub only_creeps: bool,
    /// Every law keeps the tangent symmetric.
    pub associative: bool,
    /// The flow stress may start with an infinite slope in Δγ.
    pub steep: bool,
    /// Its slope may jump.
    pub kinked: bool,
}

impl Plasticity {
    /// Sets `steep` and `kinked`.
    pub fn classify(&mut self) {
        self.steep = self.viscosity.is_some() || self.hardening.iter().any(|(_, law)| law.may_be_steep());
        self.kinked = matches!(self.viscosity, Some(Viscosity { rate: Some(Rate::JohnsonCook(_)), .. }))
            || self.hardening.iter().any(|(_, law)| law.has_kinks());
    }

    /// Viscous flow needs time.
    #[inline(always)]
    pub fn can_flow(&self, clock: &Clock) -> bool {
        self.viscosity.as_ref().is_none_or(|viscosity| match clock.creeps {
            true => clock.duration > 0.0,
            false => !self.only_creeps && (clock.duration > 0.0 || viscosity.rate.is_none()),
        })
    }

    /// Fails with k(0) unless that is a yield stress.
    pub fn check_yield_stress(&self) -> Result<(), f64> {
        let initial = self.static_flow_stress(0.0).0;
        if (1e-100..1e100).contains(&initial) { Ok(()) } else { Err(initial) }
    }

    /// k(γ) at rest, and its slope.
    #[inline(always)]
    pub fn static_flow_stress<R: Real>(&self, gamma: R) -> (R, R) {
        let [k, slope, ..] = self.flow_stress_series(gamma);
        (k, slope)
    }

    /// The Taylor series of k(γ + Δγ) at rest.
    #[inline(always)]
    pub fn flow_stress_series<R: Real>(&self, gamma: R) -> [R; 6] {
        let mut sum = [R::zero(); 6];
        for (weight, law) in &self.hardening {
            let (k, slope) = law.evaluate(gamma);
            let [second, third, fourth, fifth] = law.higher_terms(gamma, slope);
            sum = array![n < 6 => [k, slope, second, third, fourth, fifth][n].fma(R::splat(*weight), sum[n])];
        }
        sum
    }

    /// k after an increment Δγ, and its slope in Δγ.
    #[inline(always)]
    pub fn flow_stress<R: Real>(&self, gamma: R, multiplier: R, clock: &Clock) -> (R, R) {
        let at_rest = self.static_flow_stress(gamma + multiplier);
        let Some(viscosity) = &self.viscosity else { return at_rest };
        rarely!(R, viscosity.apply(at_rest, multiplier, clock))
    }
}
