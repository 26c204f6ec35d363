//! Mohr and Marcadet's Hosford-Coulomb failure strain, which also depends on the Lode angle.

use super::{Criterion, Loading, invariants, principal};
use crate::material::block::blocks;
use crate::tensor::elementary::power;
use crate::tensor::{Real, splat};

blocks! {
    653 hosford_coulomb "Hosford-Coulomb failure" [a b: POSITIVE, c: NOT_NEGATIVE, n: POSITIVE]
        "γD = b ((1 + c)/g)^(1/n), where g q is Hosford's stress of exponent a, plus c (σ1 + σ3)"
    role: Failure, nature: |_| PLAIN, state: &["OMEGA_HOSFORD_COULOMB"],
    install: |material, v, slot| Criterion::HosfordCoulomb(v.part(0)).put(material, slot);
}

#[inline(always)]
pub fn after<R: Real>(constants: &[f64; 4], omega: R, loading: &Loading<R>) -> R {
    let [a, b, c, n] = splat::<R, _>(*constants);
    let [largest, middle, least] = principal(&loading.stress);
    let span = (largest - least).no_less_than(R::splat(1e-150));
    let sum = power((largest - middle) / span, a) + power((middle - least) / span, a) + 1.0;
    let g = span.fma(power(sum * 0.5, a.recip()), (largest + least) * c) / invariants(&loading.stress).0;
    omega + loading.share_of(power(g * (c + 1.0).recip(), n.recip()).recip() * b)
}
