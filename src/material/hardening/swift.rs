//! Swift's power law: k = K (ε₀ + γ)ⁿ.

use super::Hardening;
use crate::material::block::{Block, block};
use crate::tensor::elementary::power;
use crate::tensor::{Real, array};

pub const BLOCK: Block = block! {
    303 swift "Swift hardening" [K: POSITIVE, eps0: NOT_NEGATIVE, n: POSITIVE]
        "k = K (ε0 + γ)ⁿ"
    role: Hardening, nature: |_| PLAIN, state: [],
    install: |material, v, slot| Hardening::Swift(Swift { k: v[0], eps0: v[1], n: v[2] }).put(material, slot),
};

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
    pub fn higher_terms<R: Real>(&self, gamma: R, slope: R) -> [R; 4] {
        let (inverse, mut term) = ((gamma + self.eps0).recip(), slope);
        array![n < 4 => {
            let order = (n + 2) as f64;
            term = term * (inverse * ((self.n + 1.0 - order) * order.recip()));
            term
        }]
    }
}
