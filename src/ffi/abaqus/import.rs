//! `*IMPORT, UPDATE=YES`: the stress and the state arrive, and F starts again from I.
//!
//! The point goes on if Fp⁻¹ becomes Fe = Re Ue. The stress gives Ue. Re carries the material axes and the
//! backstresses, and has to come from the state.

use crate::arrays::Points;
use crate::ffi::report::Warning;
use crate::material::Measure;
use crate::material::layout::GAMMA;
use crate::props::Habits;
use crate::tensor::functions::polar_rotation;
use crate::tensor::{Mat3, is_finite};
use crate::update::state::{plastic_part, set_plastic_part};
use crate::update::{Form, Settings};
use crate::{Error, Material, Status};

static UNDECLARED: Warning = Warning::new(
    "a stress arrives at F = I that does not belong to the state, and is ignored. If this is Abaqus after \
     *IMPORT, that is wrong: add \"702, 1\" to the constants. Otherwise add \"702, 0\" to end this warning.",
);
static ASSUMED_AXES: Warning = Warning::new(
    "the imported state does not hold the material axes, so they are worked out from it. That is right for shells, \
     and for solids with *ORIENTATION that come from Abaqus/Explicit. \"601, 0\" in both jobs stores them.",
);

/// A point whose increment starts at F = I, with a state that is not virgin.
pub struct Arrival<'a> {
    pub material: &'a Material,
    pub habits: Habits,
    pub settings: &'a Settings,
    /// Before the increment's rotation.
    pub stress: [f64; 6],
    pub temperature: f64,
    /// Whether the host's total strain is zero too.
    pub is_unstrained: bool,
}

impl Arrival<'_> {
    /// Makes the state carry the stress if it does not, and says whether it did.
    #[cold]
    pub fn adopt(&self, state: &mut [f64]) -> Result<bool, Error> {
        let material = self.material;
        if self.habits.turning_basis.is_none() {
            UNDECLARED.give_if(|| self.is_foreign_to(state));
        }
        if self.habits.turning_basis != Some(true) || !self.is_foreign_to(state) {
            return Ok(false);
        }
        ASSUMED_AXES.give_if(|| !material.is_isotropic() && material.spin().is_none());
        let (old, stress) = (plastic_part(state).shifted(1.0), Mat3::from_components(self.stress));
        let (mut rotation, mut stretch, mut scratch) = (Mat3::identity(), Mat3::identity(), state.to_vec());
        // Each of the two depends on the other, by the order of the elastic strain.
        for _ in 0..50 {
            let previous = std::mem::replace(&mut rotation, self.elastic_rotation(&old, &stretch, state));
            let unrotated = stress.transformed(&rotation.transpose()).components();
            material.carry_initial_stress(self.settings, unrotated, Some(self.temperature), &mut scratch)?;
            stretch = plastic_part(&scratch).shifted(1.0);
            if (rotation - previous).norm_squared() < 1e-28 {
                break;
            }
        }
        set_plastic_part(state, &(rotation.shifted(-1.0) + rotation * plastic_part(&scratch)));
        Ok(true)
    }

    /// Whether the state gives another stress at F = I. A path that merely returns there differs by the scheme's
    /// own error. A stress of exactly zero is a host's default, and a corrupt state is for the update to report.
    fn is_foreign_to(&self, state: &[f64]) -> bool {
        if self.stress == [0.0; 6] || !is_finite(&self.stress) {
            return false;
        }
        let (identity, mut own) = (Mat3::<f64>::identity().columns(), [0.0; 6]);
        let result = Points {
            deformation: if self.settings.form == Form::Small { &[0.0; 6] } else { &identity },
            temperature: Some(&[self.temperature]),
            state: &mut state.to_vec(),
            stress: &mut own,
            ..Points::default()
        }
        .update_one(self.material, &Settings { elastic: true, with_thermal_slopes: false, ..*self.settings });
        let [own, given] = [own, self.stress].map(Mat3::from_components);
        let tolerance: f64 = if self.is_unstrained { 1e-3 } else { 0.25 };
        !result.is_err_and(|error| error.status() == Status::Invalid)
            && (own - given).norm_squared() > tolerance.powi(2) * given.norm_squared()
    }

    /// Re, from the old Fp⁻¹ and from Ue.
    fn elastic_rotation(&self, old: &Mat3<f64>, stretch: &Mat3<f64>, state: &[f64]) -> Mat3<f64> {
        let material = self.material;
        if material.is_isotropic() || self.settings.form == Form::Small || material.measure == Measure::Small
        {
            return Mat3::identity();
        }
        if let Some(spin) = material.spin() {
            let axes = &state[spin.place..];
            let axes = Mat3::from_columns(std::array::from_fn(|at| axes[at]));
            if axes.determinant() > 0.5 {
                return polar_rotation(&(axes * material.axes.unwrap_or(Mat3::identity()).transpose()));
            }
        }
        // Where the lost F was a stretch U, as in a VUMAT or a shell, Ue Fp = Reᵀ U.
        let of_stretch = polar_rotation(&(*stretch * old.inverse())).transpose();
        // Stretches alone turn it by 3γ²/8 at most. More is the rigid turn of a UMAT's solid, which has Re = I in
        // its turning basis. Block 703 points to the VUMAT, and so leaves room for another measure of γ.
        let angle = (0.5 * of_stretch.trace() - 0.5).min(1.0).acos();
        let bound =
            0.375 * state[GAMMA].powi(2) * if self.habits.explicit_shell.is_some() { 4.0 } else { 1.0 };
        if angle <= bound { of_stretch } else { Mat3::identity() }
    }
}
