//! Yoshida and Uemori's two surfaces. The yield surface, of the fixed size Y, has its centre at α + β, inside a bounding
//! surface of the size B + R about β. With a = B + R − Y and z = dev ξ/φ(ξ), the rates per γ are
//!
//! C (a z − √(a/φ(α)) α) for α, m (b z − β) for β, and m (Rsat − R) for R.
//!
//! But R grows only while β pushes on a von Mises sphere with the centre c and the radius r: hardening stagnates after a
//! reversal. Backward Euler gives all of them in closed form.

use super::{Kinematic, mises};
use crate::material::Plasticity;
use crate::material::block::blocks;
use crate::material::flow::Flow;
use crate::tensor::{Real, Sym, Tabulated, array, tabulated};

blocks! {
    411 yoshida_uemori "Yoshida-Uemori" [B: POSITIVE, C1 C2 Rsat: NOT_NEGATIVE, b: POSITIVE, m: NOT_NEGATIVE, h: FRACTION]
        "a surface of the size Y, from block 301, moves inside a bounding one of the size B + R, which stagnates after a reversal"
    role: Backstress, nature: |_| UNSYMMETRIC, state: &[
        "XALPHA_11", "XALPHA_22", "XALPHA_33", "XALPHA_12", "XALPHA_13", "XALPHA_23",
        "XBETA_11", "XBETA_22", "XBETA_33", "XBETA_12", "XBETA_13", "XBETA_23",
        "SPHERE_11", "SPHERE_22", "SPHERE_33", "SPHERE_12", "SPHERE_13", "SPHERE_23",
        "SPHERE_RADIUS", "BOUND_GROWTH", "LARGEST_ALPHA",
    ],
    install: |material, v, slot| Kinematic::YoshidaUemori(v.part(0)).put(material, slot),
    settle: Some(|material| match (material.plastic().series(0.0, 1.0), &material.backstresses()[0].law) {
        ([size, 0.0, ..], Kinematic::YoshidaUemori([bound, ..])) if size < bound.value => Ok(()),
        _ => Err(" needs a yield surface of a fixed size below B: give block 301 with H = 0".to_owned()),
    });
}

/// α + β, and the state: α, β, c, and r, R and the largest φ(α) so far.
#[inline(always)]
pub fn after<R: Real>(
    constants: &[Tabulated; 7],
    old: [R::Plain; 21],
    flow: &Flow<R>,
    (laws, _): (&Plasticity, f64),
) -> (Sym<R>, [R::Plain; 21]) {
    let [bound, c1, c2, saturation, b, m, h] = tabulated::<R, _>(constants);
    let [alpha, beta, centre] = array![n < 3 => Sym::from_components(array![a < 6 => old[6 * n + a]])];
    let [.., radius, growth, largest] = old;
    let (gap, multiplier) = (bound - R::constant(laws.at_rest(Real::zero())), flow.multiplier);
    let (drift, deviator) = (multiplier / flow.equivalent, flow.deviator.value());

    // The bounding surface, and the sphere that its centre drags along.
    let rate = (multiplier * m + 1.0).recip() * m;
    let (pull, recall) = (drift * rate * b, -multiplier * rate);
    let (step, from) = ((deviator * pull.value()).plus(recall.value(), &beta), beta - centre);
    let distance = mises(&(from + step));
    let excess = (distance - radius).no_less_than(Real::zero());
    let [square, along] = array![n < 2 => {
        let other = [step, from][n];
        R::constant(step.dot(&other))
            .along(Real::splat([2.0, 1.0][n]), pull.fma(flow.deviator.dot_constant(&other), recall * R::constant(beta.dot(&other))))
    }];
    let room = (radius * radius * (2.0 / 3.0) - from.dot(&from)).no_less_than(Real::zero());
    let pushing =
        R::select(excess.above(0.0), share_outside(square + 1e-200, along, R::constant(room)), R::zero());
    let hardening = pushing * multiplier * m;
    let growth = (hardening * saturation + R::constant(growth)) / (hardening + 1.0);

    // α = V/(1 + u/√φ(α)) is a quadratic equation in that root.
    let (a, rate) = (growth + gap, R::select(largest.less(gap.value()), c1, c2));
    let (push, u) = (rate * a * drift, rate * multiplier * a.sqrt());
    let whole = alpha.plus(push.value(), &deviator);
    let (phi, gradient) = laws.surface.without_hessian(&whole);
    let v = R::constant(phi).along(phi.recip(), push * flow.deviator.dot_constant(&gradient));
    let sum = u + u.fma(u, v * 4.0).sqrt();
    let kept = v * 4.0 / (sum * sum);

    let centre = centre.plus(excess / distance * (-h + 1.0).value(), &(from + step));
    let (mut new, tensors) = (old, [whole * kept.value(), beta + step, centre]);
    let _ = array![n < 3 => array![a < 6 => new[6 * n + a] = tensors[n].components()[a]]];
    (new[18], new[19], new[20]) =
        (excess * h.value() + radius, growth.value(), largest.no_less_than((v * kept).value()));
    // Only factors and ξ have slopes.
    let factor = push.fma(kept, pull);
    let back = array![a < 6 => (flow.deviator[a] * factor + R::constant(alpha[a] * kept.value() + beta[a] * (recall.value() + 1.0)))
        .along(alpha[a], kept)
        .along(beta[a], recall)];
    (Sym(back), new)
}

/// Of a step s from p inside a sphere to a point outside, given s:s, p:s and the squared radius less p:p. It keeps the
/// stress continuous where stagnation ends.
#[inline(always)]
fn share_outside<R: Real>(square: R, along: R, room: R) -> R {
    let root = along.fma(along, square * room).sqrt();
    let inside = R::select(along.above(0.0), room / (along + root), (root - along) / square);
    (R::one() - inside).no_less_than(R::zero())
}
