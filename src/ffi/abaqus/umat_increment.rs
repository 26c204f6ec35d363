//! What a UMAT call means: finite or small strain, a turning basis, an initial stress, an import, a point at rest.

use super::basis::{change_of_basis, is_shell, warn_if_rotating};
use super::callers::{check_is_not_elmer, to_green_strain};
use super::import::Arrival;
use crate::arrays::{Details, LARGEST, Points};
use crate::ffi::report::Warning;
use crate::material::Measure;
use crate::material::habits::Caller;
use crate::material::nature::ANISOTROPIC;
use crate::material::rate::Clock;
use crate::props::Habits;
use crate::tensor::{Mat3, array, is_finite};
use crate::update::state::{plastic_part, set_plastic_part};
use crate::update::{Form, Settings};
use crate::{Error, Material};

/// A call with no increment asks for the elastic tangent, even after the state has lost a few digits.
const TOLERANCE_AT_REST: f64 = 1e-7;

static NO_GRADIENT: Warning = Warning::new(
    "the host passes no DFGRD, and a strain is above 5 %. The material is then the additive model, which differs from \
     F = Fe Fp where principal axes turn: by 20 % in a simple shear of 1. `logplast behaviour` gives \
     code_aster the true model, and block 802 accepts this one.",
);

pub const IDENTITY: [f64; 9] = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];

/// The inputs, with six components each.
pub struct Call<'a> {
    pub habits: Habits,
    pub plane_stress: bool,
    pub stress: &'a [f64; 6],
    /// With engineering shears.
    pub strain: &'a [f64; 6],
    pub strain_increment: &'a [f64; 6],
    /// Column by column.
    pub start: &'a [f64; 9],
    pub end: &'a [f64; 9],
    pub drot: &'a [f64; 9],
    pub clock: Clock,
    pub length: Option<&'a [f64]>,
    /// At the start and at the end.
    pub temperature: [f64; 2],
    /// SPD at the start.
    pub dissipation: f64,
}

