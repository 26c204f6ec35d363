//! Yoshida and Uemori's falling modulus: ℂ is multiplied by g = 1 − (1 − ratio)(1 − exp(−ξ γ)).

use super::block::blocks;
use crate::tensor::Real;
use crate::tensor::elementary::exp;

blocks! {
    111 falling_modulus "falling modulus" [ratio: SHARE, xi: NOT_NEGATIVE]
        "ℂ is multiplied by 1 − (1 − ratio)(1 − exp(−ξ γ)), with γ at the end of the increment"
    role: FallingModulus, nature: |_| UNSYMMETRIC,
    install: |material, v, _| set(&mut material.falling_modulus, FallingModulus { ratio: v[0], xi: v[1] });
}

#[derive(Clone, Copy, Debug)]
pub struct FallingModulus {
    pub ratio: f64,
    pub xi: f64,
}

impl FallingModulus {
    /// g.
    #[inline(always)]
    pub fn factor<R: Real>(&self, gamma: R) -> R {
        exp(gamma * -self.xi) * (1.0 - self.ratio) + self.ratio
    }
}
