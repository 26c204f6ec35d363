//! The part of a state that failure adds.

use crate::material::Material;
use crate::material::failure::criteria::Criterion;
use crate::material::failure::damage::Damage;
use crate::material::failure::forming_limit;
use crate::material::layout::Records;
use crate::material::rate::Clock;
use crate::tensor::{Mask, Real, Sym, compiled};

#[derive(Clone, Copy)]
pub struct History<R: Real> {
    omegas: [R; Criterion::KINDS],
    /// Whether the stress has started to fall.
    pub is_failing: R::Mask,
    /// u and uf.
    displacement: R,
    last_displacement: R,
    /// f − f0, and whether the voids have left no strength.
    void_growth: R,
    is_hollow: R::Mask,
}

/// What makes it grow in an increment.
pub struct Growth<R> {
    /// T, without damage.
    pub stress: Sym<R>,
    pub multiplier: R,
    pub flow_stress: R,
    pub temperature: R,
    pub length: R,
    /// f at the end.
    pub voids: R,
    /// The logarithms of a sheet's stretches, the larger first.
    pub sheet_strains: [R; 2],
}

impl<R: Real> History<R> {
    #[inline(always)]
    pub fn load(material: &Material, records: Records<'_>) -> Self {
        let zero = R::zero();
        let mut history = Self {
            omegas: [zero; _],
            is_failing: Mask::splat(false),
            displacement: zero,
            last_displacement: zero,
            void_growth: zero,
            is_hollow: Mask::splat(false),
        };
        for (omega, &(_, place)) in history.omegas.iter_mut().zip(&material.criteria) {
            [*omega] = records.get(place);
        }
        if let Some((_, place)) = material.damage {
            [_, _, history.displacement, history.last_displacement] = records.get(place);
            history.is_failing = history.meets_a_criterion();
        }
        if let Some(law) = material.porous() {
            [history.void_growth] = records.get(law.place);
            history.is_hollow = law.is_spent(history.voids(material));
        }
        history
    }

    #[inline(always)]
    pub fn store(&self, material: &Material, states: &mut [f64], stride: usize, mask: R::Mask) {
        for (&omega, &(_, place)) in self.omegas.iter().zip(&material.criteria) {
            R::store(&[omega], &mut states[place..], stride, mask);
        }
        let status = R::select(self.is_dead(), R::zero(), R::one());
        if let Some((_, place)) = material.damage {
            let variables =
                [self.damage(R::zero(), R::zero()).0, status, self.displacement, self.last_displacement];
            R::store(&variables, &mut states[place..], stride, mask);
        }
        if let Some(law) = material.porous() {
            R::store(&[self.void_growth, status], &mut states[law.place..], stride, mask);
        }
    }

    #[inline(always)]
    fn meets_a_criterion(&self) -> R::Mask {
        let mut meets = R::Mask::splat(false);
        for omega in self.omegas {
            meets = meets | !omega.below(1.0);
        }
        meets
    }

    #[inline(always)]
    pub fn is_dead(&self) -> R::Mask {
        self.is_hollow | (self.is_failing & self.last_displacement.at_most(self.displacement))
    }

    /// f.
    #[inline(always)]
    pub fn voids(&self, material: &Material) -> R {
        (self.void_growth + material.porous().map_or(0.0, |law| law.initial)).no_less_than(R::zero())
    }

    /// The same for a point that is failing and cannot go on.
    pub fn killed(self) -> Self {
        Self { displacement: self.last_displacement, ..self }
    }

    /// D after a further Δγ, and its slope in that.
    #[inline(always)]
    pub fn damage(&self, multiplier: R, length: R) -> (R, R) {
        if !self.is_failing.any() {
            return (R::zero(), R::zero());
        }
        let share = length.fma(multiplier, self.displacement) / self.last_displacement;
        let grows = share.below(Damage::LARGEST);
        let damage = R::select(grows, share.no_less_than(R::zero()), R::splat(Damage::LARGEST));
        (
            R::select(self.is_failing, damage, R::zero()),
            R::select(self.is_failing & grows, length / self.last_displacement, R::zero()),
        )
    }

    /// Softening begins in the increment after the one in which a criterion is met.
    #[inline(always)]
    pub fn after(mut self, material: &Material, clock: &Clock, growth: &Growth<R>) -> Self {
        let Growth { ref stress, multiplier, flow_stress, temperature, length, voids, sheet_strains } =
            *growth;
        let flowed = multiplier.above(0.0);
        let rate = multiplier * if clock.duration > 0.0 { clock.duration.recip() } else { 0.0 };
        for (omega, (criterion, _)) in self.omegas.iter_mut().zip(&material.criteria) {
            if let Criterion::FormingLimit(curve) = criterion {
                *omega = omega.no_less_than(compiled!(R, forming_limit::ratio(curve, sheet_strains)));
            } else if flowed.any() {
                let growth = compiled!(R, criterion.growth(stress, rate, temperature));
                *omega = R::select(flowed & growth.below(1e100), multiplier.fma(growth, *omega), *omega);
            }
        }
        if let Some(law) = material.porous() {
            self.void_growth = R::select(flowed, voids - law.initial, self.void_growth);
            self.is_hollow = law.is_spent(self.voids(material));
        }
        if let Some((law, _)) = &material.damage {
            self.displacement = R::select(
                self.is_failing & flowed,
                length.fma(multiplier, self.displacement),
                self.displacement,
            );
            let starts = self.meets_a_criterion() & !self.is_failing;
            self.last_displacement =
                R::select(starts, law.final_displacement(flow_stress), self.last_displacement);
            self.is_failing = self.is_failing | starts;
        }
        self
    }
}

impl Material {
    /// Of one point.
    pub(crate) fn history(&self, state: &[f64]) -> History<f64> {
        History::load(self, Records { data: state, stride: 0 })
    }

    /// Of one point's temperature above the host's.
    pub(crate) fn rise(&self, state: &[f64]) -> f64 {
        self.heating.map_or(0.0, |law| state[law.place])
    }

    /// Whether a point has failed or is molten, so that an explicit job may go on without it.
    pub(crate) fn is_spent(&self, state: &[f64], temperature: f64) -> bool {
        let (temperature, history) = (temperature + self.rise(state), self.history(state));
        history.is_failing
            || history.is_hollow
            || self.at(temperature).is_some_and(|it| temperature >= it.melting_point())
    }
}
