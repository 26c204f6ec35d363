//! The laws of plastic flow, taken together.

use super::backstress::ArmstrongFrederick;
use super::hardening::Hardening;
use super::rate::CowperSymonds;
use super::spin::PlasticSpin;
use super::surface::Surface;
use crate::tensor::{Real, array, rarely};

#[derive(Clone, Debug)]
pub struct Plasticity {
    pub surface: Surface,
    pub hardening: Vec<Hardening>,
    pub backstresses: Vec<ArmstrongFrederick>,
    pub rate: Option<CowperSymonds>,
    pub spin: Option<PlasticSpin>,
    /// Every law keeps the tangent symmetric.
    pub associative: bool,
    /// The flow stress may start with an infinite slope in Δγ.
    pub steep: bool,
    /// Its slope may jump.
    pub kinked: bool,
}

impl Plasticity {
    pub fn new(
        surface: Surface,
        hardening: Vec<Hardening>,
        backstresses: Vec<ArmstrongFrederick>,
        rate: Option<CowperSymonds>,
        spin: Option<PlasticSpin>,
        associative: bool,
    ) -> Self {
        let mut laws =
            Self { surface, hardening, backstresses, rate, spin, associative, steep: false, kinked: false };
        laws.classify();
        laws
    }

    pub fn classify(&mut self) {
        self.steep = self.rate.is_some() || self.hardening.iter().any(Hardening::may_be_steep);
        self.kinked = self.hardening.iter().any(Hardening::has_kinks);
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
        for law in &self.hardening {
            let (k, slope) = law.evaluate(gamma);
            let [second, third, fourth, fifth] = law.higher_terms(gamma, slope);
            sum = array![n < 6 => sum[n] + [k, slope, second, third, fourth, fifth][n]];
        }
        sum
    }

    /// k after an increment Δγ that took `duration`, and its slope in Δγ.
    #[inline(always)]
    pub fn flow_stress<R: Real>(&self, gamma: R, multiplier: R, duration: f64) -> (R, R) {
        let (k, slope) = self.static_flow_stress(gamma + multiplier);
        let Some(rate) = &self.rate else { return (k, slope) };
        let (factor, factor_slope) = rarely!(R, rate.factor(multiplier, duration));
        (k * factor, slope.fma(factor, k * factor_slope))
    }
}
