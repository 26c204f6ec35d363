//! What analysts plot, as state variables that no law reads.

use std::f64::consts::FRAC_2_PI;

use super::block::blocks;
use super::failure::invariants;
use crate::tensor::elementary::asin;
use crate::tensor::functions::ln_of_one_plus;
use crate::tensor::{Mat3, Real, Sym};

blocks! {
    711 output "further output" []
        "adds the plastic strain, the flow stress, the plastic work, the triaxiality and the Lode parameter to the state"
    role: Output, nature: |_| PLAIN, state:
        &["EP_11", "EP_22", "EP_33", "EP_12", "EP_13", "EP_23", "FLOW_STRESS", "PLASTIC_WORK", "TRIAXIALITY", "LODE"],
    install: |material, _, slot| set(&mut material.output, slot.place);
}

/// Its variables after an increment. `plastic` is Fp⁻¹ − I, and `work` is the increment's.
#[inline(always)]
pub fn after<R: Real>(old: [R; 10], plastic: &Mat3<R>, stress: &Sym<R>, flow_stress: R, work: R) -> [R; 10] {
    // ½ ln(FpᵀFp) = −½ ln(Fp⁻¹ Fp⁻ᵀ).
    let green = plastic.transpose().green_strain();
    let [a, b, c, d, e, f] = ln_of_one_plus(&(green + green)).scaled(R::splat(-0.5)).components();
    let (mises, triaxiality) = invariants(stress);
    let sine = stress.deviator().matrix().scaled(mises.recip()).determinant() * 13.5;
    let lode = asin(sine.no_less_than(-R::one()).no_more_than(R::one())) * FRAC_2_PI;
    let mut new = [a, b, c, d, e, f, flow_stress, old[7] + work, triaxiality, lode];
    for at in 0..new.len() {
        new[at] = R::select(new[at].abs().below(f64::INFINITY), new[at], old[at]);
    }
    new
}
