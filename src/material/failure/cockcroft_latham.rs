//! Cockcroft and Latham's work of the largest principal stress.

use super::{Criterion, Loading, principal};
use crate::material::block::blocks;
use crate::tensor::Real;

blocks! {
    654 cockcroft_latham "Cockcroft-Latham failure" [Wc: POSITIVE]
        "ω = Σ max(σ1, 0) Δγ/Wc"
    role: Failure, nature: |_| PLAIN, state: &["OMEGA_COCKCROFT_LATHAM"],
    install: |material, v, slot| Criterion::CockcroftLatham(v[0]).put(material, slot);
}

#[inline(always)]
pub fn after<R: Real>(work: &f64, omega: R, loading: &Loading<R>) -> R {
    omega + principal(&loading.stress)[0].no_less_than(R::zero()) * loading.multiplier * work.recip()
}
