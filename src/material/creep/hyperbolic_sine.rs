//! Garofalo's creep: γ̇ = A sinh(B y)ⁿ. Solved for y, it cannot overflow.

use super::{Creep, norton};
use crate::material::Conditions;
use crate::material::block::blocks;
use crate::tensor::Real;
use crate::tensor::elementary::asinh;

blocks! {
    507 sinh_creep "hyperbolic sine creep" [A B n: POSITIVE]
        "rate of γ = A sinh(B y)ⁿ, with y = φ − k"
    role: Creep, nature: |_| PLAIN,
    install: |material, v, _| Creep::HyperbolicSine(part(v, 0)).put(v[2], material);
}

#[inline(always)]
pub fn stress<R: Real>(&[a, b, n]: &[f64; 3], conditions: &Conditions<'_, R>, multiplier: R) -> R {
    asinh(norton::stress(&[a, n, 0.0], conditions, multiplier)) * b.recip()
}
