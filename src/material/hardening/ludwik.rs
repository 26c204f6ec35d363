//! Ludwik's power law: k = k₀ + K γⁿ.

use crate::tensor::Real;
use crate::tensor::elementary::power;

#[derive(Clone, Debug)]
pub struct Ludwik {
    pub k0: f64,
    pub k: f64,
    pub n: f64,
}

impl Ludwik {
    #[inline(always)]
    pub fn evaluate<R: Real>(&self, gamma: R) -> (R, R) {
        let (value, slope) = power(gamma, self.n);
        (value * self.k + self.k0, slope * self.k)
    }
}
