//! What analysts plot, as state variables that no law reads.

use std::f64::consts::FRAC_2_PI;

use super::failure::invariants;
use crate::material::block::{Law, block};
use crate::tensor::functions::ln_of_one_plus;
use crate::tensor::{Mat3, Sym};

pub const LAW: Law<Output> = Law {
    block: block! {
        711 output "further output" []
            "adds the plastic strain, the flow stress, the plastic work, the triaxiality and the Lode parameter to the state"
        role: Output, has_direction: never, is_symmetric: always, state:
            ["EP_11", "EP_22", "EP_33", "EP_12", "EP_13", "EP_23", "FLOW_STRESS", "PLASTIC_WORK", "TRIAXIALITY", "LODE"],
    },
    build: |_| Ok(Output),
};

#[derive(Clone, Copy, Debug)]
pub struct Output;

impl Output {
    /// Advances its own part of a state. `plastic` is Fp⁻¹ − I, and `work` is this increment's.
    pub fn write(part: &mut [f64], plastic: &Mat3<f64>, stress: &Sym<f64>, flow_stress: f64, work: f64) {
        // ½ ln(FpᵀFp) = −½ ln(Fp⁻¹ Fp⁻ᵀ).
        let strain =
            ln_of_one_plus(&plastic.transpose().green_strain().scaled(2.0)).scaled(-0.5).components();
        let (mises, triaxiality) = invariants(stress);
        let third = 13.5 * stress.deviator().matrix().scaled(mises.recip()).determinant();
        let rest = [flow_stress, part[7] + work, triaxiality, FRAC_2_PI * third.clamp(-1.0, 1.0).asin()];
        for (entry, value) in part.iter_mut().zip(strain.into_iter().chain(rest)) {
            *entry = if value.is_finite() { value } else { *entry };
        }
    }
}
