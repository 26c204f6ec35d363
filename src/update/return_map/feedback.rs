//! Laws by which an increment's flow acts back on its own return. Without backstresses, each only makes the flow
//! stress another function of Δγ, so every closed form can take them.

use crate::material::thermal::softening::ThermalSoftening;
use crate::material::{Conditions, Material, Plasticity};
use crate::tensor::{Dual, Mask, Real};

/// Softening by the point's own heat, of the work k Δγ.
#[derive(Clone, Copy)]
pub struct Heat<R> {
    pub law: ThermalSoftening,
    /// The temperature before this increment's heat.
    pub cold: R,
    pub warming: f64,
}

/// k/g and its slope in Δγ. A return with the stiffness g ℂ is one with ℂ and that flow stress, whose stress is T/g.
#[inline(always)]
pub fn flow_stress<R: Real>(
    (material, laws): (&Material, &Plasticity),
    conditions: Conditions<'_, R>,
    cold: R,
    multiplier: R,
) -> (R, R) {
    let (heat, multiplier) = (Heat::new(material, laws, cold), Dual::of(multiplier));
    let softening = if heat.is_some() { R::one() } else { conditions.softening };
    let mut k = laws.flow_stress(Conditions { softening, ..conditions }.held(), multiplier);
    if let Some(heat) = &heat {
        let rise = (k * multiplier * heat.warming).no_less_than(Dual::zero());
        k = k * rise.chain(heat.softening(rise.value, conditions.softening));
    }
    if let Some(law) = &material.falling_modulus {
        k = k / law.factor(multiplier + Dual::constant(conditions.gamma));
    }
    k.pair()
}

impl<R: Real> Heat<R> {
    #[inline(always)]
    pub fn new(material: &Material, laws: &Plasticity, cold: R) -> Option<Self> {
        if !material.derived.heats_itself || laws.creep.is_some() {
            return None;
        }
        Some(Self { law: laws.softening?, cold, warming: material.warming() })
    }

    /// s = factor(cold + s `rise`), and its slope in that. The bracket starts with the `old` factor.
    #[inline(always)]
    fn softening(&self, rise: R, old: R) -> (R, R) {
        let (mut low, mut high, mut factor, mut fall) = (R::zero(), old, old, R::zero());
        let mut searching = R::Mask::splat(true);
        for _ in 0..200 {
            let (left, by_temperature) = self.law.factor(Dual::of(rise.fma(factor, self.cold))).pair();
            let step = (left - factor) / (-by_temperature).fma(rise, R::one());
            let (is_low, is_last) = (step.above(0.0), !(factor * 1e-9).less(step.abs()));
            (low, high) = (R::select(is_low, factor, low), R::select(is_low, high, factor));
            let next = factor + step;
            let next = R::select(is_last | (low.less(next) & next.less(high)), next, (low + high) * 0.5);
            (factor, fall) = (R::select(searching, next, factor), R::select(searching, by_temperature, fall));
            searching = searching & !is_last;
            if !searching.any() {
                break;
            }
        }
        (factor, fall * factor / (-fall).fma(rise, R::one()))
    }
}
