//! The part of a state that heat and failure add.

use super::state::Records;
use crate::material::Material;
use crate::material::effects::damage::Damage;
use crate::material::effects::failure;
use crate::material::layout::Layout;
use crate::material::rate::Clock;
use crate::tensor::{Mask, Real, Sym, compiled};

#[derive(Clone, Copy)]
pub struct History<R: Real> {
    /// Of the point's temperature above the host's.
    pub rise: R,
    omegas: [R; failure::LAWS.len()],
    /// Whether the stress has started to fall.
    pub is_failing: R::Mask,
    /// u and uf.
    displacement: R,
    last_displacement: R,
}

/// What an increment adds to it.
pub struct Flow<R> {
    /// T, without damage.
    pub stress: Sym<R>,
    pub multiplier: R,
    pub flow_stress: R,
    /// With damage.
    pub work: R,
    pub temperature: R,
    pub length: R,
}

impl<R: Real> History<R> {
    #[inline(always)]
    pub fn load(Records { data, stride, layout }: Records<'_>) -> Self {
        let (zero, places) = (R::zero(), &layout.history);
        let mut history = Self {
            rise: zero,
            omegas: [zero; _],
            is_failing: Mask::splat(false),
            displacement: zero,
            last_displacement: zero,
        };
        if !places.rise.is_empty() {
            [history.rise] = R::load(&data[places.rise.start..], stride);
        }
        for (omega, place) in history.omegas.iter_mut().zip(places.omegas.clone()) {
            [*omega] = R::load(&data[place..], stride);
        }
        if !places.damage.is_empty() {
            [_, _, history.displacement, history.last_displacement] =
                R::load(&data[places.damage.start..], stride);
            history.is_failing = history.meets_a_criterion();
        }
        history
    }

    #[inline(always)]
    pub fn store(&self, layout: &Layout, states: &mut [f64], stride: usize, mask: R::Mask) {
        let places = &layout.history;
        if !places.rise.is_empty() {
            R::store(&[self.rise], &mut states[places.rise.start..], stride, mask);
        }
        for (&omega, place) in self.omegas.iter().zip(places.omegas.clone()) {
            R::store(&[omega], &mut states[place..], stride, mask);
        }
        if !places.damage.is_empty() {
            let (damage, status) =
                (self.damage(R::zero(), R::zero()).0, R::select(self.is_dead(), R::zero(), R::one()));
            R::store(
                &[damage, status, self.displacement, self.last_displacement],
                &mut states[places.damage.start..],
                stride,
                mask,
            );
        }
    }

    #[inline(always)]
    fn meets_a_criterion(&self) -> R::Mask {
        let [a, b, c, d] = self.omegas;
        !a.no_less_than(b).no_less_than(c.no_less_than(d)).below(1.0)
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
    pub fn after(mut self, material: &Material, clock: &Clock, flow: &Flow<R>) -> Self {
        let (effects, flowed) = (&material.effects, flow.multiplier.above(0.0));
        self.rise = flow.work.fma(R::splat(effects.warming()), self.rise);
        if !flowed.any() {
            return self;
        }
        let rate = flow.multiplier * if clock.duration > 0.0 { clock.duration.recip() } else { 0.0 };
        for (omega, criterion) in self.omegas.iter_mut().zip(&effects.failure) {
            let growth = compiled!(R, criterion.growth(&flow.stress, rate, flow.temperature));
            *omega = R::select(flowed & growth.below(1e100), flow.multiplier.fma(growth, *omega), *omega);
        }
        if let Some(law) = &effects.damage {
            self.displacement =
                R::select(self.is_failing, flow.length.fma(flow.multiplier, self.displacement), R::zero());
            let starts = self.meets_a_criterion() & !self.is_failing;
            self.last_displacement =
                R::select(starts, law.final_displacement(flow.flow_stress), self.last_displacement);
            self.is_failing = self.is_failing | starts;
        }
        self
    }
}

impl Material {
    /// Of one point.
    pub(crate) fn history(&self, state: &[f64]) -> History<f64> {
        History::load(Records { data: state, stride: 0, layout: &self.layout })
    }

    /// Whether a point has failed or is molten, so that an explicit job may go on without it.
    pub(crate) fn is_spent(&self, state: &[f64], temperature: f64) -> bool {
        let history = self.history(state);
        let temperature = temperature + history.rise;
        history.is_failing
            || self.with_temperature(temperature, |it| it.effects.melts_at(temperature)) == Some(true)
    }
}
