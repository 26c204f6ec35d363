//! Ludwik's power law: k = k₀ + K γⁿ.

use super::Hardening;
use crate::material::block::{Block, block};
use crate::tensor::Real;
use crate::tensor::elementary::power;

pub const BLOCK: Block = block! {
    304 ludwik "Ludwik hardening" [k0: ANY, K: NOT_NEGATIVE, n: POSITIVE]
        "k = k0 + K γⁿ"
    role: Hardening, nature: |_| PLAIN, state: [],
    install: |material, v, slot| Hardening::Ludwik(Ludwik { k0: v[0], k: v[1], n: v[2] }).put(material, slot),
};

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