impl Call<'_> {
    /// Advances `state` and returns SSE and SPD, or leaves it as it came. `tangent` gets all 36 entries, and
    /// the heat in `details` becomes RPL with its slopes.
    #[inline(always)]
    pub fn update(
        self,
        material: &Material,
        state: &mut [f64],
        stress: &mut [f64; 6],
        tangent: &mut [f64],
        details: &mut Details,
    ) -> Result<(f64, f64), Error> {
        let without_gradient = is_zero(self.start) && self.end == self.start;
        let small = without_gradient || self.is_small_strain(material, state);
        let strain = if small { self.end_strain() } else { [0.0; 6] };
        if without_gradient {
            self.mind_missing_gradient(material, &strain)?;
        }
        let form = if small { Form::Small } else { Form::Cauchy };
        let mut settings = Settings::new(material, form, self.clock, self.plane_stress);
        settings.with_thermal_slopes = true;
        if self.start == self.end && is_zero(self.strain_increment) && !material.derived.is_rate_dependent {
            settings.yield_tolerance = TOLERANCE_AT_REST;
        }
        let (has_geometry, old_plastic) = (settings.has_geometry(material), plastic_part(state));
        let old_dissipation = self.prepare(material, &settings, without_gradient, state)?;

        let mut energy = [0.0; 2];
        Points {
            deformation: if small { &strain } else { self.end },
            temperature: Some(&self.temperature[1..]),
            length: self.length,
            state,
            stress,
            tangent: Some(tangent),
            energy: Some(&mut energy),
            details: Some(details),
            ..Points::default()
        }
        .update_one(material, &settings)
        .inspect_err(|_| set_plastic_part(state, &old_plastic))?;
        if has_geometry && self.habits.caller == Caller::Elmer {
            to_green_strain(tangent, stress, self.end);
        }
        if material.heating.is_some() {
            self.make_heat_a_rate(details, has_geometry);
        }
        let ([stored, dissipated], scale) = (energy, details.volume.recip());
        Ok((stored * scale, (old_dissipation + dissipated) * scale))
    }

    /// Brings an initial or imported stress, and a turn of the basis, into the state. Gives SPD per reference volume.
    #[inline(always)]
    fn prepare(
        &self,
        material: &Material,
        settings: &Settings,
        without_gradient: bool,
        state: &mut [f64],
    ) -> Result<f64, Error> {
        let has_start = settings.has_geometry(material) && !is_zero(self.start);
        let mut old_volume = if has_start { Mat3::from_columns(*self.start).determinant() } else { 1.0 };
        if settings.has_geometry(material) && self.plane_stress {
            old_volume *= state[material.layout.thickness].exp();
        }
        let in_range = |value: f64| value.abs() < LARGEST;
        if !in_range(old_volume) && is_finite(state) {
            return Err(Error::CUTBACK);
        }
        if !in_range(self.dissipation) && is_finite(state) {
            let dissipation = self.dissipation;
            return Err(Error::invalid(format!(
                "SPD arrives as {dissipation:e}, which is no energy: start it at 0"
            )));
        }
        let at_identity = without_gradient || self.starts_at_identity();
        if at_identity && !is_zero(self.stress) && self.take_stress(material, settings, state)? {
            old_volume = 1.0;
        }
        if has_start && self.habits.turning_basis != Some(false) && self.drot == &IDENTITY {
            self.mind_basis(state)?;
        }
        Ok(self.dissipation * old_volume)
    }

    /// Per time and per current volume.
    #[inline(always)]
    fn make_heat_a_rate(&self, details: &mut Details, swells: bool) {
        let rate =
            if self.clock.duration > 1e-100 { details.volume.recip() / self.clock.duration } else { 0.0 };
        let swelling = |a: usize| if swells && a < 3 { details.heat[0] } else { 0.0 };
        details.heat_slope = array![a < 6 => (details.heat_slope[a] - swelling(a)) * rate];
        details.heat = details.heat.map(|value| value * rate);
    }

    /// code_aster passes no F, and its material axes in DROT.
    #[cold]
    fn mind_missing_gradient(&self, material: &Material, strain: &[f64]) -> Result<(), Error> {
        let drot = Mat3::from_columns(*self.drot);
        if material.is(ANISOTROPIC) && is_rotation(&drot) && drot.shifted(-1.0).norm_squared() > 1e-20 {
            return Err(Error::invalid(
                "DROT is a rotation and there is no DFGRD, as when code_aster passes the axes of MASSIF. \
                 They would be ignored: give them as block 701 and leave MASSIF out, or use `logplast behaviour`",
            ));
        }
        NO_GRADIENT.give_if(|| material.measure != Measure::Small && strain.iter().any(|it| it.abs() > 0.05));
        Ok(())
    }

    /// In Abaqus's local basis I arrives as QᵀQ.
    #[inline(always)]
    fn starts_at_identity(&self) -> bool {
        let rounding = if self.habits.turning_basis == Some(true) { 1e-13 } else { 0.0 };
        self.start.iter().zip(IDENTITY).all(|(entry, unit)| (entry - unit).abs() <= rounding)
    }

    /// A stress at F = I may be an initial or an imported one. Says whether it was imported.
    #[inline(always)]
    fn take_stress(
        &self,
        material: &Material,
        settings: &Settings,
        state: &mut [f64],
    ) -> Result<bool, Error> {
        let (is_unstrained, temperature) = (is_zero(self.strain), self.temperature[0]);
        if !is_unstrained && settings.form == Form::Small {
            return Ok(false);
        }
        if is_unstrained && Material::is_virgin(state) {
            // Other callers never had to pass a DROT that means anything.
            let stress =
                if self.habits.turning_basis == Some(true) { self.unrotated_stress() } else { *self.stress };
            return material.carry_initial_stress(settings, stress, Some(temperature), state).map(|()| false);
        }
        Arrival {
            material,
            habits: self.habits,
            settings,
            stress: self.unrotated_stress(),
            temperature,
            is_unstrained,
        }
        .adopt(state)
    }

    /// Abaqus has already turned STRESS by DROT.
    fn unrotated_stress(&self) -> [f64; 6] {
        let (stress, drot) = (Mat3::from_components(*self.stress), Mat3::from_columns(*self.drot));
        if is_rotation(&drot) { stress.transformed(&drot.transpose()).components() } else { *self.stress }
    }

    /// Whether STRAN and DSTRAN, and not DFGRD, describe the deformation.
    #[inline(always)]
    fn is_small_strain(&self, material: &Material, state: &[f64]) -> bool {
        let (strained, straining) = (!is_zero(self.strain), !is_zero(self.strain_increment));
        if material.measure == Measure::Small {
            return strained || straining;
        }
        if self.end != &IDENTITY || self.start != self.end {
            return false;
        }
        // NLGEOM is off, unless a finite strain loop has closed and now rests. Its STRAN is then what the
        // integration left over, and its Fp has turned, which small strain never does.
        let plastic = plastic_part(state);
        straining
            || (strained && (plastic - plastic.transpose()).norm_squared() <= 1e-20 * plastic.norm_squared())
    }

    /// Where DROT is the identity, the basis may be turning with the material.
    #[inline(always)]
    fn mind_basis(&self, state: &mut [f64]) -> Result<(), Error> {
        let (start, end) = (Mat3::from_columns(*self.start), Mat3::from_columns(*self.end));
        if start == end || is_shell(self.plane_stress, &start, &end) {
            return Ok(());
        }
        if self.habits.turning_basis.is_none() {
            warn_if_rotating(&start, &end);
            return Ok(());
        }
        check_is_not_elmer(&end, &self.end_strain())?;
        let turn = change_of_basis(&start, &end);
        // Otherwise the update finds what is wrong with the gradient.
        if is_finite(&turn.columns()) && turn.determinant() > 0.0 {
            set_plastic_part(state, &(turn.shifted(-1.0) + turn * plastic_part(state)));
        }
        Ok(())
    }

    /// STRAN + DSTRAN, as tensor components.
    #[inline(always)]
    fn end_strain(&self) -> [f64; 6] {
        array![a < 6 => (self.strain[a] + self.strain_increment[a]) * if a < 3 { 1.0 } else { 0.5 }]
    }
}

fn is_rotation(matrix: &Mat3<f64>) -> bool {
    (*matrix * matrix.transpose()).shifted(-1.0).norm_squared() < 1e-12
}

#[inline(always)]
fn is_zero(values: &[f64]) -> bool {
    values.iter().all(|&value| value == 0.0)
}
