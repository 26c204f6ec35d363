//! What every return starts from and ends with.

use crate::material::{Material, Plasticity};
use crate::tensor::{Map, Mask, Real, Sym, compiled};
use crate::update::state::Records;

/// What a return starts from, besides the trial strain.
#[derive(Clone, Copy)]
pub struct Start<'a, R> {
    /// None if this increment is elastic wherever the stress lies.
    pub plasticity: Option<&'a Plasticity>,
    pub gamma: R,
    /// The Taylor series of k(γ + Δγ).
    pub flow_stress: [R; 6],
    pub records: Records<'a>,
    pub duration: f64,
    pub yield_tolerance: f64,
}

impl<R: Real> Start<'_, R> {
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

pub struct Return<R: Real> {
    /// T.
    pub stress: Sym<R>,
    /// ΔE = Δγ n.
    pub flow: Sym<R>,
    /// Δγ.
    pub multiplier: R,
    pub converged: R::Mask,
    pub iterations: u32,
}

#[inline(always)]
pub fn elastic<R: Real>(material: &Material, g: R, trial: &Sym<R>, moduli: Option<&mut Map<R>>) -> Return<R> {
    compiled!(R, {
        let stiffness = &material.elasticity.stiffness;
        if let Some(moduli) = moduli {
            *moduli = stiffness.matrix.splat().scaled(g);
        }
        let stress = stiffness.apply(trial) * g;
        Return {
            stress,
            flow: Sym::zero(),
            multiplier: R::zero(),
            converged: Mask::splat(true),
            iterations: 0,
        }
    })
}
