//! Abaqus/Standard's turning basis.
//!
//! Under `*ORIENTATION` on a solid, DROT is I and DFGRD is QᵀFQ, where the local axes Q turn in each
//! increment by the Hughes-Winget rotation. Taken as F, that corrupts Fp even in isotropy.

use crate::ffi::report::Warning;
use crate::tensor::Mat3;
use crate::tensor::functions::polar_rotation;

static UNDECLARED: Warning = Warning::new(
    "DROT is the identity although the increment rotates, and DFGRD is taken as a global F. If this is Abaqus \
     with *ORIENTATION, that is wrong: add \"702, 1\" to the constants. Otherwise add \"702, 0\" to end this warning.",
);

/// The rotation that takes Fp⁻¹ from the old basis to the new.
///
/// In a basis that turns with the material, the relative gradient is the symmetric S with
/// S b₀ S = b₁, where b = DFGRD DFGRDᵀ. The rotation is DFGRD1⁻¹ S DFGRD0.
pub fn change_of_basis(start: &Mat3<f64>, end: &Mat3<f64>) -> Mat3<f64> {
    // With M = DFGRD0ᵀ DFGRD1, S = DFGRD0⁻ᵀ √(M Mᵀ) DFGRD0⁻¹, so it is M⁻¹ √(M Mᵀ), the rotation of Mᵀ.
    polar_rotation(&(end.transpose() * *start))
}

/// Whether the gradients are a shell's, which are stretches in a corotated basis.
#[inline(always)]
pub fn is_shell(plane_stress: bool, start: &Mat3<f64>, end: &Mat3<f64>) -> bool {
    let symmetric = |f: &Mat3<f64>| (f[0][1] - f[1][0]).abs() <= 1e-12 * (f[0][0].abs() + f[1][1].abs());
    plane_stress && symmetric(start) && symmetric(end)
}

/// Warns once if DFGRD1 DFGRD0⁻¹ is clearly not symmetric.
#[inline(always)]
pub fn warn_if_rotating(start: &Mat3<f64>, end: &Mat3<f64>) {
    UNDECLARED.give_if(|| {
        let relative = *end * start.cofactors().transpose();
        (relative - relative.transpose()).norm_squared() > 1e-8 * relative.norm_squared()
    });
}
