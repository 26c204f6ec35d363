//! Swift's power law: k = K (ε₀ + γ)ⁿ.

use super::Hardening;
use crate::material::block::blocks;
use crate::tensor::elementary::power;
use crate::tensor::{Real, array};

blocks! {
    303 swift "Swift hardening" [K: POSITIVE, eps0: NOT_NEGATIVE, n: POSITIVE]
        "k = K (ε0 + γ)ⁿ"
    role: Hardening, nature: |_| PLAIN,
    install: |material, v, slot| Hardening::Swift(v.part(0)).put(material, slot);
}

#[inline(always)]
pub fn flow_stress<R: Real>(&[k, eps0, n]: &[f64; 3], gamma: R) -> R {
    power(gamma + eps0, R::splat(n)) * k
}

#[inline(always)]
pub fn higher_terms<R: Real>(&[_, eps0, n]: &[f64; 3], gamma: R, slope: R) -> [R; 4] {
    let (inverse, mut term) = ((gamma + eps0).recip(), slope);
    array![at < 4 => {
        let order = (at + 2) as f64;
        term = term * (inverse * ((n + 1.0 - order) * order.recip()));
        term
    }]
}
