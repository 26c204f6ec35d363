//! Johnson and Cook's rate dependence: above the rate γ̇₀, k is multiplied by 1 + C ln(γ̇/γ̇₀).

use super::Rate;
use crate::material::block::{Block, block};
use crate::tensor::Real;
use crate::tensor::elementary::ln;

pub const BLOCK: Block = block! {
    502 johnson_cook_rate "Johnson-Cook rate dependence" [C: NOT_NEGATIVE, rate0: POSITIVE]
        "above rate0, k is multiplied by 1 + C ln(rate of γ/rate0); an increment of zero duration is elastic"
    role: Rate, nature: |_| PLAIN, state: [],
    install: |material, v, _| set(&mut material.plastic().rate, Rate::JohnsonCook(JohnsonCook { c: v[0], reference: v[1] })),
};

#[derive(Clone, Copy, Debug)]
pub struct JohnsonCook {
    pub c: f64,
    pub reference: f64,
}

impl JohnsonCook {
    /// The factor for γ̇ = Δγ/Δt, and its slope in Δγ.
    #[inline(always)]
    pub fn factor<R: Real>(&self, multiplier: R, duration: f64) -> (R, R) {
        let ratio = multiplier * (self.reference * duration).recip();
        let is_fast = ratio.above(1.0);
        (
            R::select(is_fast, ln(ratio) * self.c + 1.0, R::one()),
            R::select(is_fast, multiplier.recip() * self.c, R::zero()),
        )
    }
}
