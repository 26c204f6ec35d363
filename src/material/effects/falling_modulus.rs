//! Yoshida and Uemori's falling modulus: ℂ is multiplied by g = 1 − (1 − ratio)(1 − exp(−ξ γ)).

use crate::material::block::{Law, block};

pub const LAW: Law<FallingModulus> = Law {
    block: block! {
        111 falling_modulus "falling modulus" [ratio: SHARE, xi: NOT_NEGATIVE]
            "ℂ is multiplied by 1 − (1 − ratio)(1 − exp(−ξ γ)), with γ at the end of the increment"
        role: FallingModulus, has_direction: never, is_symmetric: never, state: [],
    },
    build: |v| Ok(FallingModulus { ratio: v[0], xi: v[1] }),
};

#[derive(Clone, Copy, Debug)]
pub struct FallingModulus {
    pub ratio: f64,
    pub xi: f64,
}

impl FallingModulus {
    /// g, and its slope in γ.
    pub fn factor(&self, gamma: f64) -> (f64, f64) {
        let remaining = (1.0 - self.ratio) * (-self.xi * gamma).exp();
        (self.ratio + remaining, -self.xi * remaining)
    }
}
