//! Voce's saturation, with a linear tail: k = k₀ + Q (1 − exp(−b γ)) + H γ.

use super::Hardening;
use crate::material::block::blocks;
use crate::tensor::elementary::exp;
use crate::tensor::{Real, array};

blocks! {
    302 voce "Voce hardening" [k0 Q: ANY, b: NOT_NEGATIVE, H: ANY]
        "k = k0 + Q (1 − exp(−b γ)) + H γ"
    role: Hardening, nature: |_| PLAIN,
    install: |material, v, slot| Hardening::Voce(v.part(0)).put(material, slot);
}

#[inline(always)]
pub fn flow_stress<R: Real>(&[k0, q, b, h]: &[f64; 4], gamma: R) -> R {
    (R::one() - exp(gamma * -b)).fma(R::splat(q), gamma * h + k0)
}

#[inline(always)]
pub fn higher_terms<R: Real>(&[_, _, b, h]: &[f64; 4], slope: R) -> [R; 4] {
    let factors =
        [b * -0.5, b * b * (1.0 / 6.0), b * b * b * (-1.0 / 24.0), (b * b) * (b * b) * (1.0 / 120.0)];
    array![n < 4 => (slope - h) * factors[n]]
}
