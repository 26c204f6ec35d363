//! Yoshida and Uemori's falling modulus: ℂ is multiplied by g = 1 − (1 − ratio)(1 − exp(−ξ γ)).

use super::block::blocks;
use crate::tensor::elementary::exp;
use crate::tensor::{Real, Tabulated, tabulated};

blocks! {
    111 falling_modulus "falling modulus" [ratio: SHARE, xi: NOT_NEGATIVE]
        "ℂ is multiplied by 1 − (1 − ratio)(1 − exp(−ξ γ)), with γ at the end of the increment"
    role: FallingModulus, nature: |_| UNSYMMETRIC,
    install: |material, v, _| set(&mut material.falling_modulus, FallingModulus(v.part(0)));
}

#[derive(Clone, Copy, Debug)]
pub struct FallingModulus([Tabulated; 2]);

impl FallingModulus {
    /// g.
    #[inline(always)]
    pub fn factor<R: Real>(&self, gamma: R) -> R {
        let [ratio, xi] = tabulated::<R, _>(&self.0);
        exp(gamma * -xi) * (-ratio + 1.0) + ratio
    }
}
