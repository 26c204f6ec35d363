//! Step 5: the increment of Fp⁻¹ that leaves the elastic strain Etr − ΔE and the prescribed spin.
//!
//! Everything is in the eigenbasis of Ctr, and is a difference from the identity.

use crate::material::Measure;
use crate::tensor::elementary::exp_m1;
use crate::tensor::functions::{exp_minus_one, rotation_minus_one, sqrt_minus_one};
use crate::tensor::{Mat3, Real, array, compiled, mat3};

/// M Qᵀ − I, where Q = exp(`spin`) and M = U⁻¹ √(U C* U) U⁻¹ with U = √Ctr and C* = Qᵀ Ce Q.
///
/// M is the one symmetric tensor with M Ctr M = C*: the symmetry is wp = 0, and Q adds the rest.
/// `green` holds the eigenvalues of ½(Ctr − I).
#[inline(always)]
pub fn increment<R: Real>(
    measure: Measure,
    green: [R; 3],
    elastic: &Mat3<R>,
    spin: Option<&Mat3<R>>,
) -> Mat3<R> {
    compiled!(R, {
        let doubled = *elastic + *elastic;
        let mut target = if measure == Measure::Green { doubled } else { exp_minus_one(&doubled) };
        let mut back = None;
        if let Some(spin) = spin {
            let turn = rotation_minus_one(spin).transpose();
            (target, back) = (target.transformed(&turn.shifted(1.0)), Some(turn));
        }

        let trial = array![i < 3 => green[i] * 2.0];
        let stretch = array![i < 3 => (trial[i] + 1.0).sqrt()];
        let inverse = array![i < 3 => stretch[i].recip()];
        let product = mat3![i, j => {
            if i == j { (trial[i] + 1.0).fma(target[i][i], trial[i]) } else { stretch[i] * stretch[j] * target[i][j] }
        }];
        let root = sqrt_minus_one(&product.mirrored());
        let m =
            mat3![i, j => inverse[i] * inverse[j] * if i == j { root[i][i] - trial[i] } else { root[i][j] }];
        match back {
            Some(turn) => m.mirrored() + m.mirrored().shifted(1.0) * turn,
            None => m.mirrored(),
        }
    })
}

/// The same for a flow along the principal axes, where M = exp(−ΔE) for the logarithmic strain.
#[inline(always)]
pub fn coaxial_increment<R: Real>(flow: [R; 3]) -> [R; 3] {
    array![i < 3 => exp_m1(-flow[i])]
}
