//! A stored energy that stiffens, for soft solids: Ψ = (c/2)(exp(w/c) − 1) with w = Ee:ℂ:Ee.
//!
//! Its stress is T = g ℂ:Ee, where g = 2 dΨ/dw = exp(w/c).

use super::block::blocks;
use crate::tensor::elementary::exp_m1;
use crate::tensor::{Real, Tabulated};

blocks! {
    110 stiffening "stiffening" [c: POSITIVE]
        "Ψ = (c/2)(exp(Ee:ℂ:Ee/c) − 1), for soft solids"
    role: Stiffening, nature: |_| PLAIN,
    install: |material, v, _| set(&mut material.stiffening, Stiffening { c: v.part::<_, 1>(0)[0] });
}

#[derive(Clone, Copy, Debug)]
pub struct Stiffening {
    pub c: Tabulated,
}

impl Stiffening {
    #[inline(always)]
    pub fn energy<R: Real>(&self, w: R) -> R {
        exp_m1(w * R::tabulated(self.c.recip())) * R::tabulated(self.c * 0.5)
    }

    /// Of its unknown, ln g, which stays tame when the trial stress is enormous.
    #[inline(always)]
    pub fn residual<R: Real>(&self, log_factor: R, w: R) -> R {
        log_factor - w * R::tabulated(self.c.recip())
    }
}
