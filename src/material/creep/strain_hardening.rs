//! Creep that hardens with its strain: γ̇ = (A yⁿ ((m + 1) γ)ᵐ)ᵖ, with p = 1/(m + 1).
//!
//! That rate is infinite at γ = 0. The rate of γᵖ is not, and an increment of γᵖ is exact at constant stress.

use super::Creep;
use crate::material::block::{Block, block};
use crate::tensor::Real;
use crate::tensor::elementary::{exp_m1, ln_1p, power};

pub const BLOCK: Block = block! {
    506 strain_hardening_creep "strain-hardening creep" [A n: POSITIVE, m: AGEING]
        "rate of γ = (A yⁿ ((m + 1) γ)ᵐ)^(1/(m + 1)), with y = φ − k; Abaqus's default creep"
    role: Creep, nature: |_| PLAIN, state: [],
    install: |material, v, _| set(&mut material.plastic().creep, Creep::StrainHardening(StrainHardening { a: v[0], n: v[1], m: v[2] })),
};

#[derive(Clone, Copy, Debug)]
pub struct StrainHardening {
    pub a: f64,
    pub n: f64,
    pub m: f64,
}

impl StrainHardening {
    /// y from γᵖ − γ_oldᵖ = Δt (A p yⁿ)ᵖ, and its slope in Δγ.
    #[inline(always)]
    pub fn stress<R: Real>(&self, gamma: R, multiplier: R, duration: f64) -> (R, R) {
        let (p, new) = ((self.m + 1.0).recip(), gamma + multiplier);
        // 1 − (γ_old/γ)ᵖ.
        let share = -exp_m1(ln_1p(multiplier / (gamma + 1e-290)) * -p);
        let scale = (self.a * p).powf(-self.n.recip()) * duration.powf(-(p * self.n).recip());
        let y = power(new, self.n.recip()).0 * power(share, (p * self.n).recip()).0 * scale;
        (y, y / (new * share * self.n).no_less_than(R::splat(1e-290)))
    }
}
