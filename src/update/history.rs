//! The part of a state that failure adds.

use crate::material::Material;
use crate::material::failure::criteria::Criterion;
use crate::material::failure::damage::Damage;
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
}

/// What makes it grow in an increment.
pub struct Growth<R> {
    /// T, without damage.
    pub stress: Sym<R>,
    pub multiplier: R,
    pub flow_stress: R,
    pub temperature: R,
    pub length: R,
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
        };
        for (omega, &(_, place)) in history.omegas.iter_mut().zip(&material.criteria) {
            [*omega] = records.get(place);
        }
        if let Some((_, place)) = material.damage {
            [_, _, history.displacement, history.last_displacement] = records.get(place);
            history.is_failing = history.meets_a_criterion();
        }
        history
    }

    #[inline(always)]
    pub fn store(&self, material: &Material, states: &mut [f64], stride: usize, mask: R::Mask) {
        for (&omega, &(_, place)) in self.omegas.iter().zip(&material.criteria) {
            R::store(&[omega], &mut states[place..], stride, mask);
        }
        if let Some((_, place)) = material.damage {
            let (damage, status) =
                (self.damage(R::zero(), R::zero()).0, R::select(self.is_dead(), R::zero(), R::one()));
            R::store(
                &[damage, status, self.displacement, self.last_displacement],
                &mut states[place..],
                stride,
                mask,
            );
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
        self.is_failing & self.last_displacement.at_most(self.displacement)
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
        let Growth { ref stress, multiplier, flow_stress, temperature, length } = *growth;
        let flowed = multiplier.above(0.0);
        if !flowed.any() {
            return self;
        }
        let rate = multiplier * if clock.duration > 0.0 { clock.duration.recip() } else { 0.0 };
        for (omega, (criterion, _)) in self.omegas.iter_mut().zip(&material.criteria) {
            let growth = compiled!(R, criterion.growth(stress, rate, temperature));
            *omega = R::select(flowed & growth.below(1e100), multiplier.fma(growth, *omega), *omega);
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
        let temperature = temperature + self.rise(state);
        self.history(state).is_failing
            || self.at(temperature).is_some_and(|it| temperature >= it.melting_point())
    }
}
