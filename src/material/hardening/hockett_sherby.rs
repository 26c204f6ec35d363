//! Hockett and Sherby's saturation: k = ks − (ks − k₀) exp(−b γⁿ).

use super::Hardening;
use crate::material::block::{Block, block};
use crate::tensor::Real;
use crate::tensor::elementary::{exp_m1, power};

pub const BLOCK: Block = block! {
    306 hockett_sherby "Hockett-Sherby hardening" [k0 ks: ANY, b: NOT_NEGATIVE, n: POSITIVE]
        "k = ks − (ks − k0) exp(−b γⁿ)"
    role: Hardening, nature: |_| PLAIN, state: [],
    install: |material, v, slot| Hardening::HockettSherby(HockettSherby { k0: v[0], ks: v[1], b: v[2], n: v[3] }).put(material, slot),
};

#[derive(Clone, Debug)]
pub struct HockettSherby {
    pub k0: f64,
    pub ks: f64,
    pub b: f64,
    pub n: f64,
}

impl HockettSherby {
    #[inline(always)]
    pub fn evaluate<R: Real>(&self, gamma: R) -> (R, R) {
        let (value, slope) = power(gamma, self.n);
        let (decay, rise) = (exp_m1(value * -self.b), self.ks - self.k0);
        (decay * -rise + self.k0, (decay + 1.0) * slope * (rise * self.b))
    }
}
