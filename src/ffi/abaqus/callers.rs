//! Where Elmer and Kratos call a UMAT otherwise than Abaqus does. Their orders of components are in `element.rs`.

use crate::material::habits::Caller;
use crate::tensor::{Mat3, array};
use crate::{Error, Status};

pub const UNDECLARED_KRATOS: &str = "the arguments ddsddt and dfgrd1 are null pointers. If this is Kratos, take the \
                                     constants from `logplast card --host kratos`";

impl Caller {
    /// Neither reads PNEWDT, so each would go on with a stress that is not the increment's.
    #[cold]
    pub fn without_cutback(self, error: Error) -> Error {
        if self == Self::Abaqus || error.status() != Status::Cutback {
            return error;
        }
        Error::invalid(format!("{self:?} cannot cut back, and {error}. Take smaller time steps"))
    }
}

/// From DDSDDE to Elmer's dσ/dE, for the Green strain E: dσ = (DDSDDE − σ ⊗ I) : F⁻ᵀ dE F⁻¹.
#[inline(never)]
pub fn to_green_strain(tangent: &mut [f64], stress: &[f64; 6], gradient: &[f64; 9]) {
    let push = Mat3::from_columns(*gradient).inverse().transpose();
    let engineering = |a: usize| if a < 3 { 1.0 } else { 2.0 };
    let columns = array![b < 6 => {
        let unit = array![a < 6 => f64::from(a == b) / engineering(b)];
        let d = Mat3::from_components(unit).transformed(&push);
        let (rate, swelling) = (d.components(), d.trace());
        let along = |a: usize| (0..6).map(|c| tangent[a + 6 * c] * rate[c] * engineering(c)).sum::<f64>();
        array![a < 6 => along(a) - stress[a] * swelling]
    }];
    tangent.copy_from_slice(columns.as_flattened());
}

/// Elmer's F is global, and its strain is Green's to the last digit, which that of Abaqus never is.
#[inline(always)]
pub fn check_is_not_elmer(gradient: &Mat3<f64>, strain: &[f64; 6]) -> Result<(), Error> {
    let green = gradient.shifted(-1.0).green_strain();
    if green.norm_squared() > 1e-8 && (green - Mat3::from_components(*strain)).norm_squared() < 1e-26 {
        return Err(Error::invalid(
            "\"702, 1\" says that this is Abaqus, but the strain is Green's, as in Elmer. Take the constants from \
             `logplast card --host elmer`",
        ));
    }
    Ok(())
}
