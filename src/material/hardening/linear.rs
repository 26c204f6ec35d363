//! Linear hardening: k = k₀ + H γ.

use super::Hardening;
use crate::material::block::{Block, block};
use crate::tensor::Real;

pub const BLOCK: Block = block! {
    301 linear_hardening "linear hardening" [k0 H: ANY]
        "k = k0 + H γ"
    role: Hardening, nature: |_| PLAIN, state: [],
    install: |material, v, slot| Hardening::Linear(Linear { k0: v[0], h: v[1] }).put(material, slot),
};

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
