//! Cowper and Symonds' rate dependence: k is multiplied by 1 + (γ̇/D)^(1/p).

use super::Rate;
use crate::material::block::{Block, block};
use crate::tensor::Real;
use crate::tensor::elementary::power;

pub const BLOCK: Block = block! {
    501 cowper_symonds "Cowper-Symonds rate dependence" [D p: POSITIVE]
        "k is multiplied by 1 + (rate of γ/D)^(1/p); an increment of zero duration is elastic"
    role: Rate, nature: |_| PLAIN, state: [],
    install: |material, v, _| set(&mut material.plastic().rate, Rate::CowperSymonds(CowperSymonds { d: v[0], p: v[1] })),
};

#[derive(Clone, Copy, Debug)]
pub struct CowperSymonds {
    pub d: f64,
    pub p: f64,
}

impl CowperSymonds {
    /// The factor on k for γ̇ = Δγ/Δt, and its slope in Δγ.
    #[inline(always)]
    pub fn factor<R: Real>(&self, multiplier: R, duration: f64) -> (R, R) {
        let scale = 1.0 / (self.d * duration);
        let (overstress, slope) = power(multiplier * scale, 1.0 / self.p);
        (overstress + 1.0, slope * scale)
    }
}
