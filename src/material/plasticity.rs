//! The laws of plastic flow, taken together, and the flow stress that they give.

use super::creep::Creep;
use super::creep::arrhenius::Arrhenius;
use super::flow::{FlowRule, Unknown};
use super::hardening::Hardening;
use super::kinematic::Backstress;
use super::rate::{Clock, Motion, Rate};
use super::spin::PlasticSpin;
use super::surface::Surface;
use super::thermal::softening::ThermalSoftening;
use crate::tensor::{Dual, Real, Tabulated, array, rarely, splat};

#[derive(Clone, Debug, Default)]
pub struct Plasticity {
    pub surface: Surface,
    /// None is flow along the surface's normal. A rule may have an unknown of its own.
    pub rule: Option<FlowRule>,
    pub own: Option<Unknown>,
    /// k(γ) is the sum of these laws, each times its weight, which is 1 unless tables over temperature change it.
    pub hardening: Vec<(Tabulated, Hardening)>,
    pub backstresses: Vec<Backstress>,
    pub rate: Option<Rate>,
    pub has_logarithmic_rates: bool,
    pub creep: Option<Creep>,
    /// The power of the stress in its rate.
    pub creep_exponent: Tabulated,
    /// Its place in the state, if creep is apart from plasticity.
    pub creep_strain: Option<usize>,
    pub arrhenius: Option<Arrhenius>,
    pub softening: Option<ThermalSoftening>,
    pub spin: Option<PlasticSpin>,
    /// The factors of those two laws, in a material that was taken at one temperature.
    pub pinned: Option<[f64; 2]>,
    /// How many of `hardening` belong to no block: the slowest of the rate's tables, and a floor.
    added: usize,
    /// k(0), which with tables is only near it, and whether that is a floor which stands in for 0.
    pub initial: f64,
    pub has_floor: bool,
    /// It has no yield stress at any γ, and flows by creep alone.
    pub only_creeps: bool,
    /// The flow stress may start with an infinite slope in Δγ.
    pub steep: bool,
    /// Its slope may jump.
    pub kinked: bool,
}

/// What the flow stress depends on, besides Δγ.
#[derive(Clone, Copy)]
pub struct Conditions<'a, R> {
    /// At the start of the increment.
    pub gamma: R,
    /// What the temperature multiplies k by, and the stress that creep needs.
    pub softening: R,
    pub hindrance: R,
    pub clock: &'a Clock,
}

impl<'a, R: Real> Conditions<'a, R> {
    #[inline(always)]
    pub fn cold(gamma: R, clock: &'a Clock) -> Self {
        Self { gamma, softening: R::one(), hindrance: R::one(), clock }
    }

    /// For a slope in Δγ alone.
    #[inline(always)]
    pub fn held(&self) -> Conditions<'a, Dual<R, 1>> {
        let [gamma, softening, hindrance] =
            array![n < 3 => Dual::constant([self.gamma, self.softening, self.hindrance][n])];
        Conditions { gamma, softening, hindrance, clock: self.clock }
    }
}

/// A return needs some yield stress, so k = 0 stands for this share of the shear modulus.
const LEAST_YIELD_STRAIN: f64 = 1e-12;

impl Plasticity {
    /// Works out what follows from its laws. Fails with k(0) unless that is a yield stress.
    pub fn settle(&mut self, shear_modulus: f64) -> Result<(), f64> {
        let given = self.hardening.len() - self.added;
        self.hardening.truncate(given);
        if let Some(Rate::Tables(curves)) = &self.rate {
            self.hardening.push((Real::one(), Hardening::Table(curves[0].values.clone())));
        }
        let mut initial = self.at_rest(0.0);
        self.has_floor = self.threshold_creep().is_some() && initial == 0.0;
        self.only_creeps = self.has_floor && self.at_rest(1e3) == 0.0;
        if self.has_floor {
            initial = LEAST_YIELD_STRAIN * shear_modulus;
            self.hardening.push((Real::one(), Hardening::Linear([initial, 0.0])));
        }
        (self.added, self.initial) = (self.hardening.len() - given, initial);
        self.classify();
        if (1e-100..1e100).contains(&initial) { Ok(()) } else { Err(initial) }
    }

