//! Norton's creep: γ̇ = A tᵐ ⟨φ − k⟩ⁿ, which adds (γ̇/(A tᵐ))^(1/n) to the flow stress.

use super::Creep;
use crate::material::block::{Block, block};
use crate::material::rate::Clock;
use crate::tensor::Real;
use crate::tensor::elementary::power;

pub const BLOCK: Block = block! {
    503 norton_creep "Norton creep" [A n: POSITIVE, m: ANY]
        "rate of γ = A tᵐ (φ − k)ⁿ, with the mean of tᵐ over the increment, in total time; k = 0 without hardening"
    role: Creep, nature: |v| when(v[2] != 0.0, READS_TOTAL_TIME), state: [],
    install: |material, v, _| set(&mut material.plastic().creep, Creep::Norton(Norton { a: v[0], n: v[1], m: v[2] })),
};

#[derive(Clone, Copy, Debug)]
pub struct Norton {
    pub a: f64,
    pub n: f64,
    pub m: f64,
}

impl Norton {
    /// The integral of tᵐ over the increment. For m ≤ −1 it has none from t = 0, and tᵐ is taken at the end.
    #[inline(always)]
    fn aged_duration(&self, &Clock { duration, total, .. }: &Clock) -> f64 {
        let power = self.m + 1.0;
        match self.m {
            0.0 => duration,
            ..=-1.0 => duration * total.powf(self.m),
            _ => -total.powf(power) / power * (power * (-(duration / total).min(1.0)).ln_1p()).exp_m1(),
        }
    }

    /// The overstress, and its slope in Δγ.
    #[inline(always)]
    pub fn overstress<R: Real>(&self, multiplier: R, clock: &Clock) -> (R, R) {
        // Taken apart, so that a tiny A does not overflow.
        let scale = (self.a * self.aged_duration(clock)).powf(-self.n.recip());
        let (value, slope) = power(multiplier, self.n.recip());
        (value * scale, slope * scale)
    }
}
