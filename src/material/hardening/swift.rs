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

    #[inline(always)]
    pub fn higher_terms<R: Real>(&self, gamma: R, slope: R) -> [R; 3] {
        let inverse = (gamma + self.eps0).recip();
        let second = slope * inverse * ((self.n - 1.0) * 0.5);
        let third = second * inverse * ((self.n - 2.0) * (1.0 / 3.0));
        [second, third, third * inverse * ((self.n - 3.0) * 0.25)]
    }
}