    /// Sets `steep` and `kinked`.
    pub fn classify(&mut self) {
        let laws = || self.hardening.iter().map(|(_, law)| law);
        self.steep = self.threshold_creep().is_some()
            || self.rate.as_ref().is_some_and(Rate::may_be_steep)
            || laws().any(Hardening::may_be_steep);
        self.kinked =
            self.rate.as_ref().is_some_and(Rate::may_have_kinks) || laws().any(Hardening::may_have_kinks);
    }

    /// Creep that is part of the flow stress.
    #[inline(always)]
    fn threshold_creep(&self) -> Option<&Creep> {
        self.creep.as_ref().filter(|_| self.creep_strain.is_none())
    }

    #[inline(always)]
    pub fn is_viscous(&self) -> bool {
        self.rate.is_some() || self.creep.is_some()
    }

    /// Viscous flow needs time.
    #[inline(always)]
    pub fn can_flow(&self, clock: &Clock) -> bool {
        match self.threshold_creep().is_some() && clock.creeps {
            true => clock.duration > 0.0,
            false => !self.only_creeps && (clock.duration > 0.0 || self.rate.is_none()),
        }
    }

    /// Without a temperature, its laws are left out.
    #[inline(always)]
    pub fn conditions<'a, R: Real>(
        &self,
        gamma: R,
        temperature: Option<R>,
        clock: &'a Clock,
    ) -> Conditions<'a, R> {
        let [mut softening, mut hindrance] = splat(self.pinned.unwrap_or([1.0; 2]));
        if let (Some(law), Some(temperature)) = (self.softening, temperature) {
            softening = rarely!(R, law.factor(temperature));
        }
        if let (Some(law), Some(temperature), n) = (self.arrhenius, temperature, self.creep_exponent) {
            hindrance = rarely!(R, law.hindrance(temperature, R::tabulated(n)));
        }
        Conditions { gamma, softening, hindrance, clock }
    }

    /// η/k of the plastic spin. Backstresses do not soften, so near melting it takes a hundredth of the cold k.
    #[inline(always)]
    pub fn spin_factor<R: Real>(&self, conditions: &Conditions<'_, R>, multiplier: R) -> R {
        let (Some(spin), Conditions { gamma, softening, .. }) = (self.spin, *conditions) else {
            return R::zero();
        };
        rarely!(
            R,
            (self.at_rest(gamma + multiplier) * softening.no_less_than(R::splat(0.01))).recip() * spin.eta
        )
    }

    /// k(γ) at rest, and without softening.
    #[inline(always)]
    pub fn at_rest<R: Real>(&self, gamma: R) -> R {
        let mut sum = R::splat(-0.0);
        for (weight, law) in &self.hardening {
            sum = law.flow_stress(gamma).fma(R::tabulated(*weight), sum);
        }
        sum
    }

    /// The Taylor series of that, times a factor.
    #[inline(always)]
    pub fn series<R: Real>(&self, gamma: R, factor: R) -> [R; 6] {
        let mut sum = [R::zero(); 6];
        for (weight, law) in &self.hardening {
            let (terms, weight) = (law.series(gamma), factor * weight.value);
            sum = array![n < 6 => terms[n].fma(weight, sum[n])];
        }
        sum
    }

    /// k after an increment Δγ.
    #[inline(always)]
    pub fn flow_stress<R: Real>(&self, conditions: Conditions<'_, R>, multiplier: R) -> R {
        let at_rest = self.at_rest(conditions.gamma + multiplier) * conditions.softening;
        if self.is_viscous() { rarely!(R, self.in_motion(at_rest, conditions, multiplier)) } else { at_rest }
    }

    /// The same, from that at rest.
    #[inline(always)]
    pub fn in_motion<R: Real>(&self, at_rest: R, conditions: Conditions<'_, R>, multiplier: R) -> R {
        let (Conditions { gamma, softening, clock, .. }, mut k) = (conditions, at_rest);
        if let Some(law) = &self.rate {
            let (gamma, rate) = (gamma + multiplier, multiplier * clock.duration.recip());
            k = law.flow_stress(&Motion {
                gamma,
                rate,
                at_rest,
                softening,
                is_logarithmic: self.has_logarithmic_rates,
            });
        }
        match self.threshold_creep().filter(|_| clock.creeps) {
            Some(law) => k + rarely!(R, law.stress(&conditions, multiplier)),
            None => k,
        }
    }
}
