//! What every return starts from and ends with.

use crate::material::rate::Clock;
use crate::material::{Material, Plasticity};
use crate::tensor::{Map, Mask, Real, Sym, array, compiled};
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
    pub clock: &'a Clock,
    pub yield_tolerance: f64,
}

impl<'a, R: Real> Start<'a, R> {
    #[inline(always)]
    pub fn lane<One: Real>(&self, lane: usize) -> Start<'a, One> {
        Start {
            plasticity: self.plasticity,
            gamma: One::splat(self.gamma.lane(lane)),
            flow_stress: array![n < 6 => One::splat(self.flow_stress[n].lane(lane))],
            records: self.records.lane(lane),
            clock: self.clock,
            yield_tolerance: self.yield_tolerance,
        }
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

    #[inline(always)]
    pub fn set_lane(&mut self, lane: usize, one: &Return<f64, N>) {
        self.stress.set_lane(lane, &one.stress);
        self.flow.set_lane(lane, &one.flow);
        self.multiplier.set_lane(lane, one.multiplier);
        Mask::set_lane(&mut self.converged, lane, one.converged);
        self.iterations = self.iterations.max(one.iterations);
    }
}

#[inline(always)]
pub fn elastic<R: Real>(material: &Material, g: R, trial: &Sym<R>, moduli: Option<&mut Map<R>>) -> Return<R> {
    compiled!(R, {
        let stiffness = &material.elasticity.stiffness;
        if let Some(moduli) = moduli {
            *moduli = stiffness.matrix.splat().scaled(g);
        }
        Return::without_flow(stiffness.apply(trial) * g)
    })
}
