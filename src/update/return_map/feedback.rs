//! Laws by which an increment's flow acts back on its own return. Without backstresses, each only makes the flow
//! stress another function of Δγ, so every closed form can take them.

use crate::material::thermal::softening::ThermalSoftening;
use crate::material::{Conditions, Material, Plasticity};
use crate::tensor::{Mask, Real};

#[derive(Clone, Copy)]
pub struct Feedback<'a, R> {
    pub material: &'a Material,
    /// The temperature before this increment's heat.
    pub cold: R,
}

/// Softening by the point's own heat, of the work k Δγ.
#[derive(Clone, Copy)]
pub struct Heat<R> {
    pub law: ThermalSoftening,
    pub cold: R,
    pub warming: f64,
}

impl<R: Real> Feedback<'_, R> {
    #[inline(always)]
    pub fn heat(&self, laws: &Plasticity) -> Option<Heat<R>> {
        let law = laws.softening.filter(|_| self.material.derived.heats_itself && laws.creep.is_none())?;
        Some(Heat { law, cold: self.cold, warming: self.material.warming() })
    }

    /// k/g and its slope in Δγ. A return with the stiffness g ℂ is one with ℂ and that flow stress, whose stress is T/g.
    #[inline(always)]
    pub fn flow_stress(&self, laws: &Plasticity, conditions: Conditions<'_, R>, multiplier: R) -> (R, R) {
        let heat = self.heat(laws);
        let softening = if heat.is_some() { R::one() } else { conditions.softening };
        let (mut k, mut slope) = laws.flow_stress(&Conditions { softening, ..conditions }, multiplier);
        if let Some(heat) = &heat {
            (k, slope) = heat.soften((k, slope), conditions.softening, multiplier);
        }
        let Some(law) = &self.material.falling_modulus else { return (k, slope) };
        let (g, g_slope) = law.factor(conditions.gamma + multiplier);
        (k / g, (-k / g).fma(g_slope, slope) / g)
    }
}

impl<R: Real> Heat<R> {
    /// Solves s = factor(cold + warming s k Δγ) for the cold k, inside a bracket that starts with the `old` factor.
    #[inline(always)]
    fn soften(&self, (k, slope): (R, R), old: R, multiplier: R) -> (R, R) {
        let rise = (k * multiplier * self.warming).no_less_than(R::zero());
        let (mut low, mut high, mut factor, mut fall) = (R::zero(), old, old, R::zero());
        let mut searching = R::Mask::splat(true);
        for _ in 0..200 {
            let (left, by_temperature) = self.law.factor(rise.fma(factor, self.cold));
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
        let softened = k * factor;
        (softened, slope.fma(factor, fall * k * softened * self.warming) / (-fall).fma(rise, R::one()))
    }
}
