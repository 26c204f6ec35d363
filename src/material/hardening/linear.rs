//! Linear hardening: k = k₀ + H γ.

use crate::tensor::Real;

#[derive(Clone, Debug)]
pub struct Linear {
    pub k0: f64,
    pub h: f64,
}

impl Linear {
    #[inline(always)]
    pub fn evaluate<R: Real>(&self, gamma: R) -> (R, R) {
        (gamma * self.h + self.k0, R::splat(self.h))
    }
}
