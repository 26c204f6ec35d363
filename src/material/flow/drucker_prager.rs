//! Drucker and Prager's cone over any surface: φ(ξ) + μ σm ≤ k, with n = ∂φ/∂ξ + (μψ/3) I.
//!
//! The apex has no normal. So the return's unknown is not the deviator itself, but one that the flow shrinks to it,
//! and which keeps its direction when nothing is left.

use super::{Flow, FlowRule};
use crate::material::block::{Block, block};
use crate::tensor::Real;

pub const BLOCK: Block = block! {
    211 drucker_prager "Drucker-Prager" [mu mu_psi: NOT_NEGATIVE]
        "φ + μ σm ≤ k, and the volume grows by μψ dγ"
    role: FlowRule, nature: |_| UNSYMMETRIC | DILATES, state: [],
    install: |material, v, _| {
        if v[1] > v[0] || v[0] >= 3.0 {
            return Err("mu must be below 3, and mu_psi at most mu".to_owned());
        }
        let stiffness = 1.5 * material.elasticity.shear();
        material.plastic().rule = FlowRule::Cone(DruckerPrager { friction: v[0], dilatancy: v[1], stiffness });
        Ok(())
    },
};

#[derive(Clone, Debug)]
pub struct DruckerPrager {
    friction: f64,
    dilatancy: f64,
    /// Near 3G. Any positive number gives the same root.
    pub stiffness: f64,
}

impl DruckerPrager {
    #[inline(always)]
    pub fn apply<R: Real>(&self, flow: &mut Flow<R>) {
        let (phi, used) = (flow.equivalent, flow.fluidity * self.stiffness);
        let left = (R::one() - used).no_less_than(R::zero());
        let fluidity = flow.fluidity.no_more_than(R::splat(self.stiffness.recip()));
        // At the apex only the volume goes on. Without dilatancy it opens freely, and adds nothing to γ.
        (flow.multiplier, flow.dilatation) = (phi * fluidity, (used - 1.0).no_less_than(R::zero()) * 1e-2);
        if self.dilatancy > 0.0 {
            flow.multiplier = flow.multiplier + flow.dilatation;
            flow.dilatation = flow.multiplier * self.dilatancy;
        }
        (flow.deviator, flow.equivalent) = (flow.deviator * left, phi.fma(left, flow.mean * self.friction));
        flow.strain = (flow.strain * fluidity).shifted(flow.dilatation * (1.0 / 3.0));
    }
}
