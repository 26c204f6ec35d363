//! Drucker and Prager's cone over any surface: φ(ξ) + μ σm ≤ k, with n = ∂φ/∂ξ + (μψ/3) I.
//!
//! The apex has no normal. So the return's unknown is not the deviator itself, but one that the flow shrinks to it,
//! and which keeps its direction when nothing is left.

use super::{Before, Flow, FlowRule};
use crate::material::block::blocks;
use crate::tensor::{Real, Tabulated, tabulated};

blocks! {
    211 drucker_prager "Drucker-Prager" [mu mu_psi: NOT_NEGATIVE]
        "φ + μ σm ≤ k, and the volume grows by μψ dγ"
    role: FlowRule, nature: |_| UNSYMMETRIC | DILATES,
    install: |material, v, _| {
        if v[1] > v[0] || v[0] >= 3.0 {
            return Err("mu must be below 3, and mu_psi at most mu".to_owned());
        }
        set(&mut material.plastic().rule, FlowRule::Cone(v.part(0)))
    },
    settle: Some(|material| match material.plastic().surface.feels_pressure() {
        true => Err(" needs a surface that does not feel the pressure itself".to_owned()),
        false => Ok(()),
    });
}

#[inline(always)]
pub fn apply<R: Real>(constants: &[Tabulated; 2], flow: &mut Flow<R>, before: &Before<R::Plain>) {
    let [friction, dilatancy] = tabulated::<R, _>(constants);
    // Near 3G. Any positive number gives the same root.
    let stiffness = 1.5 * before.material.elasticity.shear();
    let (phi, used) = (flow.equivalent, flow.fluidity * stiffness);
    // A trace is left, lest the shears that a sheet's surface does not feel lose their equations.
    let left = (R::one() - used).no_less_than(R::splat(1e-30));
    let fluidity = flow.fluidity.no_more_than(R::splat(stiffness.recip()));
    // At the apex only the volume goes on. Without dilatancy it opens freely, and adds nothing to γ.
    (flow.multiplier, flow.dilatation) = (phi * fluidity, (used - 1.0).no_less_than(R::zero()) * 1e-2);
    if constants[1].value > 0.0 {
        flow.multiplier = flow.multiplier + flow.dilatation;
        flow.dilatation = flow.multiplier * dilatancy;
    }
    (flow.deviator, flow.equivalent) = (flow.deviator * left, phi.fma(left, flow.mean * friction));
    flow.strain = (flow.strain * fluidity).shifted(flow.dilatation * (1.0 / 3.0));
}
