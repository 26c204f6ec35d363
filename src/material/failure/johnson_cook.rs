//! Johnson and Cook's failure strain, of the triaxiality η, the rate and the temperature.

use super::{Criterion, Loading, invariants};
use crate::material::block::blocks;
use crate::material::thermal::softening::{check_scale, homologous};
use crate::tensor::elementary::{exp, ln};
use crate::tensor::{Real, splat};

blocks! {
    652 johnson_cook_failure "Johnson-Cook failure" [d1 d2 d3 d4 d5 melting transition: ANY, rate0: NOT_NEGATIVE]
        "γD = (d1 + d2 exp(−d3 η))(1 + d4 ln(rate of γ/rate0))(1 + d5 θ̂); d3 has Abaqus's sign"
    role: Failure, nature: |v| when(v[3] != 0.0, READS_DURATION) | when(v[4] != 0.0, READS_TEMPERATURE), state: &["OMEGA_JOHNSON_COOK"],
    install: |material, v, slot| {
        if v[3] != 0.0 && v[7] == 0.0 {
            return Err("d4 needs a rate0 above 0".to_owned());
        }
        if v[4] != 0.0 {
            check_scale(v.part(5))?;
        }
        Criterion::JohnsonCook(v.part(0)).put(material, slot)
    };
}

#[inline(always)]
pub fn after<R: Real>(constants: &[f64; 8], omega: R, loading: &Loading<R>) -> R {
    let [d1, d2, d3, d4, d5, melting, transition, reference] = *constants;
    let mut strain = exp(invariants(&loading.stress).1 * -d3) * d2 + d1;
    if d4 != 0.0 {
        strain = strain * (ln((loading.rate * reference.recip()).no_less_than(R::one())) * d4 + 1.0);
    }
    if d5 != 0.0 {
        strain = strain * (homologous(splat([melting, transition]), loading.temperature) * d5 + 1.0);
    }
    omega + loading.share_of(strain)
}
