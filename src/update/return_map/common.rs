//! What every return starts from and ends with.

use super::feedback;
use crate::material::kinematic::Backstress;
use crate::material::layout::Records;
use crate::material::{Conditions, Material, Plasticity};
use crate::tensor::{Dual, Map, Mask, Real, Sym, compiled, rarely};
use crate::update::Settings;

/// What a return starts from, besides the trial strain.
#[derive(Clone, Copy)]
pub struct Start<'a, R> {
    /// None if this increment is elastic wherever the stress lies.
    pub plasticity: Option<&'a Plasticity>,
    /// Those that move in it.
    pub backstresses: &'a [Backstress],
    pub conditions: Conditions<'a, R>,
    /// The Taylor series of k(γ + Δγ).
    pub flow_stress: [R; 6],
    pub material: &'a Material,
    /// The temperature before this increment's heat.
    pub cold: R,
    pub records: Records<'a>,
    pub yield_tolerance: f64,
}

impl<'a, R: Real> Start<'a, R> {
    #[inline(always)]
    pub fn new(
        material: &'a Material,
        settings: &'a Settings,
        records: Records<'a>,
        gamma: R,
        cold: R,
    ) -> Self {
        let (mut conditions, mut flow_stress) = (Conditions::cold(gamma, &settings.clock), [R::zero(); 6]);
        if let Some(laws) = &material.plasticity {
            conditions = laws.conditions(gamma, Some(cold), &settings.clock);
            let mut factor = conditions.softening;
            if let Some(law) = material.falling_modulus {
                factor = rarely!(R, factor / law.factor(gamma));
            }
            flow_stress = laws.series(gamma, factor);
        }
        let (plasticity, yield_tolerance) = (settings.plasticity(material), settings.yield_tolerance);
        let backstresses = material.backstresses();
        Self { plasticity, backstresses, conditions, flow_stress, material, cold, records, yield_tolerance }
    }

    /// k after an increment Δγ, and its slope in Δγ.
    #[inline(always)]
    pub fn resistance(&self, laws: &Plasticity, multiplier: R) -> (R, R) {
        let Self { material, conditions, cold, .. } = *self;
        if material.derived.acts_back {
            return rarely!(R, feedback::flow_stress((material, laws), conditions, cold, multiplier));
        }
        laws.flow_stress(conditions.held(), Dual::of(multiplier)).pair()
    }

    /// ρ of an equivalent stress at Δγ = 0.
    #[inline(always)]
    pub fn ratio(&self, equivalent: R) -> R {
        let k = self.flow_stress[0];
        equivalent * unless_softened(k, k.recip())
    }
}

/// `value`, or NaN where k has softened to nothing, which tells the search that Δγ is too large.
#[inline(always)]
pub fn unless_softened<R: Real>(k: R, value: R) -> R {
    R::select(k.above(0.0), value, R::splat(f64::NAN))
}

pub struct Return<R: Real, const N: usize = 6> {
    /// T.
    pub stress: Sym<R, N>,
    /// ΔE = Δγ n.
    pub flow: Sym<R, N>,
    /// Δγ.
    pub multiplier: R,
    pub converged: R::Mask,
    pub iterations: u32,
}

impl<R: Real, const N: usize> Return<R, N> {
    #[inline(always)]
    pub fn without_flow(stress: Sym<R, N>) -> Self {
        Self { stress, flow: Sym::zero(), multiplier: R::zero(), converged: Mask::splat(true), iterations: 0 }
    }
}

#[inline(always)]
pub fn elastic<R: Real>(material: &Material, trial: &Sym<R>, moduli: Option<&mut Map<R>>) -> Return<R> {
    compiled!(R, {
        let stiffness = &material.elasticity.stiffness;
        if let Some(moduli) = moduli {
            *moduli = stiffness.matrix.splat();
        }
        Return::without_flow(stiffness.apply(trial))
    })
}
