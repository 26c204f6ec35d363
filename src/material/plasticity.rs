//! The laws of plastic flow, taken together, and the flow stress that they give.

use super::creep::Creep;
use super::creep::arrhenius::Arrhenius;
use super::flow::FlowRule;
use super::hardening::{Hardening, Linear};
use super::kinematic::{Backstress, Kinematic};
use super::rate::{Clock, Rate, tables};
use super::spin::PlasticSpin;
use super::surface::Surface;
use super::thermal::softening::ThermalSoftening;
use crate::tensor::{Real, array, rarely, splat};

#[derive(Clone, Debug, Default)]
pub struct Plasticity {
    pub surface: Surface,
    pub rule: FlowRule,
    /// k(γ) is the sum of these laws, each times its weight, which is 1 unless tables over temperature change it.
    pub hardening: Vec<(f64, Hardening)>,
    pub backstresses: Vec<Backstress>,
    pub rate: Option<Rate>,
    pub has_logarithmic_rates: bool,
    pub creep: Option<Creep>,
    /// Its place in the state, if creep is apart from plasticity.
    pub creep_strain: Option<usize>,
    pub arrhenius: Option<Arrhenius>,
    pub softening: Option<ThermalSoftening>,
    pub spin: Option<PlasticSpin>,
    /// The factors of those two laws, in a material that was taken at one temperature.
    pub pinned: Option<[f64; 2]>,
    /// How many of `hardening` belong to no block: the slowest of the rate's tables, and a floor.
    added: usize,
    /// k(0), and whether that is a floor which stands in for 0.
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
}

/// A return needs some yield stress, so k = 0 stands for this share of the shear modulus.
const LEAST_YIELD_STRAIN: f64 = 1e-12;

impl Plasticity {
    /// Works out what follows from its laws. Fails with k(0) unless that is a yield stress.
    pub fn settle(&mut self, shear_modulus: f64) -> Result<(), f64> {
        let given = self.hardening.len() - self.added;
        self.hardening.truncate(given);
        if let Some(Rate::Tables(curves)) = &self.rate {
            self.hardening.push((1.0, Hardening::Table(curves[0].1.clone())));
        }
        let mut initial = self.at_rest(0.0, 1.0).0;
        self.has_floor = self.threshold_creep().is_some() && initial == 0.0;
        self.only_creeps = self.has_floor && self.at_rest(1e3, 1.0).0 == 0.0;
        if self.has_floor {
            initial = LEAST_YIELD_STRAIN * shear_modulus;
            self.hardening.push((1.0, Hardening::Linear(Linear { k0: initial, h: 0.0 })));
        }
        if let FlowRule::Cone(law) = &mut self.rule {
            law.stiffness = 3.0 * shear_modulus;
        }
        (self.added, self.initial) = (self.hardening.len() - given, initial);
        self.classify();
        if (1e-100..1e100).contains(&initial) { Ok(()) } else { Err(initial) }
    }

    /// The rules that join the values of several blocks.
    pub fn check(&self) -> Result<(), String> {
        match &self.rule {
            FlowRule::Porous(law) => law.check()?,
            FlowRule::Cone(_) if self.surface.feels_pressure() => {
                return Err(
                    "block 211 (Drucker-Prager) needs a surface that does not feel the pressure itself"
                        .to_owned(),
                );
            }
            _ => {}
        }
        if let Some(Rate::Tables(curves)) = &self.rate {
            tables::check(curves)?;
        }
        match self.backstresses.first().map(|it| &it.law) {
            Some(Kinematic::YoshidaUemori(law)) => law.check(self),
            _ => Ok(()),
        }
    }

    /// Sets `steep` and `kinked`.
    pub fn classify(&mut self) {
        let laws = || self.hardening.iter().map(|(_, law)| law);
        self.steep = self.threshold_creep().is_some()
            || self.rate.as_ref().is_some_and(Rate::is_steep)
            || laws().any(Hardening::may_be_steep);
        self.kinked = self.rate.as_ref().is_some_and(Rate::has_kinks) || laws().any(Hardening::has_kinks);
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
            softening = rarely!(R, law.factor(temperature).0);
        }
        if let (Some(law), Some(creep), Some(temperature)) = (self.arrhenius, &self.creep, temperature) {
            hindrance = rarely!(R, law.hindrance(temperature, creep.exponent()));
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
            self.at_rest(gamma + multiplier, softening.no_less_than(R::splat(0.01))).0.recip() * spin.eta
        )
    }

    /// k(γ) at rest, and its slope.
    #[inline(always)]
    pub fn at_rest<R: Real>(&self, gamma: R, softening: R) -> (R, R) {
        let [k, slope, ..] = self.series(gamma, softening);
        (k, slope)
    }

    /// The Taylor series of k(γ + Δγ) at rest.
    #[inline(always)]
    pub fn series<R: Real>(&self, gamma: R, softening: R) -> [R; 6] {
        let mut sum = [R::zero(); 6];
        for (weight, law) in &self.hardening {
            let ((k, slope), weight) = (law.evaluate(gamma), softening * *weight);
            let [second, third, fourth, fifth] = law.higher_terms(gamma, slope);
            sum = array![n < 6 => [k, slope, second, third, fourth, fifth][n].fma(weight, sum[n])];
        }
        sum
    }

    /// k after an increment Δγ, and its slope in Δγ.
    #[inline(always)]
    pub fn flow_stress<R: Real>(&self, conditions: &Conditions<'_, R>, multiplier: R) -> (R, R) {
        let (at_rest, conditions) =
            (self.at_rest(conditions.gamma + multiplier, conditions.softening), *conditions);
        if self.is_viscous() { rarely!(R, self.in_motion(at_rest, &conditions, multiplier)) } else { at_rest }
    }

    /// The same, from those at rest.
    #[inline(always)]
    pub fn in_motion<R: Real>(
        &self,
        at_rest: (R, R),
        conditions: &Conditions<'_, R>,
        multiplier: R,
    ) -> (R, R) {
        let (k, slope) = match &self.rate {
            Some(rate) => rate.apply(at_rest, self.has_logarithmic_rates, conditions, multiplier),
            None => at_rest,
        };
        let Some(creep) = self.threshold_creep().filter(|_| conditions.clock.creeps) else {
            return (k, slope);
        };
        let conditions = *conditions;
        let (overstress, overstress_slope) = rarely!(R, creep.stress(&conditions, multiplier));
        (k + overstress, slope + overstress_slope)
    }
}
