//! Hockett and Sherby's saturation: k = ks − (ks − k₀) exp(−b γⁿ).

use super::Hardening;
use crate::material::block::blocks;
use crate::tensor::elementary::{exp_m1, power};
use crate::tensor::{Real, rarely};

blocks! {
    306 hockett_sherby "Hockett-Sherby hardening" [k0 ks: ANY, b: NOT_NEGATIVE, n: POSITIVE]
        "k = ks − (ks − k0) exp(−b γⁿ)"
    role: Hardening, nature: |_| PLAIN,
    install: |material, v, slot| Hardening::HockettSherby(v.part(0)).put(material, slot);
}

#[inline(always)]
pub fn flow_stress<R: Real>(&[k0, ks, b, n]: &[f64; 4], gamma: R) -> R {
    rarely!(R, exp_m1(power(gamma, R::splat(n)) * -b)) * (k0 - ks) + k0
}
