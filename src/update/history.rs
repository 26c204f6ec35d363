//! The part of a state that failure adds.

use crate::material::Material;
use crate::material::failure::damage::Damage;
use crate::material::failure::{self, Loading};
use crate::material::layout::Records;
use crate::tensor::{Mask, Real, compiled};

#[derive(Clone, Copy)]
pub struct History<R: Real> {
    omegas: [R; failure::BLOCKS.len()],
    /// Whether the stress has started to fall.
    pub is_failing: R::Mask,
    /// u and uf.
    displacement: R,
    last_displacement: R,
    /// Of a flow rule's own unknown, and whether that has left no strength.
    own_growth: R,
    is_hollow: R::Mask,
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
            own_growth: zero,
            is_hollow: Mask::splat(false),
        };
        for (omega, &(_, place)) in history.omegas.iter_mut().zip(&material.criteria) {
            [*omega] = records.get(place);
        }
        if let Some((_, place)) = material.damage {
            [_, _, history.displacement, history.last_displacement] = records.get(place);
            history.is_failing = history.meets_a_criterion();
        }
        if let Some(law) = material.own_unknown() {
            [history.own_growth] = records.get(law.place);
            history.is_hollow = !history.own(material).below(law.last);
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
        if let Some(law) = material.own_unknown() {
            R::store(&[self.own_growth, status], &mut states[law.place..], stride, mask);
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

    /// The flow rule's own unknown.
    #[inline(always)]
    pub fn own(&self, material: &Material) -> R {
        (self.own_growth + R::tabulated(material.own_unknown().map(|law| law.initial).unwrap_or_default()))
            .no_less_than(R::zero())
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
    pub fn after(
        mut self,
        material: &Material,
        loading: &Loading<R>,
        [flow_stress, length, own]: [R; 3],
    ) -> Self {
        let (multiplier, flowed) = (loading.multiplier, loading.multiplier.above(0.0));
        if flowed.any() || material.sheet_only.is_some() {
            for (omega, (criterion, _)) in self.omegas.iter_mut().zip(&material.criteria) {
                let new = compiled!(R, criterion.after(*omega, loading));
                *omega = R::select(new.below(1e100), new, *omega);
            }
        }
        if let Some(law) = material.own_unknown() {
            self.own_growth = R::select(flowed, own - law.initial.value, self.own_growth);
            self.is_hollow = !self.own(material).below(law.last);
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
