//! The laws of plastic flow, taken together, and the flow stress that they give.

use super::hardening::{Hardening, Linear};
use super::kinematic::Backstress;
use super::rate::{Clock, Norton, Rate};
use super::spin::PlasticSpin;
use super::surface::Surface;
use super::thermal::softening::ThermalSoftening;
use crate::tensor::{Real, array, rarely};

#[derive(Clone, Debug, Default)]
pub struct Plasticity {
    pub surface: Surface,
    /// k(γ) is the sum of these laws, each times its weight, which is 1 unless tables over temperature change it.
    pub hardening: Vec<(f64, Hardening)>,
    pub backstresses: Vec<Backstress>,
    pub rate: Option<Rate>,
    pub creep: Option<Norton>,
    pub softening: Option<ThermalSoftening>,
    pub spin: Option<PlasticSpin>,
    /// The factor of `softening`, in a material that was taken at one temperature.
    pub pinned: Option<f64>,
    /// k(0) is 0, and the last of `hardening` stands in for it.
    pub has_floor: bool,
    /// It has no yield stress at any γ, and flows by creep alone.
    pub only_creeps: bool,
    /// Every law keeps the tangent symmetric.
    pub associative: bool,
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
    /// The factor on k.
    pub softening: R,
    pub clock: &'a Clock,
}

impl<'a, R: Real> Conditions<'a, R> {
    #[inline(always)]
    pub fn cold(gamma: R, clock: &'a Clock) -> Self {
        Self { gamma, softening: R::one(), clock }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Conditions<'a, f64> {
        Conditions { gamma: self.gamma.lane(lane), softening: self.softening.lane(lane), clock: self.clock }
    }
}

/// A return needs some yield stress, so k = 0 stands for this share of the shear modulus.
const LEAST_YIELD_STRAIN: f64 = 1e-12;

impl Plasticity {
    /// Works out what follows from its laws. Fails with k(0) unless that is a yield stress.
    pub fn settle(&mut self, shear_modulus: f64) -> Result<(), f64> {
        self.hardening.truncate(self.hardening.len() - usize::from(self.has_floor));
        let mut initial = self.at_rest(0.0, 1.0).0;
        self.has_floor = self.creep.is_some() && initial == 0.0;
        self.only_creeps = self.has_floor && self.at_rest(1e3, 1.0).0 == 0.0;
        if self.has_floor {
            initial = LEAST_YIELD_STRAIN * shear_modulus;
            self.hardening.push((1.0, Hardening::Linear(Linear { k0: initial, h: 0.0 })));
        }
        self.classify();
        if (1e-100..1e100).contains(&initial) { Ok(()) } else { Err(initial) }
    }

    /// Sets `steep` and `kinked`.
    pub fn classify(&mut self) {
        self.steep = self.is_viscous() || self.hardening.iter().any(|(_, law)| law.may_be_steep());
        self.kinked = self.rate.as_ref().is_some_and(Rate::has_kinks)
            || self.hardening.iter().any(|(_, law)| law.has_kinks());
    }

    #[inline(always)]
    pub fn is_viscous(&self) -> bool {
        self.rate.is_some() || self.creep.is_some()
    }

    /// Viscous flow needs time.
    #[inline(always)]
    pub fn can_flow(&self, clock: &Clock) -> bool {
        match self.creep.is_some() && clock.creeps {
            true => clock.duration > 0.0,
            false => !self.only_creeps && (clock.duration > 0.0 || self.rate.is_none()),
        }
    }

    #[inline(always)]
    pub fn conditions<'a, R: Real>(&self, gamma: R, temperature: R, clock: &'a Clock) -> Conditions<'a, R> {
        let softening = match self.softening {
            Some(law) => rarely!(R, law.factor(temperature).0),
            None => R::splat(self.pinned.unwrap_or(1.0)),
        };
        Conditions { gamma, softening, clock }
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
        let clock = conditions.clock;
        let (k, slope) = if let Some(rate) = &self.rate {
            rate.apply(at_rest, multiplier, clock.duration)
        } else {
            at_rest
        };
        let Some(creep) = self.creep.as_ref().filter(|_| clock.creeps) else { return (k, slope) };
        let (overstress, overstress_slope) = creep.overstress(multiplier, clock);
        (k + overstress, slope + overstress_slope)
    }
}
