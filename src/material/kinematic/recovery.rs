//! A backstress that also recovers with time: Ẋ = γ̇ (⅔ C n − b X) − A q(X)^(a−1) X, for the von Mises norm q.

use super::{ArmstrongFrederick, Kinematic, STATE, mises};
use crate::material::block::{Block, block};
use crate::material::flow::Flow;
use crate::tensor::elementary::{power, root_from_above};
use crate::tensor::{Real, Sym};

pub const BLOCK: Block = block! {
    403 recovering_backstress "backstress with static recovery" [C b A: NOT_NEGATIVE, a: AT_LEAST_ONE]
        "dX = (⅔ C n − b X) dγ − A q(X)^(a−1) X dt, also in elastic increments"
    role: Backstress, nature: |_| UNSYMMETRIC | RECOVERS, state: STATE,
    install: |material, v, slot| {
        Kinematic::Recovering(Recovery { rate: v[2], exponent: v[3] }).put(ArmstrongFrederick { c: v[0], b: v[1] }, material, slot)
    },
};

#[derive(Clone, Debug)]
pub struct Recovery {
    rate: f64,
    exponent: f64,
}

impl Recovery {
    /// Backward Euler shrinks the X without recovery, whose norm is v, to the norm q with q + s qᵃ = v.
    #[inline(always)]
    pub fn advance<R: Real>(
        &self,
        law: &ArmstrongFrederick,
        old: &Sym<R>,
        flow: &Flow<R>,
        duration: f64,
    ) -> Sym<R> {
        let unrecovered = law.advance(old, &flow.strain, flow.multiplier);
        let (v, s) =
            (mises(&unrecovered), (flow.multiplier * law.b + 1.0).recip() * (self.rate * duration.max(0.0)));
        let (size, strength, exponent) = (v.value(), s.value() + 1e-150, self.exponent);
        let root = root_from_above(
            size.no_more_than(power(size / strength, exponent.recip()).0),
            #[inline(always)]
            |q| {
                (
                    power(q, exponent).0.fma(strength, q - size),
                    power(q, exponent).1.fma(strength, Real::one()),
                )
            },
        );
        let (raised, slope) = power(root, exponent);
        let q =
            R::constant(root).along(slope.fma(strength, Real::one()).recip(), v - s * R::constant(raised));
        unrecovered * s.fma(power(q, exponent - 1.0).0, R::one()).recip()
    }
}
