//! What a UMAT call means: finite or small strain, a turning basis, an initial stress, a point at rest.

use super::abaqus_basis::{change_of_basis, is_shell, warn_if_rotating};
use crate::material::Measure;
use crate::tensor::{Mat3, array, is_finite};
use crate::update::state::{plastic_part, set_plastic_part};
use crate::update::{Extras, Form, LARGEST, Points, Settings, in_plane};
use crate::{Error, Material, Status};

/// A call with no increment asks for the elastic tangent, even after the state has lost a few digits.
const TOLERANCE_AT_REST: f64 = 1e-7;

/// The inputs, with six components each.
pub struct Call {
    pub plane_stress: bool,
    pub stress: [f64; 6],
    /// With engineering shears.
    pub strain: [f64; 6],
    pub strain_increment: [f64; 6],
    pub start: Mat3<f64>,
    pub end: Mat3<f64>,
    pub drot_is_identity: bool,
    pub duration: f64,
    /// At the start and at the end.
    pub temperature: [f64; 2],
    /// SPD at the start.
    pub dissipation: f64,
}

#[derive(Default)]
pub struct Answer {
    pub stress: [f64; 6],
    /// Column by column.
    pub tangent: [[f64; 6]; 6],
    /// SSE and SPD.
    pub energy: [f64; 2],
    pub extras: Extras,
}

impl Call {
    /// Advances `state`, or leaves it as it came.
    #[inline(always)]
    pub fn update(
        mut self,
        material: &Material,
        state: &mut [f64],
        answer: &mut Answer,
    ) -> Result<(), Error> {
        let unset = self.start == Mat3([[0.0; 3]; 3]);
        let without_geometry = unset && self.end == self.start;
        if self.plane_stress {
            let plane = |f: &Mat3<f64>| in_plane(&f.shifted(-1.0)).shifted(1.0);
            (self.start, self.end) = (plane(&self.start), plane(&self.end));
        }
        let small = without_geometry || self.is_small_strain(material, state);
        let (strain, gradient);
        let (form, deformation): (_, &[f64]) = if small {
            strain =
                array![a < 6 => (self.strain[a] + self.strain_increment[a]) * if a < 3 { 1.0 } else { 0.5 }];
            (Form::Small, &strain)
        } else {
            gradient = self.end.columns();
            (Form::Cauchy, &gradient)
        };
        let mut settings =
            Settings { plane_stress: self.plane_stress, ..Settings::new(material, form, self.duration) };
        if self.start == self.end && self.strain_increment == [0.0; 6] && !material.is_rate_dependent() {
            settings.yield_tolerance = TOLERANCE_AT_REST;
        }

        let has_geometry = !small && material.measure != Measure::Small;
        let mut old_volume = if has_geometry && !unset { self.start.determinant() } else { 1.0 };
        if has_geometry && self.plane_stress {
            old_volume *= state[state.len() - 1].exp();
        }
        let old_dissipation = self.dissipation * old_volume;
        let in_range = |value: f64| value.abs() < LARGEST;
        if !in_range(old_volume) && is_finite(state) {
            return Err(Error::CUTBACK);
        }
        if !in_range(self.dissipation) && is_finite(state) {
            return Err(Error::invalid(format!(
                "SPD arrives as {:e}, which is no energy: start it at 0",
                self.dissipation
            )));
        }

        let old_plastic = plastic_part(state);
        let undeformed = (without_geometry || self.start == Mat3::identity()) && self.strain == [0.0; 6];
        if undeformed && self.stress != [0.0; 6] && Material::is_virgin(state) {
            material.carry_initial_stress(&settings, self.stress, Some(self.temperature[0]), state)?;
        }
        if has_geometry
            && self.drot_is_identity
            && !unset
            && !is_shell(self.plane_stress, &self.start, &self.end)
        {
            match material.turning_basis {
                Some(true) if self.start != self.end => self.follow_basis(state),
                Some(_) => {}
                None => warn_if_rotating(&self.start, &self.end),
            }
        }

        let mut status = [Status::Success];
        Points {
            deformation,
            temperature: Some(&self.temperature[1..]),
            state,
            stress: &mut answer.stress,
            tangent: Some(answer.tangent.as_flattened_mut()),
            energy: Some(&mut answer.energy),
            status: &mut status,
            extras: Some(&mut answer.extras),
            ..Points::default()
        }
        .update(material, &settings);
        status[0].into_result().inspect_err(|_| set_plastic_part(state, &old_plastic))?;

        let ([stored, dissipated], scale) = (answer.energy, answer.extras.volume.recip());
        answer.energy = [stored * scale, (old_dissipation + dissipated) * scale];
        Ok(())
    }

    /// Whether STRAN and DSTRAN, and not DFGRD, describe the deformation.
    #[inline(always)]
    fn is_small_strain(&self, material: &Material, state: &[f64]) -> bool {
        let (strained, straining) = (self.strain != [0.0; 6], self.strain_increment != [0.0; 6]);
        if material.measure == Measure::Small {
            return strained || straining;
        }
        if self.end != Mat3::identity() || self.start != self.end {
            return false;
        }
        // NLGEOM is off, unless a finite strain loop has closed and now rests. Its STRAN is then what the
        // integration left over, and its Fp has turned, which small strain never does.
        let plastic = plastic_part(state);
        straining
            || (strained && (plastic - plastic.transpose()).norm_squared() <= 1e-20 * plastic.norm_squared())
    }

    fn follow_basis(&self, state: &mut [f64]) {
        let turn = change_of_basis(&self.start, &self.end);
        // Otherwise the update finds what is wrong with the gradient.
        if is_finite(&turn.columns()) && turn.determinant() > 0.0 {
            set_plastic_part(state, &(turn.shifted(-1.0) + turn * plastic_part(state)));
        }
    }
}
