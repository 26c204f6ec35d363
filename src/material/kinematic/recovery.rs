//! A backstress that also recovers with time: Ẋ = γ̇ (⅔ C n − b X) − A q(X)^(a−1) X, for the von Mises norm q.

use super::{Kinematic, STATE, armstrong_frederick, mises, with_state};
use crate::material::Plasticity;
use crate::material::block::blocks;
use crate::material::flow::Flow;
use crate::tensor::elementary::{power, root_from_above};
use crate::tensor::{Dual, Real, Sym, Tabulated, tabulated};

blocks! {
    403 recovering_backstress "backstress with static recovery" [C b A: NOT_NEGATIVE, a: AT_LEAST_ONE]
        "dX = (⅔ C n − b X) dγ − A q(X)^(a−1) X dt, also in elastic increments"
    role: Backstress, nature: |_| UNSYMMETRIC | RECOVERS, state: &STATE,
    install: |material, v, slot| Kinematic::Recovering(v.part(0)).put(material, slot);
}

/// Backward Euler shrinks the X without recovery, whose norm is v, to the norm q with q + s qᵃ = v.
#[inline(always)]
pub fn after<R: Real>(
    constants: &[Tabulated; 4],
    old: [R::Plain; 6],
    flow: &Flow<R>,
    (laws, duration): (&Plasticity, f64),
) -> (Sym<R>, [R::Plain; 6]) {
    let [_, b, rate, a] = tabulated::<R, _>(constants);
    let unrecovered =
        armstrong_frederick::after(&[constants[0], constants[1]], old, flow, (laws, duration)).0;
    let (v, s) = (mises(&unrecovered), (flow.multiplier * b + 1.0).recip() * (rate * duration.max(0.0)));
    let (size, strength) = (v.value(), s.value() + 1e-150);
    let root = root_from_above(
        size.no_more_than(power(size / strength, a.value().recip())),
        #[inline(always)]
        |q| {
            (power(Dual::of(q), Dual::constant(a.value())) * Dual::constant(strength) + Dual::of(q)
                - Dual::constant(size))
            .pair()
        },
    );
    let slope = power(Dual::of(root), Dual::constant(a.value())).slopes[0].fma(strength, Real::one());
    let q = R::constant(root).along(slope.recip(), v - s * power(R::constant(root), a));
    with_state(unrecovered * s.fma(power(q, a - 1.0), R::one()).recip())
}
