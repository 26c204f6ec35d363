//! Garofalo's creep: γ̇ = A sinh(B y)ⁿ. Solved for y, it cannot overflow.

use super::{Creep, norton};
use crate::material::Conditions;
use crate::material::block::blocks;
use crate::tensor::elementary::asinh;
use crate::tensor::{Real, Tabulated};

blocks! {
    507 sinh_creep "hyperbolic sine creep" [A B n: POSITIVE]
        "rate of γ = A sinh(B y)ⁿ, with y = φ − k"
    role: Creep, nature: |_| PLAIN,
    install: |material, v, _| Creep::HyperbolicSine(v.part(0)).put(v.part(2), material);
}

#[inline(always)]
pub fn stress<R: Real>(&[a, b, n]: &[Tabulated; 3], conditions: &Conditions<'_, R>, multiplier: R) -> R {
    asinh(norton::stress(&[a, n, Real::zero()], conditions, multiplier)) * R::tabulated(b.recip())
}
