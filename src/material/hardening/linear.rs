//! Linear hardening: k = k₀ + H γ.

use super::Hardening;
use crate::material::block::blocks;
use crate::tensor::Real;

blocks! {
    301 linear_hardening "linear hardening" [k0 H: ANY]
        "k = k0 + H γ"
    role: Hardening, nature: |_| PLAIN,
    install: |material, v, slot| Hardening::Linear(v.part(0)).put(material, slot);
}

#[inline(always)]
pub fn flow_stress<R: Real>(&[k0, h]: &[f64; 2], gamma: R) -> R {
    gamma * h + k0
}
