//! Swift's power law: k = K (ε₀ + γ)ⁿ.

use crate::tensor::Real;
use crate::tensor::elementary::power;

#[derive(Clone, Debug)]
pub struct Swift {
    pub k: f64,
    pub eps0: f64,
    pub n: f64,
}

impl Swift {
    #[inline(always)]
    pub fn evaluate<R: Real>(&self, gamma: R) -> (R, R) {
        let (value, slope) = power(gamma + self.eps0, self.n);
        (value * self.k, slope * self.k)
    }
}
