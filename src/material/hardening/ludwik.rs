//! Ludwik's power law: k = k₀ + K γⁿ.

use super::Hardening;
use crate::material::block::blocks;
use crate::tensor::elementary::power;
use crate::tensor::{Real, rarely};

blocks! {
    304 ludwik "Ludwik hardening" [k0: ANY, K: NOT_NEGATIVE, n: POSITIVE]
        "k = k0 + K γⁿ"
    role: Hardening, nature: |_| PLAIN,
    install: |material, v, slot| Hardening::Ludwik(v.part(0)).put(material, slot);
}

#[inline(always)]
pub fn flow_stress<R: Real>(&[k0, k, n]: &[f64; 3], gamma: R) -> R {
    // Inlined, the logarithm of γ would be taken ahead of the choice, for every law.
    rarely!(R, power(gamma, R::splat(n))) * k + k0
}
