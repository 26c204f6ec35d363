//! Norton's creep: γ̇ = A tᵐ ⟨φ − k⟩ⁿ, which adds (γ̇/(A tᵐ))^(1/n) to the flow stress.

use super::clock::Clock;
use crate::material::block::{Law, block};
use crate::tensor::Real;
use crate::tensor::elementary::power;

pub const LAW: Law<Norton> = Law {
    block: block! {
        503 norton_creep "Norton creep" [A n: POSITIVE, m: ANY]
            "rate of γ = A tᵐ (φ − k)ⁿ, with t the total time at the end of the increment; k = 0 without hardening"
        role: Creep, has_direction: never, is_symmetric: always, state: [],
    },
    build: |v| Ok(Norton { a: v[0], n: v[1], m: v[2] }),
};

#[derive(Clone, Copy, Debug)]
pub struct Norton {
    pub a: f64,
    pub n: f64,
    pub m: f64,
}

impl Norton {
    /// A return needs some yield stress, so k = 0 stands for this share of the shear modulus.
    pub const LEAST_YIELD_STRAIN: f64 = 1e-12;

    /// The overstress, and its slope in Δγ.
    #[inline(always)]
    pub fn overstress<R: Real>(&self, multiplier: R, clock: &Clock) -> (R, R) {
        let ageing = if self.m == 0.0 { 1.0 } else { clock.total.powf(self.m) };
        // Taken apart, so that a tiny A does not overflow.
        let scale = (self.a * ageing * clock.duration).powf(-self.n.recip());
        let (value, slope) = power(multiplier, self.n.recip());
        (value * scale, slope * scale)
    }
}
