//! Step 5: the increment of Fp⁻¹ that leaves the elastic strain Etr − ΔE and the prescribed spin.
//!
//! Everything is in the eigenbasis of Ctr, and is a difference from the identity.

use crate::material::Measure;
use crate::tensor::functions::{
    diagonal_exp_minus_one, exp_minus_one, mean_with_inverse, rotation_minus_one,
};
use crate::tensor::{Mat3, Real, Sym, array};

/// Ce − I, from Ee.
#[inline(always)]
pub fn target<R: Real>(measure: Measure, elastic: &Mat3<R>) -> Mat3<R> {
    let doubled = *elastic + *elastic;
    if measure == Measure::Green { doubled } else { exp_minus_one(&doubled) }
}

/// M Qᵀ − I, where Q = exp(`spin`) and M = Ctr⁻¹ √(Ctr C*) with C* = Qᵀ Ce Q.
///
/// M is the one symmetric tensor with M Ctr M = C*: the symmetry is wp = 0, and Q adds the rest.
/// `green` holds the eigenvalues of ½(Ctr − I).
#[inline(always)]
pub fn increment<R: Real>(green: [R; 3], target: &Mat3<R>, spin: Option<&Mat3<R>>) -> Mat3<R> {
    let trial = array![i < 3 => green[i] + green[i]];
    let Some(spin) = spin else { return mean_with_inverse(trial, target) };
    let back = rotation_minus_one(spin).transpose();
    let m = mean_with_inverse(trial, &target.transformed(&back.shifted(1.0)));
    m + m.shifted(1.0) * back
}

/// The diagonal of M − I for a flow along the principal axes, where M = exp(−ΔE) for the logarithmic strain.
#[inline(always)]
pub fn coaxial_increment<R: Real>(flow: &Sym<R>) -> [R; 3] {
    diagonal_exp_minus_one(array![i < 3 => -flow[i]])
}
