//! The laws of plastic flow, taken together.

use super::backstress::ArmstrongFrederick;
use super::elasticity::Elasticity;
use super::hardening::Hardening;
use super::modes::Modes;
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
    /// The basis in which the return is one scalar equation, if there is one.
    pub modes: Option<Modes>,
    /// Those modes are orthotropic, the first does not flow, and there is no backstress or linear term.
    pub plain_orthotropic: bool,
    /// Every law keeps the tangent symmetric.
    pub associative: bool,
    /// The flow stress may start with an infinite slope in Δγ.
    pub steep: bool,
    /// Its slope may jump.
    pub kinked: bool,
}

impl Plasticity {
    pub fn new(
        elasticity: &Elasticity,
        surface: Surface,
        hardening: Vec<Hardening>,
        backstresses: Vec<ArmstrongFrederick>,
        rate: Option<CowperSymonds>,
        spin: Option<PlasticSpin>,
        associative: bool,
    ) -> Self {
        let quadratic = surface.as_quadratic();
        let modes = quadratic.map(|quadratic| Modes::new(elasticity, quadratic));
        Self {
            plain_orthotropic: backstresses.is_empty()
                && modes.as_ref().is_some_and(|modes| {
                    modes.linear.is_none()
                        && modes.lambda[0] == 0.0
                        && [&elasticity.stiffness, &modes.strain, &modes.stress]
                            .iter()
                            .all(|it| it.is_orthotropic())
                }),
            modes: modes.filter(|modes| backstresses.is_empty() || modes.are_orthogonal()),
            associative,
            steep: rate.is_some() || hardening.iter().any(|law| law.may_be_steep()),
            kinked: hardening.iter().any(Hardening::has_kinks),
            surface,
            hardening,
            backstresses,
            rate,
            spin,
        }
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
