//! Voce's saturation, with a linear tail: k = k₀ + Q (1 − exp(−b γ)) + H γ.

use super::Hardening;
use crate::material::block::{Block, block};
use crate::tensor::elementary::exp;
use crate::tensor::{Real, array};

pub const BLOCK: Block = block! {
    302 voce "Voce hardening" [k0 Q: ANY, b: NOT_NEGATIVE, H: ANY]
        "k = k0 + Q (1 − exp(−b γ)) + H γ"
    role: Hardening, nature: |_| PLAIN, state: [],
    install: |material, v, slot| Hardening::Voce(Voce { k0: v[0], q: v[1], b: v[2], h: v[3] }).put(material, slot),
};

#[derive(Clone, Debug)]
pub struct Voce {
    pub k0: f64,
    pub q: f64,
    pub b: f64,
    pub h: f64,
}

impl Voce {
    #[inline(always)]
    pub fn evaluate<R: Real>(&self, gamma: R) -> (R, R) {
        let decay = exp(gamma * -self.b);
        let k = (R::one() - decay).fma(R::splat(self.q), gamma.fma(R::splat(self.h), R::splat(self.k0)));
        (k, decay.fma(R::splat(self.q * self.b), R::splat(self.h)))
    }

    #[inline(always)]
    pub fn higher_terms<R: Real>(&self, slope: R) -> [R; 4] {
        let (rate, b, square) = (slope - self.h, self.b, self.b * self.b);
        let factors =
            [b * -0.5, square * (1.0 / 6.0), square * b * (-1.0 / 24.0), square * square * (1.0 / 120.0)];
        array![n < 4 => rate * factors[n]]
    }
}
