//! A backstress that also recovers with time: Ẋ = γ̇ (⅔ C n − b X) − A q(X)^(a−1) X, for the von Mises norm q.

use super::{Kinematic, STATE, armstrong_frederick, mises, with_state};
use crate::material::Plasticity;
use crate::material::block::blocks;
use crate::material::flow::Flow;
use crate::tensor::elementary::{power, root_from_above};
use crate::tensor::{Dual, Real, Sym};

blocks! {
    403 recovering_backstress "backstress with static recovery" [C b A: NOT_NEGATIVE, a: AT_LEAST_ONE]
        "dX = (⅔ C n − b X) dγ − A q(X)^(a−1) X dt, also in elastic increments"
    role: Backstress, nature: |_| UNSYMMETRIC | RECOVERS, state: &STATE,
    install: |material, v, slot| Kinematic::Recovering(part(v, 0)).put(material, slot);
}

/// Backward Euler shrinks the X without recovery, whose norm is v, to the norm q with q + s qᵃ = v.
#[inline(always)]
pub fn after<R: Real>(
    &[c, b, rate, a]: &[f64; 4],
    old: [R::Plain; 6],
    flow: &Flow<R>,
    (laws, duration): (&Plasticity, f64),
) -> (Sym<R>, [R::Plain; 6]) {
    let unrecovered = armstrong_frederick::after(&[c, b], old, flow, (laws, duration)).0;
    let (v, s) = (mises(&unrecovered), (flow.multiplier * b + 1.0).recip() * (rate * duration.max(0.0)));
    let (size, strength) = (v.value(), s.value() + 1e-150);
    let root = root_from_above(
        size.no_more_than(power(size / strength, a.recip())),
        #[inline(always)]
        |q| (power(Dual::of(q), a) * Dual::constant(strength) + Dual::of(q) - Dual::constant(size)).pair(),
    );
    let (raised, slope) = power(Dual::of(root), a).pair();
    let q = R::constant(root).along(slope.fma(strength, Real::one()).recip(), v - s * R::constant(raised));
    with_state(unrecovered * s.fma(power(q, a - 1.0), R::one()).recip())
}
